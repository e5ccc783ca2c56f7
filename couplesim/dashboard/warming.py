"""Compiling the kernels in the background, while visitors read the precomputed views."""

import subprocess
import sys
import threading

from couplesim.analyses.running import compute
from couplesim.scenarios.catalogue import default_views
from couplesim.scenarios.fits import Fit
from couplesim.scenarios.papers import Validate

_started = threading.Lock()


def compile_kernels() -> None:
    for scenario in [*(view for view in default_views() if not isinstance(view, Validate)), Fit(example=True)]:
        compute(scenario)


def _warm() -> None:
    # Compiling holds the GIL for seconds, so another process fills the cache and this one only loads from it.
    subprocess.run([sys.executable, "-m", __name__], stdin=subprocess.DEVNULL, capture_output=True, check=False)
    compile_kernels()


def start() -> None:
    """Begin, unless it has begun already."""
    if _started.acquire(blocking=False):
        threading.Thread(target=_warm, daemon=True, name="couplesim-warming").start()


if __name__ == "__main__":
    compile_kernels()
