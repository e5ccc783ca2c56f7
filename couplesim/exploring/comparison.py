"""Several scenarios of one kind, with their differences."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from couplesim.core.results import DRAWS, Result, Row
from couplesim.core.running import run
from couplesim.core.scenarios import Control, Scenario
from couplesim.core.subjects import entry_of
from couplesim.core.summaries import bands, draws_in, in_rank_order
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError, Note
from couplesim.runtime.threads import Progress, silent

MOST_KEPT = 4
NAME = Control(N_("Name of the scenario"), N_("What charts and tables will call it."), "text")


def share_draws(first: Scenario, second: Scenario) -> bool:
    chosen_by = entry_of(first).drawn_by
    return chosen_by is not None and all(getattr(first, name) == getattr(second, name) for name in chosen_by)


def difference(item: Row, against: Row) -> Row | None:
    """One row less another, for scenarios that share their draws. Its interval is of the differences draw by draw.

    A row with no interval is the same in every draw. There is no answer for one whose draws were not kept.
    """
    value = item["value"] - against["value"]
    if any("lower" in each and DRAWS not in each for each in (item, against)):
        return None
    if DRAWS not in item and DRAWS not in against:
        return {"quantity": item["quantity"], "value": value}
    own, other = (draws_in(each) if DRAWS in each else each["value"] for each in (item, against))
    return bands(item["quantity"], in_rank_order(np.subtract(own, other)), np.array(value))[0]


def partners(scenarios: Mapping[str, Scenario]) -> dict[str, str]:
    """For each scenario that has one, the first before it that shares its draws."""
    names = list(scenarios)
    found: dict[str, str] = {}
    for place, name in enumerate(names):
        for earlier in names[:place]:
            if share_draws(scenarios[name], scenarios[earlier]):
                found.setdefault(name, earlier)
    return found


class Differences(Result):
    """Rows in the units of its scenario's, which tell no story of their own."""


@dataclass(frozen=True, repr=False)
class Comparison(Result):
    """Every scenario's rows, each with the key ``scenario``. Its own ``scenario`` is the first."""

    results: Mapping[str, Result] = field(default_factory=dict, compare=False, repr=False)

    def keys_of(self, item: Row) -> dict[str, str]:
        return {"scenario": item["scenario"]} | super().keys_of(item)

    @cached_property
    def differences(self) -> Differences:
        """The main figures of each ``scenario``, less those of the one that it is set ``against``.

        Only scenarios that share their draws have any.
        """
        scenarios = {name: result.scenario for name, result in self.results.items() if result.scenario}
        rows = []
        for name, against in partners(scenarios).items():
            own, other = self.results[name], self.results[against]
            for item in own.select(*entry_of(scenarios[name]).headlines):
                keys = own.keys_of(item)
                for twin in other.select(item["quantity"], **keys):
                    if found := difference(own.with_draws(item), other.with_draws(twin)):
                        rows.append({"scenario": name, "against": against, **keys} | found)
        return Differences(Result.of(rows).rows, scenario=self.scenario)


def require_one_kind(scenarios: Mapping[str, Scenario]) -> None:
    (first_name, first), *others = scenarios.items()
    for name, scenario in others:
        if scenario.analysis != first.analysis:
            raise InputError(
                "Only scenarios of one kind can be compared. “{first}” is for “{kind}”, and “{second}” for “{other}”.",
                first=first_name,
                kind=first.analysis,
                second=name,
                other=scenario.analysis,
            )


def joined(results: Mapping[str, Result]) -> Comparison:
    rows = [{"scenario": name} | item for name, result in results.items() for item in result.rows]
    notes = [
        Note("“{name}”: {note}", name=name, note=str(note)) for name, result in results.items() for note in result.notes
    ]
    return Comparison(rows, notes, next(iter(results.values())).scenario, results=results)


def require_count(count: int) -> None:
    if not 2 <= count <= MOST_KEPT:
        raise InputError("A comparison takes two to four scenarios, and not {count:int}.", count=count)


def compare(scenarios: Mapping[str, Scenario], progress: Progress = silent) -> Comparison:
    """Two to four scenarios of one kind, by name."""
    if not isinstance(scenarios, Mapping) or not all(isinstance(each, Scenario) for each in scenarios.values()):
        raise InputError("Give the scenarios to compare as a dictionary, with a name for each.")
    require_count(len(scenarios))
    require_one_kind(scenarios)
    return joined({NAME.checked("name", name): run(scenario, progress) for name, scenario in scenarios.items()})
