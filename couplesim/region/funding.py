"""One funding path in every country, each with its own funders."""

import numpy as np

from couplesim.core.results import DRAWS, Result, Row, row
from couplesim.core.summaries import in_rank_order, kept_draws, mean_rows, share_rows
from couplesim.economics import lists, spending
from couplesim.estimates import inputs
from couplesim.funding.responses import HARMS, responses_to, table_of
from couplesim.language.messages import Note
from couplesim.region.settings import Region
from couplesim.region.starts import start
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress

_COUNTED = {quantity: measure for quantity, measure in HARMS.items() if measure != "dalys"}


def _country(scenario: Region, name: str, harms: dict[tuple[str, str], list[Floats]]) -> tuple[list[Row], bool]:
    """Its rows, and whether incidence passes its past peak. Its draws are added to ``harms``."""
    own, outlook = scenario.funding_in(name), start(name).outlook
    if scenario.reallocate and not lists.is_shipped(own, table_of(own, outlook)):
        outlook = inputs.shipped(name, own.timeline).outlook
    responses = responses_to(own, outlook)
    allocations = {"as_it_falls": responses.unmoved}
    if scenario.reallocate:
        allocations |= {"reallocated": responses.moved, "rough": responses.rough}
    outlook.forget()
    rows = [row("largest_gap", float(responses.envelope.gap.max()), country=name)]
    by_funder = responses.envelope.needs.by_funder
    if not any(by_funder[change.funder][0] for change in scenario.changes):
        rows.append(row("no_money_from_funder", 1.0, country=name))
    for response, allocation in allocations.items():
        for quantity, measure in _COUNTED.items():
            harms.setdefault((quantity, response), []).append(harm := allocation.harm(measure))
            rows += mean_rows(quantity, harm, response=response, country=name)
            if measure != "child_infections":
                usual = allocation.evaluation.evaluator.baseline.total(measure)
                rows += share_rows(f"{quantity}_share", harm, usual, response=response, country=name)
    return rows, allocation.evaluation.passes_the_peak


def analyse(scenario: Region, progress: Progress) -> Result:
    """The largest countries go first. Totals add draws in rank order, as if countries erred together."""
    names = sorted(scenario.covered, key=lambda name: -spending.about(name)["on_art"])
    rows, passing, harms = list[Row](), list[str](), dict[tuple[str, str], list[Floats]]()
    for done, name in enumerate(names):
        progress(done / len(names))
        own, passes = _country(scenario, name, harms)
        rows += own
        if passes:
            passing.append(name)
    for (quantity, response), draws in harms.items():
        [total] = mean_rows(f"region_{quantity}", in_rank_order(np.array(draws)), response=response)
        is_a_headline = quantity == "deaths_added" and (response != "as_it_falls" or not scenario.reallocate)
        rows.append(total | {DRAWS: kept_draws(np.array(draws))} if is_a_headline else total)
    note = Note(
        "Incidence passes its highest past level in {countries:and}. The model assumes that nobody changes their "
        "behaviour, so read the harm there as an order of magnitude.",
        countries=passing,
    )
    return Result.of(rows, [note] if passing else [])
