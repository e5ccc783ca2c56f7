"""What a page or a brief says about a result, apart from how it is laid out."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from couplesim.core.results import Result, Row, negated
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import part_for
from couplesim.language.i18n import _, paying_in
from couplesim.presenting.tables import Table, readable
from couplesim.presenting.vocabulary import Vocabulary

Chart = dict[str, Any]
"""A Vega-Lite specification that holds its own data."""


@dataclass(frozen=True)
class Figure:
    """A finding in a sentence, a chart of it, and the rows behind the chart. All text is plain text."""

    title: str
    finding: str
    rows: list[Row]
    chart: Callable[[], Chart] | None = None
    """Left out where the table is the figure."""
    private: bool = False
    """Whether the rows are about single people, and so may go only to the screen."""
    scenario: Scenario | None = None
    """Where the figure is borrowed from another analysis."""
    table: Callable[[Vocabulary, list[Row]], Table] = readable
    opens: str = ""
    """The page that a tap on one of its countries leads to."""
    led: bool = False
    """Whether a page puts the story's glance of the same name, if there is one, above its chart."""
    said: str = ""
    """What its page says above it. A picture that travels alone says that too."""
    compared: Mapping[str, tuple[Scenario, str | None]] = field(default_factory=dict)
    """Where it shows several scenarios: by name, each one and the country that was chosen for it."""


@dataclass(frozen=True)
class Highlight:
    """One large figure."""

    value: str
    label: str
    interval: str = ""
    harm: bool = False


def highlight(words: Vocabulary, item: Row, label: str, harm: bool = False) -> Highlight:
    item = words.rounded(item)
    ends = {words.amount(item, end) for end in ("lower", "upper") if end in item}
    return Highlight(words.amount(item), label, words.interval(item, signed=True) if len(ends) == 2 else "", harm)


def signed(words: Vocabulary, item: Row, good: str, bad: str) -> Highlight:
    """What is averted, or else the harm."""
    return highlight(words, item, _(good)) if item["value"] >= 0 else highlight(words, negated(item), _(bad), harm=True)


def added(words: Vocabulary, item: Row, more: str, fewer: str) -> Highlight:
    """A harm, or else what is averted."""
    return signed(words, negated(item), fewer, more)


@dataclass(frozen=True)
class Glance:
    """One message: a sentence, a few large figures, and what they rest on."""

    sentence: str
    figures: tuple[Highlight, ...] = ()
    remark: str = ""


@dataclass(frozen=True)
class Story:
    answer: str
    figures: dict[str, Figure] = field(default_factory=dict)
    method: list[str] = field(default_factory=list)
    """Paragraphs on the method, its assumptions, its source and the data's years."""
    glances: dict[str, Glance] = field(default_factory=dict)
    """The answer with its large figures, and then any other messages that a page can open with."""
    said: tuple[str, ...] = ()
    """The glances that a command prints, if not just the first."""
    tabled: tuple[str, ...] = ()
    """The figures whose tables it prints, if not its first headline quantities."""
    currency: tuple[str, float] | None = None
    """The code and the rate of its money, if that is not in dollars."""
    briefed: tuple[str, ...] = ()
    """The figures that its brief holds, if not just its first chart."""
    later: Mapping[str, Callable[[], Figure]] = field(default_factory=dict)
    """Figures that need more than the result's rows. They are made only where they are shown."""

    def figure(self, key: str) -> Figure | None:
        return self.later[key]() if key in self.later else self.figures.get(key)

    def notes(self, result: Result) -> list[str]:
        with paying_in(self.currency):
            return list(map(str, result.notes))

    @classmethod
    def of(cls, glance: Glance, figures: dict[str, Figure], method: list[str]) -> "Story":
        return cls(glance.sentence, figures, method, {"answer": glance})

    def glance(self, key: str | None = None) -> Glance:
        return self.glances.get(key or "") or next(iter(self.glances.values()), Glance(self.answer))


def tell(scenario: Scenario, result: Result) -> Story:
    """The story of a result, in the current language."""
    return part_for(scenario, "view").story(scenario, result)
