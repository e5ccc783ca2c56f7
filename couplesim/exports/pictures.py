"""Charts as SVG and PNG."""

import atexit
import base64
import contextlib
import json
import subprocess
import sys
import textwrap
import threading

from couplesim.exports import renderer
from couplesim.language.messages import InputError
from couplesim.presenting.story import Chart, Figure

_IDLE_SECONDS = 60
# Labels are measured in Liberation Sans. Arial and Helvetica match it, and the margin allows for a wider fallback.
_MARGIN = {"left": 20, "right": 14, "top": 5, "bottom": 5}
_LOOK = {
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "axis": {
        "labelFontSize": 12,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "gridColor": "#E6E6E6",
        "titlePadding": 12,
    },
    "view": {"stroke": None},
    "title": {"anchor": "start", "fontSize": 16, "subtitleFontSize": 11, "subtitleColor": "#444444", "offset": 12},
}


def standing_alone(figure: Figure, width: int, captioned: bool, basis: str = "") -> Chart:
    assert figure.chart is not None
    spec = figure.chart()
    spec |= {"width": width, "background": "white", "padding": _MARGIN, "config": spec["config"] | _LOOK}
    if captioned:  # a picture travels without its page, so it carries its own caveats
        spec["title"] = {
            "text": figure.title,
            "subtitle": [
                *textwrap.wrap(f"{figure.said} {figure.finding}".strip(), width // 6),
                *textwrap.wrap(basis, width // 6),
                "couplesim",
            ],
            "frame": "bounds",
        }
    return spec


class _Renderer:
    """One other process, started when it is needed and stopped when it has been idle."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._process: subprocess.Popen[bytes] | None = None
        self._timer = threading.Timer(0, self.stop)
        atexit.register(self.stop)

    def stop(self) -> None:
        with self._lock:
            if process := self._process:
                self._process = None
                process.kill()
                with contextlib.suppress(OSError):
                    process.communicate()

    def _ask(self, request: bytes) -> bytes:
        if self._process is None or self._process.poll() is not None:
            self.stop()
            # Run by its path, so that it loads nothing of couplesim; -P keeps its neighbours off the import path.
            self._process = subprocess.Popen(
                [sys.executable, "-P", renderer.__file__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        assert self._process.stdin and self._process.stdout
        self._process.stdin.write(request)
        self._process.stdin.flush()
        return self._process.stdout.readline()

    def draw(self, form: str, chart: Chart) -> bytes:
        with self._lock:
            self._timer.cancel()
            answer = b""
            try:
                with contextlib.suppress(OSError):
                    answer = self._ask(json.dumps([form, chart]).encode() + b"\n")
            finally:
                if not answer.endswith(b"\n"):  # or a late answer would be taken for the next request's
                    self.stop()
            if self._process is None:
                raise InputError(
                    "Pictures cannot be drawn here: the program that draws them stopped. A limit on memory or "
                    "address space is the usual cause."
                )
            self._timer = threading.Timer(_IDLE_SECONDS, self.stop)
            self._timer.daemon = True
            self._timer.start()
        if not answer.strip():
            raise InputError("This chart could not be drawn. Its numbers are in the workbook.")
        return base64.b64decode(answer)


_renderer = _Renderer()


def as_svg(figure: Figure, width: int = 680, captioned: bool = True, basis: str = "") -> str:
    return _renderer.draw("svg", standing_alone(figure, width, captioned, basis)).decode()


def as_png(figure: Figure, basis: str = "") -> bytes:
    return _renderer.draw("png", standing_alone(figure, 680, True, basis))


def as_inset(figure: Figure) -> bytes:
    """A PNG as wide as a page's text, for a document whose readers mostly see it on a screen."""
    return _renderer.draw("png", standing_alone(figure, 680, False))


def as_print(figure: Figure, wide: bool = False) -> bytes:
    """A PNG for half a page's width, or all of it. It has its letters drawn in, so that a PDF needs no font for
    them."""
    return _renderer.draw("print", standing_alone(figure, 760 if wide else 440, False))
