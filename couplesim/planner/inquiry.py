"""What would change the worth of the strategy in view."""

from collections.abc import Callable, Collection
from functools import cache

import numpy as np

from couplesim.core.summaries import mean_rows, share_rows
from couplesim.economics.evaluation import Evaluation, Evaluator
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.epidemic.unknowns import natural
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.planner.analysis.baseline import evaluator_for, starting_point
from couplesim.planner.analysis.plan import evaluated
from couplesim.planner.analysis.rankings import fitted_rates
from couplesim.planner.labels import WORDS, strategy_name
from couplesim.planner.settings import Plan, no_search
from couplesim.presenting.answers import Focus, in_years
from couplesim.presenting.inquiries import (
    SLOW,
    Conclusion,
    Figures,
    Inquiry,
    Measure,
    Untyped,
    by_fifths,
    one_by_one,
    row_of,
)
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.settings import THINNING, Strategy
from couplesim.runtime.arrays import Ints

_OF_PAIRING = {
    "pairing_with_hiv": N_("Pairing of people with and without HIV"),
    "sorting_in_care": N_("People in care seeking one another"),
}
_OF_THE_SEARCHES = (*no_search(), "target_year", "cut_start", "ceilings")


def evaluator_of(plan: Plan) -> Evaluator:
    return evaluator_for(plan, starting_point(plan)[0].outlook)


def years_counted(plan: Plan) -> str:
    return in_years(starting_point(plan)[0].outlook.years[0], LAST_DECISION)


def health(evaluation: Evaluation, chosen: Ints | slice = slice(None)) -> Figures:
    """What is averted, in some of the draws."""
    infections, usual = evaluation.averted()[chosen], evaluation.evaluator.baseline.total("infections")[chosen]
    rows = [
        *mean_rows("infections_averted", infections),
        *share_rows("averted_share", infections, usual),
        *mean_rows("deaths_averted", evaluation.averted("deaths")[chosen]),
    ]
    return {item["quantity"]: item for item in rows}


def fitted(plan: Plan, among: Callable[[Ints, Collection[str]], Figures]) -> dict[str, Untyped]:
    evaluator = Evaluator(starting_point(plan)[0].outlook, plan)
    values = natural(evaluator.outlook.unknowns)
    found = {name: by_fifths(WORDS.labels[name], draws, among) for name, draws in fitted_rates(evaluator).items()}
    return found | {name: by_fifths(label, values[name], among) for name, label in _OF_PAIRING.items()}


def unused_by(strategy: Strategy, place: int, count: int) -> tuple[str, ...]:
    """For a plan or the region: the settings that do not bear on one of its strategies."""
    unused = [f"strategies.{other + 1}" for other in range(count) if other != place]
    if not any(lever.kind == "couples_testing" for lever in strategy.levers):
        unused.append("counselling_effect")
    if not strategy.all_cuts:
        unused += THINNING
    for number, lever in enumerate(strategy.levers, 1):
        if LEVERS[lever.kind].efficacy is None:
            unused.append(f"strategies.{place + 1}.levers.{number}.efficacy")
    return tuple(unused)


def _with_costs(evaluation: Evaluation, chosen: Ints) -> Figures:
    prices = evaluation.lifetime_extra.among(chosen).for_each("cost_per_daly", evaluation.averted("dalys")[chosen])
    return health(evaluation, chosen) | {item["quantity"]: item for item in prices}


def _figures(plan: Plan, place: int) -> Callable[[Ints | None, Collection[str]], Figures]:
    """The other strategies are run only where this one is set against them."""
    evaluator = evaluator_of(plan)
    own = evaluated(plan, evaluator, plan.strategies[place])

    @cache
    def others() -> list[Evaluation]:
        return [evaluated(plan, evaluator, each) for each in plan.strategies if each is not plan.strategies[place]]

    def among(chosen: Ints | None, names: Collection[str]) -> Figures:
        draws = np.arange(len(evaluator.outlook.chosen)) if chosen is None else chosen
        found = _with_costs(own, draws) | {"threshold": {"value": plan.threshold}}
        if "cheapest_other" in names and "cost_per_daly" in found:
            prices = [
                each["cost_per_daly"] for other in others() if "cost_per_daly" in (each := _with_costs(other, draws))
            ]
            found["best_value"] = found["cost_per_daly"]
            if prices:
                found["cheapest_other"] = min(prices, key=lambda item: item["value"])
        return found

    return among


def _measures(plan: Plan, name: str) -> dict[str, Measure]:
    said = {"name": strategy_name(name), "when": years_counted(plan), "until": plan.horizon}
    worth = Conclusion(
        "cost_per_daly", "threshold", _("the strategy is not worth its cost"), _("the strategy is worth its cost")
    )
    labels = {
        "infections_averted": _("Adult infections that “{name}” averts, {when}", **said),
        "averted_share": _("Share of all adult infections that “{name}” averts, {when}", **said),
        "deaths_averted": _("Adult AIDS deaths that “{name}” averts, {when}", **said),
        "cost_per_daly": _("Cost for each DALY that “{name}” averts, to {until}", **said),
    }
    found = {each: Measure(each, label, row_of(each, strategy=name), worth) for each, label in labels.items()}
    if len(plan.strategies) > 1:
        best = Conclusion(
            "best_value",
            "cheapest_other",
            _("another strategy averts a DALY for less"),
            _("no other strategy averts a DALY for less"),
        )
        label = _("Cost for each DALY that “{name}” averts, against the other strategies", **said)
        found["best_value"] = found["cost_per_daly"]._replace(label=label, conclusion=best)
    return found


def inquiry(scenario: Plan, focus: Focus) -> Inquiry:
    if not scenario.strategies:
        raise InputError("This plan has no strategy, so it has no answer to vary.")
    place = min(focus.strategy, len(scenario.strategies) - 1)
    strategy, outlook = scenario.strategies[place], starting_point(scenario)[0].outlook
    in_some_draws = cache(lambda: _figures(scenario, place))
    return Inquiry(
        scenario,
        _measures(scenario, strategy.name),
        one_by_one(scenario, lambda point, names, banded: _figures(point, place)(None, names)),
        SLOW,
        fitted(scenario, lambda chosen, names: in_some_draws()(chosen, names)),
        unset={"circumcised_now": outlook.setting.circumcised_today},
        ignores=(*_OF_THE_SEARCHES, *unused_by(strategy, place, len(scenario.strategies))),
    )
