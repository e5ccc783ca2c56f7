"""What taps and drags do on the dynamics page."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from couplesim.catalogue import page_default
from couplesim.core.scenarios import Control
from couplesim.dashboard import state, undoing
from couplesim.dashboard.figures import OnTap
from couplesim.dashboard.own.figures import Values
from couplesim.language.i18n import N_
from couplesim.pairs.points import kept_range
from couplesim.pairs.settings import OF_THE_SAMPLES, Dynamics
from couplesim.screen import widgets


def first_section(values: Values) -> str:
    """A link that changes the hypercube opens on it."""
    usual = page_default(Dynamics)
    return "samples" if any(values[name] != getattr(usual, name) for name in OF_THE_SAMPLES) else "run"


def _load(values: Values, number: int | None) -> None:
    from couplesim.pairs.samples import as_a_run

    def load() -> None:
        assert number
        values.update(as_a_run(Dynamics(**values), number))
        state.sections()[Dynamics.analysis] = "run"

    if number:
        undoing.undoably(load)


def listeners(values: Values) -> dict[str, OnTap]:
    def move_the_year(moved: Mapping[str, Any]) -> None:
        values["diagram_year"] = int(moved["at"])

    return {
        "diagram": move_the_year,
        "prevalences": lambda dragged: values.update(kept_range(dragged.get("x", []))),
        "scatter": lambda tapped: _load(values, int(tapped["n"])),
    }


def sample_box(values: Values) -> None:
    """For a keyboard, in place of a tap on a dot."""
    help = N_("The chart's table lists the samples by number.")
    control = Control(N_("Load a sample's run, by its number"), help, "whole", 1, values["samples"], unset=N_("None"))
    widgets.draw(control, "dynamics-sample", None, partial(_load, values))
