"""One step of starting and stopping ART, and of testing couples."""

from couplesim.planner.model import layout as L
from couplesim.planner.model.cells import (
    DT,
    TINY,
    Stages,
    add,
    at,
    between,
    get,
    positive,
    put,
    spread,
    stages,
    states,
    total,
)
from couplesim.planner.model.marks import marked
from couplesim.planner.model.rationing import KEPT_ROWS as RATIONING_ROWS
from couplesim.planner.model.rationing import close_services, out_of_care, ration, solve_cut
from couplesim.runtime.arrays import Floats
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes, maximum, minimum

# The rows of the working array, each by sex and state: everyone with HIV; those out of care in found couples, and in
# all couples; those who wait for a closed service; and each group's chances of coming forward.
_BY_SEX, _FOUND, _COUPLED, _WAITING, _CHANCES = (2 * L.STATES * n for n in range(5))
WORK_ROWS = _CHANCES + 2 * L.GROUPS * 3

# Kept with the marks: how far the stages at which each sex started ART have moved from ``RETURNING``.
_SHIFT = RATIONING_ROWS
KEPT_ROWS = _SHIFT + 2 * 3


@inline
def _chances(sex: int, group: int) -> int:
    return _CHANCES + (sex * L.GROUPS + group) * 3


@inline
def _count(
    people: Floats, marks: Floats, given: Floats, groups: int, layers: int, work: Floats, counts: Floats
) -> None:
    """People with HIV by sex, and the births to them."""
    for row in range(_CHANCES):
        put(work, row, spread(0.0))
    for cohort in range(L.COHORTS):
        sex = cohort // L.AGES
        for state in range(L.ACUTE, L.STATES):
            coupled = get(people, at(cohort, L.COUPLED) + state)
            held = coupled + get(people, at(cohort, L.SINGLE) + state) + get(people, at(cohort, L.HIGH_RISK) + state)
            if sex == L.MEN:
                held += get(people, at(cohort, L.MSM) + state)
            else:
                add(counts, L.MOTHERS + (state == L.ON_ART), held * (given[cohort, L.FERTILITY] * DT))
            add(work, _BY_SEX + sex * L.STATES + state, held)
        for layer in range(L.WAITING, layers):
            for stage in range(3):
                waiting = spread(0.0)
                for group in range(L.PARTNERED):
                    waiting += get(marks, marked(cohort, layer, group) + stage)
                add(work, _WAITING + sex * L.STATES + stage, waiting)
        if groups > L.FOUND:
            for stage in range(3):
                found = out_of_care(people, marks, cohort, layers, L.FOUND, stage)
                add(work, _FOUND + (1 - sex) * L.STATES + stage, found)
                coupled = out_of_care(people, marks, cohort, layers, L.COUPLED, stage)
                add(work, _COUPLED + sex * L.STATES + stage, coupled)
                add(counts, L.LIVED_FOUND, get(people, at(cohort, L.FOUND) + L.EARLY + stage) * DT)


@inline
def _readiness(rates: Floats, path: Floats) -> tuple[Lanes, Lanes]:
    """How readily the early and middle stages start, against the late one. While ART was rationed, they seldom did."""
    middle = get(rates, L.READINESS) * (1 - path[L.RATIONING]) + get(rates, L.RATIONED_READINESS) * path[L.RATIONING]
    return middle * middle, middle


