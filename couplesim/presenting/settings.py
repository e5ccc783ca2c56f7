"""A scenario's settings in words."""

from collections.abc import Sequence
from typing import Any

from couplesim.core.scenarios import Control, Scenario, Settings
from couplesim.language.i18n import _, listing, number, percent, when
from couplesim.presenting.answers import answers_for
from couplesim.presenting.vocabulary import Vocabulary, words_for


def shown(control: Control, value: Any) -> str:
    if value is None:
        return _(control.unset) if control.unset else _("No")
    if control.kind == "choice":
        return _(control.choices[value])
    if control.kind == "switch":
        return _("Yes") if value else _("No")
    if control.kind == "range":
        return _("{lower} to {upper}", lower=number(value[0], 4), upper=number(value[1], 4))
    if control.kind == "time":
        return _("Never") if control.endless and value >= control.high else when(value)
    if control.kind == "year":
        return f"{value:g}"
    return percent(value, 6) if control.kind == "share" else number(value, 6)


def _value(words: Vocabulary, name: str, control: Control, value: Any) -> str:
    if isinstance(value, Settings):
        return "(" + "; ".join(f"{label}: {text}" for label, text in _pairs(words, value)) + ")"
    if value is None or control.kind not in ("nested", "text"):
        return shown(control, value)
    if control.kind == "text":
        return _(value) if name == "country" else words.namers.get("strategy", str)(value)
    if name in ("fit", "calibration"):
        return value.settings.name if name == "fit" else value.origin
    if name == "countries":
        return "; ".join(map(_, value))
    if all(isinstance(part, Settings) for part in value):
        return " ".join(_value(words, name, control, part) for part in value) or _("No")
    return "; ".join(_(control.choices.get(part, part)) if isinstance(part, str) else number(part, 6) for part in value)


def _pairs(words: Vocabulary, settings: Settings) -> list[tuple[str, str]]:
    return [
        (_(control.label), _value(words, name, control, getattr(settings, name)))
        for name, control in settings.controls().items()
    ]


def in_words(scenario: Scenario, path: str, against: Sequence[Any] = ()) -> str:
    """One setting's value. What it has in common with the values that it is set ``against`` may be said briefly."""
    value, control = scenario.value_at(path), scenario.control_at(path)
    if not value and control.kind == "nested":
        return _(control.unset) if control.unset else _("none")
    if worded := answers_for(scenario).worded.get(path):
        return worded(scenario, against)
    return _value(words_for(scenario), path.rpartition(".")[2], control, value)


def _part_name(scenario: Scenario, path: str) -> str:
    part = scenario.value_at(path)
    names = [name for name in part.named_by if getattr(part, name)]
    if not names:
        return _(scenario.control_at(path).label)
    return ", ".join(in_words(scenario, f"{path}.{name}") for name in names)


def label_of(scenario: Scenario, path: str) -> str:
    """A nested setting is named with its part, such as its lever."""
    steps = path.split(".")
    holders = (".".join(steps[:count]) for count in range(1, len(steps)))
    parts = [_part_name(scenario, each) for each in holders if isinstance(scenario.value_at(each), Settings)]
    return " · ".join(dict.fromkeys([*parts, _(scenario.control_at(path).label)]))


def described(scenario: Scenario) -> list[tuple[str, str]]:
    """The label and the value of each setting that it uses."""
    pairs = zip(scenario.controls(), _pairs(words_for(scenario), scenario))
    return [pair for name, pair in pairs if name not in scenario.unused]


def place_of(scenario: Scenario) -> str:
    """Nothing, for a page that is about no place."""
    if fit := getattr(scenario, "fit", None):
        return fit.settings.name
    if own := getattr(scenario, "calibration", None):
        return own.name
    if hasattr(scenario, "countries"):
        return listing(list(map(_, scenario.countries))) or _("Sub-Saharan Africa")
    country = getattr(scenario, "country", None)
    return getattr(scenario, "survey_name", "") or (_(country) if country else "")
