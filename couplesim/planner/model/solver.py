"""Stepping the model through the years."""

from dataclasses import dataclass

import numpy as np

from couplesim.planner.model import layout as L
from couplesim.planner.model.cells import TINY, WIDTH, add, at, between, get, positive, put, spread, states
from couplesim.planner.model.epidemic import WORK_ROWS as LIVING_ROWS
from couplesim.planner.model.epidemic import live
from couplesim.planner.model.treatment import KEPT_ROWS, treat
from couplesim.planner.model.treatment import WORK_ROWS as TREATING_ROWS
from couplesim.runtime.arrays import Floats, Ints
from couplesim.runtime.jit import inline, kernel
from couplesim.runtime.lanes import aligned, padded, store
from couplesim.runtime.threads import share_out

_PROGRAMME = 2 * L.PROGRAMME_ROWS


@inline
def _census(people: Floats, counts: Floats) -> None:
    for cohort in range(L.COHORTS):
        sex, age = cohort // L.AGES, cohort % L.AGES
        discordant = positive(states(people, at(cohort, L.PARTNERED))) + positive(states(people, at(cohort, L.FOUND)))
        for group in range(L.PARTNERED):
            s, row = states(people, at(cohort, group)), (sex * 3 + L.BAND_OF[age]) * 4 + group
            negative = get(people, at(cohort, L.PARTNERED)) + discordant if group == L.COUPLED else s[0]
            add(counts, L.POSITIVE + cohort, positive(s))
            add(counts, L.EVERYONE + cohort, negative + positive(s))
            add(counts, L.TREATED + sex, s[5])
            add(counts, L.GROUP_NEGATIVE + row, negative)
            add(counts, L.GROUP_EVERYONE + row, negative + positive(s))
        add(counts, L.DISCORDANT + sex * 3 + L.BAND_OF[age], discordant)


@inline
def _lean(people: Floats, counts: Floats) -> None:
    """Those who leave an age are its oldest, so their prevalence is the one at its upper edge.

    Taking the age's mean would smear each generation's epidemic over its neighbours, and send too many past 50.
    """
    for cohort in range(L.COHORTS):
        age = cohort % L.AGES
        if age < L.AGES - 1:
            below = int(age > 0)
            younger = get(counts, L.POSITIVE + cohort - below) / get(counts, L.EVERYONE + cohort - below)
            own = get(counts, L.POSITIVE + cohort) / get(counts, L.EVERYONE + cohort)
            older = get(counts, L.POSITIVE + cohort + 1) / get(counts, L.EVERYONE + cohort + 1)
            reach = (L.AGE_EDGES[age + 1] - L.AGE_MIDDLES[age]) / (L.AGE_MIDDLES[age + 1] - L.AGE_MIDDLES[age - below])
            faster = 0.4 + between(0.6 + (older - younger) * reach / (own + TINY), 1.3)
            put(people, L.AGEING_POSITIVE + cohort, faster)
            put(people, L.AGEING_NEGATIVE + cohort, between((1.0 - own * faster) / (1.0 - own + TINY), 2.0))


@inline
def _act(course: Floats, amounts: Floats, reach: Floats, step: int, now: Floats, risks: Floats) -> None:
    """A strategy's actions at a step's end. Risks are worked out again only while some lever is still changing."""
    for action in range(L.ACTIONS):
        put(now, action, course[step + 1, action] * get(amounts, action))
    changing = step == 0
    for action in range(L.ACTIONS, course.shape[1]):
        changing |= course[step + 1, action] != course[step - (step > 0), action]
    if changing:
        for risk in range(L.RISKS):
            left = spread(1.0)
            for action in range(L.ACTIONS, course.shape[1]):
                share = reach[action - L.ACTIONS, risk]
                if share != 0:
                    left *= 1.0 - share * 0.5 * (course[step, action] + course[step + 1, action]) * get(amounts, action)
            put(risks, risk, left)


@kernel
def _block(
    people: Floats,
    rates: Floats,
    trend: Floats,
    mortality: Floats,
    amounts: Floats,
    programme: Floats,
    given: Floats,
    paths: Floats,
    course: Floats,
    reach: Floats,
    groups: int,
    in_use: Ints,
    solving: int,
    tracking: bool,
    marks: Floats,
    work: Floats,
    out: Floats,
    lane: int,
) -> None:
    """Advance one set of lanes, and write their counts into ``out`` from a lane on. The first six arrays are flat."""
    counts, work = work[: L.COUNTER_ROWS * WIDTH], work[L.COUNTER_ROWS * WIDTH :]
    risks, work = work[: L.RISKS * WIDTH], work[L.RISKS * WIDTH :]
    before, now, work = (
        work[: L.ACTIONS * WIDTH],
        work[L.ACTIONS * WIDTH : 2 * L.ACTIONS * WIDTH],
        work[2 * L.ACTIONS * WIDTH :],
    )
    for action in range(L.ACTIONS):
        put(now, action, course[0, action] * get(amounts, action))
    for year in range(-1, len(given)):
        for row in range(L.COUNTER_ROWS):
            put(counts, row, spread(0.0))
        for step in range(max(year, 0) * L.STEPS, (year + 1) * L.STEPS):
            for action in range(L.ACTIONS):
                put(before, action, get(now, action))
            _act(course, amounts, reach, step, now, risks)
            part, path, layers = (step % L.STEPS + 0.5) / L.STEPS, paths[step], in_use[step]
            level = get(trend, year) * (1 - part) + get(trend, year + 1) * part
            dying = get(mortality, year) * (1 - part) + get(mortality, year + 1) * part
            treated = get(rates, L.ART_INFECTIOUS) + path[L.EARLY_ERA] * get(rates, L.EARLY_ART_INFECTIOUS)
            treated += get(now, L.ART_EFFECT_SET) * (1.0 - treated) - get(now, L.ART_EFFECT)
            live(
                people,
                marks,
                rates,
                risks,
                given[year],
                path,
                level,
                dying,
                treated,
                groups,
                layers,
                tracking,
                work,
                counts,
            )
            held = programme[step * _PROGRAMME * WIDTH :]
            treat(
                people,
                marks,
                rates,
                given[year],
                path,
                before,
                now,
                groups,
                layers,
                solving,
                tracking,
                held,
                work,
                counts,
            )
        _census(people, counts)
        if tracking:
            _lean(people, counts)
        for row in range(L.COUNTER_ROWS):
            store(out, (year + 1, row, lane), get(counts, row))


