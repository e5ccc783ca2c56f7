"""What is asked of a scenario: which figure, which conclusion, and which settings can be varied over which ranges."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from couplesim.core.results import Row
from couplesim.core.scenarios import Control, Plausible, Scenario, Settings, plain
from couplesim.core.subjects import entry_of, part_for
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import Conclusion, Figures, Inquiry, Measure
from couplesim.presenting.settings import label_of
from couplesim.presenting.vocabulary import words_for

Span = tuple[float, float]
_CONTINUOUS = ("number", "share", "time")
_ONLY_PRECISION = ("seed", "samples", "couples", "draws")


class Asked(NamedTuple):
    scenario: Scenario
    focus: Focus = Focus()
    figure: str | None = None
    """The name of one of its page's measures, in place of the first."""
    level: float | None = None
    """For that figure to reach, in place of the page's own conclusion."""
    ranges: tuple[tuple[str, Span], ...] = ()
    """By path, in place of plausible ranges."""


def has_a_number(control: Control) -> bool:
    if control.kind == "choice":
        return all(isinstance(choice, int) for choice in control.choices)
    return control.kind in (*_CONTINUOUS, "whole", "year")


@dataclass(frozen=True)
class Setting:
    """One that holds a number."""

    path: str
    control: Control
    today: float | None
    plausible: Plausible | None

    @property
    def is_continuous(self) -> bool:
        return self.control.kind in _CONTINUOUS

    def checked(self, span: Any) -> Span:
        span = plain(span)
        if not isinstance(span, list | tuple) or len(span) != 2:
            raise InputError("{label:text} ({name}) needs a lowest and a highest value.", **self._about)
        low, high = (replace(self.control, unset="").checked(self.path, end) for end in span)
        if low >= high:
            raise InputError(
                "The range of {label:text} ({name}) must rise, and it runs from {low:num} to {high:num}.",
                **self._about,
                low=low,
                high=high,
            )
        return low, high

    @property
    def _about(self) -> dict[str, str]:
        return {"label": self.control.label, "name": self.path}

    @property
    def span(self) -> Span:
        """A curve's, unless one is given: well beyond the plausible range, or else the slider's."""
        control = self.control
        if control.choices:
            return min(control.choices), max(control.choices)
        if self.plausible:
            ends = [self.plausible.low, self.plausible.high]
            ends += [end * factor for end in ends for factor in (0.5, 2)]
        elif control.stops:
            ends = [control.stops[0], control.stops[-1]]
        elif self.today:
            ends = [self.today / 2, self.today * 2]
        else:
            raise InputError("{label:text} ({name}) has no usual range. Give it one.", **self._about)
        ends += [] if self.today is None else [self.today]
        low, high = max(min(ends), control.low), min(max(ends), control.high)
        return (low, high) if self.is_continuous else (math.floor(low), math.ceil(high))

    def levels(self, span: Span, count: int) -> list[float]:
        """Evenly spaced, as far as the control allows."""
        if self.control.choices:
            return [choice for choice in sorted(self.control.choices) if span[0] <= choice <= span[1]]
        if not self.is_continuous:
            return sorted({round(level) for level in np.linspace(*span, count).tolist()})
        return [span[0], *(float(f"{level:.12g}") for level in np.linspace(*span, count)[1:-1]), span[1]]


def _part_of(item: Row, part: str) -> float:
    return item[part if part in item else "value"]


def _numbers(holder: Settings, prefix: str = "") -> Iterator[tuple[str, Control, Settings]]:
    for name, control in holder.controls().items():
        if has_a_number(control):
            yield prefix + name, control, holder
        elif control.kind == "nested":
            value = getattr(holder, name)
            parts = enumerate(value, 1) if isinstance(value, tuple) else [(0, value)]
            for place, part in parts:
                if isinstance(part, Settings) and part.named_by is not None:
                    yield from _numbers(part, f"{prefix}{name}.{place}." if place else f"{prefix}{name}.")


