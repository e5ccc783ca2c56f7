"""The base of every scenario, and the description of one of its settings."""

import math
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from numbers import Integral, Real
from typing import Any, ClassVar, Literal, NamedTuple, Self, get_args

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from couplesim.core import paths
from couplesim.core.countries import canonical, group_of
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError

Kind = Literal["number", "share", "whole", "year", "time", "range", "switch", "choice", "text", "nested"]
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


def plain(value: Any) -> Any:
    """NumPy's and pandas's arrays and single values, and Python's ranges, as plain lists, numbers and truths."""
    if isinstance(value, range):
        return list(value)
    return value.tolist() if hasattr(value, "tolist") else value


class Plausible(NamedTuple):
    """Where an assumption's true value may lie. A control's ``low`` and ``high`` say only what is legal."""

    low: float
    high: float
    source: str
    assumed: bool = False
    """Whether these ends are our own judgement, and not the source's."""


@dataclass(frozen=True, eq=False)
class Control:
    """A setting's name, unit, range and help. Widgets, flags and checks are all made from this."""

    label: str
    help: str
    kind: Kind = "number"
    low: float = 0
    high: float = 1
    stops: tuple[float, ...] = ()
    """Where its slider can rest. A number without stops is typed in."""
    choices: Mapping[Any, str] = field(default_factory=dict)
    unset: str = ""
    """What leaving it empty means, where it may be left empty."""
    page_limit: float | None = None
    """A lower limit for the dashboard, whose server is shared."""
    endless: bool = False
    """Whether the highest time stands for never."""
    dollars: bool = False
    """Whether it is in US dollars, and so may be typed with their sign."""
    in_percent: bool = False
    """Whether its label asks for a percentage, so that a share may be typed without the sign."""
    empties: tuple[str, ...] = ()
    """The settings that a page empties when this one changes, because they were chosen for its old value."""
    plausible: Plausible | Callable[[Any], Plausible | None] | None = None
    """This makes it an assumption, with a bar in the tornado. A function is given the settings that hold it."""

    def checked(self, name: str, value: Any) -> Any:
        """The value in its plain form, or an error that names the cause."""
        about, value = {"label": self.label, "name": name}, plain(value)
        if self.kind == "nested" or (value is None and self.unset):
            return value
        if self.kind == "range":
            if not isinstance(value, list | tuple) or len(value) != 2:
                raise InputError("{label:text} ({name}) needs a lowest and a highest value.", **about)
            low, high = (self._number(about, end) for end in value)
            if low > high:
                raise InputError(
                    "{label:text} ({name}) has an inverted range: its lowest value, {low:num}, is above {high:num}.",
                    **about,
                    low=low,
                    high=high,
                )
            return low, high
        if self.kind == "choice":
            found = [choice for choice in self.choices if choice == value and not isinstance(value, bool)]
            if not found:
                raise InputError(
                    "{label:text} ({name}) must be one of {choices}, not “{value}”.",
                    **about,
                    choices=", ".join(map(str, self.choices)),
                    value=_shown(value),
                )
            return found[0]
        if self.kind == "switch" and not isinstance(value, bool):
            raise InputError(
                "{label:text} ({name}) must be true or false, not “{value}”.", **about, value=_shown(value)
            )
        if self.kind == "text":
            _check_text(value, about)
        return value if self.kind in ("switch", "text") else self._number(about, value)

    def _number(self, about: dict[str, str], value: Any) -> float:
        about = about | {"value": _shown(value)}
        if isinstance(value, bool) or not isinstance(value, Real):
            raise InputError("{label:text} ({name}) must be a number, not “{value}”.", **about)
        if not isinstance(value, Integral) and not math.isfinite(value):
            raise InputError("{label:text} ({name}) must be a finite number, not {value}.", **about)
        amount: Any = value
        if not self.low <= amount <= self.high:
            if self.kind == "share":
                raise InputError(
                    "{label:text} ({name}) must be a fraction from {low:num} to {high:num}, where 1 is 100%, "
                    "not {value}.",
                    **about,
                    low=self.low,
                    high=self.high,
                )
            message = N_("{label:text} ({name}) must be from {low:num} to {high:num}, not {value}.")
            if self.kind in ("year", "time"):
                message = N_("{label:text} ({name}) must be from {low} to {high}, not {value}.")
            raise InputError(message, **about, low=self.low, high=self.high)
        if self.kind not in ("whole", "year"):
            return float(amount) + 0.0
        if amount != int(amount):
            raise InputError("{label:text} ({name}) must be a whole number, not {value}.", **about)
        return int(amount)


def _check_text(value: Any, about: dict[str, str]) -> None:
    """Spaces of any width are allowed, and so are the invisible joiners that some scripts need."""
    if not isinstance(value, str) or not 0 < len(value.strip()) <= 60 or len(value.splitlines()) > 1:
        raise InputError("{label:text} ({name}) must be one line of 1 to 60 characters.", **about)
    for letter in value:
        if not (letter.isprintable() or unicodedata.category(letter) == "Zs" or letter in _INVISIBLE):
            raise InputError(
                "{label:text} ({name}) holds a character that cannot be printed, U+{code}.",
                **about,
                code=f"{ord(letter):04X}",
            )
    if not value.strip(_INVISIBLE + " ").strip():
        raise InputError("{label:text} ({name}) must be one line of 1 to 60 characters.", **about)


