"""Infection, illness, pairing and ageing."""

from types import SimpleNamespace

import numpy as np

from couplesim.epidemic import assumptions as A
from couplesim.epidemic import structure as L

DT, TINY, C = 1 / L.STEPS, 1e-100, 2 * L.AGES
SEX, AGE = np.divmod(np.arange(C), L.AGES)
PARTNER = (1 - SEX) * L.AGES + A.USUAL_PARTNER.ravel()
STAGES, OWN = slice(L.EARLY, L.ON_ART), slice(L.PARTNERED)
PAUSED, FIRST, SECOND = (slice(L.STATES + 3 * n, L.STATES + 3 * n + 3) for n in range(3))
"""On ART since each stage; and in each stage, waiting for what the first cut and the second have closed."""
KIND = np.array([*range(L.STATES), *[L.ON_ART] * 3, *[L.EARLY, L.MIDDLE, L.LATE] * 2])
AS_SEEN = np.eye(L.STATES)[KIND]
EXTRA, BUYING, FROM_UNTREATED, FROM_TREATED, FROM_FOUND, FROM_FOUND_TREATED, RISKS = range(3, 10)
UNTREATED = np.isin(KIND, range(L.EARLY, L.ON_ART))


def matrix(weights):
    whole = np.zeros((C, C))
    for cohort, first in enumerate((1 - SEX) * L.AGES + A.FIRST_PARTNER.ravel()):
        whole[cohort, first : first + 4] = weights.reshape(C, 4)[cohort]
    return whole


CASUAL, COUPLES = matrix(A.CASUAL_MIXING), matrix(A.COUPLE_MIXING)


def by_sex(values):
    return values.reshape(2, L.AGES, *values.shape[1:]).sum(axis=1)


def service(rates, path, now):
    """The treatment service under a step's cuts, with infectiousness on ART by cohort."""
    usual = rates.on_a_break, rates.art_infectious + path.early_era * rates.early_art_infectious
    odds = usual[0] / (1 - usual[0]) * (1 + now.more_interruptions)
    on_a_break, unsuppressed = odds / (1 + odds), min(usual[1] * (1 + now.more_unsuppressed), 1)
    working = (1 - usual[0]) * (1 - usual[1])
    suppressed = (1 - on_a_break) * (1 - unsuppressed) / working
    efficacy = np.clip(1 - A.VIRAEMIC_BY_AGE.ravel() * (1 - working), 0, 1)
    efficacy += now.art_effect - now.art_effect_set * efficacy
    return SimpleNamespace(
        on_a_break=on_a_break,
        taking=(1 - on_a_break) / (1 - usual[0]),
        suppressed=suppressed,
        dying=1 + now.more_art_deaths,
        infectious=1 - efficacy * suppressed,
    )


def progression(rates, path, dying, coverage, thinned):
    """For each cohort, the chance of going from each state to each other in a step. What is missing dies."""
    speed = rates.progression[AGE] * DT
    on_art = rates.art_deaths * DT * (1 + path.late_starts * rates.early_art_deaths)
    lasting = np.divide(A.STAGE_YEARS, [1, 1, dying * (1 - rates.spared * coverage)])
    usual, on_art = (
        np.minimum(on_art * dying * times + on_a_break * A.RETURNING[2] * speed / lasting[2], 0.5)
        for times, on_a_break in ((1, rates.on_a_break), (thinned.dying, thinned.on_a_break))
    )
    moves = np.tile(np.eye(L.STATES), (C, 1, 1))
    for state, share in enumerate([DT / A.ACUTE_YEARS, *(speed / years for years in lasting)], L.ACUTE):
        moves[:, state, state] -= share + (state > L.ACUTE) * usual * path.shared_deaths
        if state < L.LATE:
            moves[:, state, state + 1] += share
    moves[:, L.ON_ART, L.ON_ART] -= on_art
    whole = np.zeros((C, len(KIND), len(KIND)))
    whole[:, : L.STATES, : L.STATES] = moves
    whole[:, PAUSED, PAUSED] = (1 - on_art)[:, None, None] * np.eye(3)
    whole[:, FIRST, FIRST] = whole[:, SECOND, SECOND] = moves[:, STAGES, STAGES]
    return whole


