"""What a page's answer is made of, so that it can be set beside another scenario's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from couplesim.core.results import Result, Row
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import part_for
from couplesim.language.i18n import _

if TYPE_CHECKING:
    from couplesim.presenting.templates import Axis


class Focus(NamedTuple):
    """What the reader is looking at, on a page that has several answers."""

    message: str | None = None
    """The key of a story's glance."""
    strategy: int = 0


class Headline(NamedTuple):
    row: Row
    label: str
    when: str = ""
    """Its year or years, in words."""


class Curve(NamedTuple):
    """One scenario's line in a chart of several."""

    title: str
    rows: list[Row]
    along: str
    x: "Axis"
    y: "Axis"
    remark: str = ""
    points: Sequence[Row] = ()


class Bars(NamedTuple):
    """One scenario's bars in a chart of several."""

    title: str
    rows: list[Row]
    x: "Axis"
    name: Callable[[Row], str] | None
    """None for a single bar, which takes its scenario's name."""
    remark: str = ""


Overlay = Curve | Bars


def _nothing(result: Result, focus: Focus) -> dict[str, Any]:
    return {}


@dataclass(frozen=True)
class Answers:
    """Each page's ``answers`` module has one, as ``ANSWERS``."""

    headlines: Callable[[Result, Focus], dict[str, Headline]] = _nothing
    """Its few main figures, by names that stay the same from scenario to scenario."""
    overlays: Callable[[Result, Focus], dict[str, Overlay]] = _nothing
    """By the key of the story's figure that each is drawn in place of. The first is the page's main chart."""
    in_view: Callable[[Any, Focus], str] = lambda scenario, focus: ""
    """The name of the strategy that the headlines are about."""
    worded: Mapping[str, Callable[[Any, Sequence[Any]], str]] = field(default_factory=dict)
    """For settings that have words of their own. Each takes the scenario, and the values that it is set against."""


def answers_for(scenario: Scenario) -> Answers:
    return part_for(scenario, "answers").ANSWERS


def first_of(rows: list[Row], label: str, when: str = "", name: str = "") -> dict[str, Headline]:
    """A headline under its quantity's name, or none where the figure is undefined."""
    return {name or item["quantity"]: Headline(item, label, when) for item in rows[:1]}


def in_year(year: float) -> str:
    return _("in {year}", year=int(year))


def in_years(first: float, last: float) -> str:
    return in_year(first) if first == last else _("from {first} to {until}", first=int(first), until=int(last))
