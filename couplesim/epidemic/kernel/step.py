"""The order of things: in a step of two months, and at a year's end."""

from couplesim.epidemic.kernel import (
    children,
    couples,
    demography,
    diagnosis,
    finding,
    illness,
    infection,
    marks,
    meeting,
    mothers,
    pairing,
    rationing,
    treatment,
)
from couplesim.epidemic.kernel.records import FOR_BASELINE, FOR_STARTS, Model, Now
from couplesim.epidemic.kernel.sums import positive
from couplesim.epidemic.structure import AGES, BAND_OF, COUPLED, FOUND, PARTNERED, Cohort
from couplesim.runtime.jit import inline, outline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


@outline
def step(model: Model, now: Now) -> None:
    """Each flow is a share of what the flow before it left."""
    finding_couples = now.groups > FOUND
    if finding_couples:
        couples.bridge(model)
    meeting.offer_sex(model, now)
    meeting.meet_casually(model, now)
    meeting.find_matches(model, now)
    pairing.note_care(model, now)
    pairing.note_concordance(model, now)
    marks.find_matches(model, now)
    for sex in rolled(2):
        for age in rolled(AGES):
            cohort = Cohort(sex, age)
            infection.infect_singles(model, now, cohort)
            infection.infect_couples(model, now, cohort)
            illness.sicken(model, now, cohort)
            bereaved = illness.sicken_partners(model, now, cohort)
            demography.regroup(model, now, cohort, bereaved)
    demography.grow_older(model, now)
    marks.grow_older(model, now)

    finding.tally(model, now)
    mothers.count_births(model, now)
    counting_couples = finding_couples or (now.solving == FOR_BASELINE and not now.tracking)
    if counting_couples:
        couples.tally(model, now)
    if now.solving >= FOR_STARTS:
        finding.solve_starts(model, now)
    diagnosis.take_stock(model, now)
    finding.come_forward(model, now)
    diagnosis.drop_out(model, now)
    if counting_couples:
        couples.note_starts(model, now)
    if finding_couples:
        couples.trace_positive_partners(model, now)
    treatment.note_coverage(model, now)
    demography.come_of_age(model, now)
    if now.layers:
        treatment.start_and_stop_in_a_cut(model, now)
        rationing.close_services(model, now)
    elif treatment.has_begun(model, now):
        treatment.start_and_stop(model, now)
    mothers.infect_children(model, now)
    children.note_services(model)
    if finding_couples:
        couples.find_discordant(model, now)
    if not now.tracking:
        treatment.remember_stages(model, now)


@outline
def end_year(model: Model, now: Now, wander: Lanes) -> None:
    mothers.infect_children_of_the_newly_infected(model, now)
    untreated, in_care = children.grow(model, now)
    children.start_and_stop(model, now, untreated, in_care)
    if now.solving == FOR_BASELINE:
        meeting.restrain(model, now, wander)


@inline
def take_census(model: Model) -> None:
    counts = model.counts
    children.take_census(model)
    for sex in rolled(2):
        for age in rolled(AGES):
            people, band = model.people[sex, age], BAND_OF[age]
            discordant = positive(people.partnered) + positive(people.found)
            counts.discordant[sex, band] += discordant
            for group in range(PARTNERED):
                with_hiv = positive(people[group])
                negative = people.partnered.negative + discordant if group == COUPLED else people[group].negative
                counts.positive[sex, age] += with_hiv
                counts.everyone[sex, age] += negative + with_hiv
                counts.treated[sex] += people[group].on_art
                counts.group_negative[sex, band, group] += negative
                counts.group_everyone[sex, band, group] += negative + with_hiv
