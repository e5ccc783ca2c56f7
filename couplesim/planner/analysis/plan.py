"""The policy planner: a calibrated baseline, strategies beside it, and the searches that were asked for."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from couplesim.core.results import Result, Row, row
from couplesim.core.running import run
from couplesim.core.summaries import mean_rows, points, share_rows
from couplesim.economics.evaluation import Evaluation, Evaluator, listed
from couplesim.economics.needs import beyond_use
from couplesim.epidemic.structure import ROUTES
from couplesim.planner.analysis import cautions, rankings, searches
from couplesim.planner.analysis.baseline import evaluator_for, starting_point, yearly_rows
from couplesim.planner.settings import BASELINE, Plan, no_search
from couplesim.programmes.effects import project
from couplesim.programmes.services import PARTS, PREVENTION
from couplesim.programmes.settings import Strategy
from couplesim.runtime.threads import Progress

_AVERTED = {
    "infections_averted": "infections",
    "deaths_averted": "deaths",
    "child_infections_averted": "child_infections",
    "child_deaths_averted": "child_deaths",
    "dalys_averted": "dalys",
}


_projected = lru_cache(maxsize=8)(project)
"""A moved slider changes one strategy, and leaves the others' runs as they were."""


def evaluated(plan: Plan, evaluator: Evaluator, strategy: Strategy) -> Evaluation:
    """What today's money buys matters to the epidemic only in a cut, so another price needs no new run."""
    package, projected = evaluator.package(strategy.levers, strategy.all_cuts), _projected
    if plan.calibration:
        projected = plan.calibration.built.setdefault("projected", lru_cache(maxsize=2)(project))
    return Evaluation(
        evaluator, package, projected(evaluator.outlook, package if package.cuts else replace(package, bought=()))
    )


def _spending(evaluation: Evaluation, name: str) -> list[Row]:
    keys, rows = {"strategy": name}, []
    for programme, spent in listed(evaluation.spending).items():
        rows += points("spending", spent, **keys, programme=programme, year=evaluation.run.years)
    for part, spent in evaluation.spending.items():
        if part in PARTS and part in evaluation.evaluator.in_use:
            rows += points("part_spending", spent, **keys, part=part, year=evaluation.run.years)
    return rows


def averted_share(evaluation: Evaluation, name: str) -> Row:
    """Of all adult infections, from the first projected year through the last of decisions."""
    usual = evaluation.evaluator.baseline
    return share_rows("averted_share", evaluation.averted(), usual.total("infections"), paired=True, strategy=name)[0]


def _against_baseline(evaluation: Evaluation, name: str) -> list[Row]:
    usual, weights = evaluation.evaluator.baseline, evaluation.evaluator.weights[: evaluation.evaluator.decided]
    rows = [
        item
        for quantity, measure in _AVERTED.items()
        for item in mean_rows(quantity, evaluation.averted(measure), paired=True, strategy=name)
    ]
    rows.append(averted_share(evaluation, name))
    rows += share_rows("deaths_averted_share", evaluation.averted("deaths"), usual.total("deaths"), strategy=name)
    before = usual.run.counts.by_route.sum(axis=0).T
    by_route = before - evaluation.run.counts.by_route.sum(axis=0).T
    rows += mean_rows("route_infections_averted", by_route, strategy=name, route=ROUTES)
    rows += share_rows("route_averted_share", by_route, before, strategy=name, route=ROUTES)

    rows += evaluation.extra.rows("extra_cost", paired=True, strategy=name)
    rows += evaluation.lifetime_extra.rows("lifetime_cost", paired=True, strategy=name)
    changes = np.array([weights * (spent - usual.spending.get(each, 0)) for each, spent in evaluation.spending.items()])
    harms = evaluation.averted("dalys").mean() < 0 or any(cut.depth for cut in evaluation.package.cuts)
    rows.append(row("added_spending", float(np.maximum(changes, 0).sum()), strategy=name))
    rows.append(row("unspent" if harms else "savings", float(np.maximum(-changes, 0).sum()), strategy=name))
    rows += evaluation.extra.for_each("cost_per_infection_averted", evaluation.averted(), strategy=name)
    rows += evaluation.lifetime_extra.for_each("cost_per_daly", evaluation.averted("dalys"), strategy=name)
    saves_both = evaluation.lifetime_extra.mean < 0 < evaluation.averted("dalys").mean()
    return rows + [row("cost_saving", 1.0, strategy=name)] * bool(saves_both)


def _searches(scenario: Plan) -> Iterator[tuple[Plan, Callable[[Evaluator, Plan, Progress], Result]]]:
    """Each search is a scenario of its own, so its cached answer outlasts changes to the strategies."""
    for name, off in no_search().items():
        if getattr(scenario, name) is not off:
            yield scenario.but(**no_search(name), strategies=(), rankings=False), getattr(searches, name)


def analyse(scenario: Plan, progress: Progress) -> Result:
    baseline, usual = starting_point(scenario)
    evaluator = evaluator_for(scenario, baseline.outlook)
    rows = [
        *map(dict, usual.rows),
        row("infections_averted", 0.0, strategy=BASELINE),
        *_spending(evaluator.baseline, BASELINE),
    ]
    rows += [
        row("estimated_spending", dollars, programme=name)
        for name, dollars in listed(evaluator.estimated_today).items()
    ]
    rows += [
        row("estimated_part_spending", evaluator.estimated_today[part], part=part)
        for part in PARTS
        if part in evaluator.in_use
    ]
    notes, evaluations = list(usual.notes), []
    notes += beyond_use(scenario.spent_today.get(PREVENTION, 0) - listed(evaluator.estimated_today)[PREVENTION])

    for strategy in scenario.strategies:
        evaluations.append(evaluation := evaluated(scenario, evaluator, strategy))
        rows += yearly_rows(evaluation.run, strategy.name) + _against_baseline(evaluation, strategy.name)
        rows += _spending(evaluation, strategy.name)
        notes += [
            note for note in (*cautions.of_strategy(strategy, evaluation), *evaluation.cautions) if note not in notes
        ]
    if evaluations:
        rows += rankings.comparison(evaluator, scenario, evaluations)
        rows += rankings.dependence(evaluator, scenario, evaluations) if scenario.rankings else []

    common, drawn = {item["quantity"] for item in rows}, []
    for alone, search in _searches(scenario):
        found = search(evaluator, scenario, progress) if alone == scenario else run(alone, progress)
        rows += [item for item in found.rows if item["quantity"] not in common]
        notes += [note for note in found.notes if note not in notes]
        drawn += found.drawn
    return Result.of(rows, notes, drawn)
