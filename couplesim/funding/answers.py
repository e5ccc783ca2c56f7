"""The harm, the gap and the ask, for comparing funding paths. They are in dollars, whatever currency a page shows."""

from collections.abc import Sequence
from typing import Any

from couplesim.core.results import Result
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import WORDS
from couplesim.funding.settings import Funding
from couplesim.funding.view.funding import currency_of
from couplesim.funding.view.sentences import path
from couplesim.language.i18n import N_, _, paying_in
from couplesim.presenting.answers import Answers, Curve, Focus, Headline, Overlay, first_of, in_year
from couplesim.presenting.templates import PLAIN, Axis

DEATHS_IF = {
    "reallocated": N_("More AIDS deaths by {until}, if the handover is smooth", until=LAST_DECISION),
    "rough": N_("More AIDS deaths by {until}, if the handover is rough", until=LAST_DECISION),
}


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    assert isinstance(result.scenario, Funding)
    found: dict[str, Headline] = {}
    for response, label in DEATHS_IF.items():
        found |= first_of(result.select("deaths_added", response=response), _(label), name=f"deaths_if_{response}")
    year, ask = result.value("key_year"), result.one("largest_ask", aim=result.scenario.aim)
    gap = result.one("funding_gap", year=year)
    for item, label in ((gap, _("The gap when the loss is deepest")), (ask, WORDS.label("largest_ask"))):
        found[item["quantity"]] = Headline(item, label, in_year(item["year"]) if item["value"] else "")
    return found


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    years = Axis(_("Year"), "d", zero=False)
    return {
        "harm": Curve(
            _("More deaths in a rough handover"),
            result.select("extra_deaths", response="rough"),
            "year",
            years,
            Axis(WORDS.label("extra_deaths"), PLAIN),
            _("A smooth handover does less harm, and nobody knows which it will be. The table of scenarios has both."),
        ),
        "money": Curve(
            _("The gap, year by year"),
            result.select("funding_gap"),
            "year",
            years,
            Axis(_("US dollars a year"), "~s"),
        ),
    }


def _path_in_words(scenario: Funding, against: Sequence[Any]) -> str:
    with paying_in(currency_of(scenario)):
        return path(scenario.changes) or _("none")


def _budget_in_words(scenario: Funding, against: Sequence[Any]) -> str:
    assert scenario.spending
    return _("“{name}”", name=scenario.spending.name)


ANSWERS = Answers(_headlines, _overlays, worded={"changes": _path_in_words, "spending": _budget_in_words})
