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
    keys: Mapping[str, tuple[str, ...]]
    """Every quantity that it gives, with the columns that tell its rows apart."""
    headlines: tuple[str, ...] = ()
    """Its main quantities: what its command prints."""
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
    charted_with: Mapping[str, Any] = field(default_factory=dict)
    """What its charts are run with, where a setting would narrow the rows that they need."""
    drawn_by: tuple[str, ...] | None = None
    """The settings that choose its random draws. Scenarios that agree in these share their draws."""
    in_sight: tuple[str, ...] = ()
    """The settings that choose what the page shows. They are not listed as changes, and kept scenarios follow them."""
    shared: tuple[str, ...] = ()
    """The settings that follow a visitor between the pages that name them here."""
    lasting: tuple[str, ...] = ()
    """The settings that take work to build. They are kept with a visitor's own figures."""
    of_one_country: tuple[str, ...] = ()
    """The settings that are emptied when the country changes."""
    compares: bool = True
    """Whether its page keeps scenarios to compare, and asks what would change its answer."""
    briefed: bool = True
    is_invented: bool = False
    """Whether its population is no country's. Nobody would sign a memo on it."""
    across_countries: bool = False
    """Whether its answer is about all countries at once, whichever one is chosen."""
    brief_for_funding: bool = False
    """Whether its page puts forward the formats that a request for money needs."""
    about_couples: bool = True
    """Whether it rests on the couple surveys, whose age its page then gives."""
    asks_on_a_phone: bool = False
    """Whether its page's question is shown on a narrow screen too."""

    def first_view(self) -> Scenario:
        """What its page shows to a new visitor."""
        return self.kind(**self.opens_with)


def keyed(quantities: Mapping[tuple[str, ...], str]) -> dict[str, tuple[str, ...]]:
    """For ``Entry.keys``, from the names of the quantities that have each set of keys."""
    return {name: keys for keys, names in quantities.items() for name in names.split()}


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
    """The ``analysis``, ``view``, ``answers``, ``inquiry`` or ``labels`` of a scenario's page."""
    kind = scenario if isinstance(scenario, type) else type(scenario)
    declared = next(base for base in kind.__mro__ if "analysis" in vars(base))
    return part_of(declared.__module__.split(".")[1], part, kind.analysis)


def entry_of(scenario: Scenario | type[Scenario]) -> Entry:
    entries = part_for(scenario, "pages").SUBJECT.pages
    return next(entry for entry in entries if entry.kind.analysis == scenario.analysis)


def as_computed(scenario: Scenario) -> Scenario:
    """With what is only shown as in the page's first view, so that one stored result serves them all."""
    entry = entry_of(scenario)
    first = {name: entry.opens_with.get(name, scenario.usual(name)) for name in entry.only_shown}
    return scenario.at_each({name: value for name, value in first.items() if value != getattr(scenario, name)})
