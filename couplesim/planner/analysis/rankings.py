"""Which strategy comes first, how often, and what would change that. All is counted at all ages, to the horizon."""

from collections.abc import Iterator

import numpy as np

from couplesim.core.results import Row, row
from couplesim.economics.evaluation import Evaluation, Evaluator
from couplesim.economics.prices import PRICES, setting_of
from couplesim.epidemic.unknowns import natural
from couplesim.planner.settings import BASELINE, Plan
from couplesim.programmes.settings import Strategy
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import share_out

_WEAKER = 0.7


def _winners(averted: Floats, cost: Floats) -> dict[str, Floats]:
    """By each criterion, the place of the first strategy. The baseline, in place 0, wins where none averts any."""
    price = np.divide(cost, averted, out=np.full(averted.shape, np.inf), where=averted > 0)
    return {"most_averted": averted.argmax(axis=0), "best_value": price.argmin(axis=0)}


def frontier(averted: Floats, cost: Floats) -> list[int]:
    """The options that no other, nor any blend of others, beats. Place 0 is the baseline, and cuts are left out."""
    options = [place for place in range(len(cost)) if place == 0 or averted[place] > 0]
    found = [min(options, key=lambda place: (cost[place], -averted[place]))]
    while better := [place for place in options if averted[place] > averted[found[-1]]]:
        here = found[-1]
        found.append(min(better, key=lambda place: (cost[place] - cost[here]) / (averted[place] - averted[here])))
    return found


def _steps(quantity: str, names: list[str], health: Floats, cost: Floats) -> list[Row]:
    line = frontier(health, cost)
    return [
        row(
            quantity,
            max(float((cost[at] - cost[before]) / (health[at] - health[before])), 0.0) if at else 0.0,
            strategy=names[at],
        )
        for before, at in zip([0, *line], line)
    ]


def comparison(evaluator: Evaluator, plan: Plan, evaluations: list[Evaluation]) -> list[Row]:
    """``evaluations`` are the strategies', in order.

    A strategy that does harm is never called best for what it leaves unspent. Equal strategies share their chance.
    """
    names, evaluations = [BASELINE, *(s.name for s in plan.strategies)], [evaluator.baseline, *evaluations]
    averted, dalys = (
        np.array([evaluation.averted(measure) for evaluation in evaluations])
        for measure in ("lifetime_infections", "dalys")
    )
    cost = np.array([evaluation.lifetime_extra.mean for evaluation in evaluations])
    costs = np.array([evaluation.lifetime_extra.draws for evaluation in evaluations])
    equals = [
        [np.allclose([dalys[a], costs[a]], [dalys[b], costs[b]], rtol=1e-9) for a in range(len(names))]
        for b in range(len(names))
    ]

    def chance(winners: Floats, place: int) -> float:
        return float(np.array(equals[place])[winners.astype(int)].mean() / sum(equals[place]))

    rows = [
        row("chance_first", chance(winners, place), criterion=criterion, strategy=name)
        for criterion, winners in _winners(averted, costs).items()
        for place, name in enumerate(names)
        if place or (winners == 0).any()
    ]
    health = dalys.mean(axis=1)
    best = np.where(health[:, None] >= 0, plan.threshold * dalys - costs, -np.inf).argmax(axis=0)
    rows += [row("chance_best", chance(best, place), strategy=name) for place, name in enumerate(names)]
    efficient = frontier(health, cost)
    rows += [
        row("dominated", float(not any(equals[place][other] for other in efficient)), strategy=name)
        for place, name in enumerate(names)
        if health[place] >= 0
    ]
    return rows + _steps("frontier_step", names, averted.mean(axis=1), cost) + _steps("daly_step", names, health, cost)


def _with_weaker_levers(evaluator: Evaluator, plan: Plan, usual: Floats) -> Iterator[tuple[str, str, Floats]]:
    """Each lever at 70% of its efficacy. A few draws measure the change that this makes."""
    few, strategies = evaluator.subsample, plan.strategies

    def measured(job: tuple[Strategy, str]) -> Floats:
        strategy, weak = job
        levers = [v.but(efficacy=_WEAKER * v.efficacy) if v.kind == weak and v.efficacy else v for v in strategy.levers]
        evaluation = few.evaluate(levers, strategy.all_cuts)
        return np.array([evaluation.averted("lifetime_infections").mean(), evaluation.lifetime_extra.mean])

    jobs = [(s, kind) for s in strategies if s.levers for kind in ("", *(v.kind for v in s.levers if v.efficacy))]
    found = dict(zip(jobs, share_out(measured, jobs)))
    for kind in dict.fromkeys(kind for _, kind in jobs if kind):
        changed = usual.copy()
        for place, strategy in enumerate(strategies, 1):
            if (strategy, kind) in found:
                before, after = found[strategy, ""], found[strategy, kind]
                changed[:, place] += (after - before) * (usual[0, place] / before[0] if before[0] else 1)
        yield kind, "weaker", changed


def fitted_rates(evaluator: Evaluator) -> dict[str, Floats]:
    """Each draw's value of the model's main unknowns. Where men and women differ, it is their geometric mean."""
    values, trend = natural(evaluator.outlook.unknowns), evaluator.outlook.world.contact
    return {
        "single_contact": values["single_contact"],
        "extra_contact": np.sqrt(values["mens_extra"] * values["womens_extra"]),
        "within_rate": np.sqrt(values["mens_within"] * values["womens_within"]),
        "art_effect": 1 - values["art_infectious"],
        "separation": values["separation"],
        "future_contact": np.exp(trend[min(evaluator.decided, len(trend) - 1)] - trend[0]),
    }


def dependence(evaluator: Evaluator, plan: Plan, evaluations: list[Evaluation]) -> list[Row]:
    names, evaluations = [BASELINE, *(s.name for s in plan.strategies)], [evaluator.baseline, *evaluations]
    averted = np.array([evaluation.averted("lifetime_infections") for evaluation in evaluations])
    cost = np.array([sum(evaluation.lifetime_extra.by_price.values()) for evaluation in evaluations])
    usual = np.array([averted.mean(axis=1), cost.mean(axis=1)])

    cases = list(_with_weaker_levers(evaluator, plan, usual))
    for item in PRICES:
        part = np.array([np.mean(evaluation.lifetime_extra.by_price.get(item, 0)) for evaluation in evaluations])
        cases += [
            (setting_of(item), change, usual + np.outer([0, more], part))
            for change, more in (("halved", -0.5), ("doubled", 1))
        ]
    fitted = fitted_rates(evaluator)
    for name, draws in fitted.items():
        low, *_, high = np.array_split(np.argsort(draws), 5)
        cases += [
            (name, end, np.array([averted[:, d].mean(axis=1), cost[:, d].mean(axis=1)]))
            for end, d in (("low", low), ("high", high))
        ]

    first = _winners(*usual)
    rows = [
        row("first_strategy", float(usual[0, at]), criterion=criterion, strategy=name)
        for criterion, at in first.items()
        for name, own in zip(names, usual.T)
        if np.allclose(own, usual[:, at], rtol=1e-9)
    ]
    for assumption, change, means in cases:
        for criterion, winner in _winners(*means).items():
            if winner != first[criterion]:
                keys = {"assumption": assumption, "change": change, "criterion": criterion, "strategy": names[winner]}
                rows.append(row("first_instead", float(means[0, winner]), **keys))
    return [*rows, row("assumptions_tried", len(cases))]
