"""The region's totals, for comparing paths and strategies."""

from couplesim.core.results import Result, negated
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.answers import DEATHS_IF
from couplesim.funding.labels import RESPONSES
from couplesim.funding.view.sentences import path
from couplesim.language.i18n import _
from couplesim.planner.answers import name_in_view, strategies_in_words, strategy_in_view
from couplesim.presenting.answers import Answers, Bars, Focus, Headline, Overlay, first_of
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.region.labels import WORDS
from couplesim.region.settings import Region

_RANKED = 5
"""Each scenario's countries with the most at stake."""


def is_about_funding(scenario: Region, focus: Focus) -> bool:
    return bool(scenario.changes) and (focus.message in (None, "funding") or not scenario.strategies)


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    scenario, found = result.scenario, dict[str, Headline]()
    assert isinstance(scenario, Region)
    if is_about_funding(scenario, focus):
        unmoved = _("More AIDS deaths by {until}, with no money moved", until=LAST_DECISION)
        labels = (
            {name: _(label) for name, label in DEATHS_IF.items()} if scenario.reallocate else {"as_it_falls": unmoved}
        )
        for response, label in labels.items():
            found |= first_of(
                result.select("region_deaths_added", response=response), label, name=f"deaths_if_{response}"
            )
    elif strategy := strategy_in_view(scenario, focus):
        for quantity in ("region_deaths_averted", "region_infections_averted"):
            when = _("by {until}", until=LAST_DECISION)
            found |= first_of(result.select(quantity, strategy=strategy.name), WORDS.label(quantity), when)
    return found


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    scenario = result.scenario
    assert isinstance(scenario, Region)
    if is_about_funding(scenario, focus):
        response, quantity = "rough" if scenario.reallocate else "as_it_falls", f"{scenario.measure}_added"
        key, rows = "funding", result.select(quantity, response=response)
        axis, remark = Axis(WORDS.label(quantity), PLAIN), f"{_(RESPONSES[response])}."
    elif strategy := strategy_in_view(scenario, focus):
        key = focus.message if focus.message and focus.message.startswith("strategy") else "strategy_0"
        averted = result.select(f"{scenario.measure}_averted", strategy=strategy.name)
        rows = [negated(item) | {"quantity": f"{scenario.measure}_added"} for item in averted]
        axis, remark = Axis(_(WORDS.quantities[f"{scenario.measure}_averted"].either), PLAIN), ""
    else:
        return {}
    largest = sorted(rows, key=lambda item: -abs(item["value"]))[:_RANKED]
    remark += " " + _("Each scenario shows its own {count:int} largest countries.", count=_RANKED)
    return {f"ranking_{key}": Bars(_("Where the most is at stake"), largest, axis, WORDS.by("country"), remark.strip())}


def _in_view(scenario: Region, focus: Focus) -> str:
    return "" if is_about_funding(scenario, focus) else name_in_view(scenario, focus)


_WORDED = {"strategies": strategies_in_words, "changes": lambda scenario, against: path(scenario.changes) or _("none")}
ANSWERS = Answers(_headlines, _overlays, _in_view, _WORDED)
