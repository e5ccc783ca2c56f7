"""The answers that take many runs: best mixes, cuts, the frontier, and the prices at which lenacapavir pays."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from couplesim.core.results import Result, Row, row
from couplesim.core.summaries import bands, mean_rows
from couplesim.economics.allocation import Allocation
from couplesim.economics.envelope import Envelope
from couplesim.economics.evaluation import TO_THE_HORIZON, Cost, Evaluation, Evaluator, listed
from couplesim.economics.funders import FUNDERS
from couplesim.economics.lever_list import LeverList
from couplesim.economics.priorities import Rules
from couplesim.economics.responses import Responses
from couplesim.epidemic.outlook import Outlook
from couplesim.language.messages import InputError, Note
from couplesim.planner.analysis.baseline import needs_of
from couplesim.planner.analysis.cautions import searched_too_early
from couplesim.planner.settings import Plan
from couplesim.programmes.levers import GROUPS
from couplesim.programmes.package import Pulled
from couplesim.programmes.services import PARTS, PROTECTED, SERVICES
from couplesim.programmes.settings import usual
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, heavy

_FRONTIER_POINTS = 12


def _lever_keys(lever: Pulled) -> dict[str, str]:
    return {"lever": lever.kind} | ({"group": lever.group} if lever.group else {})


def _health(evaluation: Evaluation, goal: str) -> list[Row]:
    measures = {
        "mix_averted": "infections",
        "mix_deaths_averted": "deaths",
        "mix_child_infections_averted": "child_infections",
        "mix_child_deaths_averted": "child_deaths",
        "mix_dalys_averted": "dalys",
    }
    return [
        item
        for name, measure in measures.items()
        for item in mean_rows(name, evaluation.averted(measure), paired=True, goal=goal)
    ]


def _money(evaluation: Evaluation, spending: dict[str, Floats], cost: Cost, goal: str) -> list[Row]:
    rows = [
        row("mix_spending", evaluation.evaluator.worth(spent), goal=goal, programme=name)
        for name, spent in listed(spending).items()
    ]
    return (
        rows
        + cost.rows("mix_cost", paired=True, goal=goal)
        + evaluation.lifetime_extra.rows("mix_lifetime_cost", goal=goal)
    )


def mix_rows(evaluation: Evaluation, goal: str) -> list[Row]:
    today = evaluation.evaluator.outlook.art_today
    rows = [
        row("mix_coverage", lever.coverage, goal=goal, **_lever_keys(lever))
        for lever in evaluation.package.levers
        if lever.coverage > today * (lever.kind == "art")
    ]
    return rows + _health(evaluation, goal) + _money(evaluation, evaluation.spending, evaluation.extra, goal)


def _lever_list(
    evaluator: Evaluator, plan: Plan, health: Callable[[Evaluation], Floats], progress: Progress
) -> LeverList:
    if not plan.ceilings:
        raise InputError("There are no levers to choose from.")
    return LeverList(evaluator, plan.ceilings, health, progress)


def _by_objective(evaluator: Evaluator, plan: Plan, progress: Progress) -> LeverList:
    measure = TO_THE_HORIZON[plan.objective or "infections"]
    return _lever_list(evaluator, plan, lambda evaluation: evaluation.averted(measure), progress)


def _cautions(evaluator: Evaluator, plan: Plan) -> list[Note]:
    note = Note(
        "The search keeps ART's calibrated effect, and ignores the efficacy given for it: no price buys a better ART."
    )
    early = searched_too_early((lever.start for lever in plan.ceilings), evaluator.outlook.years[0])
    return early + [note for lever in plan.ceilings if lever.kind == "art" and lever.efficacy is not None]


@heavy()
def budget(evaluator: Evaluator, plan: Plan, progress: Progress) -> Result:
    found = _by_objective(evaluator, plan, progress).within_budget(1e6 * (plan.budget or 0))
    return Result.of(mix_rows(evaluator.evaluate(found.package.levers), "budget"), _cautions(evaluator, plan))


@heavy()
def target(evaluator: Evaluator, plan: Plan, progress: Progress) -> Result:
    if plan.target_year not in evaluator.outlook.years:
        raise InputError("The target year must be after the data end in {year}.", year=evaluator.outlook.years[0] - 1)
    wanted = plan.target or 0
    # Nothing after the target's year matters to the order.
    found = _lever_list(
        evaluator.to_2040, plan, lambda evaluation: evaluation.incidence_cut(plan.target_year), progress
    ).reaching(wanted)
    evaluation = evaluator.evaluate(found.package.levers)
    fall = evaluation.incidence_cut(plan.target_year)
    goal = "target" if fall.mean() >= wanted else "out_of_reach"
    rows = mix_rows(evaluation, goal) + mean_rows("mix_cut", fall, goal=goal)
    rows.append(row("chance_of_target", float((fall >= plan.target).mean()), goal=goal))
    return Result.of(rows, _cautions(evaluator, plan))


def responses_to(plan: Plan, outlook: Outlook) -> Responses:
    """The simplest funding path: every funder withdraws the same share, at once and for good."""
    needs = needs_of(plan, outlook)
    paying = 1 - (plan.cut or 0) * (np.array(needs.years) >= plan.cut_start)
    rules = Rules(PROTECTED if plan.protect_treatment else (), {}, plan.objective or "dalys")
    return Responses(Envelope(needs, dict.fromkeys(FUNDERS, paying)), rules)


def cut_rows(envelope: Envelope, allocation: Allocation, goal: str) -> list[Row]:
    """Depths are for the key year. The cost is the programmes' own, with their systems and without hospital care."""
    evaluator, year = envelope.needs.evaluator, envelope.key_year
    need = {name: float(envelope.need.get(name, envelope.need["medicines"])[year]) for name in SERVICES}
    lost = {name: 1 - float(allocation.kept[name][year]) for name in SERVICES}
    needed, lacking = listed(need), listed({name: lost[name] * need[name] for name in SERVICES})
    rows = [row("mix_depth", lacking[name] / (needed[name] or 1), goal=goal, programme=name) for name in needed]
    rows += [row("mix_part_depth", lost[part], goal=goal, part=part) for part in PARTS if part in evaluator.in_use]
    saved = np.full(evaluator.outlook.world.draws, evaluator.worth(allocation.total - envelope.total_need))
    cost = Cost({"all": saved}, {"all": np.ones(1)})
    spent = {name: allocation.spent[name] for name in SERVICES}
    return rows + _health(allocation.evaluation, goal) + _money(allocation.evaluation, spent, cost, goal)


