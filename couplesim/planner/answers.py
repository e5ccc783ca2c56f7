"""What a strategy or a search buys, for comparing plans."""

from collections.abc import Sequence
from typing import Any

from couplesim.core.results import Result, negated
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import _
from couplesim.planner.labels import WORDS, lever_name, strategy_name
from couplesim.planner.settings import BASELINE, Plan
from couplesim.planner.view import people, sentences
from couplesim.presenting.answers import Answers, Bars, Curve, Focus, Headline, Overlay, first_of, in_year, in_years
from couplesim.presenting.templates import Axis
from couplesim.programmes.levers import GROUPS, key_of
from couplesim.programmes.settings import Lever, Strategy

_OF_THE_EPIDEMIC = ("people", "fit")
_SEARCHES = ("budget", "target", "paying")
_YEARS_OF_THE_PAST = 5


def strategy_in_view(scenario: Any, focus: Focus) -> Strategy | None:
    """For a plan or the region."""
    if not scenario.strategies or focus.message in (*_OF_THE_EPIDEMIC, *_SEARCHES):
        return None
    return scenario.strategies[min(focus.strategy, len(scenario.strategies) - 1)]


def name_in_view(scenario: Any, focus: Focus) -> str:
    strategy = strategy_in_view(scenario, focus)
    return strategy_name(strategy.name) if strategy else ""


def _of_the_baseline(result: Result) -> dict[str, Headline]:
    last = result.value("last_data_year")
    infected = result.select("new_infections", strategy=BASELINE, year=last)
    within = result.select("new_infection_share", route="within", year=last)
    return {
        **first_of(infected, _("Adults infected"), in_year(last)),
        **first_of(within, _("From the partner, of all new infections"), in_year(last)),
        **first_of(result.select("total_infections"), _("Adults infected"), in_years(last + 1, LAST_DECISION)),
    }


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    plan, found = result.scenario, dict[str, Headline]()
    assert isinstance(plan, Plan)
    when = in_years(result.one("total_infections")["year"], LAST_DECISION)
    if focus.message == "paying":
        for item in result.select("paying_price"):
            label = _("Highest yearly price that pays, for {group:text}", group=GROUPS[item["group"]].title)
            found[item["group"]] = Headline(item, label)
    elif focus.message in _SEARCHES:
        for quantity in ("mix_averted", "mix_deaths_averted"):
            found |= first_of(result.select(quantity, goal=focus.message), WORDS.label(quantity), when)
        found |= first_of(result.select("mix_cost", goal=focus.message), WORDS.label("mix_cost"))
    elif strategy := strategy_in_view(plan, focus):
        own = {"strategy": strategy.name}
        found |= first_of(result.select("averted_share", **own), _("Share of all adult infections averted"), when)
        for quantity in ("infections_averted", "deaths_averted"):
            found |= first_of(result.select(quantity, **own), WORDS.label(quantity), when)
        found |= first_of(result.select("extra_cost", **own), WORDS.label("extra_cost"))
    else:
        return _of_the_baseline(result)
    return found


def over_time(result: Result, quantity: str, strategy: str, remark: str = "") -> Curve:
    """A strategy's curve, after the last years of the past."""
    last = result.value("last_data_year")
    past = [
        item for item in result.select(quantity, strategy=BASELINE) if 0 <= last - item["year"] < _YEARS_OF_THE_PAST
    ]
    future = [item for item in result.select(quantity, strategy=strategy) if item["year"] > last]
    return Curve(WORDS.label(quantity), past + future, "year", people.years(), people.axis_of(quantity), remark)


def _of_strategies(result: Result, name: str) -> dict[str, Overlay]:
    changes = [negated(item) | {"quantity": "infections_change"} for item in result.select("averted_share")]
    remark = _("Each has its own strategy in view.")
    over_the_years = {
        "infections": "new_infections",
        "deaths": "aids_deaths",
        "children": "child_infections",
        "child_deaths": "child_deaths",
        "prevalence": "prevalence",
        "coverage": "art_coverage",
    }
    axis = Axis(WORDS.label("infections_change"))
    return {
        "averted": Bars(_("Every strategy, side by side"), changes, axis, WORDS.by("strategy")),
        **{key: over_time(result, quantity, name, remark) for key, quantity in over_the_years.items()},
    }


def _of_the_epidemic(result: Result) -> dict[str, Overlay]:
    last = int(result.value("last_data_year"))
    groups, axis = result.select("infection_share_by_group", year=last), people.axis_of("infection_share_by_group")
    found: dict[str, Overlay] = {"groups": Bars(_("Who is being infected now?"), groups, axis, WORDS.by("group"))}
    for quantity in people.FITTED:
        rows = result.select(quantity, strategy=BASELINE)
        found[f"fit_{quantity}"] = Curve(WORDS.label(quantity), rows, "year", people.years(), people.axis_of(quantity))
    sdp, axis = result.select("couple_sdp"), people.axis_of("couple_sdp")._replace(domain=(0, 1))
    return found | {"discordance": Curve(_("How many of them are discordant"), sdp, "year", people.years(), axis)}


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    if focus.message == "paying":
        prices, axis = result.select("paying_price"), people.axis_of("paying_price")
        return {"paying": Bars(_("The price at which lenacapavir pays"), prices, axis, WORDS.by("group"))}
    if focus.message in _SEARCHES:
        mix = Bars(
            _("The best mix"),
            result.select("mix_coverage", goal=focus.message),
            Axis(_("Coverage"), domain=(0, 1)),
            lambda item: lever_name(key_of(item["lever"], item.get("group"))),
        )
        return {focus.message: mix}
    if strategy := strategy_in_view(result.scenario, focus):
        return _of_strategies(result, strategy.name)
    return _of_the_epidemic(result)


def strategies_in_words(scenario: Any, against: Sequence[tuple[Strategy, ...]]) -> str:
    """One that all the others have too needs only its name."""
    said = []
    for strategy in scenario.strategies:
        name = _("“{name}”", name=strategy_name(strategy.name))
        is_common = against and all(strategy in others for others in against)
        said.append(name if is_common else f"{name} ({sentences.contents(strategy)})")
    return ", ".join(said)


def _ceilings_in_words(plan: Plan, against: Sequence[Any]) -> str:
    """As they differ from the usual ones, unless most of those are gone."""
    usual: tuple[Lever, ...] = plan.usual("ceilings")
    if plan.ceilings == usual:
        return _("As usual")
    changed = tuple(lever for lever in plan.ceilings if lever not in usual)
    gone = [lever_name(lever.key) for lever in usual if lever.key not in {each.key for each in plan.ceilings}]
    if len(gone) > len(plan.ceilings):
        return sentences.contents(Strategy(name="-", levers=plan.ceilings))
    parts = [sentences.contents(Strategy(name="-", levers=changed))] if changed else []
    return ", ".join([*parts, *(_("without {name}", name=each) for each in gone)])


ANSWERS = Answers(
    _headlines, _overlays, name_in_view, {"strategies": strategies_in_words, "ceilings": _ceilings_in_words}
)
