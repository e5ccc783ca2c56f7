"""One step of getting worse, and of dying of AIDS."""

from typing import NamedTuple

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.records import PAUSED, Model, Now, Stages, States
from couplesim.epidemic.kernel.sums import MOST, TINY, at_most, positive, spread
from couplesim.epidemic.structure import COUPLED, DT, MEN, MSM, PARTNERED, STAGES, Cohort
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes

_EARLY_YEARS, _MIDDLE_YEARS, _LATE_YEARS = A.STAGE_YEARS
_RETURNING_LATE = A.RETURNING[-1]


class Illness(NamedTuple):
    """A step's progression, and its chances of dying of AIDS."""

    speed: Lanes
    in_any_stage: Lanes
    on_art: Lanes
    in_late_stage: Lanes


@inline
def illness_of(model: Model, now: Now, cohort: Cohort) -> Illness:
    rates, force = model.rates, model.force
    speed = rates.progression[cohort.age] * DT
    in_late_stage = at_most(speed * force.dying_untreated * (1 / _LATE_YEARS), MOST)
    treated, on_a_break = rates.art_deaths[cohort] * force.dying_treated, _RETURNING_LATE * in_late_stage
    usual = at_most(treated + rates.on_a_break * on_a_break, MOST)
    on_art = at_most(treated * model.quality.dying + force.on_a_break * on_a_break, MOST)
    return Illness(speed, usual * now.path.shared_deaths, on_art, in_late_stage)


@inline
def worsen(people: Stages, illness: Illness) -> Lanes:
    """Returns the deaths."""
    early, middle, late, living = people.early, people.middle, people.late, 1.0 - illness.in_any_stage
    to_middle, to_late = early * (illness.speed * (1 / _EARLY_YEARS)), middle * (illness.speed * (1 / _MIDDLE_YEARS))
    dying = late * illness.in_late_stage
    people.early = early * living - to_middle
    people.middle = middle * living - to_late + to_middle
    people.late = late * living - dying + to_late
    return dying + illness.in_any_stage * (early + middle + late)


@inline
def _fall_ill(people: States, infected: Lanes, illness: Illness) -> Lanes:
    """A step in which so many are newly infected. Returns the deaths."""
    settling, dying_on_art = people.acute * (DT / A.ACUTE_YEARS), people.on_art * illness.on_art
    died = worsen(people.untreated, illness)
    people.acute += infected - settling
    people.early += settling
    people.on_art -= dying_on_art
    return died + dying_on_art


@inline
def _sicken_marked(model: Model, now: Now, cohort: Cohort, groups: range, illness: Illness) -> None:
    for layer in range(now.layers):
        for group in groups:
            marked = model.marks[cohort][layer][group]
            if layer == PAUSED:
                for stage in range(STAGES):
                    marked[stage] -= marked[stage] * illness.on_art
            else:
                worsen(marked, illness)


@inline
def sicken(model: Model, now: Now, cohort: Cohort) -> None:
    people, illness, deaths = model.people[cohort], illness_of(model, now, cohort), spread(0.0)
    for group in range(COUPLED if cohort.sex == MEN else MSM):
        deaths += _fall_ill(people[group], model.newly_infected[group], illness)
    in_couples = _fall_ill(people.coupled, model.newly_infected[COUPLED], illness)
    _sicken_marked(model, now, cohort, range(PARTNERED), illness)
    model.counts.deaths[cohort] += deaths + in_couples
    if now.tracking:
        model.dying_of_aids[cohort] = (deaths + in_couples) * (1 / now.given.people[cohort])


@inline
def sicken_partners(model: Model, now: Now, cohort: Cohort) -> Lanes:
    """Negative people's partners are infected from outside, fall ill, and leave them widowed.

    Returns the share of the cohort's positive people in couples whom AIDS widows. Their positive partners die as those
    of negative people do.
    """
    (sex, age), people, hazard = cohort, model.people[cohort], spread(0.0)
    illness = illness_of(model, now, Cohort(1 - sex, A.USUAL_PARTNER[sex, age]))
    for place in range(A.PARTNER_AGES):
        hazard += A.COUPLE_MIXING[sex, age, place] * model.force.outside[1 - sex, A.FIRST_PARTNER[sex, age] + place]
    died = living = spread(0.0)
    for group in range(PARTNERED, now.groups):
        partners = people[group]
        infected = partners.negative * hazard
        partners.negative -= infected
        died += _fall_ill(partners, infected, illness)
        living += positive(partners)
    people.single.negative += died
    _sicken_marked(model, now, cohort, range(PARTNERED, now.groups), illness)
    return model.force.concordant[sex] * died / (living + died + TINY)