def _shown(value: Any) -> str:
    return str(value)[:40]


def steps(low: float, high: float, step: float) -> tuple[float, ...]:
    """Evenly spaced slider stops."""
    return tuple(round(low + index * step, 6) for index in range(round((high - low) / step) + 1))


PERCENTS = steps(0, 1, 0.01)


def first_cause(error: ValidationError) -> InputError:
    """One of our messages from pydantic's list of faults."""
    fault = error.errors()[0]
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return cause
    name = ".".join(str(part + 1 if isinstance(part, int) else part) for part in fault["loc"])
    if fault["type"] == "extra_forbidden":
        return InputError("“{name}” does not belong here.", name=name)
    return InputError("“{name}” is missing or has the wrong form.", name=name)


class Settings(BaseModel):
    """Frozen values, each annotated with its ``Control``. Bad values raise ``InputError``."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)
    named_by: ClassVar[tuple[str, ...] | None] = None
    """For a part of a scenario: the settings that say which part it is. With None, it is never taken apart."""

    def __init__(self, /, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as error:
            raise first_cause(error) from None

    @classmethod
    @cache
    def controls(cls) -> dict[str, Control]:
        fields = cls.model_fields.items()
        return {name: item for name, info in fields for item in info.metadata if isinstance(item, Control)}

    @model_validator(mode="before")
    @classmethod
    def _each_setting(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        controls = cls.controls()
        for name in values.keys() - controls.keys():
            raise InputError(
                "There is no setting called “{name}”. The settings are {known}.",
                name=_shown(name),
                known=", ".join(controls),
            )
        return {name: controls[name].checked(name, value) for name, value in values.items()}

    def usual(self, name: str) -> Any:
        """What a setting would be if it were left out."""
        return type(self).model_fields[name].default

    def but(self, **changes: Any) -> Self:
        """A checked copy with some settings changed."""
        return type(self)(**(dict(self) | changes))

    @classmethod
    def control_at(cls, path: str) -> Control:
        """For a path such as ``changes.1.lose``. One end of a range is a number."""
        kind: type[Settings] | None = cls
        control = None
        for step in path.split("."):
            if control and step.isdecimal() and control.kind in ("range", "nested"):
                control = replace(control, kind="number") if control.kind == "range" else control
                continue
            if kind is None or step not in kind.controls():
                raise paths.unknown(path, kind.controls() if kind else ())
            control = kind.controls()[step]
            held = get_args(kind.model_fields[step].annotation)
            kind = next((each for each in held if isinstance(each, type) and issubclass(each, Settings)), None)
        assert control
        return control

    def value_at(self, path: str) -> Any:
        self.control_at(path)
        return paths.found(self, path)

    def at(self, path: str, value: Any) -> Self:
        """As ``but``, for a setting at any depth. One number for a range fixes it."""
        return self.at_each({path: value})

    def at_each(self, values: Mapping[str, Any]) -> Self:
        """As ``at``, for several settings that may be possible only together."""
        changes: dict[str, Any] = {}
        for path in sorted(values, key=lambda path: path.count(".")):
            name, *steps = path.split(".")
            value = plain(values[path])
            if self.control_at(path).kind == "range" and not isinstance(value, list | tuple):
                value = value, value
            changes[name] = paths.replaced(changes.get(name, getattr(self, name)), steps, value, path)
        return self.but(**changes) if changes else self

    def diff(self, other: Self) -> dict[str, tuple[Any, Any]]:
        """By path, the two values of each setting that differs. Two countries' usual prices follow from the
        countries, and so are left out."""
        if type(other) is not type(self):
            raise InputError("Only scenarios of one kind can be compared.")
        found = {}
        for name, value in self:
            if (value, getattr(other, name)) != (self.usual(name), other.usual(name)):
                for path in paths.differing(name, value, getattr(other, name)):
                    found[path] = self.value_at(path), other.value_at(path)
        return found


class Scenario(Settings):
    """Everything that one analysis needs: its page's controls, its link, its flags and its cache key."""

    analysis: ClassVar[str]
    """The subcommand and the page's address."""
    title: ClassVar[str]

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Settings from a file of some format version, as today's version would hold them."""
        return values

    @classmethod
    def by_group(cls, values: Mapping[str, Any]) -> bool:
        """Whether, with these settings, its country is one of the groups that the couple studies fitted."""
        return False

    @classmethod
    def takes_country(cls, values: Mapping[str, Any]) -> bool:
        """Whether, with these settings, its answer is for a chosen country."""
        return "country" in cls.controls()

    def in_country(self, name: str) -> Self:
        """The same question for another country, or for the group in which that one was fitted."""
        if not self.takes_country(dict(self)):
            return self
        return self.at("country", group_of(canonical(name)) if self.by_group(dict(self)) else name)

    @property
    def unused(self) -> tuple[str, ...]:
        """The settings whose place another one has taken."""
        return ()

    @property
    def private(self) -> bool:
        """Whether it rests on a user's own survey or estimates, and so must stay out of shared caches and links."""
        return False
