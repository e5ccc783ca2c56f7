"""The papers' tables and the reference results that ship with the package."""

import csv
from functools import cache

from couplesim.core.countries import canonical
from couplesim.runtime.paths import PUBLISHED


@cache
def table(name: str) -> tuple[dict[str, str], ...]:
    """The rows of one file in ``published/``, with countries under today's names."""
    with (PUBLISHED / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        rows = tuple(csv.DictReader(file))
    for row in rows:
        if "country" in row:
            # Chemaitelly's "Congo" is the DRC.
            is_drc = name.startswith("chemaitelly") and row["country"] == "Congo"
            row["country"] = "DR Congo" if is_drc else canonical(row["country"])
    return rows


@cache
def country_ranges() -> dict[str, dict[str, tuple[float, float]]]:
    """Chemaitelly's Table S2: each country's lowest and highest value of each input."""
    found: dict[str, dict[str, tuple[float, float]]] = {}
    for row in table("chemaitelly-2013-ranges"):
        found.setdefault(row["country"], {})[row["parameter"]] = float(row["low"]), float(row["high"])
    return found


def chemaitelly_years() -> dict[str, int]:
    """The year in which each country's survey in that study began."""
    return {row["country"]: int(row["year"]) for row in table("chemaitelly-2013-surveys")}


CHAMPREDON_SHARES = {"singles_share": (0.62, 0.26, 0.88), "within_share": (0.33, 0.10, 0.67)}
"""The printed medians and 95% ranges, as shares of all new infections."""
