"""The one table of today's spending, by programme and funder, and our estimate of a country's."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from couplesim.core import store
from couplesim.economics.funders import FUNDERS
from couplesim.language.i18n import N_
from couplesim.programmes import services

PROGRAMMES = {name: service.title for name, service in services.SERVICES.items()} | {
    "support": N_("Orphans and social care"),
    "systems": N_("Management and systems"),
    "other_prevention": N_("Other prevention"),
}
UNVALUED = ("support", "other_prevention")
"""The model cannot count what these are worth. Systems are different: they go with the services."""
IN_A_SENTENCE = services.IN_A_SENTENCE | {
    "support": N_("orphans and social care"),
    "systems": N_("management and systems"),
    "other_prevention": N_("other prevention"),
}
ByFunder = Mapping[str, float]


def spread(dollars: float, weights: Mapping[str, float]) -> dict[str, float]:
    """In proportion to the weights. If those are all zero, nobody gets any."""
    return {name: dollars * weight / (sum(weights.values()) or 1) for name, weight in weights.items()}


@dataclass(frozen=True, eq=False)
class SpendingTable:
    """Dollars a year. What is left out is zero."""

    dollars: Mapping[str, ByFunder]
    """By programme, and then by funder."""
    medicines: ByFunder
    """The part of each funder's treatment money that buys them."""
    medicines_stated: bool = False
    """Whether a budget gave those amounts. Otherwise they say only who pays, and the price of ART says how much."""
    monitoring: ByFunder = field(default_factory=dict)
    """The part that pays for laboratories, where a budget gave it."""
    year: int | None = None
    """The year that a budget is for, if that is after the first projected one."""

    def row(self, programme: str) -> dict[str, float]:
        return {funder: self.dollars.get(programme, {}).get(funder, 0.0) for funder in FUNDERS}

    def total(self, programme: str | None = None) -> float:
        return sum(sum(self.row(each).values()) for each in ([programme] if programme else PROGRAMMES))

    def paid_by(self, funder: str) -> float:
        return sum(self.row(programme)[funder] for programme in PROGRAMMES)

    @property
    def lines(self) -> dict[str, dict[str, float]]:
        """As in a budget, with medicines and laboratories apart from the rest of treatment."""
        rows = {programme: self.row(programme) for programme in PROGRAMMES}
        medicines = {funder: min(self.medicines.get(funder, 0.0), own) for funder, own in rows["treatment"].items()}
        rest = {funder: own - medicines[funder] for funder, own in rows["treatment"].items()}
        monitoring = {funder: min(self.monitoring.get(funder, 0.0), own) for funder, own in rest.items()}
        rows["treatment"] = {funder: own - monitoring[funder] for funder, own in rest.items()}
        return {"medicines": medicines, "monitoring": monitoring} | rows

    def times(self, factor: float) -> "SpendingTable":
        def scaled(row: ByFunder) -> dict[str, float]:
            return {funder: factor * dollars for funder, dollars in row.items()}

        dollars = {programme: scaled(row) for programme, row in self.dollars.items()}
        return replace(self, dollars=dollars, medicines=scaled(self.medicines), monitoring=scaled(self.monitoring))

    def with_row(self, programme: str, dollars: float) -> "SpendingTable":
        """With another total for one programme. Its funders keep their shares, and the government pays if none did."""
        old = self.total(programme)
        row = {funder: own * dollars / old for funder, own in self.row(programme).items()} if old else {}
        return replace(self, dollars={**self.dollars, programme: row or {"government": dollars}})


def about(country: str) -> dict[str, Any]:
    """Its ``millions`` and ``medicines``, their factor of ``uncertainty``, its sources' ``years``, and its size."""
    return store.document("spending")[country]


def estimate(country: str, part: float = 1) -> SpendingTable:
    """Before the cuts of 2025. A province has a ``part`` of the country's."""

    def in_dollars(millions: ByFunder) -> dict[str, float]:
        return {funder: 1e6 * part * amount for funder, amount in millions.items()}

    rows = {programme: in_dollars(row) for programme, row in about(country)["millions"].items()}
    return SpendingTable(rows, in_dollars(about(country)["medicines"]))
