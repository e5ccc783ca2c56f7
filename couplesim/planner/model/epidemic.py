"""One step of infection, illness, pairing and ageing. Each flow is a share of what the flow before it left."""

from couplesim.planner.model import layout as L
from couplesim.planner.model import marks as marking
from couplesim.planner.model.cells import (
    DT,
    MOST,
    TINY,
    add,
    at,
    between,
    get,
    infectious,
    positive,
    put,
    put_states,
    spread,
    states,
    total,
)
from couplesim.planner.model.illness import Illness, fall_ill, illness_of
from couplesim.runtime.arrays import Floats
from couplesim.runtime.elementary import exp
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes, minimum

# The rows of the working array.
_ACTIVE, _INFECTIOUS, _HAZARD, _OUTSIDE = (n * L.COHORTS for n in range(4))
_KEY = 4 * L.COHORTS
_MATCHES = _KEY + 3
_CARRIED = _MATCHES + L.COHORTS * L.STATES
WORK_ROWS = _CARRIED + L.GROUPS * L.STATES


@inline
def _risk(risks: Floats, cohort: int, exposure: int) -> Lanes:
    return get(risks, (cohort // L.AGES * 3 + L.BAND_OF[cohort % L.AGES]) * L.EXPOSURES + exposure)


@inline
def _meet(people: Floats, rates: Floats, treated: Lanes, work: Floats) -> None:
    """How much casual sex each cohort offers and how infectious it is; and the same, as shares, in key populations."""
    zero = spread(0.0)
    for sex in range(2):
        extra, high, high_infectious, msm, msm_infectious = get(rates, L.EXTRA_CONTACT + sex), zero, zero, zero, zero
        for cohort in range(sex * L.AGES, (sex + 1) * L.AGES):
            contact, group = get(rates, L.CONTACT + cohort), states(people, at(cohort, L.HIGH_RISK))
            everyone, passing = total(group), infectious(group, treated)
            high, high_infectious = high + everyone, high_infectious + passing
            group = states(people, at(cohort, L.SINGLE))
            everyone, passing = everyone + total(group), passing + infectious(group, treated)
            if sex == L.MEN:
                group = states(people, at(cohort, L.MSM))
                count, weighted = total(group), infectious(group, treated)
                msm, msm_infectious = msm + contact * count, msm_infectious + contact * weighted
                everyone, passing = everyone + L.MSM_CASUAL * count, passing + L.MSM_CASUAL * weighted
            group = states(people, at(cohort, L.COUPLED))
            coupled = positive(group) + total(states(people, at(cohort, L.PARTNERED)))
            put(work, _ACTIVE + cohort, contact * (everyone + extra * (coupled + _found(people, cohort))))
            put(work, _INFECTIOUS + cohort, contact * (passing + extra * infectious(group, treated)))
        put(work, _KEY + 1 - sex, high_infectious / (high + TINY))
        if sex == L.MEN:
            put(work, _KEY + 2, msm_infectious / (msm + TINY))


@inline
def _found(people: Floats, cohort: int) -> Lanes:
    return positive(states(people, at(cohort, L.FOUND)))


@inline
def _hazards(
    people: Floats, rates: Floats, risks: Floats, given: Floats, by_sex: tuple[Lanes, Lanes], work: Floats
) -> None:
    """Each cohort's chance of infection by casual sex, and the HIV states of the singles that it would pair with."""
    zero = spread(0.0)
    for cohort in range(L.COHORTS):
        active = passing = zero
        s = zero, zero, zero, zero, zero, zero
        for place in range(4):
            other, casual = L.FIRST_PARTNER[cohort] + place, L.CASUAL_MIXING[cohort, place]
            active += casual * get(work, _ACTIVE + other)
            passing += casual * get(work, _INFECTIOUS + other)
            w, t = L.COUPLE_MIXING[cohort, place] * given[other, L.IN_UNION], states(people, at(other, L.SINGLE))
            s = s[0] + w * t[0], s[1] + w * t[1], s[2] + w * t[2], s[3] + w * t[3], s[4] + w * t[4], s[5] + w * t[5]
        put_states(work, _MATCHES + cohort * L.STATES, s)
        sex = cohort // L.AGES
        hazard = by_sex[sex] * get(rates, L.CONTACT + cohort) * passing / (active + TINY)
        put(work, _HAZARD + cohort, hazard)
        outside = hazard * get(rates, L.EXTRA_CONTACT + sex) * _risk(risks, cohort, L.EXTRA)
        put(work, _OUTSIDE + cohort, minimum(outside, spread(MOST / 2)))


@inline
def _outside_couples(
    people: Floats, cohort: int, hazards: tuple[Lanes, Lanes, Lanes], illness: Illness, risks: Floats, counts: Floats
) -> tuple[Lanes, Lanes]:
    """Infections and deaths among singles and key populations."""
    sex, infections, deaths = cohort // L.AGES, spread(0.0), spread(0.0)
    for group in range(3 - sex):
        before = states(people, at(cohort, group))
        infected = before[0] * minimum(hazards[group] * _risk(risks, cohort, group), spread(MOST))
        after, died = fall_ill(before, infected, illness)
        put_states(people, at(cohort, group), after)
        infections, deaths = infections + infected, deaths + died
        if group != L.SINGLE:
            add(counts, L.KEY_INFECTIONS + (sex if group == L.HIGH_RISK else 2), infected)
            if L.AGES <= cohort < L.AGES + 2:
                add(counts, L.YOUNG_SEX_WORKERS, infected)
    add(counts, L.BY_ROUTE, infections)
    return infections, deaths


@inline
def _negative_partners(
    people: Floats,
    marks: Floats,
    cohort: int,
    layers: int,
    group: int,
    outside: Lanes,
    untreated: Lanes,
    treated: Lanes,
    their_hazard: Lanes,
    their_illness: Illness,
) -> tuple[Lanes, Lanes, Lanes]:
    """Infections from outside and from the partner, and how many are widowed by AIDS."""
    row = at(cohort, group)
    s, spared, most = states(people, row), 1.0 - outside, spread(MOST)
    plain, from_late, treated = (
        minimum(untreated, most),
        minimum(L.LATE_WEIGHT * untreated, most),
        minimum(treated, most),
    )
    acute, late = s[1] * minimum(L.ACUTE_WEIGHT * untreated, most), s[4] * from_late
    early, middle, on_art = s[2] * plain, s[3] * plain, s[5] * treated
    marking.expose(marks, cohort, layers, group, (spared - plain, spared - from_late, spared - treated), their_illness)
    left = (
        s[0] * spared,
        s[1] * spared - acute,
        s[2] * spared - early,
        s[3] * spared - middle,
        s[4] * spared - late,
        s[5] * spared - on_art,
    )
    after, widowed = fall_ill(left, left[0] * their_hazard, their_illness)
    put_states(people, row, after)
    return total(s) * outside, (acute + early) + (middle + late) + on_art, widowed


@inline
def _regroup(
    people: Floats, cohort: int, given: Floats, parting: Lanes, bereaved: Lanes, work: Floats
) -> marking.Regrouping:
    """Couples part and form, and people leave and enter high risk, so that each keeps to its share of the cohort."""
    single, high, coupled = at(cohort, L.SINGLE), at(cohort, L.HIGH_RISK), at(cohort, L.COUPLED)
    partnered, found = at(cohort, L.PARTNERED), at(cohort, L.FOUND)
    alone, at_risk = total(states(people, single)), total(states(people, high))
    negatives, positives = total(states(people, partnered)) + _found(people, cohort), positive(states(people, coupled))
    everyone, ending = alone + at_risk + negatives + positives, parting + bereaved
    leaving = DT / (L.HIGH_RISK_YEARS if cohort % L.AGES < L.UNDER_50 else 1.0)
    each = 1.0 / (alone + TINY)
    entering = between((given[cohort, L.AT_HIGH_RISK] * everyone - at_risk * (1 - leaving)) * each, MOST / 2)
    together = negatives * (1.0 - parting) + positives * (1.0 - ending)
    pairing = between((given[cohort, L.IN_UNION] * (everyone - at_risk) - together) * each, MOST)

    matches = _MATCHES + cohort * L.STATES
    paired = pairing * get(people, single) / (total(states(work, matches)) + TINY)
    for state in range(L.STATES):
        count, risky, partner = get(people, single + state), get(people, high + state), get(people, coupled + state)
        moved = entering * count - leaving * risky
        put(people, high + state, risky + moved)
        put(
            people,
            partnered + state,
            get(people, partnered + state) * (1.0 - parting) + paired * get(work, matches + state),
        )
        if state == L.NEGATIVE:
            put(people, single, count - moved - pairing * count + parting * negatives)
        else:
            joined = pairing * count - ending * partner
            put(people, coupled + state, partner + joined)
            put(people, single + state, count - moved - joined)
    for state in range(L.EARLY, L.STATES):
        put(people, found + state, get(people, found + state) * (1.0 - parting))
    return entering, spread(leaving), pairing, ending, parting, paired


@inline
def _age(
    people: Floats, cohort: int, groups: int, well: Lanes, ill: Lanes, leaving: Lanes, work: Floats, counts: Floats
) -> None:
    """Cohorts are taken youngest first, and the shares of the ``well`` and ``ill`` who age are carried to the next."""
    negatives = positives = spread(0.0)
    for group in range(groups):
        if group == L.MSM and cohort >= L.AGES:
            continue
        row, carried = at(cohort, group), _CARRIED + group * L.STATES
        s, by_partner = states(people, row), group >= L.PARTNERED
        for state in range(L.STATES):
            older = s[state] * (well if state == L.NEGATIVE or by_partner else ill)
            put(people, row + state, s[state] * (1.0 - leaving) - older + get(work, carried + state))
            put(work, carried + state, older)
        if by_partner:
            negatives += total(s)
        else:
            negatives, positives = negatives + s[0], positives + positive(s)
    add(counts, L.LEFT, negatives * leaving)
    add(counts, L.LEFT + 1, positives * leaving)


@inline
def live(
    people: Floats,
    marks: Floats,
    rates: Floats,
    risks: Floats,
    given: Floats,
    path: Floats,
    trend: Lanes,
    mortality: Lanes,
    treated: Lanes,
    groups: int,
    layers: int,
    tracking: bool,
    work: Floats,
    counts: Floats,
) -> None:
    """Everything in a step but treatment. ``treated`` is infectiousness on ART.

    Only so many ``groups``, and ``layers`` of marks, are in use.

    The population's given losses include AIDS. While ``tracking``, the model's own AIDS deaths are taken off them;
    afterwards the last such deaths are, so that a strategy that saves lives leaves more people alive.
    """
    zero, dying = spread(0.0), exp(mortality)
    tilt, level = exp(get(rates, L.SEX_TREND) * path[L.SEX_ERA]), exp(trend) * DT
    key, within = exp(get(rates, L.KEY_TREND) * trend) * DT, exp(get(rates, L.WITHIN_TREND) * trend) * DT
    _meet(people, rates, treated, work)
    _hazards(people, rates, risks, given, (level * path[L.UNCIRCUMCISED] / tilt, level * tilt), work)
    marking.match(marks, layers, given)

    for cohort in range(L.COHORTS):
        sex, age, partner = cohort // L.AGES, cohort % L.AGES, L.USUAL_PARTNER[cohort]
        exposed = path[L.UNCIRCUMCISED] if sex == L.MEN else 1.0
        illness, theirs = illness_of(rates, cohort, path, dying), illness_of(rates, partner, path, dying)
        casual = get(work, _HAZARD + cohort)
        paid = key * exposed * get(rates, L.HIGH_RISK_CONTACT + sex) * get(work, _KEY + sex)
        between_men = key * get(rates, L.MSM_CONTACT) * get(rates, L.CONTACT + cohort) * get(work, _KEY + 2)
        hazards = casual, casual + paid, L.MSM_CASUAL * casual + between_men
        infections, deaths = _outside_couples(people, cohort, hazards, illness, risks, counts)

        their_hazard = zero
        for place in range(4):
            their_hazard += L.COUPLE_MIXING[cohort, place] * get(work, _OUTSIDE + L.FIRST_PARTNER[cohort] + place)
        rate = within * get(rates, L.WITHIN_RATE + sex) * (exposed * L.COUPLE_ACTIVITY[age])
        on_art, outside = rate * treated * _risk(risks, cohort, L.FROM_TREATED), get(work, _OUTSIDE + cohort)
        extra = inside = zero
        for group in range(L.PARTNERED, groups):
            untreated = rate * _risk(risks, cohort, L.FROM_UNTREATED if group == L.PARTNERED else L.FROM_FOUND)
            found = _negative_partners(
                people, marks, cohort, layers, group, outside, untreated, on_art, their_hazard, theirs
            )
            extra, inside = extra + found[0], inside + found[1]
            add(people, at(cohort, L.SINGLE), found[2])
        after, died = fall_ill(states(people, at(cohort, L.COUPLED)), extra + inside, illness)
        put_states(people, at(cohort, L.COUPLED), (zero, after[1], after[2], after[3], after[4], after[5]))
        marking.sicken(marks, cohort, layers, illness)
        add(counts, L.BY_ROUTE + 1, extra)
        add(counts, L.BY_ROUTE + 2, inside)
        add(counts, L.INFECTIONS + cohort, infections + extra + inside)
        add(counts, L.DEATHS + cohort, deaths + died)
        if tracking:
            put(people, L.DYING_OF_AIDS + cohort, (deaths + died) * (1 / given[cohort, L.SIZE]))

        # About half of positive partners have a positive partner, whose chance of dying is taken to be their own.
        bereaved = 0.5 * died / (positive(after) + died + TINY)
        parting = minimum((get(rates, L.SEPARATION) + L.WIDOWED[cohort]) * DT, spread(MOST / 2))
        marking.regroup(marks, cohort, layers, _regroup(people, cohort, given, parting, bereaved, work))

        if age == 0:
            for row in range(_CARRIED, WORK_ROWS):
                put(work, row, zero)
            entering, msm = given[cohort, L.ENTERING] * DT, given[cohort, L.ENTERING_MSM]
            born = minimum(get(rates, L.BORN_POSITIVE) * path[L.PERINATAL], spread(0.2))
            for group, part in ((L.SINGLE, entering * (1 - msm)), (L.MSM, entering * msm)):
                put(work, _CARRIED + group * L.STATES, (1.0 - born) * part)
                put(work, _CARRIED + group * L.STATES + L.MIDDLE, born * (part * (1 - path[L.COVERAGE])))
                put(work, _CARRIED + group * L.STATES + L.ON_ART, born * (part * path[L.COVERAGE]))
        leaving = given[cohort, L.LEAVING] * DT - get(people, L.DYING_OF_AIDS + cohort)
        ageing = given[cohort, L.AGEING] * DT
        well, ill = ageing * get(people, L.AGEING_NEGATIVE + cohort), ageing * get(people, L.AGEING_POSITIVE + cohort)
        _age(people, cohort, groups, well, ill, leaving, work, counts)
        marking.age(marks, cohort, layers, groups, well, ill, leaving)
