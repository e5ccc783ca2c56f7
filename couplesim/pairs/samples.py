"""The hypercube's samples, each with its outcomes."""

from functools import lru_cache

import numpy as np

from couplesim.pairs.model import outcomes, sensitivity
from couplesim.pairs.model.equations import PARAMETERS, solve
from couplesim.pairs.settings import OUTCOMES, Dynamics
from couplesim.runtime.arrays import Floats

Columns = dict[str, Floats]
_MOST_REMEMBERED = 50_000


def _solved(ranges: tuple[tuple[float, float], ...], count: int, seed: int, years: int) -> Columns:
    parameters = sensitivity.hypercube(np.array(ranges), count, seed)
    found = outcomes.outcomes(parameters, solve(parameters, years)) | {"r0": outcomes.reproduction_number(parameters)}
    return {"sample": np.arange(1, count + 1), **dict(zip(PARAMETERS, parameters))} | {
        name: found[name] for name in OUTCOMES
    }


_remembered = lru_cache(maxsize=4)(_solved)


def every_sample(scenario: Dynamics) -> Columns:
    solved = _remembered if scenario.samples <= _MOST_REMEMBERED else _solved
    return solved(
        tuple(getattr(scenario, name) for name in PARAMETERS), scenario.samples, scenario.seed, scenario.years
    )


def only(columns: Columns, chosen: Floats) -> Columns:
    return columns if chosen.all() else {name: values[chosen] for name, values in columns.items()}


def kept_of(scenario: Dynamics, every: Columns) -> Columns:
    prevalence = np.clip(every["prevalence"], 0, 1)
    is_kept = (scenario.least_prevalence <= prevalence) & (prevalence <= scenario.most_prevalence)
    return only(every, is_kept & (every["r0"] > 1) if scenario.growing_only else is_kept)


def samples(scenario: Dynamics) -> Columns:
    """Those that the page's summaries are of."""
    return kept_of(scenario, every_sample(scenario))


def as_a_run(scenario: Dynamics, number: int) -> dict[str, float]:
    """The settings that make one sample the single run. Samples count from 1."""
    every = every_sample(scenario)
    return {f"run_{name}": float(f"{every[name][number - 1]:.4g}") for name in PARAMETERS}
