"""Rows as a table that a person can read."""

from dataclasses import dataclass

from couplesim.i18n import _
from couplesim.results import VALUES, Row
from couplesim.views.vocabulary import COLUMNS, QUANTITIES, amount, interval, key_text


@dataclass(frozen=True)
class Table:
    headings: list[str]
    cells: list[list[str]]
    numbers: int
    """How many of the last columns hold numbers."""


def key_columns(rows: list[Row]) -> list[str]:
    names = [name for name in dict.fromkeys(name for item in rows for name in item) if name not in VALUES]
    return sorted(names, key=lambda name: (name != "quantity", name in ("published", "difference")))


def value_heading(quantity: str) -> str:
    found = QUANTITIES[quantity]
    return (
        _(found.label)
        if found.unit in ("fraction", "no unit", "couples", "people", "year", "US dollars")
        else f"{_(found.label)} ({_(found.unit)})"
    )


def readable(rows: list[Row]) -> Table:
    """One line a row. Where all rows are of one quantity, it heads the column of values."""
    single = len({item["quantity"] for item in rows}) == 1
    keys, banded = key_columns(rows)[int(single) :], any("lower" in item for item in rows)
    headings = [_(COLUMNS[key]) for key in keys] + [value_heading(rows[0]["quantity"]) if single else _("Value")]

    def cell(item: Row, key: str) -> str:
        if key in ("published", "difference") and key in item:
            return amount(item[key], QUANTITIES[item["quantity"]].style)
        return value_heading(item[key]) if key == "quantity" else key_text(key, item[key]) if key in item else ""

    cells = [
        [cell(item, key) for key in keys]
        + [amount(item["value"], QUANTITIES[item["quantity"]].style)]
        + [interval(item)] * banded
        for item in rows
    ]
    return Table(headings + [_("95% interval")] * banded, cells, 1 + banded)
