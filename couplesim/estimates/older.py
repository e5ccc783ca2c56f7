"""Projecting from a calibration that was saved before the model had all that it has today."""

from collections.abc import Callable
from typing import Any

import numpy as np

from couplesim.core import store
from couplesim.epidemic.setting import Setting, along
from couplesim.epidemic.timeline import TIMELINE
from couplesim.epidemic.unknowns import OF_CHILDREN, OF_PAIRING, PRIORS
from couplesim.estimates.calibrations import Calibration
from couplesim.estimates.evidence import MEASURES, OWN_POPULATION_DOUBT, UN_POPULATION_DOUBT, Evidence, Series
from couplesim.estimates.fitting import errors_of, meeting_the_number_on_art
from couplesim.estimates.sampler import recentred
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats

_NEVER = -30.0
"""In log-odds."""


def _continued(own: Any, usual: Any, join: Callable[[Floats, Floats, Floats], Floats]) -> tuple[list[float], Any]:
    """Past its last knot, a table by time goes on as the country's does."""
    times = [time for time in usual[0] if time > own[0][-1]]
    at_end, *later = along(np.array([own[0][-1], *times]), usual[0], np.array(usual[1]))
    return [*own[0], *times], [*own[1], *(join(np.array(own[1][-1]), at_end, row).tolist() for row in later)]


def _setting(calibration: Calibration) -> Setting:
    own, usual = dict(calibration.setting), store.document("baselines")[calibration.country]["setting"]
    if calibration.before_breaks:
        own["stopping"] = usual["stopping"]
    if calibration.before_children:
        own |= {name: usual[name] for name in ("mothers_coverage", "child_coverage")}
        own["population"] = _continued(own["population"], usual["population"], lambda last, old, new: last + new - old)
        own["fertility"] = _continued(own["fertility"], usual["fertility"], lambda last, old, new: new)
    return Setting(**own)


def _evidence(calibration: Calibration, surveys: list[list[int]]) -> Evidence:
    """The values that it was fitted to. Where people were counted at mid-year, so was its coverage."""
    series: dict[str, Series] = {
        name: Series.exact(np.array(list(map(int, values))), np.array(list(values.values())))
        for name, values in calibration.summary.reported.items()
        if name in MEASURES and values
    }
    first, last = TIMELINE.first_year, calibration.last_data_year
    if (
        "prevalence" not in series
        or series["prevalence"].years.max() != last
        or any(each.years.min() < first for each in series.values())
    ):
        raise InputError("Part of the calibration is missing or has the wrong form.")
    mid_year = calibration.setting.art_coverage[0][-1] % 1 == 0.5
    on_art = calibration.summary.reported.get("on_art", {}).get(str(last), 0)
    doubt = OWN_POPULATION_DOUBT if calibration.source.kind == "spectrum" else UN_POPULATION_DOUBT
    evidence = Evidence(
        series,
        np.reshape(surveys, (-1, 5)),
        mid_year=mid_year,
        on_art=on_art if on_art > 0 else None,
        population_doubt=doubt,
    )
    return evidence.through(last)


def _draws(calibration: Calibration) -> Floats:
    """Its own, with the country's for what it lacks. What neither should lend is switched off."""
    count = len(calibration.trend[0])
    theirs = dict(zip(PRIORS, store.array("baselines", calibration.country)))
    borrowed, exact, never = list(OF_PAIRING), [], []
    if calibration.before_breaks:
        borrowed, exact, never = [*borrowed, "on_a_break"], ["coverage_error"], ["children_spared"]
    if calibration.before_children:
        borrowed, exact, never = [*borrowed, *OF_CHILDREN], [*exact, "early_coverage_error"], ["spared"]
    unknowns: dict[str, Any] = dict(calibration.unknowns)
    unknowns |= {name: np.resize(theirs[name], count) for name in borrowed}
    unknowns |= {name: np.zeros(count) for name in exact}
    unknowns |= {name: np.full(count, _NEVER) for name in never}
    return np.array([*(unknowns[name] for name in PRIORS), *calibration.trend])


def carried_over(calibration: Calibration, surveys: list[list[int]]) -> tuple[dict[str, Any], Floats]:
    """Its entry and its draws.

    What it borrows would move its epidemic: children who reach 15 add up to a tenth to adults' prevalence. So the draws
    keep their spread, and are moved together to meet the saved values again, and the couple ``surveys``.
    """
    setting, evidence, draws = _setting(calibration), _evidence(calibration, surveys), _draws(calibration)
    draws = recentred(setting, evidence, draws, draws.std(axis=1))
    setting, run, scale = meeting_the_number_on_art(setting, evidence, draws)
    errors, last_errors = errors_of(evidence, run)
    summary = calibration.summary.model_dump()
    summary |= {"errors": errors, "last_errors": last_errors, "sdp": evidence.sdp(run)}
    summary["population_scale"] = round(summary["population_scale"] * scale, 3)
    return summary | {"setting": setting.facts}, draws
