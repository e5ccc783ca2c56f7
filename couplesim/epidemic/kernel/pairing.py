"""Who pairs with whom.

Two singles pair in proportion to their ``Affinity``, which is the same seen from either side, so the sexes agree on the
couples that form. People are negative, positive and out of care, or in care. In the baseline, those in care are those
on ART. Where a strategy leaves fewer on ART, enough of the untreated pair as if in care to keep the baseline's share:
people who lose their treatment still know their status.
"""

from typing import NamedTuple

from couplesim.epidemic.kernel.records import FOR_BASELINE, Model, Now, States
from couplesim.epidemic.kernel.sums import MOST, TINY, all_stages, at_most, not_negative, positive, spread
from couplesim.epidemic.structure import ACUTE, AGES, MEN, NEGATIVE, ON_ART, PARTNERED, WOMEN, Cohort
from couplesim.runtime.jit import inline
from couplesim.runtime.lanes import Lanes
from couplesim.runtime.loops import rolled


class ByCare(NamedTuple):
    negative: Lanes
    out_of_care: Lanes
    in_care: Lanes


class ByTreatment(NamedTuple):
    negative: Lanes
    acute: Lanes
    untreated: Lanes
    on_art: Lanes


class Pairing(NamedTuple):
    shares: ByTreatment
    """Of a cohort's singles, who pair in this step."""
    matched: ByTreatment
    """What turns the possible partners in each state into new couples with the cohort's negative people."""


@inline
def note_care(model: Model, now: Now) -> None:
    """The share of each sex's untreated singles who pair as if in care."""
    for sex in rolled(2):
        on_art = untreated = spread(0.0)
        for age in rolled(AGES):
            on_art += model.people[sex, age].single.on_art
            untreated += all_stages(model.people[sex, age].single.untreated)
        coverage = on_art / (on_art + untreated + TINY)
        if now.solving == FOR_BASELINE:
            now.care.singles_in_care[sex] = coverage
        model.force.as_if_in_care[sex] = not_negative(now.care.singles_in_care[sex] - coverage) / (
            1.0 - coverage + TINY
        )


@inline
def _by_care(people: States, as_if_in_care: Lanes) -> ByCare:
    untreated = all_stages(people.untreated)
    in_care = as_if_in_care * untreated
    return ByCare(people.negative, people.acute + untreated - in_care, people.on_art + in_care)


@inline
def _by_treatment(rates: ByCare, as_if_in_care: Lanes) -> ByTreatment:
    untreated = rates.out_of_care + as_if_in_care * (rates.in_care - rates.out_of_care)
    return ByTreatment(rates.negative, rates.out_of_care, untreated, rates.in_care)


@inline
def pair(model: Model, cohort: Cohort, wanted: Lanes) -> Pairing:
    """The step in which so many of a cohort's singles find a partner."""
    affinity, as_if_in_care = model.rates.affinity, model.force.as_if_in_care
    own = _by_care(model.people[cohort].single, as_if_in_care[cohort.sex])
    others = _by_care(model.force.matches[cohort], as_if_in_care[1 - cohort.sex])
    with_positive, with_in_care = affinity.negative_with_positive, affinity.negative_with_in_care
    # How many partners each could find.
    choice = ByCare(
        others.negative + with_positive * others.out_of_care + with_in_care * others.in_care,
        with_positive * others.negative + affinity.both_positive * (others.out_of_care + others.in_care),
        with_in_care * others.negative
        + affinity.both_positive * others.out_of_care
        + affinity.both_in_care * others.in_care,
    )
    offers = own.negative * choice.negative + own.out_of_care * choice.out_of_care + own.in_care * choice.in_care
    rate = not_negative(wanted) / (offers + TINY)
    shares = ByCare(
        at_most(rate * choice.negative, MOST),
        at_most(rate * choice.out_of_care, MOST),
        at_most(rate * choice.in_care, MOST),
    )
    each = shares.negative * own.negative / (choice.negative + TINY)
    matched = ByCare(each, each * with_positive, each * with_in_care)
    return Pairing(
        _by_treatment(shares, as_if_in_care[cohort.sex]), _by_treatment(matched, as_if_in_care[1 - cohort.sex])
    )


@inline
def in_state(rates: ByTreatment, state: int) -> Lanes:
    if state == NEGATIVE:
        return rates.negative
    if state == ACUTE:
        return rates.acute
    return rates.on_art if state == ON_ART else rates.untreated


@inline
def _shares_in_couples(model: Model, now: Now, sex: int) -> tuple[Lanes, Lanes]:
    """Of one sex's people in couples: those who are positive, and those who are negative with a positive partner."""
    with_hiv = exposed = others = spread(0.0)
    for age in rolled(AGES):
        people = model.people[sex, age]
        with_hiv += positive(people.coupled)
        others += people.partnered.negative
        for group in range(PARTNERED, now.groups):
            exposed += positive(people[group])
    each = 1.0 / (with_hiv + exposed + others + TINY)
    return with_hiv * each, exposed * each


@inline
def note_concordance(model: Model, now: Now) -> None:
    men, exposed_men = _shares_in_couples(model, now, MEN)
    women, exposed_women = _shares_in_couples(model, now, WOMEN)
    model.force.concordant[MEN] = not_negative(1.0 - exposed_women / (men + TINY))
    model.force.concordant[WOMEN] = not_negative(1.0 - exposed_men / (women + TINY))
