"""Finding couples: by testing them all, or by tracing the partners of people who start ART.

A discordant couple stays found while the partner is on ART or waits for it. If they drop out, it has to be found again.
"""

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.mothers import lifelong_start
from couplesim.epidemic.kernel.rationing import open_share
from couplesim.epidemic.kernel.records import FOR_BASELINE, PAUSED, WAITING, Model, Now
from couplesim.epidemic.kernel.sums import (
    TINY,
    ByStage,
    ByState,
    at_most,
    between,
    either,
    not_negative,
    positive,
    spread,
    total,
)
from couplesim.epidemic.structure import (
    ACUTE,
    AGES,
    COUPLED,
    DT,
    EARLY,
    FOUND,
    ON_ART,
    PARTNERED,
    STAGES,
    STATES,
    Cohort,
)
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


@inline
def _of_all_ages(model: Model, sex: int, group: int) -> ByState:
    """One group's people."""
    negative = acute = early = middle = late = on_art = spread(0.0)
    for age in rolled(AGES):
        people = model.people[sex, age][group]
        negative += people.negative
        acute += people.acute
        early += people.early
        middle += people.middle
        late += people.late
        on_art += people.on_art
    return ByState(negative, acute, early, middle, late, on_art)


@inline
def _waiting(model: Model, now: Now, sex: int, group: int) -> ByStage:
    """One group's untreated people, of all ages, who wait for a closed service."""
    early = middle = late = spread(0.0)
    for layer in range(WAITING, now.layers):
        for age in rolled(AGES):
            marked = model.marks[sex, age, layer][group]
            early += marked.early
            middle += marked.middle
            late += marked.late
    return ByStage(early, middle, late)


@inline
def tally(model: Model, now: Now) -> None:
    """Negative partners are listed by the other's state, and so count toward the other sex."""
    for sex in rolled(2):
        own, others = model.tally[sex], model.tally[1 - sex]
        coupled, partnered = _of_all_ages(model, sex, COUPLED), _of_all_ages(model, sex, PARTNERED)
        found = _of_all_ages(model, sex, FOUND)
        own.partners = positive(coupled) + total(partnered) + positive(found)
        for state in range(ACUTE, STATES):
            own.in_couples[state] = coupled[state]
            others.discordant[state] = partnered[state] + found[state]
            others.unfound[state] = partnered[state]
        coupled_waiting = _waiting(model, now, sex, COUPLED)
        found_waiting = _waiting(model, now, sex, FOUND)
        for stage in range(STAGES):
            own.coupled[stage] = not_negative(coupled[EARLY + stage] - coupled_waiting[stage])
            others.found[stage] = not_negative(found[EARLY + stage] - found_waiting[stage])
        model.counts.lived_found += (found.early + found.middle + found.late) * DT
        model.counts.lived_coupled_on_art += own.in_couples.on_art * DT


@inline
def _concordant(model: Model, sex: int, state: int) -> Lanes:
    """The share of one sex's positive people in couples whose partner has HIV too.

    The sexes' numbers in couples differ, since a man may have two wives, so each is taken as a share of its own.
    """
    own = model.tally[sex]
    discordant = own.discordant[state] * own.partners / (model.tally[1 - sex].partners + TINY)
    return not_negative(1.0 - discordant / (own.in_couples[state] + TINY))


@inline
def _backlog(model: Model) -> Lanes:
    """The share of those already on ART whose partners are traced in this step. They are worked through once."""
    return not_negative(model.actions.tracing - model.tracing_before)


@inline
def _coming(model: Model, now: Now, sex: int, stage: int) -> Lanes:
    """The chance of coming forward in a couple, for whatever reason but a partner's being traced or tested."""
    own = model.tally[sex]
    pregnant = lifelong_start(model, now) * own.fertile_coupled[stage] / (own.coupled[stage] + TINY)
    return either(own.chances.single[stage], pregnant)


