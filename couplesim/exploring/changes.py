"""How a scenario differs from the one that its page opens with."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from couplesim.core import paths
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import entry_of
from couplesim.language.i18n import _
from couplesim.presenting.answers import answers_for
from couplesim.presenting.settings import in_words, label_of

NAME_THE_PLACE = ("country", "countries", "calibration", "fit")


class Changed(NamedTuple):
    path: str
    default: Any
    label: str
    value: str

    def __str__(self) -> str:
        return _("{label}: {value}", label=self.label, value=self.value)


def defaults(scenario: Scenario) -> dict[str, Any]:
    """Its page's first settings, with its own country's prices."""
    opens_with = entry_of(scenario).opens_with
    return {name: opens_with.get(name, scenario.usual(name)) for name in scenario.controls()}


def _paths(scenario: Scenario, name: str, default: Any) -> list[str]:
    """A setting with words of its own, and only one part, is said as a whole."""
    value = getattr(scenario, name)
    if name in answers_for(scenario).worded and isinstance(value, tuple) and len(value) == 1 and value != default:
        return [name]
    return list(paths.differing(name, value, default))


def changes(scenario: Scenario, instead: Mapping[str, Any] | None = None) -> list[Changed]:
    """Every setting in use but the country. ``instead`` has other defaults, for a section of a page."""
    usual, found = defaults(scenario) | dict(instead or {}), []
    not_listed = ("country", *scenario.unused, *entry_of(scenario).in_sight)
    for name in scenario.controls():
        if name not in not_listed:
            for path in _paths(scenario, name, usual[name]):
                default = paths.found(usual, path)
                found.append(Changed(path, default, label_of(scenario, path), in_words(scenario, path, [default])))
    return found
