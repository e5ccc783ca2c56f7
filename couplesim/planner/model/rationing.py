"""Who is on ART while a cut lasts.

A cut closes a share of services, and leaves the rest of care as it was: people come forward and drop out at their usual
rates. Whoever meets a closed service waits, untreated, until it opens. So nobody takes another's place, and nobody's
stage is changed by starting ART and soon losing it. Either would let a cut seem to save lives.
"""

from couplesim.planner.model import layout as L
from couplesim.planner.model.cells import TINY, Stages, States, add, at, between, get, positive, put, spread
from couplesim.planner.model.marks import MARK_ROWS, marked
from couplesim.runtime.arrays import Floats
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes, maximum, where

# After the marks comes the share of services that each cut has closed, for each sex.
_CLOSED = MARK_ROWS
KEPT_ROWS = _CLOSED + 2 * 2


@inline
def out_of_care(people: Floats, marks: Floats, cohort: int, layers: int, group: int, stage: int) -> Lanes:
    """The untreated who are not waiting for a closed service."""
    count = get(people, at(cohort, group) + L.EARLY + stage)
    for layer in range(L.WAITING, layers):
        count = maximum(count - get(marks, marked(cohort, layer, group) + stage), spread(0.0))
    return count


@inline
def _unmarked(people: Floats, marks: Floats, cohort: int, group: int) -> Lanes:
    """Those on ART whose stage is not known: everyone at first, and later those who reach 15 on it."""
    row = marked(cohort, L.PAUSED, group)
    return get(people, at(cohort, group) + L.ON_ART) - (get(marks, row) + get(marks, row + 1) + get(marks, row + 2))


@inline
def solve_cut(
    marks: Floats, sex: int, s: States, waiting: Lanes, coming: Lanes, kept: Lanes, programme: Floats
) -> None:
    """The shares of services that a lone cut closes and opens, so that coverage is ``kept`` of the baseline's.

    ``s`` is one sex's people with HIV, of whom so many are ``waiting`` for a closed service, and ``coming`` forward.
    """
    row, closed = sex * L.PROGRAMME_ROWS, get(marks, _CLOSED + 2 * sex)
    staying, treated = 1.0 - get(programme, row + L.STOPPED), spread(0.0)
    for cohort in range(sex * L.AGES, (sex + 1) * L.AGES):
        for group in range(L.PARTNERED):
            for stage in range(3):
                treated += get(marks, marked(cohort, L.PAUSED, group) + stage)
    joining = coming + staying * (s[5] - treated)
    treated, waiting = staying * treated + (1.0 - closed) * joining, staying * waiting + closed * joining
    excess = treated - kept * get(programme, row + L.REACHED) * positive(s)
    put(programme, row + L.CLOSING, where(kept < 1.0, between(excess / (treated + TINY), 1.0), 0.0))
    put(programme, row + L.OPENING, where(kept < 1.0, between((0.0 - excess) / (waiting + TINY), 1.0), 1.0))


@inline
def _cut(marks: Floats, programme: Floats, sex: int, cut: int) -> tuple[Lanes, Lanes, Lanes]:
    """The share of services that are closed, of the open that close, and of the closed that open."""
    row = sex * L.PROGRAMME_ROWS + cut
    return get(marks, _CLOSED + 2 * sex + cut), get(programme, row + L.CLOSING), get(programme, row + L.OPENING)


@inline
def ration(
    people: Floats, marks: Floats, cohort: int, layers: int, group: int, sex: int, chances: Stages, programme: Floats
) -> Lanes:
    """A step of one group's care. Returns those who drop out of ART, for the caller to put back among the untreated.

    Two cuts close services independently. Whoever meets both is marked by the second, which never ends.
    """
    own, stopping = at(cohort, group), get(programme, sex * L.PROGRAMME_ROWS + L.STOPPED)
    staying, on_art, unmarked = 1.0 - stopping, spread(0.0), _unmarked(people, marks, cohort, group)
    # Those who reach 15 at a closed service have no ART to drop out of.
    served = (1.0 - get(marks, _CLOSED + 2 * sex)) * (1.0 - get(marks, _CLOSED + 2 * sex + 1))
    stopped = stopping * (get(people, own + L.ON_ART) - unmarked * (1.0 - served))
    for stage in range(3):
        paused, first = marked(cohort, L.PAUSED, group) + stage, marked(cohort, L.WAITING, group) + stage
        treated, waiting = staying * get(marks, paused), staying * get(marks, first)
        before = treated + unmarked * (1.0 - stopping * served) * L.RETURNING[stage]
        joining = chances[stage] * out_of_care(people, marks, cohort, layers, group, stage)
        joining += unmarked * staying * L.RETURNING[stage]
        if layers == L.LAYERS:
            closed, closing, opening = _cut(marks, programme, sex, 1)
            second, spared = marked(cohort, L.WAITING + 1, group) + stage, 1.0 - closing
            shut_out, joining = staying * get(marks, second) + closed * joining, (1.0 - closed) * joining
            put(marks, second, shut_out * (1.0 - opening) + closing * (treated + waiting + joining))
            treated, waiting, joining = treated * spared, waiting * spared, joining * spared + shut_out * opening
        closed, closing, opening = _cut(marks, programme, sex, 0)
        treated, waiting = treated + (1.0 - closed) * joining, waiting + closed * joining
        lost = closing * treated - opening * waiting
        put(marks, paused, treated - lost)
        put(marks, first, waiting + lost)
        add(people, own + L.EARLY + stage, before - (treated - lost))
        on_art += treated - lost
    put(people, own + L.ON_ART, on_art)
    return stopped


@inline
def close_services(marks: Floats, layers: int, programme: Floats) -> None:
    for sex in range(2):
        for cut in range(layers - L.WAITING):
            closed, closing, opening = _cut(marks, programme, sex, cut)
            put(marks, _CLOSED + 2 * sex + cut, closed * (1.0 - opening) + (1.0 - closed) * closing)
