"""What an analysis returns: tidy rows, and notes for the reader."""

import difflib
import json
import math
import warnings
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pydantic_core import from_json

from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import entry_of, part_of
from couplesim.language.messages import Note

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]
"""``quantity``, its key columns and ``value``; and ``lower`` and ``upper`` where there is a 95% interval."""
VALUES = ("value", "lower", "upper")
DRAWS = "draws"
"""The column in which an analysis may hand over a row's draws. ``Result.of`` takes it out of the rows."""


def row(quantity: str, value: float, **keys: Any) -> Row:
    return {"quantity": quantity, **keys, "value": value}


def without(item: Row, *columns: str) -> Row:
    return {name: value for name, value in item.items() if name not in columns}


def not_given(quantity: str, known: Iterable[str]) -> Note:
    if close := difflib.get_close_matches(quantity, list(known), 1, 0):
        return Note(
            "“{name}” is not a quantity of this analysis. The closest name is “{close}”.", name=quantity, close=close[0]
        )
    return Note("“{name}” is not a quantity of this analysis.", name=quantity)


def negated(item: Row) -> Row:
    return item | {"value": -item["value"], "lower": -item["upper"], "upper": -item["lower"]}


@dataclass(frozen=True, repr=False)
class Result:
    """Shares are fractions and rates are per year. What is undefined, such as a share of nothing, has no row."""

    rows: list[Row]
    notes: list[Note] = field(default_factory=list)
    scenario: Scenario | None = field(default=None, compare=False, repr=False)
    """The one that it answers."""
    drawn: list[Row] = field(default_factory=list, compare=False, repr=False)
    """The rows that a comparison may subtract, again, each with its ``DRAWS``."""

    @classmethod
    def of(cls, rows: Iterable[Row], notes: Iterable[Note] = (), drawn: Iterable[Row] = ()) -> "Result":
        """``drawn`` is for rows that are taken from another result."""
        defined = [item for item in rows if math.isfinite(item["value"])]
        plain = [without(item, DRAWS) if DRAWS in item else item for item in defined]
        return cls(plain, list(notes), drawn=[*drawn, *(item for item in defined if DRAWS in item)])

    def with_draws(self, item: Row) -> Row:
        """One of its rows, with its ``DRAWS`` if they were kept."""
        return next((each for each in self.drawn if item.items() <= each.items()), item)

    def keys_of(self, item: Row) -> dict[str, Any]:
        """What tells a row from its quantity's other rows. The year of a peak, say, is no key."""
        assert self.scenario
        return {key: item[key] for key in entry_of(self.scenario).keys[item["quantity"]] if key in item}

    @cached_property
    def _by_quantity(self) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {}
        for item in self.rows:
            found.setdefault(item["quantity"], []).append(item)
        return found

    def select(self, *quantities: str, **keys: Any) -> list[Row]:
        """The rows of these quantities whose key columns have these values."""
        rows = (item for quantity in quantities for item in self._by_quantity.get(quantity, ()))
        return [item for item in rows if keys.items() <= item.items()]

    def one(self, quantity: str, **keys: Any) -> Row:
        """The only such row. Raises LookupError if there is not exactly one."""
        rows = self.select(quantity, **keys)
        if len(rows) != 1:
            raise LookupError(f"{len(rows)} rows of {quantity} match {keys}")
        return rows[0]

    def value(self, quantity: str, **keys: Any) -> float:
        return self.one(quantity, **keys)["value"]

    def table(self, *quantities: str) -> "pd.DataFrame":
        """These quantities, or all, as a data frame with units. A name that its analysis never gives warns."""
        known = {*self._by_quantity, *(entry_of(self.scenario).keys if self.scenario else ())}
        for quantity in quantities:
            if quantity not in known:
                warnings.warn(str(not_given(quantity, known)), stacklevel=2)
        return self._shown.with_units(self.select(*quantities) if quantities else self.rows)

    @property
    def _shown(self) -> Any:
        """Loaded by name, as a subject's parts are: a stored result needs no charts."""
        return part_of("notebook", "showing", "").Shown(self)

    @property
    def sentence(self) -> str:
        """The answer, as its page says it."""
        return self._shown.sentence

    @property
    def figures(self) -> Mapping[str, Any]:
        """Its page's charts as Altair's, by key. The first is the main one."""
        return self._shown.charts

    def frame(self, figure: str) -> "pd.DataFrame":
        """The rows behind one of its figures, with units."""
        return self._shown.frame(figure)

    def __repr__(self) -> str:
        about = f" of {self.scenario.analysis}" if self.scenario else ""
        return f"<{type(self).__name__}{about}: {len(self.rows):,} rows, {len(self._by_quantity)} quantities>"

    def __str__(self) -> str:
        return self.sentence or repr(self)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, str]:
        return self._shown.in_a_cell()

    def pack(self, tightly: bool = False) -> bytes:
        notes = [[note.message, note.values] for note in self.notes]
        text = json.dumps([self.rows, notes, self.drawn], allow_nan=False, separators=(",", ":"))
        return zlib.compress(text.encode(), 9 if tightly else 1)

    @classmethod
    def unpack(cls, packed: bytes) -> "Result":
        rows, notes, *drawn = from_json(zlib.decompress(packed))  # thrice as fast as json.loads; every rerun needs it
        return cls(rows, [Note(message, **values) for message, values in notes], drawn=drawn[0] if drawn else [])