def ill(states, infected, moves):
    after = np.einsum("cs,cst->ct", states, moves)
    died = states.sum(axis=1) - after.sum(axis=1)
    after[:, L.NEGATIVE] -= infected
    after[:, L.ACUTE] += infected
    return after, died


def infect(p, rates, risk, given, path, trend, restraint, moves, treated, bridged):
    """Returns infections by cohort and route, deaths, and the states of each cohort's possible partners.

    ``bridged`` is what PrEP leaves of each sex's infectiousness on ART in found couples.
    """
    weight = np.column_stack([np.tile([0, A.ACUTE_WEIGHT, 1, 1, A.LATE_WEIGHT], (C, 1)), treated])[:, KIND]
    contact, extra = rates.contact, rates.extra_contact[SEX]
    count, passing = p.sum(axis=2), np.einsum("cgs,cs->cg", p, weight)
    mixing = contact[:, None] * np.column_stack([np.ones((C, 2)), np.full(C, A.MSM_CASUAL), *[extra] * 3])
    pool = CASUAL @ (mixing[:, OWN] * passing[:, OWN]).sum(axis=1) / (CASUAL @ (mixing * count).sum(axis=1))
    exposed, tilt = np.where(SEX, 1, path.uncircumcised), np.exp(rates.sex_trend * path.sex_era)
    casual = DT * np.exp(trend + restraint) * exposed * tilt ** (2 * SEX - 1.0) * contact * pool
    key = DT * np.exp(rates.key_trend * trend + restraint)
    clients = np.where(SEX, 0, given.coupled_clients[AGE])
    in_sex_work = by_sex(count[:, L.HIGH_RISK] + clients * count[:, L.COUPLED :].sum(axis=1))
    paid = (by_sex(passing[:, L.HIGH_RISK] + clients * passing[:, L.COUPLED]) / in_sex_work)[1 - SEX]
    paid *= rates.high_risk_contact[SEX]
    men = rates.msm_contact * contact * (contact @ passing[:, L.MSM]) / (contact @ count[:, L.MSM])
    hazards = casual, casual + key * exposed * paid, A.MSM_CASUAL * casual + key * men
    matches = COUPLES @ (given.in_union[:, None] * p[:, L.SINGLE])

    with_hiv, exposed_to_it = by_sex(p[:, L.COUPLED, 1:].sum(axis=1)), by_sex(p[:, L.PARTNERED :, 1:].sum(axis=(1, 2)))
    in_couples = by_sex(count[:, L.COUPLED :].sum(axis=1))
    concordant = np.maximum(1 - (exposed_to_it / in_couples)[::-1] / (with_hiv / in_couples), 0)

    infections, deaths, lost_partners = np.zeros((C, 3)), np.zeros(C), np.zeros(C)
    for group, hazard in enumerate(hazards):
        new = p[:, group, 0] * np.minimum(hazard * risk[:, group], 0.5)
        p[:, group], died = ill(p[:, group], new, moves)
        infections[:, 0] += new
        deaths += died
    outside = np.minimum(casual * extra * risk[:, EXTRA] + clients * key * exposed * paid * risk[:, BUYING], 0.25)
    within = DT * np.exp(rates.within_trend * trend) * rates.within[SEX] * exposed
    within = within * np.array(A.COUPLE_ACTIVITY)[AGE]
    for group, untreated, on_art in (
        (L.PARTNERED, risk[:, FROM_UNTREATED], risk[:, FROM_TREATED]),
        (L.FOUND, risk[:, FROM_FOUND], risk[:, FROM_FOUND_TREATED] * bridged[1 - SEX]),
    ):
        chance = np.minimum(
            within[:, None] * weight[PARTNER] * np.where(KIND == L.ON_ART, on_art[:, None], untreated[:, None]), 0.5
        )
        infections[:, 1] += outside * p[:, group].sum(axis=1)
        infections[:, 2] += (chance * p[:, group]).sum(axis=1)
        left = p[:, group] * (1 - outside[:, None] - chance)
        p[:, group], widowed = ill(left, left[:, 0] * (COUPLES @ outside), moves[PARTNER])
        p[:, L.SINGLE, 0] += widowed
        lost_partners += widowed
    p[:, L.COUPLED], died = ill(p[:, L.COUPLED], infections[:, 1:].sum(axis=1), moves)
    p[:, L.COUPLED, 0] = 0
    bereaved = concordant[SEX] * lost_partners / (p[:, L.PARTNERED :, 1:].sum(axis=(1, 2)) + lost_partners)
    return infections, deaths + died, bereaved, matches


