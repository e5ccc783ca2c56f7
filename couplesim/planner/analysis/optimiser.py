"""The order in which to buy levers, and so the best mix for any budget or target.

A mix gives each lever a level from 0, as today, to 1, its ceiling. At each of a few anchors, every lever is tried on a
few draws, and small rises are then bought in order of health for the money until the epidemic has changed enough to
need a new anchor. Because every budget lies on that one path, a larger budget keeps all that a smaller one buys.
"""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from couplesim.planner.analysis.judging import Judge, Trial
from couplesim.planner.levers import aimed
from couplesim.planner.model.volumes import lever_units
from couplesim.planner.prices import PRICES
from couplesim.planner.settings import Lever
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, silent

_RISES = 16
"""From a lever's level to its ceiling."""
_BETWEEN_ANCHORS = 0.15
"""The share of the infections still to come that may be averted before the levers are tried again."""
_MOST_ANCHORS = 9


def levers_at(judge: Judge, mix: Floats) -> list[Lever]:
    """ART keeps its calibrated effect, since no price buys a better one."""

    def at(ceiling: Lever, level: float) -> Lever:
        if ceiling.kind != "art":
            return ceiling.model_copy(update={"coverage": level * ceiling.coverage})
        today = judge.outlook.setting.art_today
        return ceiling.model_copy(
            update={"coverage": today + level * max(ceiling.coverage - today, 0), "efficacy": None}
        )

    return list(map(at, judge.plan.ceilings, np.clip(mix, 0, 1).tolist()))


def _changed(mix: Floats, place: int, level: float) -> Floats:
    return np.where(np.arange(len(mix)) == place, level, mix)


