"""One step of pairing, parting and growing older."""

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel import marks
from couplesim.epidemic.kernel.pairing import in_state, pair
from couplesim.epidemic.kernel.records import Model, Now
from couplesim.epidemic.kernel.sums import MOST, TINY, at_most, between, negative_in_couples, positive, spread, total
from couplesim.epidemic.structure import (
    ACUTE,
    AGE_EDGES,
    AGE_MIDDLES,
    AGES,
    DT,
    EARLY,
    FOUND,
    MEN,
    MSM,
    NEGATIVE,
    PARTNERED,
    STAGES,
    STATES,
    UNDER_50,
    WOMEN,
    Cohort,
)
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


@inline
def _note_ageing(model: Model, now: Now, cohort: Cohort, positives: Lanes, negatives: Lanes) -> None:
    """The population's given losses include AIDS. While there are data, the model's own AIDS deaths are taken off them;
    afterwards the last such deaths are, so that a strategy that saves lives leaves more people alive."""
    rate, ageing = now.given.ageing[cohort] * DT, model.ageing[cohort]
    leaving = now.given.leaving[cohort] * DT - model.dying_of_aids[cohort]
    for own, faster in ((ageing.negative, model.ageing_negative), (ageing.positive, model.ageing_positive)):
        own.older, own.staying = rate * faster[cohort], 1.0 - leaving - rate * faster[cohort]
    model.counts.negatives_left += leaving * negatives
    model.counts.positives_left += leaving * positives


@inline
def regroup(model: Model, now: Now, cohort: Cohort, bereaved: Lanes) -> None:
    """Couples part and form, and people leave and enter high risk, so that each keeps to its share of the cohort."""
    people, matches = model.people[cohort], model.force.matches[cohort]
    alone, at_risk = total(people.single), total(people.high_risk)
    negatives, positives = negative_in_couples(people, now.groups), positive(people.coupled)
    everyone, each = alone + at_risk + negatives + positives, 1.0 / (alone + TINY)
    parting = at_most((model.rates.separation + A.WIDOWED[cohort.sex, cohort.age]) * DT, MOST / 2)
    ending, retiring = parting + bereaved, DT / (A.HIGH_RISK_YEARS if cohort.age < UNDER_50 else 1.0)
    entering = between((now.given.at_high_risk[cohort] * everyone - at_risk * (1 - retiring)) * each, MOST / 2)
    together = negatives * (1.0 - parting) + positives * (1.0 - ending)
    pairing = pair(model, cohort, now.given.in_union[cohort] * (everyone - at_risk) - together)
    with_hiv = positives + positive(people.single) + positive(people.high_risk)
    without = negatives + people.single.negative + people.high_risk.negative
    if cohort.sex == MEN:
        with_hiv, without = with_hiv + positive(people.msm), without + people.msm.negative
    _note_ageing(model, now, cohort, with_hiv, without)

    for state in range(STATES):
        single = people.single[state]
        moved = entering * single - retiring * people.high_risk[state]
        leaving = parting * negatives if state == NEGATIVE else ending * people.coupled[state]
        joined, matched = in_state(pairing.shares, state) * single - leaving, in_state(pairing.matched, state)
        people.single[state] = single - moved - joined
        people.high_risk[state] += moved
        people.partnered[state] = people.partnered[state] * (1.0 - parting) + matched * matches[state]
        if state >= ACUTE:
            people.coupled[state] += joined
    if now.groups > FOUND:
        for state in range(EARLY, STATES):
            people.found[state] *= 1.0 - parting
    marks.regroup(model, now, cohort, marks.Regrouping(entering, spread(retiring), pairing, ending, parting))


@inline
def come_of_age(model: Model, now: Now) -> None:
    """Those who reach 15 are single. The untreated among them are in the stages that the treated would go back to."""
    entering, turning = now.given.entering, model.turning_15
    for sex in rolled(2):
        people, msm = model.people[sex, 0], now.given.entering_msm[sex]
        for group, share in ((people.single, 1 - msm), (people.msm, msm)):
            part = DT * share * entering[sex] / (entering[MEN] + entering[WOMEN])
            group.negative += DT * share * entering[sex] - part * (turning.untreated + turning.in_care)
            group.on_art += part * turning.in_care
            for stage in range(STAGES):
                group.untreated[stage] += part * A.RETURNING[stage] * turning.untreated


@inline
def grow_older(model: Model, now: Now) -> None:
    """Each group is taken youngest first, and those who age are carried to the next. Nobody ages past the last."""
    for sex in rolled(2):
        for group in range(now.groups):
            if group == MSM and sex == WOMEN:
                continue
            negative = acute = early = middle = late = on_art = spread(0.0)
            for age in rolled(AGES):
                people, ageing = model.people[sex, age][group], model.ageing[sex, age]
                moves = ageing.negative if group >= PARTNERED else ageing.positive
                older, staying = moves.older, moves.staying
                people.negative, negative = marks.aged(
                    people.negative, negative, ageing.negative.older, ageing.negative.staying
                )
                people.acute, acute = marks.aged(people.acute, acute, older, staying)
                people.early, early = marks.aged(people.early, early, older, staying)
                people.middle, middle = marks.aged(people.middle, middle, older, staying)
                people.late, late = marks.aged(people.late, late, older, staying)
                people.on_art, on_art = marks.aged(people.on_art, on_art, older, staying)


@inline
def lean(model: Model) -> None:
    """Those who leave an age are its oldest, so their prevalence is the one at its upper edge.

    Taking the age's mean would smear each generation's epidemic over its neighbours, and send too many past 50.
    """
    for sex in rolled(2):
        with_hiv, everyone = model.counts.positive[sex], model.counts.everyone[sex]
        for age in range(AGES - 1):
            below, above, own = max(age - 1, 0), age + 1, with_hiv[age] / everyone[age]
            rise = with_hiv[above] / everyone[above] - with_hiv[below] / everyone[below]
            reach = (AGE_EDGES[above] - AGE_MIDDLES[age]) / (AGE_MIDDLES[above] - AGE_MIDDLES[below])
            faster = 0.4 + between(0.6 + rise * reach / (own + TINY), 1.3)
            model.ageing_positive[sex, age] = faster
            model.ageing_negative[sex, age] = between((1.0 - own * faster) / (1.0 - own + TINY), 2.0)
