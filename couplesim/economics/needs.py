"""A table of spending matched to the model: what the money buys today, and what that needs in each year.

A line is a programme, or one of the four parts of treatment. Each funder would have paid its share of each line.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from couplesim.economics import spending
from couplesim.economics.art_parts import parts_of_price, parts_of_spending
from couplesim.economics.evaluation import Evaluator
from couplesim.economics.funders import FUNDERS
from couplesim.economics.prices import prices_in
from couplesim.economics.settings import Costing
from couplesim.economics.spending import UNVALUED, ByFunder, SpendingTable, spread
from couplesim.epidemic.outlook import Outlook
from couplesim.language.messages import Note
from couplesim.programmes.services import SERVICES, listed_under
from couplesim.runtime.arrays import Floats

CARE = ("basic_care", "monitoring", "retention")
OTHER_SERVICES = tuple(name for name in SERVICES if name != "treatment")
WITH_SYSTEMS = (*CARE, *OTHER_SERVICES)
"""The lines that systems go with. The price of medicines already holds their supply chain."""
_PROVINCE = 0.7
"""With less than this share of a country's adults, a place is a part of it."""
_FOLLOW_THEIR_PRICE = {"testing": "art_start", "pregnancy": "pregnancy_test", "prep": "prep"}
_MOST_ON_PREP = 0.05
"""Of adults, where the number is only inferred from money."""


def _adults(outlook: Outlook) -> float:
    return float(outlook.setting.sizes(np.array([outlook.years[0]])).sum())


def adults_on_art(outlook: Outlook) -> float:
    """As the data end."""
    return float(outlook.baseline.census.treated[0].sum(axis=0).mean())


def part_of_the_country(outlook: Outlook, country: str) -> float | None:
    """A province's share of the country's adults."""
    part = _adults(outlook) / spending.about(country)["adults"]
    return part if part < _PROVINCE else None


def estimated(outlook: Outlook, costing: Costing, given: Mapping[str, float] | None = None) -> SpendingTable:
    """Our estimate, with what the user has said of prices, of PrEP, and of the dollars ``given`` for some programmes.

    A province has its share of the country's people on ART.
    """
    country, part = costing.country, 1.0
    if part_of_the_country(outlook, country):
        part = adults_on_art(outlook) / spending.about(country)["on_art"]
    table = spending.estimate(country, part)
    for name, item in _FOLLOW_THEIR_PRICE.items():
        table = table.with_row(name, table.total(name) * costing.prices[item] / prices_in(country)[item])
    if costing.prep_now:
        table = table.with_row("prep", costing.prep_now * costing.prices["prep"])
    for whole, dollars in (given or {}).items():
        rows = {name: table.total(name) for name in SERVICES if listed_under(name) == whole}
        for name, old in rows.items():
            table = table.with_row(name, dollars * (old / sum(rows.values()) if any(rows.values()) else 1 / len(rows)))
    return table


def beyond_use(dollars: float) -> list[Note]:
    """What to say of a user's prevention money that is counted as other prevention."""
    if dollars < 1:
        return []
    note = Note(
        "{beyond:money} a year of your prevention money is more than the model's services can use at these prices. "
        "It is counted as other prevention, which the model cannot value.",
        beyond=float(f"{dollars:.2g}"),
    )
    return [note]


def _treatment_lines(table: SpendingTable, parts: Mapping[str, float], patients: float) -> dict[str, ByFunder]:
    """No funder buys more medicines than it has money for treatment. The others then buy the rest."""
    laboratories = {funder: table.monitoring.get(funder, 0.0) for funder in FUNDERS}
    treatment = {funder: own - laboratories[funder] for funder, own in table.row("treatment").items()}
    wanted = parts["medicines"] * patients
    asked = spread(wanted, table.medicines)
    medicines = {funder: min(asked.get(funder, 0.0), treatment[funder]) for funder in FUNDERS}
    left = {funder: treatment[funder] - medicines[funder] for funder in FUNDERS}
    rest = spread(max(wanted - sum(medicines.values()), 0), left)
    care = {part: spread(parts[part] * patients, left) for part in CARE}
    if any(laboratories.values()):
        care["monitoring"] = laboratories
    return {"medicines": {funder: medicines[funder] + rest[funder] for funder in FUNDERS}, **care}


