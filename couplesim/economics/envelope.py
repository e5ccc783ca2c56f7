"""The money that there is in each year, beside what today's programmes need. Arrays are dollars by year."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from couplesim.economics.funders import DECLARED, FUNDERS
from couplesim.economics.needs import WITH_SYSTEMS, Needs
from couplesim.economics.prices import goods_share
from couplesim.economics.spending import UNVALUED
from couplesim.programmes.services import SERVICES
from couplesim.runtime.arrays import Floats

_NO_DELIVERY = ("medicines", "monitoring", *UNVALUED)


def share(part: Floats, whole: Floats) -> Floats:
    """What needs nothing has all that it needs."""
    return np.divide(part, whole, out=np.ones(np.broadcast(part, whole).shape), where=whole > 0)


@dataclass(frozen=True, eq=False)
class Envelope:
    needs: Needs
    paying: Mapping[str, Floats]
    """The share of its usual money that each funder pays."""
    added: Mapping[str, Floats] = field(default_factory=dict)
    cheaper: Floats | float = 0.0
    """The share of the cost of delivery that is saved."""

    @cached_property
    def need(self) -> dict[str, Floats]:
        """By line, with the baseline's patients."""
        evaluator, need = self.needs.evaluator, {}
        delivery = {name: 1 - goods_share(item, evaluator.costing.country) for name, item in evaluator.baseline.volumes}
        for line in self.needs.today:
            saved = self.cheaper * (delivery[line] if line in SERVICES else line not in _NO_DELIVERY)
            need[line] = self.needs.paid(line, dict.fromkeys(FUNDERS, 1.0)) * (1 - saved)
        return need

    @cached_property
    def overhead(self) -> Floats:
        """The systems that go with each dollar of services."""
        return self.need["systems"] / np.maximum(sum(self.need[line] for line in WITH_SYSTEMS), 1e-9)

    @cached_property
    def left(self) -> dict[str, Floats]:
        """By line, if nobody moves any money and none is added."""
        return {line: self.needs.paid(line, self.paying) for line in self.need}

    @cached_property
    def unmovable(self) -> dict[str, Floats]:
        """By line."""
        paying = {funder: own for funder, own in self.paying.items() if not DECLARED[funder].can_be_moved}
        return {line: self.needs.paid(line, paying) for line in self.need}

    @cached_property
    def by_funder(self) -> dict[str, Floats]:
        usual = self.needs.by_funder
        return {funder: usual[funder] * self.paying[funder] + self.added.get(funder, 0) for funder in FUNDERS}

    @cached_property
    def available(self) -> Floats:
        return np.sum(list(self.by_funder.values()), axis=0)

    @cached_property
    def total_need(self) -> Floats:
        return np.sum(list(self.need.values()), axis=0)

    @cached_property
    def gap(self) -> Floats:
        gap = self.total_need - self.available
        return np.where(gap > 1e-9 * self.total_need, gap, 0.0)

    def withdrawn(self, line: str) -> Floats:
        """The share of a line's usual money that its funders no longer pay."""
        usual = self.needs.paid(line, dict.fromkeys(FUNDERS, 1.0))
        return 1 - share(self.left[line], usual)

    @cached_property
    def essentials_withdrawn(self) -> dict[str, Floats]:
        """The lost money for medicines, and for basic care with the systems that go with it."""
        return {
            "medicines": self.withdrawn("medicines") * self.need["medicines"],
            "basic_care": self.withdrawn("basic_care") * self.need["basic_care"] * (1 + self.overhead),
        }

    @cached_property
    def _to_replace(self) -> Floats:
        """A funder that paid for no systems may have withdrawn less in all."""
        in_all = sum(self.withdrawn(line) * need for line, need in self.need.items())
        return np.minimum(sum(self.essentials_withdrawn.values()), in_all)

    @cached_property
    def essentials(self) -> Floats:
        """What they still lack. Added money counts toward them first."""
        lacking = np.minimum(self._to_replace - sum(self.added.values()), self.gap)
        return np.where(lacking > 1e-9 * self.total_need, lacking, 0.0)

    @cached_property
    def essentials_unpaid(self) -> Floats:
        """As a share of those that were withdrawn. Replacing them all is assumed to make the handover smooth.

        It is one where none were withdrawn, since other money may still be moved late.
        """
        any_withdrawn = self._to_replace > 1e-9 * self.total_need
        return share(self.essentials, self._to_replace * any_withdrawn)

    def given(self, dollars: Floats) -> "Envelope":
        """With more money from the government."""
        return replace(self, added={**self.added, "government": self.added.get("government", 0) + dollars})

    @cached_property
    def key_year(self) -> int:
        """The place of the first year in which the loss is at its deepest, or within a twentieth of that."""
        lost = (self.gap / self.total_need).round(9)
        return int(np.argmax(lost >= 0.95 * lost.max()))
