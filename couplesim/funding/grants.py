"""Each aim's ask in dollars by year, and what follows if it is granted."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from couplesim.economics.allocation import Allocation
from couplesim.economics.envelope import share
from couplesim.economics.handover import roughly
from couplesim.economics.pouring import SETTLED, Step, pour
from couplesim.economics.responses import Responses
from couplesim.economics.tiers import NEW_TIER, PROTECTED_TIER, RANKED_TIER
from couplesim.runtime.arrays import Floats


class Grant(NamedTuple):
    ask: Floats
    smooth: Allocation
    rough: Allocation
    reach: int
    """The last step that it pays for."""
    paid: Floats
    """What it adds to the share of each step that is paid for, as (step, year)."""
    deaths: Floats
    """What it averts through each step, in a smooth handover."""


def reaches(steps: list[Step], threshold: float) -> dict[str, int]:
    """How many steps each aim pays for."""
    protected = sum(step.tier == PROTECTED_TIER for step in steps)
    worthwhile = [
        rank
        for rank, step in enumerate(steps, 1)
        if step.tier == RANKED_TIER and step.cost_per_daly is not None and step.cost_per_daly <= threshold
    ]
    everything = sum(step.tier < NEW_TIER for step in steps)
    return {"protected": protected, "worthwhile": max(worthwhile, default=protected), "everything": everything}


def granting(responses: Responses, reach: int) -> tuple[Floats, Allocation]:
    """The dollars to ask for in each year, and what follows. An ask too small to tell from none is none."""
    envelope, poured = responses.envelope, responses.poured
    lacking = sum((1 - part) * cost for part, cost in zip(poured.step_funded[:reach], poured.step_costs))
    smallest = 2 * SETTLED * envelope.total_need
    if np.all(lacking <= smallest):
        return np.zeros(len(smallest)), responses.moved
    granted = pour(envelope, responses.steps, reach, start=poured)
    ask = granted.total - envelope.available
    return np.where(ask > smallest, ask, 0.0), granted


def unpaid(responses: Responses) -> Floats:
    """The share of each step that the money does not reach, as (step, year)."""
    return 1 - np.array(responses.poured.step_funded)


def _averted_by_step(responses: Responses, grants: Mapping[int, Allocation], measure: str) -> Floats:
    """What paying for the rest of each step in every year would avert.

    What each ask adds to the one before it is shared among its own steps, by what they averted when they were ranked.
    So a step has one figure, whatever is asked for. A step beyond every ask keeps its figure from the ranking.
    """
    costs = np.array(responses.poured.step_costs)
    ranked = np.maximum([getattr(step, measure) for step in responses.steps], 0)
    averted = ranked * share((unpaid(responses) * costs).sum(axis=1), costs.sum(axis=1))
    start, before = 0, responses.moved
    for reach, granted in sorted(grants.items()):
        added = (before.harm(f"all_{measure}") - granted.harm(f"all_{measure}")).mean()
        if averted[start:reach].any():
            averted[start:reach] *= added / averted[start:reach].sum()
            before = granted
        start = reach
    return averted


def _if_rough(responses: Responses, ask: Floats, smooth: Allocation) -> Allocation:
    if not ask.any():
        return responses.rough
    return roughly(responses.envelope.given(ask), smooth, responses.handover)


def _down_the_list(responses: Responses, ask: Floats, granted: Allocation, reach: int, deaths: Floats) -> Grant:
    paid = unpaid(responses) * (ask > 0)
    paid[reach:] = 0
    return Grant(ask, granted, _if_rough(responses, ask, granted), reach, paid, deaths)


def _of_dollars(responses: Responses, ask: Floats, known: Iterable[Grant]) -> Grant:
    """The money that it frees goes down the list. Its deaths are shared among the steps by what each was ranked at."""
    for grant in known:
        if np.array_equal(grant.ask, ask):
            return grant
    if not ask.any():
        return _down_the_list(responses, ask, responses.moved, 0, np.zeros(len(responses.steps)))
    granted = pour(responses.envelope.given(ask), responses.steps, start=responses.poured)
    paid = np.maximum(np.subtract(granted.step_funded, responses.poured.step_funded), 0) * (ask > 0)
    costs = np.array(granted.step_costs)
    dollars = paid * costs
    deaths = np.maximum([step.deaths for step in responses.steps], 0)
    deaths = deaths * dollars.sum(axis=1) / np.maximum(costs.sum(axis=1), 1e-9)
    averted = (responses.moved.harm("all_deaths") - granted.harm("all_deaths")).mean()
    reach = int(max(np.flatnonzero(dollars.max(axis=1) >= 1), default=-1)) + 1
    rough = _if_rough(responses, ask, granted)
    return Grant(ask, granted, rough, reach, paid, deaths * averted / (deaths.sum() or 1))


def _recommended(responses: Responses, worthwhile: Floats) -> Floats:
    return np.minimum(np.maximum(responses.envelope.essentials, worthwhile), responses.envelope.gap)


def grant_for(responses: Responses, aim: str) -> Grant:
    """One aim's alone, with no deaths by step. It spares the other aims' runs."""
    if aim == "essentials":
        return _of_dollars(responses, responses.envelope.essentials, ())
    aims = reaches(responses.steps, responses.envelope.needs.evaluator.costing.threshold)
    reach = aims.get(aim, aims["worthwhile"])
    ask, granted = granting(responses, reach)
    if aim == "recommended" and not np.array_equal(_recommended(responses, ask), ask):
        return _of_dollars(responses, _recommended(responses, ask), ())
    return _down_the_list(responses, ask, granted, reach, np.zeros(len(responses.steps)))


def grants_for(responses: Responses) -> tuple[dict[str, Grant], dict[str, Floats]]:
    """Each aim's. Also the deaths and the infections that the rest of each step would avert."""
    envelope = responses.envelope
    aims = reaches(responses.steps, envelope.needs.evaluator.costing.threshold)
    found = {reach: granting(responses, reach) for reach in set(aims.values())}
    smooth = {reach: granted for reach, (_ask, granted) in found.items()}
    averted = {measure: _averted_by_step(responses, smooth, measure) for measure in ("deaths", "infections")}
    by_reach = {reach: _down_the_list(responses, *found[reach], reach, averted["deaths"]) for reach in found}
    grants = {aim: by_reach[reach] for aim, reach in aims.items()}
    grants["essentials"] = _of_dollars(responses, envelope.essentials, ())
    recommended = _recommended(responses, grants["worthwhile"].ask)
    grants["recommended"] = _of_dollars(responses, recommended, (grants["worthwhile"], grants["essentials"]))
    return grants, averted