@inline
def _solve_starts(rates: Floats, path: Floats, more: Lanes, work: Floats, programme: Floats) -> None:
    """The rates that bring adults' coverage to its path by the step's end, with men's gap in its given proportion."""
    men, women = positive(states(work, _BY_SEX)), positive(states(work, _BY_SEX + L.STATES))
    gap = (1.0 - path[L.COVERAGE] - more) * (men + women) / (men * path[L.MENS_GAP] + women + TINY)
    early, middle = _readiness(rates, path)
    for sex in range(2):
        s, row = states(work, _BY_SEX + sex * L.STATES), sex * L.PROGRAMME_ROWS
        wanted = positive(s) * maximum(1.0 - gap * (path[L.MENS_GAP] if sex == L.MEN else 1.0), spread(0.0))
        needed = wanted - s[5] * (1 - L.STOPPING * DT)
        # The late stage reaches its limit first, then the middle one.
        rate = needed / (early * s[2] + middle * s[3] + s[4] + TINY)
        rate = maximum(rate, (needed - L.MOST_STARTING * s[4]) / (early * s[2] + middle * s[3] + TINY))
        rate = maximum(rate, (needed - L.MOST_STARTING * (s[3] + s[4])) / (early * s[2] + TINY))
        put(programme, row + L.STARTING, minimum(maximum(rate, spread(0.0)), L.MOST_STARTING / early))
        put(programme, row + L.STOPPED, L.STOPPING * DT + between((0.0 - needed) / (s[5] + TINY), 0.9))


@inline
def _come_forward(
    rates: Floats, path: Floats, now: Floats, sex: int, rate: Lanes, work: Floats, counts: Floats
) -> None:
    """Each group's chances of seeking ART. Those whom couples testing has found come sooner."""
    early, middle = _readiness(rates, path)
    finding, urged, most = 1.0 - get(now, L.LESS_FINDING), get(now, L.FOUND_STARTING), spread(L.MOST_STARTING)
    # Half of the sickest come forward whether or not anyone is looking for them.
    chances = minimum(rate * early, most) * finding, minimum(rate * middle, most) * finding
    for stage, chance in enumerate((*chances, minimum(rate, most) * (0.5 + 0.5 * finding))):
        add(counts, L.EFFORT + 3 * sex + stage, chance)
        for group in range(L.GROUPS):
            put(work, _chances(sex, group) + stage, chance)
        row = sex * L.STATES + stage
        known = between(get(work, _FOUND + row) / (get(work, _COUPLED + row) + TINY), 1.0)
        add(work, _chances(sex, L.COUPLED) + stage, urged * known * (1.0 - chance))
        add(work, _chances(sex, L.FOUND) + stage, urged * (1.0 - chance))


@inline
def _start(people: Floats, row: int, chances: Stages, stopping: Lanes) -> Lanes:
    """A step of one group's care with no cut. Returns those who drop out, as ``ration`` does."""
    stopped, started = get(people, row + L.ON_ART) * stopping, spread(0.0)
    for stage in range(3):
        count = get(people, row + L.EARLY + stage)
        started += count * chances[stage]
        put(people, row + L.EARLY + stage, count - count * chances[stage])
    add(people, row + L.ON_ART, started - stopped)
    return stopped


@inline
def _coming(work: Floats, sex: int, stage: int) -> Lanes:
    """How many of one sex and stage come forward."""
    row, usual = sex * L.STATES + stage, get(work, _chances(sex, L.SINGLE) + stage)
    sooner = (get(work, _chances(sex, L.COUPLED) + stage) - usual) * get(work, _COUPLED + row)
    return usual * (get(work, _BY_SEX + L.EARLY + row) - get(work, _WAITING + row)) + sooner


@inline
def _remember_stages(marks: Floats, sex: int, stopping: Lanes, work: Floats) -> None:
    """People drop out to the stages at which those in care came to it, so starting early never makes anyone sicker."""
    early, middle, late = stages(work, _WAITING + sex * L.STATES)
    staying = (get(work, _BY_SEX + sex * L.STATES + L.ON_ART) + early + middle + late) * (1.0 - stopping)
    early, middle, late = _coming(work, sex, 0), _coming(work, sex, 1), _coming(work, sex, 2)
    new = early + middle + late
    for stage, starting in enumerate((early, middle, late)):
        shift = staying * get(marks, _SHIFT + 3 * sex + stage) + starting - new * L.RETURNING[stage]
        put(marks, _SHIFT + 3 * sex + stage, shift / (staying + new + TINY))


