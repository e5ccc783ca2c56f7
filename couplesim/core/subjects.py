"""How a subject declares its pages, and how its parts are found by their file names."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

from couplesim.core.scenarios import Scenario
from couplesim.language.i18n import N_

GROUPS = {
    "understand": N_("Understand"),
    "decide": N_("Decide"),
    "own": N_("Your own data"),
    "teach": N_("Teach"),
    "check": N_("Check"),
}


@dataclass(frozen=True)
class Entry:
    """One page, which is also one command."""

    kind: type[Scenario]
    place: int
    """In the menu."""
    headlines: tuple[str, ...] = ()
    """Its main quantities: what its command prints, and what a pinned result is compared on."""
    opens_with: Mapping[str, Any] = field(default_factory=dict)
    """Where the page's first view differs from the command's defaults."""
    group: str = "understand"
    """Its heading in the menu, of ``GROUPS``."""
    ready_made: tuple[Mapping[str, Any], ...] = ()
    """Changes to the first view that are one tap away, and slow to work out. Their results ship precomputed too."""
    only_shown: tuple[str, ...] = ()
    """The settings that change how a result is told, and none of its rows."""
    spelt_out_with: Mapping[str, Any] = field(default_factory=dict)
    """What an address takes that spells out any setting but the country, where that once was the first view's."""


@dataclass(frozen=True)
class Subject:
    pages: tuple[Entry, ...]
    precomputes: bool = False


def part_of(subject: str, part: str, member: str) -> ModuleType:
    """A subject's ``analysis.py``, say, or the member of its ``analysis/`` where that is a folder.

    Parts load only when they are needed, so that a stored result needs no compiler and ``--help`` no charts.
    """
    module = importlib.import_module(f"couplesim.{subject}.{part}")
    return importlib.import_module(f"{module.__name__}.{member}") if hasattr(module, "__path__") else module


def part_for(scenario: Scenario | type[Scenario], part: str) -> ModuleType:
    """The ``analysis``, ``view`` or ``labels`` of a scenario's page."""
    kind = scenario if isinstance(scenario, type) else type(scenario)
    declared = next(base for base in kind.__mro__ if "analysis" in vars(base))
    return part_of(declared.__module__.split(".")[1], part, kind.analysis)
