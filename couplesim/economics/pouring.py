"""Pouring each year's money down a list of steps. Arrays are by year.

The cost of ART follows the number who come for it, which follows from what was paid for before. So the money is poured,
the epidemic is run, and the money is poured again, until that number settles.
"""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from couplesim.economics.allocation import VALUED, Allocation, Shares, patients, run_with
from couplesim.economics.envelope import Envelope, share
from couplesim.economics.needs import CARE, WITH_SYSTEMS
from couplesim.economics.spending import UNVALUED
from couplesim.economics.tiers import RANKED_TIER
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats

SETTLED = 2e-4
"""The most by which the number of patients that is paid for may differ from the number who come."""
_SAME_SHARE, _MOST_ROUNDS, _SLOWEST_PACE = 1e-5, 80, 1 / 16


class Step(NamedTuple):
    """The part of a programme between two shares of its need."""

    programme: str
    low: Floats | float
    high: Floats | float
    tier: int = RANKED_TIER
    with_the_next: bool = False
    """Whether the two are paid for together, in equal shares."""
    cost_per_daly: float | None = None
    """To the horizon, and net of the care that it saves. None where the model finds no worth in it."""
    deaths: float = 0
    infections: float = 0
    """Both are those averted by the last year of decisions, when it was ranked."""
    yearly_cost: Floats | None = None
    yearly_people: Floats | None = None
    """Both are for a new lever."""


def _lever_costs(steps: Sequence[Step]) -> dict[str, Floats]:
    return {step.programme: step.yearly_cost for step in steps if step.yearly_cost is not None}


def spending_on(envelope: Envelope, kept: Shares, coming: Floats, systems_apart: float = 0) -> dict[str, Floats]:
    """Dollars by line for these shares of today's programmes, with so many patients against the baseline's. A share of
    systems may stand apart, and not go with the services."""
    need, dollars = envelope.need, dict[str, Floats]()
    for name, own in kept.items():
        if name == "treatment":
            dollars |= {part: own * coming * need[part] for part in ("medicines", "basic_care")}
        elif name in need:
            dollars[name] = own * need[name] * (coming if name == "monitoring" else 1)
    following = (1 - systems_apart) * envelope.overhead * sum(dollars.get(line, 0) for line in WITH_SYSTEMS)
    return dollars | {"systems": dollars.get("systems", 0) + following}


def whole_costs(envelope: Envelope, coming: Floats, systems_apart: float = 0) -> dict[str, Floats]:
    """Dollars for all of each of today's programmes, with its systems."""
    return {
        name: np.sum(list(spending_on(envelope, {name: np.ones(1)}, coming, systems_apart).values()), axis=0)
        for name in (*VALUED, *UNVALUED, "systems")
    }


def _funded(envelope: Envelope, steps: Sequence[Step], costs: list[Floats], at_least: int) -> list[Floats]:
    """The share of each step that is paid for. So many of the first are, whatever they cost."""
    unmovable, treatment = dict(envelope.unmovable), ("treatment", *CARE)
    unmovable["treatment"] = np.sum([unmovable[line] for line in ("medicines", *CARE)], axis=0)
    given = []
    for step, cost in zip(steps, costs):
        own = "treatment" if step.programme in treatment else step.programme
        given.append(np.minimum(cost, unmovable.get(own, 0)))
        unmovable[own] = unmovable.get(own, 0) - given[-1]
    # Steps that are paid for together make one group. Arrays are by step or by group, and then by year.
    group = np.cumsum([0, *(not step.with_the_next for step in steps[:-1])])
    wanted = np.add.reduceat(np.subtract(costs, given), np.searchsorted(group, np.unique(group)))
    money = envelope.available - sum(given) - (np.cumsum(wanted, axis=0) - wanted)
    met = np.clip(share(money + 1e-10 * wanted, wanted), 0, 1) * (money > 1e-10 * envelope.available)
    met = np.where(wanted > 0, met, 1)[group]
    met[:at_least] = 1
    return list(met + (1 - met) * share(np.array(given), np.array(costs)))


def _kept(steps: Sequence[Step], funded: list[Floats]) -> dict[str, Floats]:
    """The share of each programme that is paid for. One that is not on the list is kept whole."""
    kept = {name: np.ones(len(funded[0])) for name in (*VALUED, *UNVALUED)}
    kept |= dict.fromkeys((step.programme for step in steps), np.zeros(len(funded[0])))
    for step, part in zip(steps, funded):
        kept[step.programme] = np.minimum(kept[step.programme] + part * (step.high - step.low), 1)
    return kept


def pour(envelope: Envelope, steps: Sequence[Step], at_least: int = 0, start: Allocation | None = None) -> Allocation:
    """With ``at_least``, money is added wherever there is too little for so many steps. ``start`` is a first guess."""
    evaluator, levers = envelope.needs.evaluator, _lever_costs(steps)
    apart = sum(float(step.high - step.low) for step in steps if step.programme == "systems")
    coming = patients(start.evaluation) if start else np.ones(len(envelope.gap))
    pace, last_error, last_run_with = 1.0, 0.0, None
    # Only the last round needs to run to the horizon. Where money is added, that is usually the first.
    likely_last = at_least > 0
    for rounds in itertools.count():
        wholes = whole_costs(envelope, coming, apart) | levers
        costs = [(step.high - step.low) * wholes[step.programme] for step in steps]
        funded = _funded(envelope, steps, costs, at_least)
        kept = _kept(steps, funded)
        shares = np.array(list(kept.values()))
        if last_run_with is None or np.abs(shares - last_run_with).max() > _SAME_SHARE:
            evaluation = run_with(evaluator if likely_last else evaluator.to_2040, kept, lever_costs=levers)
            last_run_with, to_the_horizon = shares, likely_last
        came = patients(evaluation)
        error = np.abs(came - coming).max()
        if error < SETTLED:
            break
        if rounds == _MOST_ROUNDS:
            raise InputError(
                "The money and the number of patients do not settle: a step brings in so many patients that they take "
                "its own money. Check the unit costs, or do not let new levers compete."
            )
        if rounds and error > 0.9 * last_error:  # a step can bring in the very patients who then take its money
            pace = max(pace / 2, _SLOWEST_PACE)
        likely_last = error**2 < SETTLED * last_error
        coming, last_error = coming + pace * (came - coming), error
    if not to_the_horizon:
        evaluation = run_with(evaluator, kept, lever_costs=levers)
    spent = spending_on(envelope, kept, coming, apart) | {name: kept[name] * cost for name, cost in levers.items()}
    return Allocation(evaluation, kept, spent, costs, funded, levers)
