"""Where HIV infections in sub-Saharan Africa come from, and what treatment and prevention would change.

>>> import couplesim
>>> result = couplesim.run(couplesim.Routes(country="Zambia", study=2013))
>>> table = result.table("observed_share")
"""

from couplesim.analyses.running import run
from couplesim.messages import InputError, Note
from couplesim.results import Result
from couplesim.scenarios.base import Scenario
from couplesim.scenarios.couples import Art, Overview, Routes, Sdp
from couplesim.scenarios.dynamics import Dynamics
from couplesim.version import __version__

__all__ = [
    "Art",
    "Dynamics",
    "InputError",
    "Note",
    "Overview",
    "Result",
    "Routes",
    "Scenario",
    "Sdp",
    "__version__",
    "run",
]
