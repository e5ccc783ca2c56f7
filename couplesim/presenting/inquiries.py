"""What a page declares so that its answer can be varied: ``inquiry(scenario, focus)``, in its ``inquiry`` part."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from couplesim.core.results import Result, Row
from couplesim.core.scenarios import Plausible, Scenario
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats, Ints

Figures = dict[str, Row]
"""One point's figures, by name. One that the model cannot give there is left out."""
Point = Mapping[str, float]
"""A level for each of some settings, by path."""
Evaluate = Callable[[Sequence[Point], Collection[str], bool], list[Figures]]
"""It takes points, the names of the figures that are needed, and whether they need their intervals."""


class Conclusion(NamedTuple):
    """What a page would say on each side of a level. Both are clauses, such as “the epidemic grows”."""

    figure: str
    level: float | str
    """A number, or the name of another figure, such as a threshold or the closest rival."""
    above: str
    below: str


class Measure(NamedTuple):
    """A figure that can be varied."""

    quantity: str
    label: str
    """With its year, and what it is a share of."""
    in_a_run: Callable[[Result], list[Row]]
    """The same figure's row in a whole result."""
    conclusion: Conclusion | None = None


class Untyped(NamedTuple):
    """An assumption that has no control."""

    label: str
    source: str
    along: Callable[[Collection[str]], list[tuple[float, Figures]]]
    """Given the names that are needed: its levels from low to high, each with the figures there."""
    fitted: bool = False
    """Whether those levels are fifths of the draws."""
    assumed: bool = False


class Pace(NamedTuple):
    """How many points a model can afford."""

    along_a_bar: int
    along_a_curve: int
    across_a_map: int
    tolerance: float
    """Of a tipping point's figure, as a share of the level."""
    bars_at_once: int = 1000
    in_a_helper: tuple[str, ...] = ()
    """The kinds of job that take long enough to be sent to another process."""


INSTANT = Pace(17, 41, 40, 1e-7)
QUICK = Pace(2, 15, 15, 1e-3, in_a_helper=("map",))
SLOW = Pace(2, 9, 6, 2e-3, bars_at_once=6, in_a_helper=("bars", "curve", "map"))
SLOWEST = Pace(2, 5, 4, 4e-3, bars_at_once=1, in_a_helper=("today", "bars", "curve", "map"))


@dataclass(frozen=True)
class Inquiry:
    start: Scenario
    """The scenario that is varied. Where the page only suggests a level for its main setting, it has that level."""
    measures: Mapping[str, Measure]
    """The first is the page's answer."""
    evaluate: Evaluate
    pace: Pace = QUICK
    untyped: Mapping[str, Untyped] = field(default_factory=dict)
    ranges: Mapping[str, Plausible] = field(default_factory=dict)
    """By path: plausible ranges that come from the model's data, and so cannot be declared in a control."""
    unset: Mapping[str, float] = field(default_factory=dict)
    """What empty settings stand for."""
    ignores: tuple[str, ...] = ()
    """Settings, or lists of them, that have no bearing on these figures."""
    not_ranked: tuple[str, ...] = ()
    """Assumptions that have a curve, and are too slow for the tornado."""
    remark: str = ""


def one_by_one(start: Scenario, figures_of: Callable[..., Figures]) -> Evaluate:
    """From a function of one scenario, the names that are needed, and whether they need intervals."""

    def at(point: Point, names: Collection[str], banded: bool) -> Figures:
        try:
            return figures_of(start.at_each(point), names, banded)
        except InputError:
            return {}

    return lambda points, names, banded: [at(point, names, banded) for point in points]


def row_of(quantity: str, **keys: Any) -> Callable[[Result], list[Row]]:
    """For ``Measure.in_a_run``."""
    return lambda result: result.select(quantity, **keys)


def picked(measures: Mapping[str, Measure], result: Result) -> Figures:
    return {name: item for name, measure in measures.items() for item in measure.in_a_run(result)}


def with_rival(figures: Figures, names: Iterable[str]) -> Figures:
    """With the largest of some figures, as ``rival``."""
    rivals = [figures[name] for name in names if name in figures]
    return figures | ({"rival": max(rivals, key=lambda item: item["value"])} if rivals else {})


def by_fifths(label: str, draws: Floats, among: Callable[[Ints, Collection[str]], Figures]) -> Untyped:
    """A fitted rate. ``among`` gives the figures in some of the draws."""

    def along(names: Collection[str]) -> list[tuple[float, Figures]]:
        return [(float(draws[fifth].mean()), among(fifth, names)) for fifth in np.array_split(np.argsort(draws), 5)]

    return Untyped(label, N_("The lowest and the highest fifth of the fitted draws."), along, fitted=True)
