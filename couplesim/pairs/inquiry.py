"""What would change the single run's prevalence. Every point goes through the kernel in one batch."""

from collections.abc import Collection, Sequence
from functools import partial

import numpy as np

from couplesim.language.i18n import _
from couplesim.pairs.model import outcomes
from couplesim.pairs.model.equations import PARAMETERS, solve_as_a_run
from couplesim.pairs.settings import KEEP_SAMPLES, Dynamics
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import INSTANT, Conclusion, Figures, Inquiry, Measure, Point, row_of


def _evaluate(start: Dynamics, points: Sequence[Point], names: Collection[str], banded: bool) -> list[Figures]:
    paths = [*(f"run_{name}" for name in PARAMETERS), "years"]
    usual = {path: getattr(start, path) for path in paths}
    columns = np.array([[point.get(path, value) for point in points] for path, value in usual.items()], dtype=float)
    parameters, years = columns[:-1], columns[-1]
    found = {"r0": outcomes.reproduction_number(parameters)}
    if "prevalence" in names:
        found["prevalence"] = np.empty(len(points))
        for length in np.unique(years):
            states = solve_as_a_run(parameters[:, years == length], length)
            found["prevalence"][years == length] = outcomes.prevalence(states)
    rows = zip(*(values.tolist() for values in found.values()))
    return [{name: {"value": value} for name, value in zip(found, values)} for values in rows]


def inquiry(scenario: Dynamics, focus: Focus) -> Inquiry:
    grows = Conclusion("r0", 1, _("the epidemic grows"), _("the epidemic dies out"))
    measures = {
        "prevalence": Measure(
            "run_prevalence",
            _("Prevalence in the single run, after {years} years", years=scenario.years),
            lambda result: result.select("run_prevalence")[-1:],
            grows,
        ),
        "r0": Measure("run_r0", _("R0 in the single run"), row_of("run_r0"), grows),
    }
    return Inquiry(scenario, measures, partial(_evaluate, scenario), INSTANT, ignores=KEEP_SAMPLES)
