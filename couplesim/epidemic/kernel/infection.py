"""One step of infection. The newly infected leave their groups, and ``illness`` makes them acute."""

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel import marks
from couplesim.epidemic.kernel.meeting import paid_hazard
from couplesim.epidemic.kernel.records import Model, Now
from couplesim.epidemic.kernel.sums import MOST, at_most, positive, spread
from couplesim.epidemic.structure import (
    BAND_OF,
    COUPLED,
    HIGH_RISK,
    KEY_POPULATIONS,
    MEN,
    MSM,
    PARTNERED,
    ROUTES,
    SINGLE,
    UNDER_25,
    Cohort,
)
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes

_WHILE_SINGLE, _OUTSIDE, _WITHIN = map(ROUTES.index, ("singles", "extra", "within"))
_CLIENTS, _SEX_WORKERS, _MSM = map(KEY_POPULATIONS.index, ("clients", "sex_workers", "msm"))


@inline
def _catch(model: Model, cohort: Cohort, group: int, hazard: Lanes) -> Lanes:
    people = model.people[cohort][group]
    infected = people.negative * at_most(hazard * model.risks[cohort.sex, BAND_OF[cohort.age]][group], MOST)
    people.negative -= infected
    model.newly_infected[group] = infected
    return infected


@inline
def infect_singles(model: Model, now: Now, cohort: Cohort) -> None:
    """Key populations have casual sex as other singles do, and their own risks on top."""
    force, rates, counts = model.force, model.rates, model.counts
    casual, paid = force.hazard[cohort], paid_hazard(model, now, cohort.sex)
    infected = _catch(model, cohort, SINGLE, casual)
    if cohort.sex == MEN:
        between_men = force.key * rates.msm_contact * rates.contact[cohort] * force.among_msm
        clients = _catch(model, cohort, HIGH_RISK, casual + paid)
        msm = _catch(model, cohort, MSM, A.MSM_CASUAL * casual + between_men)
        counts.key_infections[_CLIENTS] += clients
        counts.key_infections[_MSM] += msm
        infected += clients + msm
    else:
        sex_workers = _catch(model, cohort, HIGH_RISK, casual + paid)
        counts.key_infections[_SEX_WORKERS] += sex_workers
        if cohort.age < UNDER_25:
            counts.young_sex_workers += sex_workers
        infected += sex_workers
    counts.by_route[_WHILE_SINGLE] += infected
    counts.infections[cohort] += infected


@inline
def infect_couples(model: Model, now: Now, cohort: Cohort) -> None:
    """Negative people in couples are listed by their partner's state, which sets their risk within it."""
    force, risk = model.force, model.risks[cohort.sex, BAND_OF[cohort.age]]
    exposed = A.COUPLE_ACTIVITY[cohort.age] * (now.path.uncircumcised if cohort.sex == MEN else 1.0)
    rate, outside = force.within * model.rates.within[cohort.sex] * exposed, force.outside[cohort]
    spared, on_art = 1.0 - outside, force.treated[1 - cohort.sex, A.USUAL_PARTNER[cohort.sex, cohort.age]]
    concordant, discordant, within = model.people[cohort].partnered.negative, spread(0.0), spread(0.0)
    for group in range(PARTNERED, now.groups):
        partners = model.people[cohort][group]
        if group == PARTNERED:
            untreated, treated = rate * risk.from_untreated, on_art * risk.from_treated
        else:
            untreated, treated = (
                rate * risk.from_found,
                on_art * force.bridged[1 - cohort.sex] * risk.from_found_treated,
            )
        from_acute, from_late = at_most(A.ACUTE_WEIGHT * untreated, MOST), at_most(A.LATE_WEIGHT * untreated, MOST)
        from_chronic, from_treated = at_most(untreated, MOST), at_most(rate * treated, MOST)
        discordant += positive(partners)
        within += partners.acute * from_acute + (partners.early + partners.middle) * from_chronic
        within += partners.late * from_late + partners.on_art * from_treated
        escaping = marks.Escaping(spared - from_chronic, spared - from_late, spared - from_treated)
        partners.negative *= spared
        partners.acute *= spared - from_acute
        partners.early *= escaping.chronic
        partners.middle *= escaping.chronic
        partners.late *= escaping.late
        partners.on_art *= escaping.treated
        marks.expose(model, now, cohort, group, escaping)
    extra = (concordant + discordant) * outside
    if cohort.sex == MEN:  # clients have all the infections by paid sex, and their share of the others
        bought = (concordant + discordant) * force.buying[cohort.age]
        others = now.given.coupled_clients[cohort.age] * (extra + within - bought)
        model.counts.key_infections[_CLIENTS] += bought + others
    model.newly_infected[COUPLED] = extra + within
    model.counts.outside_discordant += discordant * outside
    model.counts.by_route[_OUTSIDE] += extra
    model.counts.by_route[_WITHIN] += within
    model.counts.infections[cohort] += extra + within
