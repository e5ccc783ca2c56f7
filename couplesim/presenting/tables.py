"""Rows as a table that a person can read."""

from dataclasses import dataclass

from couplesim.core.results import VALUES, Row
from couplesim.language.i18n import _
from couplesim.presenting.vocabulary import Vocabulary, amount

_AMOUNTS = ("smooth", "rough", "published", "difference")
"""Key columns that are in the unit of the row's quantity."""


@dataclass(frozen=True)
class Table:
    headings: list[str]
    cells: list[list[str]]
    numbers: int
    """How many of the last columns hold numbers."""
    scrolls: bool = False
    """Whether a page keeps it to a box of fixed height."""


def key_columns(rows: list[Row]) -> list[str]:
    names = [name for name in dict.fromkeys(name for item in rows for name in item) if name not in VALUES]
    return sorted(names, key=lambda name: (name != "quantity", name in _AMOUNTS))


def value_heading(words: Vocabulary, quantity: str) -> str:
    found = words.quantities[quantity]
    return (
        _(found.label)
        if found.unit in ("fraction", "no unit", "couples", "people", "year", "years", "US dollars")
        else f"{_(found.label)} ({_(found.unit)})"
    )


def readable(words: Vocabulary, rows: list[Row]) -> Table:
    """One line a row. Where all rows are of one quantity, it heads the values. Harm is in words."""
    words, single = words.facing(rows), len({item["quantity"] for item in rows}) == 1
    keys, banded = key_columns(rows)[int(single) :], any("lower" in item for item in rows)
    headings = [_(words.columns[key]) for key in keys] + [
        value_heading(words, rows[0]["quantity"]) if single else _("Value")
    ]

    def cell(item: Row, key: str) -> str:
        if key in _AMOUNTS and key in item:
            style = words.quantities[item["quantity"]].style
            return amount(item[key], "points" if style == "pct" and key == "difference" else style)
        return (
            value_heading(words, item[key])
            if key == "quantity"
            else words.key_text(key, item[key])
            if key in item
            else ""
        )

    cells = [
        [cell(item, key) for key in keys] + [words.amount(item)] + [words.interval(item)] * banded for item in rows
    ]
    ranges = dict.fromkeys(_(words.quantities[item["quantity"]].interval) for item in rows if "lower" in item)
    if banded:
        headings.append(" / ".join(ranges))
    return Table(headings, cells, 1 + banded, scrolls=len(cells) > 5)


def side_by_side(
    words: Vocabulary, rows: list[Row], down: str | None, across: str | None = None, total: bool = False
) -> Table:
    """One line for each value of a key, and one column for each value of another. None stands for the quantity."""
    words = words.facing(rows)

    def name(item: Row, key: str | None) -> str:
        return value_heading(words, item["quantity"]) if key is None else words.key_text(key, item[key])

    cells = {(name(item, down), name(item, across)): item for item in rows}
    lines, columns = (list(dict.fromkeys(names)) for names in zip(*cells))
    if total:
        for line in lines:
            cells[line, _("Total")] = rows[0] | {
                "value": sum(cells[line, c]["value"] for c in columns if (line, c) in cells)
            }
        columns.append(_("Total"))
    body = [[line, *(words.estimate(cells[line, c]) if (line, c) in cells else "–" for c in columns)] for line in lines]
    return Table([_(words.columns[down or "quantity"]), *columns], body, len(columns), scrolls=len(body) > 8)


def listed(words: Vocabulary, rows: list[Row]) -> Table:
    """Two columns, for rows whose keys differ: all that names a row, and its value."""
    full = readable(words, rows)
    lines = [[" · ".join(filter(None, cells[: -full.numbers])), *cells[-full.numbers :]] for cells in full.cells]
    return Table([full.headings[0], *full.headings[-full.numbers :]], lines, full.numbers)
