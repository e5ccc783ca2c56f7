"""Whom people meet in a step, and the hazards that follow."""

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.records import FOR_BASELINE, Model, Now
from couplesim.epidemic.kernel.sums import (
    MOST,
    TINY,
    at_most,
    between,
    infectious,
    negative_in_couples,
    positive,
    spread,
    total,
)
from couplesim.epidemic.structure import AGES, BAND_OF, DT, MEN, STATES, UNDER_50, WOMEN
from couplesim.runtime.elementary import exp, log
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


@inline
def follow_trends(model: Model, now: Now, contact: Lanes) -> None:
    """``contact`` is the log of the multiplier of casual sex."""
    force, rates = model.force, model.rates
    if now.solving == FOR_BASELINE:
        now.care.restraint = model.restraint
    level, tilt = exp(contact + now.care.restraint) * DT, exp(rates.sex_trend * now.path.sex_era)
    force.casual[MEN], force.casual[WOMEN] = level * now.path.uncircumcised / tilt, level * tilt
    force.key = exp(rates.key_trend * contact + now.care.restraint) * DT
    force.within = exp(rates.within_trend * contact) * DT


@inline
def restrain(model: Model, now: Now, wander: Lanes) -> None:
    """At a year's end in the baseline, contact outside couples falls by as much as incidence is over its ceiling.

    Everyone in a group has the same risk here, so an epidemic that is growing would go on until the group was full. A
    real one slows long before, as those most at risk are infected. The ceiling moves with the ``wander`` in the log of
    contact since the data ended, and so leaves the bands their width.
    """
    infections = negatives = spread(0.0)
    for sex in rolled(2):
        for age in rolled(UNDER_50):
            people = model.people[sex, age]
            infections += model.counts.infections[sex, age]
            negatives += people.single.negative + people.high_risk.negative + people.msm.negative
            negatives += negative_in_couples(people, now.groups)
    incidence = infections / (negatives + TINY) + TINY
    if now.tracking:
        model.last_incidence = incidence
    else:
        model.counts.restraint = 1.0 - exp(model.restraint)
        excess = log(incidence / (A.INCIDENCE_CEILING * model.last_incidence)) - wander
        model.restraint = 0.0 - between(excess - model.restraint, A.MOST_RESTRAINT)


@inline
def offer_sex(model: Model, now: Now) -> None:
    """How much casual sex each cohort offers and how infectious it is; and the same, as shares, in key populations."""
    force = model.force
    msm = msm_infectious = spread(0.0)
    for sex in rolled(2):
        extra = model.rates.extra_contact[sex]
        high_risk = high_risk_infectious = spread(0.0)
        for age in rolled(AGES):
            people, contact, treated = model.people[sex, age], model.rates.contact[sex, age], force.treated[sex, age]
            active, passing = total(people.high_risk), infectious(people.high_risk, treated)
            high_risk, high_risk_infectious = high_risk + active, high_risk_infectious + passing
            active, passing = active + total(people.single), passing + infectious(people.single, treated)
            if sex == MEN:
                count, weighted = total(people.msm), infectious(people.msm, treated)
                msm, msm_infectious = msm + contact * count, msm_infectious + contact * weighted
                active, passing = active + A.MSM_CASUAL * count, passing + A.MSM_CASUAL * weighted
            coupled = positive(people.coupled) + negative_in_couples(people, now.groups)
            coupled_infectious = infectious(people.coupled, treated)
            if sex == MEN:
                high_risk += now.given.coupled_clients[age] * coupled
                high_risk_infectious += now.given.coupled_clients[age] * coupled_infectious
            passing += extra * coupled_infectious
            force.active[sex, age], force.infectious[sex, age] = contact * (active + extra * coupled), contact * passing
        force.paid[1 - sex] = high_risk_infectious / (high_risk + TINY)
    force.among_msm = msm_infectious / (msm + TINY)


@inline
def paid_hazard(model: Model, now: Now, sex: int) -> Lanes:
    """A sex worker's or a client's chance of infection by paid sex."""
    exposed = now.path.uncircumcised if sex == MEN else 1.0
    return model.force.key * model.rates.high_risk_contact[sex] * model.force.paid[sex] * exposed


@inline
def meet_casually(model: Model, now: Now) -> None:
    """Each cohort's chance of infection by casual sex for a single person, and from outside for one in a couple."""
    force, clients_hazard = model.force, paid_hazard(model, now, MEN)
    for sex in rolled(2):
        for age in rolled(AGES):
            active = passing = spread(0.0)
            for place in range(A.PARTNER_AGES):
                partner, weight = (1 - sex, A.FIRST_PARTNER[sex, age] + place), A.CASUAL_MIXING[sex, age, place]
                active += weight * force.active[partner]
                passing += weight * force.infectious[partner]
            hazard = force.casual[sex] * model.rates.contact[sex, age] * passing / (active + TINY)
            risk = model.risks[sex, BAND_OF[age]]
            outside = hazard * model.rates.extra_contact[sex] * risk.outside
            if sex == MEN:
                force.buying[age] = at_most(now.given.coupled_clients[age] * clients_hazard * risk.buying, MOST / 2)
                outside += force.buying[age]
            force.hazard[sex, age], force.outside[sex, age] = hazard, at_most(outside, MOST / 2)


@inline
def eligible(now: Now, sex: int, age: int) -> tuple[float, float, float, float]:
    """The weights of the ``PARTNER_AGES`` that a cohort pairs with."""
    mixing, in_union, first = A.COUPLE_MIXING[sex, age], now.given.in_union[1 - sex], A.FIRST_PARTNER[sex, age]
    return (
        mixing[0] * in_union[first],
        mixing[1] * in_union[first + 1],
        mixing[2] * in_union[first + 2],
        mixing[3] * in_union[first + 3],
    )


@inline
def find_matches(model: Model, now: Now) -> None:
    """The HIV states of the singles whom each cohort would pair with."""
    for sex in rolled(2):
        for age in rolled(AGES):
            weights, first = eligible(now, sex, age), A.FIRST_PARTNER[sex, age]
            for state in range(STATES):
                count = spread(0.0)
                for place in range(A.PARTNER_AGES):
                    count += weights[place] * model.people[1 - sex, first + place].single[state]
                model.force.matches[sex, age][state] = count