_WORK_ROWS = L.COUNTER_ROWS + L.RISKS + 2 * L.ACTIONS + max(LIVING_ROWS, TREATING_ROWS)


@dataclass(frozen=True, eq=False)
class World:
    """What is the same under every strategy. Draws are on the last axis."""

    people: Floats
    rates: Floats
    trend: Floats
    """The log of the multiplier of casual contact, at each New Year."""
    mortality: Floats
    """The same for AIDS mortality."""
    given: Floats
    """Shape (year, cohort, row)."""
    paths: Floats
    """Shape (step, row)."""


@dataclass(frozen=True, eq=False)
class Actions:
    """What a strategy does: the ``ACTIONS``, and then its changes of risk."""

    course: Floats
    """Shape (step boundary, action)."""
    amounts: Floats
    """Shape (action, draw)."""
    reach: Floats
    """The share of each risk that each change applies to."""

    @classmethod
    def none(cls, world: World) -> "Actions":
        return cls(np.zeros((len(world.paths) + 1, L.ACTIONS)), np.zeros((L.ACTIONS, 1)), np.zeros((0, L.RISKS)))

    @property
    def used(self) -> set[int]:
        return set(np.flatnonzero(self.course.any(axis=0) & self.amounts.any(axis=1)).tolist())

    @property
    def cuts(self) -> list[int]:
        """Those of ART, in the order of the programme's rows."""
        return [action for action in (L.INTERRUPTED, L.LESS_ART) if action in self.used]

    @property
    def layers_in_use(self) -> Ints:
        """At each step. Marks are needed until the last cut has lifted."""
        cutting = self.course[:, self.cuts].sum(axis=1) > 0
        return np.logical_or.accumulate(cutting[::-1])[::-1][:-1] * (L.WAITING + len(self.cuts))


@dataclass(frozen=True, eq=False)
class Solution:
    counts: Floats
    """Shape (year, counter, draw). A first year holds only the people at the start."""
    people: Floats
    programme: Floats
    """Shape (set of lanes, step, sex, row, lane)."""


def _flat(values: Floats, lanes: slice) -> Floats:
    out = aligned(len(values), WIDTH)
    out[:] = values if values.shape[1] == 1 else padded(values[:, lanes], width=WIDTH)
    return out.ravel()


def advance(
    world: World, actions: Actions, solving: int, programme: Floats | None = None, tracking: bool = False
) -> Solution:
    """Run whole years. The treatment programme is solved ``FOR_STARTS``, or taken from an earlier run."""
    years, draws = len(world.given), max(world.rates.shape[1], actions.amounts.shape[1])
    lengths = [len(each) for each in (world.paths, actions.course, world.trend, world.mortality)]
    if lengths != [years * L.STEPS, years * L.STEPS + 1, years + 1, years + 1]:
        raise ValueError("the paths, the trends and the actions must cover the same years")
    groups, in_use = L.GROUPS if L.FOUND_SHARE in actions.used else L.FOUND, actions.layers_in_use
    if programme is None:
        held = np.zeros((-(-draws // WIDTH), len(world.paths), 2, L.PROGRAMME_ROWS, WIDTH))
    else:
        held = programme if solving == L.FOR_NOTHING else programme.copy()
    out = aligned(years + 1, L.COUNTER_ROWS, draws + -draws % WIDTH)
    given, paths, course, reach = [
        np.ascontiguousarray(each) for each in (world.given, world.paths, actions.course, actions.reach)
    ]

    def run(lane: int) -> Floats:
        people, rates, trend, mortality, amounts = [
            _flat(each, slice(lane, lane + WIDTH))
            for each in (world.people, world.rates, world.trend, world.mortality, actions.amounts)
        ]
        marks = aligned(KEPT_ROWS * WIDTH)
        marks[:] = 0
        _block(
            people,
            rates,
            trend,
            mortality,
            amounts,
            held[lane // WIDTH].ravel(),
            given,
            paths,
            course,
            reach,
            groups,
            in_use,
            solving,
            tracking,
            marks,
            aligned(_WORK_ROWS * WIDTH),
            out,
            lane,
        )
        return people.reshape(-1, WIDTH)

    people = np.hstack(list(share_out(run, range(0, draws, WIDTH))))
    return Solution(out[..., :draws], people[:, :draws], held)
