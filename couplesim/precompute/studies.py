"""One study group's precomputed inputs, from the authors' archives."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from couplesim.countries import ACUTE_SETTINGS, MAIN_ACUTE
from couplesim.inputs.curves import epidemic_from
from couplesim.inputs.studies import assemble, posterior_key
from couplesim.precompute import comparisons, posteriors
from couplesim.precompute.archives import Archives
from couplesim.precompute.smoothing import curve_coefficients, history_parameters


def _driver_inputs(archives: Archives, name: str, acute: int) -> dict[str, float]:
    """One group's point in the regression of prevalence on the fitted quantities, weighted as the authors weight it."""
    predictors = {"transmission": "bp", "extra": "rr.ep", "pre_male": "rr.bp.m", "pre_female": "rr.bp.f"}
    found = {model: archives.estimate(quantity, name, acute)[1] for model, quantity in predictors.items()}
    found["transmission"] *= 12
    widths = [np.ptp(np.log(archives.estimate(quantity, name, acute))) for quantity in ("bp", "be", "bmb", "bfb")]
    found["weight"] = np.exp(-2 * np.log(widths).mean())
    found |= {"peak": archives.summary(name)["peak.nart"], "survey": archives.summary(name)["dhsprev"]}
    return {key: float(f"{value:.6g}") for key, value in found.items()}


def rebuild_group(sources: Path, study: int, name: str) -> dict[str, Any]:
    """A group's curves, histories, surveys and posterior draws, and its rows of the comparisons."""
    archives = Archives(sources)
    surveys = archives.surveys(study, name)
    curves = {c: curve_coefficients(archives.curves(study, c)) for c in sorted({s["country"] for s in surveys})}
    epidemics = {country: epidemic_from(np.array(coefficients)) for country, coefficients in curves.items()}
    histories = history_parameters(*archives.history_model(name))

    if "counts" not in surveys[0]:  # only the group's counts are published: share them out as the fit expects
        medians = archives.rate_quantiles(study, name, 5)[None, :, 1]
        blank = [survey | {"counts": [0] * 4} for survey in surveys]
        expected = assemble(name, 5, medians, histories, blank, epidemics).expected_statuses()
        expected *= np.array([[survey["share"]] for survey in surveys])
        counts = expected / expected.sum(axis=0) * archives.group_counts(name)
        surveys = [survey | {"counts": row} for survey, row in zip(surveys, counts.round(3).tolist())]

    draws, shares, factors, drivers = {}, {}, {}, {}
    for acute in ACUTE_SETTINGS[study]:
        quantiles = archives.rate_quantiles(study, name, acute)
        group = assemble(name, acute, quantiles[None, :, 1], histories, surveys, epidemics)
        found = posteriors.draws(quantiles, posteriors.correlation(group)).astype(np.float32)
        draws[posterior_key(name, study, acute)] = found
        group = replace(group, draws=found.astype(float))
        shares[f"{study}-{acute}"] = comparisons.shares(group)
        if study == 2018:
            drivers[str(acute)] = _driver_inputs(archives, name, acute)
        if (study, acute) == (2018, MAIN_ACUTE[2018]):
            factors = comparisons.factors(group)
    inputs = {"curves": curves, "histories": histories, "surveys": surveys, "posteriors": draws}
    return inputs | {"comparison": shares, "factors": factors, "drivers": drivers}
