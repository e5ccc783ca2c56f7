"""The base of every scenario, and the description of one of its settings."""

import math
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from numbers import Integral, Real
from typing import Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from couplesim.language.i18n import N_
from couplesim.language.messages import InputError

Kind = Literal["number", "share", "whole", "year", "time", "range", "switch", "choice", "text", "nested"]
_INVISIBLE = "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"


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

    def checked(self, name: str, value: Any) -> Any:
        """The value in its plain form, or an error that names the cause."""
        about = {"label": self.label, "name": name}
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

    @property
    def private(self) -> bool:
        """Whether it rests on a user's own survey or estimates, and so must stay out of shared caches and links."""
        return False
