"""Where HIV infections in sub-Saharan Africa come from, and what treatment and prevention would change.

>>> import couplesim
>>> result = couplesim.run(couplesim.Routes(country="Zambia", study=2013))
>>> table = result.table("observed_share")
"""

import importlib
from typing import TYPE_CHECKING, Any

from couplesim.analyses.running import run
from couplesim.messages import InputError, Note
from couplesim.results import Result
from couplesim.scenarios.base import Scenario
from couplesim.scenarios.couples import Art, Overview, Routes, Sdp
from couplesim.scenarios.dynamics import Dynamics
from couplesim.scenarios.fits import Fit, SavedFit
from couplesim.scenarios.lesson import Lesson
from couplesim.scenarios.papers import Discordant, Drivers, Validate
from couplesim.scenarios.plan import Interruption, Lever, Plan, Strategy
from couplesim.scenarios.sharing import load_scenario, scenario_json
from couplesim.version import __version__

if TYPE_CHECKING:
    from couplesim.exports.brief import brief
    from couplesim.fitting.fit import fit_survey, log_likelihood
    from couplesim.surveys.reading import read_epidemic, read_survey
    from couplesim.sweeps.running import sweep

_LOADED_ON_USE = {
    "sweep": "sweeps.running",
    "brief": "exports.brief",
    "fit_survey": "fitting.fit",
    "log_likelihood": "fitting.fit",
    "read_epidemic": "surveys.reading",
    "read_survey": "surveys.reading",
}

__all__ = [
    "Art",
    "Discordant",
    "Drivers",
    "Dynamics",
    "Fit",
    "InputError",
    "Interruption",
    "Lesson",
    "Lever",
    "Note",
    "Overview",
    "Plan",
    "Result",
    "Routes",
    "SavedFit",
    "Scenario",
    "Sdp",
    "Strategy",
    "Validate",
    "__version__",
    "brief",
    "fit_survey",
    "load_scenario",
    "log_likelihood",
    "read_epidemic",
    "read_survey",
    "run",
    "scenario_json",
    "sweep",
]


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module 'couplesim' has no attribute {name!r}")
    return getattr(importlib.import_module(f"couplesim.{_LOADED_ON_USE[name]}"), name)
