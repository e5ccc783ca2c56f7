"""Weighted regressions of prevalence on each group's fitted quantities (Bellan 2018, figure 2)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, logit, stdtrit

from couplesim.comparisons.analysis import puzzle
from couplesim.comparisons.settings import OUTCOMES, Drivers
from couplesim.core import store
from couplesim.core.countries import ACUTE_SETTINGS
from couplesim.core.results import Result, Row, row
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress

PREDICTORS = ("transmission", "extra", "pre_male", "pre_female")
MODELS = {name: (name,) for name in PREDICTORS} | {"all": PREDICTORS}


@dataclass(frozen=True)
class Regression:
    coefficients: Floats
    """The intercept comes first."""
    covariance: Floats
    freedom: int
    r_squared: float
    aicc: float

    def estimate(self, combination: Floats) -> Floats:
        """A linear combination of the coefficients, then its 95% confidence limits."""
        error = stdtrit(self.freedom, 0.975) * np.sqrt(combination @ self.covariance @ combination)
        return combination @ self.coefficients + np.array([0, -error, error])


def regress(predictors: Floats, outcome: Floats, weights: Floats) -> Regression:
    """Weighted least squares. AICc counts the variance as a parameter."""
    design = np.column_stack([np.ones(len(outcome)), predictors])
    count, terms = design.shape
    inverse = np.linalg.inv(design.T * weights @ design)
    coefficients = inverse @ (design.T * weights) @ outcome
    left = weights @ (outcome - design @ coefficients) ** 2
    total = weights @ (outcome - np.average(outcome, weights=weights)) ** 2
    aicc = count * np.log(left / count) + 2 * (terms + 1) * count / (count - terms - 2)
    return Regression(
        coefficients, inverse * left / (count - terms), count - terms, float(1 - left / total), float(aicc)
    )


def regressions(acute: int, outcome: str) -> dict[str, Regression]:
    groups = store.document("drivers")[str(acute)].values()
    prevalence, weights = np.array([[group[outcome], group["weight"]] for group in groups]).T
    return {
        model: regress(np.log([[group[name] for name in names] for group in groups]), logit(prevalence), weights)
        for model, names in MODELS.items()
    }


def _banded(quantity: str, values: Floats, **keys: str | float) -> Row:
    return row(quantity, float(values[0]), **keys) | {"lower": float(values[1]), "upper": float(values[2])}


def analyse(scenario: Drivers, progress: Progress) -> Result:
    fits, groups = regressions(scenario.acute, scenario.outcome), store.document("drivers")[str(scenario.acute)]
    best, rows = min(fit.aicc for fit in fits.values()), []
    for model, fit in fits.items():
        rows += [row("r_squared", fit.r_squared, model=model), row("delta_aicc", fit.aicc - best, model=model)]
        for name, picked in zip(MODELS[model], np.eye(len(fit.coefficients))[1:]):
            rows.append(_banded("slope", fit.estimate(picked), model=model, predictor=name))
    for name in PREDICTORS:
        rows += [
            row("group_prevalence", g[scenario.outcome], predictor=name, country=c, level=g[name])
            for c, g in groups.items()
        ]
        levels = [group[name] for group in groups.values()]
        for level in np.geomspace(min(levels), max(levels), 12).tolist():
            line = expit(fits[name].estimate(np.array([1, np.log(level)])))
            rows.append(_banded("regression_line", line, predictor=name, level=level))
    for outcome in OUTCOMES:
        for acute in ACUTE_SETTINGS[2018]:
            others = regressions(acute, outcome)
            rows += [
                row("sensitivity_r_squared", others[m].r_squared, outcome=outcome, model=m, acute=acute)
                for m in PREDICTORS
            ]
    return Result.of([*rows, *map(dict, puzzle.surveys() + puzzle.paths(scenario.start))])
