"""Ranking a country's programmes in steps, once, whatever its funding path.

The worst buy is taken away and the model is run again, since prevention is worth more as treatment thins.
"""

from collections.abc import Callable
from operator import methodcaller
from typing import NamedTuple

import numpy as np

from couplesim.core.results import Row, row
from couplesim.core.summaries import bands
from couplesim.economics.allocation import VALUED, patients, run_with
from couplesim.economics.envelope import Envelope
from couplesim.economics.evaluation import TO_THE_HORIZON, Evaluation, Evaluator
from couplesim.economics.funders import FUNDERS
from couplesim.economics.needs import Needs
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.economics.ordering import Increment, Score, in_order
from couplesim.economics.pouring import spending_on, whole_costs
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.rollout import Rollout
from couplesim.programmes.services import SERVICES
from couplesim.programmes.settings import USUAL_START, usual
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.programmes.volumes import lever_units
from couplesim.runtime.arrays import Floats, ratio

_EDGES = {"retention": (0, 0.25, 0.5, 0.75, 1), "testing": (0, 0.5, 0.75, 1)}
"""These buy less with each dollar. Any other programme is one step."""
_TRIED = 0.2
"""The share that is taken away to value a programme without ranking it."""


class Ranked(NamedTuple):
    programme: str
    low: float
    high: float
    price: float
    """The budget's dollars for each unit of the objective."""
    cost_per_daly: float | None
    """None where it averts none."""
    deaths: float
    infections: float
    """Both are those averted by the last year of decisions, at all ages."""
    yearly_cost: list[float] | None = None
    yearly_people: list[float] | None = None
    """Both are for a new lever."""


def _ranked(step: Increment) -> Ranked:
    """The cost for each DALY also counts the care that is outside the budget."""

    def added(measure: Callable[[Evaluation], Floats]) -> float:
        return float(measure(step.with_it.evaluation).mean() - measure(step.without.evaluation).mean())

    cost = max(step.with_it.budget - step.without.budget + added(Evaluation.care_costs), 0)
    dalys, *lives = (added(methodcaller("averted", measure)) for measure in ("dalys", "all_deaths", "all_infections"))
    averts_any = dalys > 1e-9 * step.without.evaluation.total("dalys").mean()
    cost_per_daly = cost / dalys if averts_any else None
    return Ranked(step.programme, step.low, step.high, step.price, cost_per_daly, lives[0], lives[1])


def todays_steps(needs: Needs, objective: str) -> list[Ranked]:
    """Best first. ART is given its place, and is never taken away, so that it can be protected in the same list."""
    evaluator, years = needs.evaluator.subsample, np.array(needs.years)
    envelope = Envelope(needs, dict.fromkeys(FUNDERS, np.ones(len(years))))
    cutting, wholes = years >= min(USUAL_START, years[-1]), whole_costs(envelope, np.ones(len(years)))
    edges = {name: _EDGES.get(name, (0, 1)) for name in VALUED if wholes[name].any() and name != "treatment"}

    def keeping(shares: dict[str, float]) -> Score:
        kept = {name: np.where(cutting, shares.get(name, 1.0), 1.0) for name in VALUED}
        evaluation = run_with(evaluator, kept)
        budget = evaluator.worth(np.sum(list(spending_on(envelope, kept, patients(evaluation)).values()), axis=0))
        return Score(budget, float(evaluation.averted(TO_THE_HORIZON[objective]).mean()), evaluation)

    def art_beside(shares: dict[str, float], now: Score) -> Ranked:
        art = _ranked(Increment("treatment", 0, 1, keeping(shares | {"treatment": 1 - _TRIED}), now))
        return art._replace(deaths=art.deaths / _TRIED, infections=art.infections / _TRIED)

    worst_first, shares, art_placed = list[Ranked](), dict.fromkeys(edges, 1.0), False
    for step in in_order(edges, keeping, taking_away=True):
        # Treatment's other parts are no use without ART, so it stands above them.
        if not art_placed and not any(shares.get(part) for part in TREATMENT_PARTS):
            art = art_beside(shares, step.with_it)
            if art_placed := art.price > step.price:
                worst_first.append(art)
        worst_first.append(_ranked(step))
        shares[step.programme] = step.low
    if not art_placed:
        worst_first.append(art_beside(shares, keeping(shares)))
    return worst_first[::-1]