@dataclass(frozen=True)
class Question:
    """What is asked, in the current language and with its page's declarations."""

    asked: Asked

    @cached_property
    def inquiry(self) -> Inquiry:
        scenario = self.asked.scenario
        if not isinstance(scenario, Scenario):
            raise InputError("Give a scenario to vary, such as Dynamics().")
        if not entry_of(scenario).compares:
            raise InputError(
                "“{name}” has no answer to vary. A fit is varied as the routes page's.", name=scenario.analysis
            )
        return part_for(scenario, "inquiry").inquiry(scenario, self.asked.focus)

    @cached_property
    def figure(self) -> str:
        measures, name = self.inquiry.measures, self.asked.figure
        if name is not None and name not in measures:
            raise InputError(
                "“{name}” is not a figure that can be varied. They are {known}.", name=name, known=", ".join(measures)
            )
        return name or next(iter(measures))

    @property
    def measure(self) -> Measure:
        return self.inquiry.measures[self.figure]

    @cached_property
    def conclusion(self) -> Conclusion | None:
        level = self.asked.level
        if level is None:
            return self.measure.conclusion
        if isinstance(level, bool) or not isinstance(level, Real) or not math.isfinite(level):
            raise InputError("The level to reach must be a number, not “{value}”.", value=str(level)[:40])
        said = words_for(self.asked.scenario).amount({"quantity": self.measure.quantity, "value": level}, signed=True)
        return Conclusion(
            self.figure, level, _("it is above {level}", level=said), _("it is not above {level}", level=said)
        )

    @property
    def deciding(self) -> set[str]:
        """The figures that the conclusion needs."""
        return {each for each in self.conclusion[:2] if isinstance(each, str)} if self.conclusion else set()

    @property
    def needed(self) -> set[str]:
        return {self.figure, *self.deciding}

    def level_in(self, figures: Figures, part: str = "value") -> float:
        """The one that the conclusion turns on. It is NaN where there is no answer."""
        if not self.conclusion or not self.deciding <= figures.keys():
            return math.nan
        level = self.conclusion.level
        return _part_of(figures[level], part) if isinstance(level, str) else level

    def margin(self, figures: Figures, part: str = "value") -> float:
        """How far the conclusion's figure is above that level, from −1 to 1. An end meets a rival's other end."""
        other_end = {"lower": "upper", "upper": "lower"}.get(part, part)
        if not self.conclusion or math.isnan(level := self.level_in(figures, other_end)):
            return math.nan
        value = _part_of(figures[self.conclusion.figure], part)
        return (value - level) / (abs(value) + abs(level) or 1)

    @cached_property
    def _every_setting(self) -> dict[str, Setting]:
        inquiry, found = self.inquiry, {}
        for path, control, holder in _numbers(inquiry.start):
            declared = control.plausible(holder) if callable(control.plausible) else control.plausible
            today = getattr(holder, path.rpartition(".")[2])
            today = inquiry.unset.get(path) if today is None else today
            found[path] = Setting(path, control, today, inquiry.ranges.get(path, declared))
        for path, span in self.asked.ranges:
            own = self._among(found, path)
            found[path] = replace(own, plausible=Plausible(*own.checked(span), N_("Your own range.")))
        return found

    def _among(self, settings: dict[str, Setting], path: str) -> Setting:
        if path in self.inquiry.untyped:
            raise InputError("“{name}” has no control, so it takes no range and cannot be in a map.", name=path)
        if path not in settings:
            label = self.inquiry.start.control_at(path).label
            self.inquiry.start.value_at(path)
            raise InputError("{label:text} ({name}) is not one number, so it cannot be varied.", label=label, name=path)
        return settings[path]

    def setting(self, path: str) -> Setting:
        return self._among(self._every_setting, path)

    @cached_property
    def settings(self) -> dict[str, Setting]:
        """Those that bear on the answer. Assumptions come first."""
        start = self.inquiry.start
        ignored = (*self.inquiry.ignores, *start.unused, *entry_of(start).only_shown, *_ONLY_PRECISION)
        prefixes = tuple(f"{name}." for name in ignored)
        found = [each for path, each in self._every_setting.items() if not f"{path}.".startswith(prefixes)]
        return {each.path: each for each in sorted(found, key=lambda each: each.plausible is None)}

    @cached_property
    def assumptions(self) -> list[str]:
        """Those that the tornado ranks."""
        own, left_out = dict(self.asked.ranges), self.inquiry.not_ranked
        typed = [path for path, each in self.settings.items() if each.plausible and path not in left_out]
        return list(dict.fromkeys([*typed, *own, *self.inquiry.untyped]))

    def name_of(self, path: str) -> str:
        if path in self.inquiry.untyped:
            return _(self.inquiry.untyped[path].label)
        return " · ".join(label_of(self.inquiry.start, path).split(" · ")[-2:])
