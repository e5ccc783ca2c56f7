"""From a funding scenario to its table of spending, its money and the two responses."""

from couplesim.economics.needs import Needs, adults_on_art, estimated
from couplesim.economics.priorities import Rules
from couplesim.economics.responses import Responses
from couplesim.economics.settings import Handover
from couplesim.economics.spending import SpendingTable
from couplesim.epidemic.outlook import Outlook
from couplesim.estimates import inputs
from couplesim.funding.path import envelope_of
from couplesim.funding.settings import CHEAPEST_ART, Funding
from couplesim.language.messages import InputError

HARMS = {
    "infections_added": "all_infections",
    "child_infections_added": "child_infections",
    "deaths_added": "all_deaths",
    "dalys_added": "dalys",
}


def baseline_of(scenario: Funding) -> inputs.Baseline:
    own, timeline = scenario.calibration, scenario.timeline
    return inputs.own_baseline(own, timeline) if own else inputs.baseline(scenario.country, timeline)


def table_of(scenario: Funding, outlook: Outlook) -> SpendingTable:
    if not scenario.spending:
        return estimated(outlook, scenario)
    table, on_art = scenario.spending.spending_table, adults_on_art(outlook)
    if table.total("treatment") < CHEAPEST_ART * on_art:
        raise InputError(
            "“{file}” has {dollars:money} for treatment, which is too little for the {count:people} adults "
            "who are reported to be on ART. Check its unit: a heading can say “USD millions”.",
            file=scenario.spending.name,
            dollars=table.total("treatment"),
            count=on_art,
        )
    return table


def responses_to(scenario: Funding, outlook: Outlook, table: SpendingTable | None = None) -> Responses:
    """A ``table`` takes the place of the scenario's own."""
    if not scenario.prices["art"]:
        raise InputError("A year of ART needs a price above zero.")
    needs = Needs.of(outlook, scenario, table or table_of(scenario, outlook))
    floors = {floor.programme: floor.share for floor in scenario.keep}
    rules = Rules(
        scenario.protect, floors, scenario.objective, scenario.support_kept, scenario.buy_new, scenario.no_regret
    )
    return Responses(envelope_of(scenario, needs), rules, Handover(scenario.delay, scenario.handover_loss))
