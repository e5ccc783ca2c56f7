"""The kernels against plain NumPy and SciPy, on one core and in one run."""

import importlib.util
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from couplesim.couples.cohorts import FIRST_FORMED
from couplesim.couples.data import Couples
from couplesim.couples.simulation import Cohort, Variation, cumulative_hazards, simulate
from couplesim.inputs import studies
from couplesim.population import outcomes, sensitivity
from couplesim.population.pair_model import solve
from couplesim.population.table import TABLE_1


@dataclass(frozen=True)
class Timing:
    work: str
    ours: float
    baseline: float


def load_baselines(path: Path) -> ModuleType:
    spec = importlib.util.spec_from_file_location("baselines", path)
    assert spec is not None and spec.loader is not None
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def seconds(work: Callable[[], Any], repeats: int = 7) -> float:
    """The median of several runs. Unless there is only one, a first run warms up."""
    times = []
    for _ in range(repeats + (repeats > 1)):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return float(np.median(times[-repeats:]))


def as_columns(couples: Couples) -> dict[str, Any]:
    names = ("male_debut", "female_debut", "male_birth", "female_birth", "couple_formed", "interview")
    return dict(zip(names, (*couples.debut, *couples.birth, couples.formed, couples.interview)))


def samples(count: int) -> Any:
    return sensitivity.hypercube(np.array(list(TABLE_1.values())), count, 0)


def hypercube(baselines: ModuleType) -> Timing:
    parameters = samples(10_000)
    theirs = seconds(lambda: [baselines.pair_model(*sample) for sample in parameters.T], 1)
    ours = seconds(lambda: outcomes.outcomes(parameters, solve(parameters, 40)))
    return Timing("10,000 hypercube samples over 40 years", ours, theirs)


def simulation(baselines: ModuleType) -> Timing:
    group, random, end = studies.group("Zambia", 2018, 5), np.random.default_rng(0), 1356
    couples = group.histories.cohort(FIRST_FORMED + np.arange(100_000) % 576, end, random)
    met = group.epidemic.exposure()
    theirs = seconds(
        lambda: baselines.simulate_couples(as_columns(couples), met[1], met[0], group.medians, 5, end, random), 1
    )

    def ours() -> None:
        hazards = cumulative_hazards([group.epidemic], group.assumptions, end)
        simulate(Cohort.of(couples), hazards, group.medians, group.assumptions, Variation(), 0)

    return Timing("100,000 simulated couples", seconds(ours), theirs)
