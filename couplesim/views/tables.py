"""Rows as a table that a person can read."""

from dataclasses import dataclass

from couplesim.i18n import _
from couplesim.results import VALUES, Row
from couplesim.views.vocabulary import COLUMNS, QUANTITIES, amount, interval, key_text

HEADLINES = {
    "overview": ("route_share", "observed_sdp"),
    "routes": ("coefficient", "observed_share", "index_share"),
    "art": ("study_coverage", "study_incidence", "incidence", "averted_share", "incidence_share", "averted_per_100000"),
    "dynamics": (
        "run_r0",
        *("prevalence", "singles_share", "within_share", "within_share_in_couples", "within_share_in_discordant"),
        *("r0", "growing_share", "prevalence_elasticity", "prevalence_sensitivity", "discordance_elasticity"),
    ),
    "sdp": ("sdp", "infected_couples"),
    "plan": (
        *("total_infections", "infections_averted", "averted_share", "deaths_averted", "extra_cost"),
        *("cost_per_infection_averted", "chance_first", "mix_coverage", "mix_averted", "mix_cost", "mix_cut"),
    ),
    "validate": ("mean_difference", "largest_difference"),
    "drivers": ("r_squared", "delta_aicc"),
    "discordant": ("identifiable_share", "mean_identifiable_share"),
    "fit": (
        *("log_likelihood", "fit_p_value", "couples", "excluded_couples", "coefficient", "observed_share"),
        *("index_share", "sensitivity_share"),
    ),
}
"""Each analysis's main quantities: what its command prints, and what a pinned result is compared on."""


_AMOUNTS = ("published", "difference", "pinned", "gain")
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
    return sorted(names, key=lambda name: (name != "quantity", name in (*_AMOUNTS, "relative")))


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
        if key in _AMOUNTS and key in item:
            style = QUANTITIES[item["quantity"]].style
            return amount(item[key], "points" if style == "pct" and key in ("difference", "gain") else style)
        return value_heading(item[key]) if key == "quantity" else key_text(key, item[key]) if key in item else ""

    cells = [
        [cell(item, key) for key in keys]
        + [amount(item["value"], QUANTITIES[item["quantity"]].style)]
        + [interval(item)] * banded
        for item in rows
    ]
    return Table(headings + [_("95% interval")] * banded, cells, 1 + banded, scrolls=len(cells) > 8)


def side_by_side(rows: list[Row], key: str) -> Table:
    """One line for each value of a key, and one column for each quantity."""
    cells = {(item[key], item["quantity"]): amount(item["value"], QUANTITIES[item["quantity"]].style) for item in rows}
    names, quantities = (list(dict.fromkeys(column)) for column in zip(*cells))
    lines = [[key_text(key, name), *(cells[name, quantity] for quantity in quantities)] for name in names]
    return Table([_(COLUMNS[key]), *map(value_heading, quantities)], lines, len(quantities))


def listed(rows: list[Row]) -> Table:
    """Two columns, for rows whose keys differ: all that names a row, and its value."""
    full = readable(rows)
    lines = [[" · ".join(filter(None, cells[: -full.numbers])), *cells[-full.numbers :]] for cells in full.cells]
    return Table([full.headings[0], *full.headings[-full.numbers :]], lines, full.numbers)