def singles_coverage(p):
    singles = by_sex(p[:, L.SINGLE])
    return singles @ (KIND == L.ON_ART) / (singles @ (KIND >= L.EARLY))


def care_by_state(p, usual_coverage):
    """For each sex and state, the chances of pairing as one who is negative, out of care, or in care."""
    as_if = np.maximum(1 - (1 - usual_coverage) / (1 - singles_coverage(p)), 0)
    in_care = (KIND == L.ON_ART) + np.outer(as_if, UNTREATED)
    return np.stack([np.tile(KIND == 0, (2, 1)), (KIND > 0) - in_care, in_care], axis=2)


def regroup(p, rates, given, care, bereaved, matches):
    parting = np.minimum((rates.separation + A.WIDOWED.ravel()) * DT, 0.25)
    alone, at_risk, _, positives, *negatives = p.sum(axis=2).T
    negatives, ending, leaving = sum(negatives), parting + bereaved, DT / np.where(AGE < 7, A.HIGH_RISK_YEARS, 1)
    everyone, together = alone + at_risk + positives + negatives, negatives * (1 - parting) + positives * (1 - ending)
    entering = np.clip((given.at_high_risk * everyone - at_risk * (1 - leaving)) / alone, 0, 0.25)
    wanted = np.maximum(given.in_union * (everyone - at_risk) - together, 0)
    with_positive, with_in_care, both, both_in_care = rates.affinity
    affinity = np.array(
        [[1, with_positive, with_in_care], [with_positive, both, both], [with_in_care, both, both_in_care]]
    )
    offers = np.einsum("kl,csl,cs->cks", affinity, care[1 - SEX], matches)  # by own care and the partner's state
    choice = offers.sum(axis=2)
    rate = wanted / np.einsum("cs,csk,ck->c", p[:, L.SINGLE], care[SEX], choice)
    pairing = np.einsum("csk,ck->cs", care[SEX], np.minimum(rate[:, None] * choice, 0.5))
    moved = entering[:, None] * p[:, L.SINGLE] - leaving[:, None] * p[:, L.HIGH_RISK]
    joined = pairing * p[:, L.SINGLE] - ending[:, None] * p[:, L.COUPLED]
    p[:, L.PARTNERED :] *= 1 - parting[:, None, None]
    p[:, L.PARTNERED] += joined[:, :1] * offers[:, 0] / choice[:, :1]
    p[:, L.HIGH_RISK] += moved
    p[:, L.COUPLED, 1:] += joined[:, 1:]
    p[:, L.SINGLE] -= moved + joined
    p[:, L.SINGLE, 0] += parting * negatives


def grow_older(p, memory, given):
    negative = np.zeros((L.GROUPS, len(KIND)), bool)
    negative[:, 0] = negative[L.PARTNERED :] = True
    older = p * DT * given.ageing[:, None, None] * np.where(negative, *memory[1:, :, None, None])
    p *= 1 - (given.leaving * DT - memory[0])[:, None, None]
    p += np.roll(older, 1, axis=0) - older


def lean(p, memory):
    prevalence = (p[:, OWN, 1:].sum(axis=(1, 2)) / p.sum(axis=(1, 2))).reshape(2, -1)
    middles, below = np.array(L.AGE_MIDDLES), np.maximum(np.arange(L.AGES - 1) - 1, 0)
    slope = (prevalence[:, 1:] - prevalence[:, below]) / (middles[1:] - middles[below])
    own = prevalence[:, :-1]
    faster = np.clip(1 + slope * (L.AGE_EDGES[1:-1] - middles[:-1]) / own, 0.4, 1.7)
    memory[2, AGE < L.AGES - 1] = faster.ravel()
    memory[1, AGE < L.AGES - 1] = np.clip((1 - own * faster) / (1 - own), 0, 2).ravel()
