"""The synthetic example of a fit. A user's own survey goes through ``fit_survey``, and is never cached."""

from couplesim.fitting.fit import FittedSurvey, fit_survey
from couplesim.results import Result
from couplesim.runtime.paths import PUBLISHED
from couplesim.runtime.threads import Progress
from couplesim.scenarios.fits import Fit
from couplesim.surveys.reading import read_epidemic, read_survey


def fit_example(settings: Fit, progress: Progress) -> FittedSurvey:
    return fit_survey(
        read_survey(PUBLISHED / "survey.csv"), settings, read_epidemic(PUBLISHED / "epidemic.csv"), progress
    )


def analyse(scenario: Fit, progress: Progress) -> Result:
    return fit_example(scenario, progress).result if scenario.example else Result([])