def _place_of_its_year(table: SpendingTable, outlook: Outlook) -> int:
    return max((table.year or 0) - outlook.years[0], 0)


@dataclass(frozen=True, eq=False)
class Needs:
    evaluator: Evaluator
    table: SpendingTable
    today: Mapping[str, ByFunder]
    """Dollars in the table's year, by line and funder."""
    remembered: dict[str, Any] = field(default_factory=dict)
    """Rankings that rest on a user's own figures. They live and die with it, in no shared cache."""

    @classmethod
    def of(cls, outlook: Outlook, costing: Costing, table: SpendingTable) -> "Needs":
        """Where a service's coverage is only assumed, it is worth what its money buys. Prevention money beyond what
        the model's services can use is other prevention."""
        prices = costing.prices
        paid_for = min(table.total("prep") / max(prices["prep"], 1), _MOST_ON_PREP * _adults(outlook))
        package = replace(costing.today, on_prep=costing.prep_now or paid_for)
        assumed = Evaluator(outlook, costing, package)
        year = _place_of_its_year(table, outlook)
        units = {name: float(each[year].mean()) for name, each in assumed.usual_units.items()}
        lines = {name: table.row(name) for name in (*OTHER_SERVICES, *UNVALUED, "systems")}
        bought, surcharges = {}, {}
        for name, service in SERVICES.items():
            spent, priced = table.total(name), float(assumed.baseline.spending[name][year])
            if units[name] and not service.most_bought:
                surcharges[name] = (spent - priced) / units[name]
            elif name != "treatment":
                usable = min(spent, priced * (service.most_bought or 0))
                bought[name] = usable / priced if priced else 1.0
                beyond, lines[name] = spread(spent - usable, lines[name]), spread(usable, lines[name])
                lines["other_prevention"] = {each: lines["other_prevention"][each] + beyond[each] for each in FUNDERS}

        patients = max(units["treatment"], 1e-9)
        stated = {}
        if table.medicines_stated:
            stated["medicines"] = sum(table.medicines.values()) / patients
        if any(table.monitoring.values()):
            stated["monitoring"] = sum(table.monitoring.values()) / patients
        parts = parts_of_spending(prices["art"], table.total("treatment") / patients, stated)
        bought["retention"] = min(parts["retention"] / max(parts_of_price(prices["art"])["retention"], 1e-9), 1)
        evaluator = Evaluator(outlook, costing, replace(package, bought=tuple(bought.items())), surcharges, parts)
        return cls(evaluator, table, _treatment_lines(table, parts, patients) | lines)

    @property
    def years(self) -> range:
        return self.evaluator.outlook.years[: self.evaluator.decided]

    @cached_property
    def growth(self) -> dict[str, Floats]:
        """Of each line since the table's year. Systems and the unvalued grow with the services."""
        growth, year = {}, _place_of_its_year(self.table, self.evaluator.outlook)
        for line in ("medicines", *WITH_SYSTEMS):
            units = self.evaluator.usual_units[line if line in SERVICES else "treatment"][: len(self.years)].mean(
                axis=1
            )
            growth[line] = units / units[year] if units[year] else np.ones(len(units))
        weights = [sum(self.today[line].values()) + 1e-9 for line in growth]
        together = np.average(list(growth.values()), axis=0, weights=weights)
        return growth | dict.fromkeys((*UNVALUED, "systems"), together)

    def paid(self, line: str, shares: Mapping[str, Floats | float]) -> Floats:
        """A line's dollars by year, if some funders pay these shares of what they would have."""
        dollars = sum(self.today[line][funder] * share for funder, share in shares.items())
        return dollars * self.growth[line]

    @cached_property
    def by_funder(self) -> dict[str, Floats]:
        """What each would have paid, by year."""
        return {funder: np.sum([self.paid(line, {funder: 1}) for line in self.today], axis=0) for funder in FUNDERS}
