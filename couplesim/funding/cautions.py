"""What a reader must know before using an answer on funding."""

from collections.abc import Iterator

from couplesim.economics.envelope import Envelope
from couplesim.economics.funders import FUNDERS
from couplesim.economics.needs import beyond_use, part_of_the_country
from couplesim.economics.prices import PRICES, prices_in
from couplesim.estimates.inputs import Baseline
from couplesim.estimates.quality import fits_poorly
from couplesim.funding.settings import Funding
from couplesim.language.messages import Note


def of_the_question(scenario: Funding, envelope: Envelope, baseline: Baseline) -> Iterator[Note]:
    needs, first = envelope.needs, envelope.needs.years[0]
    if (earliest := min((change.start for change in scenario.changes), default=first)) < first:
        yield Note(
            "Projections start in {first}. What the funding path does before then, from {start}, is not counted.",
            first=first,
            start=earliest,
        )
    if idle := [FUNDERS[each.funder] for each in scenario.changes if each.lose and not needs.by_funder[each.funder][0]]:
        yield Note(
            "This funder has no money in the table of spending, and so has none to withdraw: {names:and}.", names=idle
        )
    if scenario.spending:
        yield from _of_a_budget(scenario, envelope)
    elif part_of_the_country(baseline.outlook, scenario.country):
        yield Note(
            "Your estimates are for part of the country. It is given a share of our national spending by its people "
            "on ART."
        )
    if fits_poorly(baseline.summary):
        yield Note("The model fits this place's estimates poorly, so treat the harm as rough.")


def _of_a_budget(scenario: Funding, envelope: Envelope) -> Iterator[Note]:
    needs, usual = envelope.needs, prices_in(scenario.country)
    if not needs.table.medicines_stated:
        yield Note("Your budget has no line for medicines. Who buys them is borrowed from our estimate.")
    yield from beyond_use(sum(needs.today["other_prevention"].values()) - needs.table.total("other_prevention"))
    if idle := [PRICES[item].label for item in ("art_start", "pregnancy_test") if scenario.prices[item] != usual[item]]:
        yield Note(
            "Your budget says what today's testing and pregnancy services cost, so these prices apply only to more of "
            "them: {names:list}.",
            names=idle,
        )
