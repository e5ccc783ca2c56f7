"""What would change the harm of a loss, and whether the ask is worth its cost."""

from collections.abc import Collection
from functools import partial

from couplesim.core.results import Result
from couplesim.core.summaries import mean_rows
from couplesim.economics import spending
from couplesim.economics.settings import COSTS
from couplesim.economics.spending import SpendingTable
from couplesim.funding.answers import DEATHS_IF
from couplesim.funding.asks import bought_rows
from couplesim.funding.grants import grant_for
from couplesim.funding.responses import HARMS, baseline_of, responses_to, table_of
from couplesim.funding.settings import Funding
from couplesim.language.i18n import N_, _
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import SLOWEST, Conclusion, Figures, Inquiry, Measure, Untyped, one_by_one, row_of

_OF_THE_ASK = {"cost_if_rough", "cost_if_reallocated", "largest_ask"}
_NEED_A_NEW_RANKING = (*(name for name in COSTS if name != "cost_art"), "discount")


def _figures(scenario: Funding, names: Collection[str], banded: bool, table: SpendingTable | None = None) -> Figures:
    responses = responses_to(scenario, baseline_of(scenario).outlook, table)
    found: Figures = {"threshold": {"value": scenario.threshold}}
    if "rough" in names:
        [found["rough"]] = mean_rows("deaths_added", responses.rough.harm(HARMS["deaths_added"]))
    if "reallocated" in names:
        [found["reallocated"]] = mean_rows("deaths_added", responses.moved.harm(HARMS["deaths_added"]))
    if _OF_THE_ASK & set(names):
        grant = grant_for(responses, scenario.aim)
        found["largest_ask"] = {"value": float(grant.ask.max())}
        for item in Result(bought_rows(responses, grant, scenario.aim)).select("ask_cost_per_daly"):
            found[f"cost_if_{item['response']}"] = item
    return found


def _along_spending(scenario: Funding, names: Collection[str]) -> list[tuple[float, Figures]]:
    table, factor = table_of(scenario, baseline_of(scenario).outlook), spending.about(scenario.country)["uncertainty"]
    return [(times, _figures(scenario, names, True, table.times(times))) for times in (1 / factor, factor)]


def _measures(aim: str) -> dict[str, Measure]:
    rough = Conclusion(
        "cost_if_rough",
        "threshold",
        _("the ask is not worth its cost even in a rough handover"),
        _("the ask is worth its cost in a rough handover"),
    )
    smooth = Conclusion(
        "cost_if_reallocated",
        "threshold",
        _("the ask is not worth its cost in a smooth handover"),
        _("the ask is worth its cost in a smooth handover"),
    )
    return {
        "rough": Measure("deaths_added", _(DEATHS_IF["rough"]), row_of("deaths_added", response="rough"), rough),
        "reallocated": Measure(
            "deaths_added", _(DEATHS_IF["reallocated"]), row_of("deaths_added", response="reallocated"), smooth
        ),
        "largest_ask": Measure("largest_ask", _("The ask in its largest year"), row_of("largest_ask", aim=aim), rough),
        "cost_if_rough": Measure(
            "ask_cost_per_daly",
            _("The ask's cost for each DALY averted, if the handover is rough"),
            row_of("ask_cost_per_daly", aim=aim, response="rough"),
            rough,
        ),
    }


def inquiry(scenario: Funding, focus: Focus) -> Inquiry:
    untyped = {}
    if not scenario.spending:
        untyped["spending_today"] = Untyped(
            N_("Today's spending (times our estimate)"),
            N_("How far the sources of our estimate disagree."),
            partial(_along_spending, scenario),
        )
    agreed = [f"changes.{place}" for place, change in enumerate(scenario.changes, 1) if change.amounts]
    return Inquiry(
        scenario,
        _measures(scenario.aim),
        one_by_one(scenario, _figures),
        SLOWEST,
        untyped,
        ignores=("health_spending", *agreed),
        not_ranked=_NEED_A_NEW_RANKING,
        remark=_("Other prices and the discount rate are not ranked, but each has a curve."),
    )
