"""Where HIV infections in sub-Saharan Africa come from, and what treatment and prevention would change.

>>> import couplesim
>>> result = couplesim.run(couplesim.Routes(country="Zambia", study=2013))
>>> table = result.table("observed_share")
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from couplesim.comparisons.settings import Discordant, Drivers
    from couplesim.core.results import Result
    from couplesim.core.running import run
    from couplesim.core.scenarios import Scenario
    from couplesim.couples.analysis.fitting import fit_survey, log_likelihood
    from couplesim.couples.fits import Fit, SavedFit
    from couplesim.couples.settings import Routes, Sdp
    from couplesim.couples.surveys.reading import read_epidemic, read_survey
    from couplesim.estimates.calibrations import Calibration
    from couplesim.estimates.own import calibrate
    from couplesim.exploring.comparison import Comparison, compare
    from couplesim.exploring.sensitivity.library import Varied, sensitivity, vary
    from couplesim.exports.brief import brief, brief_memo, brief_pdf, brief_workbook
    from couplesim.funding.settings import Budget, Change, Funding
    from couplesim.language.messages import InputError, Note
    from couplesim.lessons.settings import Lesson
    from couplesim.notebook.rows import samples
    from couplesim.overview.settings import Overview
    from couplesim.pairs.settings import Dynamics
    from couplesim.planner.settings import Plan
    from couplesim.programmes.settings import Cut, Interruption, Lever, Strategy
    from couplesim.region.settings import Region
    from couplesim.sharing.stored import load_scenario, scenario_json
    from couplesim.sweeps.running import sweep
    from couplesim.treatment.settings import Art
    from couplesim.validation.settings import Validate
    from couplesim.version import __version__

_LOADED_ON_USE = {
    "Discordant": "comparisons.settings",
    "Drivers": "comparisons.settings",
    "Result": "core.results",
    "run": "core.running",
    "Scenario": "core.scenarios",
    "fit_survey": "couples.analysis.fitting",
    "log_likelihood": "couples.analysis.fitting",
    "Fit": "couples.fits",
    "SavedFit": "couples.fits",
    "Art": "treatment.settings",
    "Routes": "couples.settings",
    "Sdp": "couples.settings",
    "read_epidemic": "couples.surveys.reading",
    "read_survey": "couples.surveys.reading",
    "Calibration": "estimates.calibrations",
    "calibrate": "estimates.own",
    "Comparison": "exploring.comparison",
    "compare": "exploring.comparison",
    "Varied": "exploring.sensitivity.library",
    "sensitivity": "exploring.sensitivity.library",
    "vary": "exploring.sensitivity.library",
    "brief": "exports.brief",
    "brief_memo": "exports.brief",
    "brief_pdf": "exports.brief",
    "brief_workbook": "exports.brief",
    "Budget": "funding.settings",
    "Change": "funding.settings",
    "Funding": "funding.settings",
    "InputError": "language.messages",
    "Note": "language.messages",
    "Lesson": "lessons.settings",
    "samples": "notebook.rows",
    "Overview": "overview.settings",
    "Dynamics": "pairs.settings",
    "Plan": "planner.settings",
    "Cut": "programmes.settings",
    "Interruption": "programmes.settings",
    "Lever": "programmes.settings",
    "Strategy": "programmes.settings",
    "Region": "region.settings",
    "load_scenario": "sharing.stored",
    "scenario_json": "sharing.stored",
    "sweep": "sweeps.running",
    "Validate": "validation.settings",
    "__version__": "version",
}
"""So that the command is ready for Ctrl-C before anything slow has loaded."""

__all__ = [
    "Art",
    "Budget",
    "Calibration",
    "Change",
    "Comparison",
    "Cut",
    "Discordant",
    "Drivers",
    "Dynamics",
    "Fit",
    "Funding",
    "InputError",
    "Interruption",
    "Lesson",
    "Lever",
    "Note",
    "Overview",
    "Plan",
    "Region",
    "Result",
    "Routes",
    "SavedFit",
    "Scenario",
    "Sdp",
    "Strategy",
    "Validate",
    "Varied",
    "__version__",
    "brief",
    "brief_memo",
    "brief_pdf",
    "brief_workbook",
    "calibrate",
    "compare",
    "fit_survey",
    "load_scenario",
    "log_likelihood",
    "read_epidemic",
    "read_survey",
    "run",
    "samples",
    "scenario_json",
    "sensitivity",
    "sweep",
    "vary",
]


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'couplesim' has no attribute {name!r}")
    return getattr(importlib.import_module(f"couplesim.{_LOADED_ON_USE[name]}"), name)


def __dir__() -> list[str]:
    return __all__
