"""A scenario's settings in words."""

from typing import Any

from couplesim.i18n import _, number, percent
from couplesim.scenarios.base import Control, Scenario, Settings
from couplesim.views.vocabulary import key_text


def shown(control: Control, value: Any) -> str:
    if value is None:
        return _(control.unset) if control.unset else _("No")
    if control.kind == "choice":
        return _(control.choices[value])
    if control.kind == "switch":
        return _("Yes") if value else _("No")
    if control.kind == "range":
        return _("{lower} to {upper}", lower=number(value[0], 4), upper=number(value[1], 4))
    if control.kind in ("year", "time"):
        return f"{value:g}"
    return percent(value, 6) if control.kind == "share" else number(value, 6)


def _value(name: str, control: Control, value: Any) -> str:
    if isinstance(value, Settings):
        return "(" + "; ".join(f"{label}: {text}" for label, text in _pairs(value)) + ")"
    if value is None or control.kind not in ("nested", "text"):
        return shown(control, value)
    if control.kind == "text":
        return key_text("country" if name == "country" else "strategy", value)
    return value.settings.name if name == "fit" else " ".join(_value(name, control, part) for part in value) or _("No")


def _pairs(settings: Settings) -> list[tuple[str, str]]:
    return [
        (_(control.label), _value(name, control, getattr(settings, name)))
        for name, control in settings.controls().items()
    ]


def described(scenario: Scenario) -> list[tuple[str, str]]:
    """Each setting's label and value. A user's own fit takes the place of the country and the study."""
    unused = ("country", "study", "acute") if scenario.private else ("fit",)
    return [pair for name, pair in zip(scenario.controls(), _pairs(scenario)) if name not in unused]