@heavy()
def cut(evaluator: Evaluator, plan: Plan, progress: Progress) -> Result:
    responses = responses_to(plan, evaluator.outlook)
    even, best = responses.unmoved.evaluation, responses.moved.evaluation
    rows = cut_rows(responses.envelope, responses.unmoved, "even_cut")
    rows += cut_rows(responses.envelope, responses.moved, "best_cut")
    for measure in ("infections", "deaths", "child_infections", "dalys"):
        rows += mean_rows("harm_avoided", best.averted(measure) - even.averted(measure), measure=measure)
    notes = [*responses.cautions, *searched_too_early([plan.cut_start], evaluator.outlook.years[0])]
    return Result.of(rows, notes + (even.cautions or best.cautions))


@heavy()
def frontier(evaluator: Evaluator, plan: Plan, progress: Progress) -> Result:
    objective = plan.objective or "infections"
    levers = _by_objective(evaluator, plan, lambda done: progress(0.7 * done))
    end = levers.where_cost_is(math.inf)
    # Most of the health comes with the first money, so the points crowd there.
    budgets = max(levers.costs[-1], 0) * np.linspace(0, 1, _FRONTIER_POINTS) ** 3
    rows = []
    for number, place in enumerate(dict.fromkeys([*map(levers.where_cost_is, budgets[:-1]), end])):
        progress(0.7 + 0.3 * number / _FRONTIER_POINTS)
        evaluation = evaluator.evaluate(levers.levers(place))
        rows += mean_rows(
            f"frontier_{objective}", evaluation.averted(objective), millions=round(evaluation.extra.mean / 1e6, 6)
        )
    return Result.of(rows, _cautions(evaluator, plan))


@heavy()
def paying_prices(evaluator: Evaluator, plan: Plan, progress: Progress) -> Result:
    """At its usual coverage in each group. Below zero, it would not pay even if it were free."""
    one_dollar = replace(evaluator, costing=plan.but(cost_injectable=1))
    rows, starts = [], []
    for done, group in enumerate(GROUPS):
        progress(done / len(GROUPS))
        own = [lever for lever in plan.ceilings if (lever.kind, lever.group) == ("prep_injectable", group)]
        [lever] = own or usual(f"prep_injectable:{group}")
        evaluation = one_dollar.evaluate([lever])
        starts.append(lever.start)
        if lever.coverage and (units := evaluation.lifetime_by_price["injectable"]).all():
            worth = plan.threshold * evaluation.averted("dalys")
            others = {item: cost for item, cost in evaluation.lifetime_extra.by_price.items() if item != "injectable"}
            drawn = worth - sum(cost * evaluator.price_errors[item] for item, cost in others.items())
            centre = (worth - sum(others.values())).mean() / units.mean()
            rows += bands("paying_price", drawn / units, centre, group=group, coverage=lever.coverage)
            rows.append(row("chance_it_pays", float((drawn / units >= plan.cost_injectable).mean()), group=group))
    return Result.of(rows, searched_too_early(starts, evaluator.outlook.years[0]))