@inline
def _test_couples(people: Floats, marks: Floats, cohort: int, layers: int, testing: Lanes, counts: Floats) -> None:
    """Nobody knows which couples are discordant, so all are tested.

    A couple stays found while the partner is on ART or waits for it. If they drop out, it has to be found again.
    """
    partnered, found = at(cohort, L.PARTNERED), at(cohort, L.FOUND)
    for state in range(L.EARLY, L.STATES):
        newly = testing * get(people, partnered + state)
        add(people, partnered + state, 0.0 - newly)
        add(people, found + state, newly)
    for layer in range(layers):
        for stage in range(3):
            newly = testing * get(marks, marked(cohort, layer, L.PARTNERED) + stage)
            add(marks, marked(cohort, layer, L.PARTNERED) + stage, 0.0 - newly)
            add(marks, marked(cohort, layer, L.FOUND) + stage, newly)
    if cohort % L.AGES < L.UNDER_50:
        eligible = total(states(people, partnered)) + get(people, found + L.ON_ART)
        add(counts, L.COUPLES_TESTED, 0.5 * testing * eligible)


@inline
def treat(
    people: Floats,
    marks: Floats,
    rates: Floats,
    given: Floats,
    path: Floats,
    before: Floats,
    now: Floats,
    groups: int,
    layers: int,
    solving: int,
    tracking: bool,
    programme: Floats,
    work: Floats,
    counts: Floats,
) -> None:
    """``before`` and ``now`` are a strategy's actions at the step's start and end."""
    _count(people, marks, given, groups, layers, work, counts)
    if solving == L.FOR_STARTS:
        _solve_starts(rates, path, get(now, L.MORE_ART), work, programme)
    for sex in range(2):
        s, row = states(work, _BY_SEX + sex * L.STATES), sex * L.PROGRAMME_ROWS
        for state in range(L.ACUTE, L.STATES):
            add(counts, L.LIVED + sex * L.STATES + state, s[state] * DT)
        _come_forward(rates, path, now, sex, get(programme, row + L.STARTING), work, counts)
        coming = _coming(work, sex, 0) + _coming(work, sex, 1) + _coming(work, sex, 2)
        if solving == L.FOR_STARTS:
            treated = s[5] * (1.0 - get(programme, row + L.STOPPED)) + coming
            put(programme, row + L.REACHED, treated / (positive(s) + TINY))
        elif solving == L.FOR_CUT and layers:
            kept = (1.0 - get(now, L.LESS_ART)) * (1.0 - get(now, L.INTERRUPTED))
            early, middle, late = stages(work, _WAITING + sex * L.STATES)
            solve_cut(marks, sex, s, early + middle + late, coming, kept, programme)

    share = get(now, L.FOUND_SHARE)
    testing = (share - get(before, L.FOUND_SHARE) + share * (L.COUPLE_TURNOVER * DT)) / (1.0 - share + TINY)
    testing = between(testing, L.FASTEST_TESTING * DT)
    for cohort in range(L.COHORTS):
        for group in range(groups):
            if group == L.MSM and cohort >= L.AGES:
                continue
            # Negative partners are listed by their partner's state.
            sex = 1 - cohort // L.AGES if group >= L.PARTNERED else cohort // L.AGES
            c = stages(work, _chances(sex, group))
            if layers:
                stopped = ration(people, marks, cohort, layers, group, sex, c, programme)
            else:
                stopped = _start(people, at(cohort, group), c, get(programme, sex * L.PROGRAMME_ROWS + L.STOPPED))
            for stage in range(3):
                returning = stopped * (L.RETURNING[stage] + get(marks, _SHIFT + 3 * sex + stage))
                add(people, at(cohort, min(group, L.PARTNERED)) + L.EARLY + stage, returning)
        if groups > L.FOUND:
            _test_couples(people, marks, cohort, layers, testing, counts)
    close_services(marks, layers, programme)
    if not tracking:
        for sex in range(2):
            _remember_stages(marks, sex, get(programme, sex * L.PROGRAMME_ROWS + L.STOPPED), work)