def lever_evaluations(evaluator: Evaluator) -> dict[str, Evaluation]:
    """Each new lever alone, as the planner runs it. One that would change nothing is left out."""
    evaluations = {}
    for name, new in NEW_LEVERS.items():
        [lever] = usual(new.key)
        if new.key != "art" or evaluator.outlook.art_today < lever.coverage:
            evaluation = evaluator.evaluate([lever])
            if evaluation.averted("dalys").mean() > 1e-9 * evaluation.total("dalys").mean():
                evaluations[name] = evaluation
    evaluator.outlook.forget()
    return evaluations


def _people_reached(evaluation: Evaluation) -> Floats:
    """By one lever, in each year of decisions. For more ART, they are the extra people on it."""
    evaluator, [lever] = evaluation.evaluator, evaluation.package.levers
    if not LEVERS[lever.kind].supply:
        return np.maximum((evaluation.run.on_art - evaluator.baseline.run.on_art).mean(axis=1), 0)
    people = lever_units(Rollout(evaluator.outlook, evaluation.package), lever, evaluation.whole, with_effort=False)
    return people[: evaluator.decided].mean(axis=1)


def lever_steps(evaluator: Evaluator, evaluations: dict[str, Evaluation], objective: str) -> list[Ranked]:
    """Best first, and one step each. Their figures are those of the ``evaluations``, as in the planner. More ART's
    own cost is that of finding people, since ART is paid for as they come."""

    def buying(shares: dict[str, float]) -> Score:
        evaluation = evaluator.subsample.evaluate(
            usual(*(NEW_LEVERS[name].key for name, share in shares.items() if share))
        )
        budget = evaluation.extra.mean - float(evaluation.extra.by_price["illness"].mean())
        return Score(budget, float(evaluation.averted(TO_THE_HORIZON[objective]).mean()), evaluation)

    steps = []
    for step in in_order(dict.fromkeys(evaluations, (0, 1)), buying, drift=0):
        alone = evaluations[step.programme]
        supply = LEVERS[alone.package.levers[0].kind].supply
        own = supply.programme if supply else "testing"
        yearly = np.maximum(alone.spending[own] - evaluator.baseline.spending.get(own, 0), 0)
        cost_per_daly = max(alone.lifetime_extra.mean, 0) / float(alone.averted("dalys").mean())
        deaths, infections = (float(alone.averted(measure).mean()) for measure in ("all_deaths", "all_infections"))
        by_year = yearly.round().tolist(), _people_reached(alone).round().tolist()
        steps.append(Ranked(step.programme, 0, 1, step.price, cost_per_daly, deaths, infections, *by_year))
    return steps


def _league_rows(name: str, cost: Floats, mean_cost: float, health: Floats) -> list[Row]:
    centre = np.array(max(mean_cost, 0) / health.mean())
    rows = bands("programme_cost_per_daly", ratio(np.maximum(cost, 0), health), centre, programme=name)
    if mean_cost < 0:
        rows.append(row("programme_saves_money", 1.0, programme=name))
    return rows


def league(evaluator: Evaluator, evaluations: dict[str, Evaluation]) -> list[Row]:
    """What the planner gives for each new lever, and for losing a fifth of each of today's services. Cheapest first."""
    rows, start = [], max(USUAL_START, evaluator.outlook.years[0])
    for name, evaluation in evaluations.items():
        rows += _league_rows(
            name, evaluation.lifetime_extra.draws, evaluation.lifetime_extra.mean, evaluation.averted("dalys")
        )
    for name in SERVICES:
        if evaluator.estimated_today[name] > 1e-6:
            cut = evaluator.evaluate((), [(name, _TRIED, start)])
            if cut.averted("dalys").mean() < -1e-9 * cut.total("dalys").mean():
                rows += _league_rows(name, -cut.lifetime_extra.draws, -cut.lifetime_extra.mean, -cut.averted("dalys"))
    evaluator.outlook.forget()
    return sorted(rows, key=lambda item: (item["quantity"], item["value"]))
