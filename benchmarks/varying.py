"""Tornadoes and maps on one core, with nothing remembered, against the page's own fresh answer or Goals."""

import itertools
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks import plain
from benchmarks.goals import paced, yardstick
from benchmarks.kernels import seconds
from benchmarks.printing import print_heading, print_row
from couplesim import Art, Discordant, Dynamics, Funding, Overview, Plan, Routes, Scenario, Sdp
from couplesim.catalogue import page_default
from couplesim.core.running import compute
from couplesim.couples import inputs as studies
from couplesim.economics import lists
from couplesim.estimates import inputs
from couplesim.exploring.sensitivity import jobs
from couplesim.exploring.sensitivity.asking import Asked, Question
from couplesim.pairs.analysis import _hypercube
from couplesim.pairs.model.equations import PARAMETERS
from couplesim.runtime.threads import Progress, at_most, silent


def _forget() -> None:
    _hypercube.cache_clear()
    studies.group.cache_clear()
    inputs.forget()
    lists._recent.clear()


def _answer(scenario: Scenario) -> None:
    _forget()
    compute(scenario)


def _tornado(scenario: Scenario, progress: Progress = silent) -> None:
    _forget()
    list(jobs.bars_as_they_come(Question(Asked(scenario)), progress, jobs.Job.work_out))


def _map(scenario: Scenario, *paths: str) -> None:
    _forget()
    jobs.varied(Question(Asked(scenario)), [(path, None) for path in paths], silent, jobs.Job.work_out)


def _through_scipy(scenario: Scenario, *paths: str) -> None:
    question, usual = (
        Question(Asked(scenario)),
        {f"run_{name}": getattr(scenario, f"run_{name}") for name in PARAMETERS},
    )
    for levels in itertools.product(
        *(question.setting(path).levels(question.setting(path).span, 40) for path in paths)
    ):
        plain.pair_model(*(usual | dict(zip(paths, levels))).values())


def _against_its_page(name: str, scenario: Scenario, work: Callable[[], None], aim: int) -> float:
    ours, page = seconds(work, 3), seconds(partial(_answer, scenario), 3)
    print_row(name, f"{1000 * ours:.0f} ms", f"{ours / page:.1f} fresh answers", f"{aim}")
    return ours


@at_most(1)
def report() -> None:
    print_heading("On one core", "Ours", "As long as", "Aim")
    ode, sdp, paths = page_default(Dynamics), page_default(Sdp), ("run_alpha", "run_c_u")
    _against_its_page("The ODE's tornado", ode, partial(_tornado, ode), 2)
    ours = _against_its_page("The ODE's map, 40 by 40", ode, partial(_map, ode, *paths), 2)
    theirs = seconds(partial(_through_scipy, ode, *paths), 1)
    print_row("The same grid through SciPy", f"{theirs:.1f} s", f"{theirs / ours:.0f} of our maps", "200")
    for scenario in (sdp, Routes(), Art(), Discordant()):
        _against_its_page(f"The tornado of `{scenario.analysis}`", scenario, partial(_tornado, scenario), 5)
    _against_its_page("The map of `sdp`, 15 by 15", sdp, partial(_map, sdp, "scale_transmission", "risk_sd"), 20)
    with yardstick() as goals:
        for kind, aim in ((Overview, 8), (Plan, 8), (Funding, 25)):
            _tornado(page_default(kind).in_country("Togo"))
            countries = (page_default(kind).in_country(name) for name in ("Zambia", "Kenya", "South Africa"))
            pairs = [paced(partial(_tornado, scenario), goals) for scenario in countries]
            taken, ratio = np.median([(ours, ours / theirs) for ours, theirs in pairs], axis=0)
            print_row(f"The tornado of `{kind.analysis}`", f"{taken:.2f} s", f"{ratio:.1f} Goals runs", f"{aim}")