def _profile(judge: Judge, objective: str, here: Trial, mix: Floats, place: int) -> Floats:
    """Rows of a lever's level, its cost, the objective and infections averted, from where it stands to its ceiling."""
    ceiling, part = judge.plan.ceilings[place], np.linspace(0, 1, _RISES + 1)
    kind, levels = aimed(ceiling.kind, ceiling.group), mix[place] + part * (1 - mix[place])

    def gains(level: float) -> tuple[Trial, Floats]:
        trial = judge.trying(levers_at(judge, _changed(mix, place, level)))
        health = [(trial.averted(measure) - here.averted(measure)).mean() for measure in (objective, "infections")]
        return trial, np.array([trial.extra_cost - here.extra_cost, *health])

    if kind.paid_for in ("treatment", "couples"):  # neither cost nor effect has a shape that is known beforehand
        return np.vstack([levels, np.transpose([np.zeros(3), *(gains(level)[1] for level in levels[1:])])])

    # Its own cost can be counted at every level. The rest is taken from half way, and wanes as the risk left does.
    trial, half_way = gains(levels[_RISES // 2])
    price = judge.price(PRICES[kind.price].programme, kind.price)
    options = (ceiling.model_copy(update={"coverage": level * ceiling.coverage}) for level in levels.tolist())
    own = price * np.array(
        [judge.weights @ lever_units(judge.outlook, trial.programme, v, trial.run).mean(axis=1) for v in options]
    )
    half_way[0] -= own[_RISES // 2] - own[0]
    bend = 0.5 * np.clip(half_way[2] / here.total("infections").mean(), 0, 0.4)
    shape = 2 * part * (1 + bend * (1 - 2 * part))
    return np.vstack([levels, half_way[0] * shape + own - own[0], *(half_way[1:, None] * shape)])


def _rises(profile: Floats) -> Iterator[tuple[float, float, float]]:
    """The price of health, the level reached and the infections averted, for each rise that no later one outdoes."""
    (levels, cost, health, infections), last = profile, 0
    while (gained := health[last + 1 :] - health[last]).max(initial=0) > 0:
        prices = np.where(gained > 0, (cost[last + 1 :] - cost[last]) / np.maximum(gained, 1e-300), np.inf)
        best = last + 1 + int(prices.argmin())
        yield float(prices.min()), float(levels[best]), float(infections[best] - infections[last])
        last = best


def _in_order(profiles: dict[int, Floats], to_come: float) -> Iterator[tuple[int, float, float]]:
    """Each rise's lever, level and infections averted, cheapest first.

    A lever was tried with the others where they stood, so its health grows dearer as they avert what it would have.
    """
    waiting = {place: deque(_rises(profile)) for place, profile in profiles.items()}
    averted = dict.fromkeys(waiting, 0.0)

    def price(place: int) -> float:
        return waiting[place][0][0] * np.exp((sum(averted.values()) - averted[place]) / to_come)

    while left := [place for place in waiting if waiting[place]]:
        _, level, spared = waiting[place := min(left, key=price)].popleft()
        averted[place] += spared
        yield place, level, spared


@dataclass
class Path:
    """Mixes from none to all that helps, joined by straight lines, and extended only as far as is needed."""

    judge: Judge
    objective: str
    progress: Progress = silent
    mixes: list[Floats] = field(default_factory=list)
    costs: list[float] = field(default_factory=lambda: [0.0])
    """As the few draws foresee them."""
    anchors: int = 0

    def __post_init__(self) -> None:
        self.mixes.append(np.zeros(len(self.judge.plan.ceilings)))
        self._kinds = [lever.kind for lever in self.judge.plan.ceilings]

    def _profiles(self, here: Trial, mix: Floats) -> dict[int, Floats]:
        quick, found = self.judge.quick, {}
        for place in sorted(np.flatnonzero(mix < 1).tolist(), key=lambda place: self._kinds[place] == "art"):
            if self._kinds[place] == "prep_partner" and "couples_testing" in self._kinds:
                # It reaches nobody without testing, but its price of health does not depend on how much there is.
                testing = self._kinds.index("couples_testing")
                probe = _changed(mix, testing, mix[testing] or 0.3)
                start = here if mix[testing] else quick.trying(levers_at(quick, probe))
                found[place] = _profile(quick, self.objective, start, probe, place)
                found[place][1:] *= 1 if mix[testing] else 1e-6
            else:
                found[place] = _profile(quick, self.objective, here, mix, place)
        return found

    def extend(self) -> bool:
        """Add the rises up to the next anchor. Returns whether there were any."""
        if self.anchors == _MOST_ANCHORS:
            return False
        self.progress(self.anchors / _MOST_ANCHORS)
        self.anchors += 1
        quick, mix = self.judge.quick, self.mixes[-1]
        here = quick.trying(levers_at(quick, mix))
        self.costs[-1], profiles = here.extra_cost, self._profiles(here, mix)
        to_come = here.total("infections").mean()
        rises = list(_in_order(profiles, to_come))
        allowed = _BETWEEN_ANCHORS * to_come if self.anchors < _MOST_ANCHORS else np.inf
        for place, level, spared in rises:
            before, after = np.interp([self.mixes[-1][place], level], *profiles[place][:2])
            self.mixes.append(_changed(self.mixes[-1], place, max(level, self.mixes[-1][place])))
            self.costs.append(self.costs[-1] + after - before)
            if (allowed := allowed - spared) < 0:
                return True
        self.anchors = _MOST_ANCHORS
        return bool(rises)

    def complete(self) -> None:
        while self.extend():
            pass

    def mix(self, along: float) -> Floats:
        """So many rises along the path."""
        low = min(int(along), len(self.mixes) - 1)
        mix = self.mixes[low] + (along - low) * (self.mixes[min(low + 1, len(self.mixes) - 1)] - self.mixes[low])
        tests = any(kind == "couples_testing" and level for kind, level in zip(self._kinds, mix))
        return mix * [tests or kind != "prep_partner" for kind in self._kinds]

    def trial(self, along: float) -> Trial:
        return self.judge.trying(levers_at(self.judge, self.mix(along)))

    def where_cost_is(self, dollars: float) -> float:
        """The furthest place that is foreseen to cost no more."""
        while self.costs[-1] <= dollars and self.extend():
            pass
        lowest_ahead = np.minimum.accumulate(np.array(self.costs)[::-1])[::-1]
        return float(np.interp(dollars, lowest_ahead, np.arange(len(self.costs))))


def last_within(
    trial_at: Callable[[float], Trial], margin: Callable[[Trial], float], good: float, bad: float, close: float
) -> Trial:
    """The trial nearest to ``bad`` whose margin is not negative, by regula falsi (the Illinois kind)."""
    best, beyond = trial_at(good), margin(trial_at(bad))
    room, side = margin(best), 0
    for _ in range(12):
        if margin(best) <= close:
            break
        place = good + (bad - good) * np.clip((room - close / 2) / (room - beyond), 1e-6, 1 - 1e-6)
        if (found := margin(trial := trial_at(place))) >= 0:
            good, room, best, beyond, side = place, found, trial, beyond / (2 if side > 0 else 1), 1
        else:
            bad, beyond, room, side = place, found, room / (2 if side < 0 else 1), -1
    return best


def _remembered(path: Path) -> Callable[[float], Trial]:
    tried: dict[float, Trial] = {}
    return lambda along: tried.get(along) or tried.setdefault(along, path.trial(along))


def best_for_budget(path: Path, dollars: float) -> Trial:
    """The furthest mix whose mean extra cost, on all draws, fits."""
    trial_at, place = _remembered(path), path.where_cost_is(dollars)
    scale = max(dollars, -min(path.costs), 1)
    good, bad, step = 0.0, None, 1.3
    for _ in range(20):  # look for the budget's two sides, allowing for the foreseen costs' error
        spare = dollars - trial_at(place).extra_cost
        good, bad = (max(place, good), bad) if spare >= 0 else (good, place)
        foreseen = np.interp(place, np.arange(len(path.costs)), path.costs)
        if 0 <= spare <= 1e-4 * scale or (bad is not None and (good or not spare < 0)):
            break
        further = path.where_cost_is(foreseen + step * spare)
        if further == place:
            break
        place, step = further, 2 * step
    if bad is None:
        return trial_at(good)
    return last_within(trial_at, lambda trial: dollars - trial.extra_cost, good, bad, 1e-4 * scale)


def cheapest_for_target(path: Path, cut: float) -> Trial | None:
    """The cheapest mix whose mean cut in incidence reaches the target, or None if all levers fall short."""
    trial_at = _remembered(path)

    def margin(trial: Trial) -> float:
        return float(trial.incidence_cut.mean()) - cut

    short = path.where_cost_is(0) and float(np.argmin(path.costs))  # what saves money is bought in any case
    if margin(trial_at(short)) >= 0:
        return trial_at(short)
    while margin(trial_at(len(path.mixes) - 1)) < 0:
        short = len(path.mixes) - 1
        if not path.extend():
            return None
    return last_within(trial_at, margin, len(path.mixes) - 1, short, 1e-4)