@inline
def note_starts(model: Model, now: Now) -> None:
    """Whose partners could be traced. The baseline also works out whom that would find, and a strategy holds that
    yield.

    Were it worked out afresh, preventing a partner's infection would lose the chance to find whoever had passed it on,
    and so could seem to cost lives. A partner's stage and care are taken to be independent of one's own.
    """
    for sex in rolled(2):
        own, others, starts, concordant = model.tally[sex], model.tally[1 - sex], spread(0.0), spread(0.0)
        for stage in range(STAGES):
            starting = own.coupled[stage] * _coming(model, now, sex, stage)
            model.counts.tracing_starts[sex] += starting
            starts += starting * _concordant(model, sex, EARLY + stage)
        model.counts.concordant_starts[sex] += starts
        if now.solving == FOR_BASELINE:
            backlog = own.in_couples.on_art * _concordant(model, sex, ON_ART)
            for state in range(ACUTE, STATES):
                concordant += others.in_couples[state] * _concordant(model, 1 - sex, state)
            for stage in range(STAGES):
                each = _concordant(model, 1 - sex, EARLY + stage) / (concordant + TINY)
                now.care.traced_by_starts[1 - sex][stage] = starts * each
                now.care.traced_by_backlog[1 - sex][stage] = backlog * each


@inline
def trace_positive_partners(model: Model, now: Now) -> None:
    """Those who are untreated come forward sooner. With less testing, fewer people start, and so fewer are traced."""
    care, tracing = now.care, model.actions.tracing * (1.0 - model.actions.less_finding)
    for sex in rolled(2):
        chances = model.tally[sex].chances.coupled
        for stage in range(STAGES):
            traced = tracing * care.traced_by_starts[sex][stage] + _backlog(model) * care.traced_by_backlog[sex][stage]
            chances[stage] = either(chances[stage], model.actions.linking * at_most(traced, 1.0))


@inline
def _find(model: Model, now: Now, cohort: Cohort, untreated: Lanes, treated: Lanes) -> None:
    """These shares of discordant couples are found, by the positive partner's care."""
    people = model.people[cohort]
    for state in range(EARLY, STATES):
        newly = people.partnered[state] * (treated if state == ON_ART else untreated)
        people.partnered[state] -= newly
        people.found[state] += newly
    for layer in range(now.layers):
        marked = model.marks[cohort][layer]
        for stage in range(STAGES):
            newly = marked.partnered[stage] * (treated if layer == PAUSED else untreated)
            marked.partnered[stage] -= newly
            marked.found[stage] += newly


@inline
def find_discordant(model: Model, now: Now) -> None:
    """Couples testing tests everyone, since nobody knows which couples are discordant. Tracing needs no such waste."""
    actions, share = model.actions, model.actions.found_share
    testing = (share - model.found_before + share * (A.COUPLE_TURNOVER * DT)) / (1.0 - share + TINY)
    testing = between(testing, A.FASTEST_TESTING * DT)
    for sex in rolled(2):  # of the positive partner
        own, unfound_starts, found_starts = model.tally[sex], spread(0.0), spread(0.0)
        for stage in range(STAGES):
            chance = _coming(model, now, sex, stage) * open_share(model, sex)
            unfound_starts += own.unfound.untreated[stage] * chance
            found_starts += own.found[stage] * own.chances.found[stage] * open_share(model, sex)
        newly = actions.tracing * unfound_starts
        backlog = at_most(_backlog(model) / (1.0 - model.tracing_before + TINY), 1.0)
        treated = either(testing, either(backlog, newly / (own.unfound.on_art + unfound_starts + TINY)))
        for age in rolled(AGES):
            people = model.people[1 - sex, age]
            model.counts.couples_tested += 0.5 * testing * (total(people.partnered) + people.found.on_art)
            _find(model, now, Cohort(1 - sex, age), testing, treated)
        model.bridged[sex] = model.bridged[sex] * (1 - DT / A.BRIDGE_YEARS) + newly + found_starts
        model.counts.lived_found += model.bridged[sex] * DT


@inline
def bridge(model: Model) -> None:
    """PrEP covers the part of found couples' risk on ART that comes before it has taken hold."""
    for sex in rolled(2):
        infectious = spread(0.0)
        for age in rolled(AGES):
            treated = model.force.treated[sex, A.USUAL_PARTNER[1 - sex, age]]
            infectious += treated * model.people[1 - sex, age].found.on_art
        early = at_most(A.BRIDGE_INFECTIOUS * model.bridged[sex] / (infectious + TINY), 1.0)
        model.force.bridged[sex] = 1.0 - model.actions.bridging * early
