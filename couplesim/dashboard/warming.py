"""Compiling the kernels: at install, or else in the background while visitors read the precomputed views."""

import subprocess
import sys
import threading
from typing import Any

import numpy as np

from couplesim.catalogue import page_default
from couplesim.comparisons.settings import Discordant
from couplesim.core.running import compute
from couplesim.couples.settings import Routes, Sdp
from couplesim.dashboard import helpers
from couplesim.funding.settings import Funding
from couplesim.pairs.settings import Dynamics
from couplesim.planner.settings import Plan
from couplesim.runtime import compiled
from couplesim.runtime.threads import CORES, Progress, sharing_the_machine, silent
from couplesim.treatment.settings import Art

_started = threading.Lock()
_OTHER_CALLS = Routes(), Art(), Sdp(), Discordant(draws=100), Dynamics(elasticities=True)
_QUIETLY: dict[str, Any] = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)
_THE_EPIDEMIC = "from couplesim.estimates.inputs import shipped; shipped('Zambia')"


def _call_the_others(progress: Progress) -> None:
    from couplesim.couples.inputs import group
    from couplesim.couples.model.data import BOTH_NEGATIVE

    for done, scenario in enumerate(_OTHER_CALLS):
        progress(done / (len(_OTHER_CALLS) + 2))
        compute(scenario)
    zambia = group("Zambia", 2018, 5)
    _, model = next(zambia.synthetic_surveys(16))
    model.log_likelihood(np.full(len(model.couples), BOTH_NEGATIVE), zambia.medians)


def compile_kernels(progress: Progress = silent) -> None:
    """Call every kernel once. The default country's inputs are left in memory, ready for the first slider.

    The epidemic's kernel takes as long as all the others, so where there is a second core, another process compiles it.
    """
    if CORES > 1 and compiled.can_be_kept() and not compiled.ready():
        with subprocess.Popen([sys.executable, "-P", "-c", _THE_EPIDEMIC], **_QUIETLY):
            _call_the_others(progress)
        compute(page_default(Plan))
    else:
        compute(page_default(Plan))
        _call_the_others(progress)
    compiled.mark()
    progress(1)


def _warm() -> None:
    # Compiling holds the GIL for seconds, so another process fills the cache and this one only loads from it.
    if compiled.can_be_kept() and not compiled.ready():
        subprocess.run([sys.executable, "-m", "couplesim", "compile"], check=False, **_QUIETLY)
    compile_kernels()
    with sharing_the_machine():
        helpers.work_out(page_default(Funding), silent)  # which starts one


def start() -> None:
    """Begin, unless it has begun already."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_warm, daemon=True, name="couplesim-warming").start()
