"""What a strategy does to the epidemic. Each effect is a course over time, times an amount for each draw."""

from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from couplesim.epidemic.kernel.records import Actions, Risk
from couplesim.epidemic.structure import BANDS, COUPLED, People, among
from couplesim.runtime.arrays import Floats


class Change(NamedTuple):
    course: Floats
    """At each step boundary."""
    amount: Floats | float = 1.0

    @property
    def acts(self) -> bool:
        return bool(self.course.any() and np.any(self.amount))


@cache
def reach(people: People, *ways: str) -> Floats:
    """Which risks are lowered: those from ``outside`` a couple, from any ``partner``, in a found couple from a
    partner who is ``untreated`` or ``treated``, or only the part from outside that is by ``buying`` sex."""
    single, high_risk, msm, _ = (chosen := np.moveaxis(among(people), -1, 0)[..., None])
    risk = Risk.zeros(2, len(BANDS), 1)
    if "outside" in ways:
        risk.single, risk.high_risk, risk.msm, risk.outside = single, high_risk, msm, chosen[COUPLED]
    risk.buying = chosen[COUPLED] * ("outside" in ways or "buying" in ways)
    risk.from_untreated = risk.from_treated = chosen[COUPLED] * ("partner" in ways)
    risk.from_found = chosen[COUPLED] * ("partner" in ways or "untreated" in ways)
    risk.from_found_treated = chosen[COUPLED] * ("partner" in ways or "treated" in ways)
    return risk.array.ravel()


@dataclass(eq=False)
class Effects:
    actions: dict[str, Change] = field(default_factory=dict)
    """By their names in ``Actions``."""
    risks: list[tuple[Change, Floats]] = field(default_factory=list)
    """The share by which each falls, and its ``reach``."""
    places: Floats | None = None
    """The most people who can be on ART, against the baseline's, in each of the first years and in each draw. It cannot
    go with another cut to ART."""

    def act(self, action: str, course: Floats, amount: Floats | float = 1.0) -> None:
        if action not in Actions.fields:
            raise KeyError(action)
        if (change := Change(course, amount)).acts:
            self.actions[action] = change

    def lower_risk(self, people: People, ways: tuple[str, ...], course: Floats, amount: Floats | float) -> None:
        if (change := Change(course, amount)).acts:
            self.risks.append((change, reach(people, *ways)))

    @property
    def cuts(self) -> list[str]:
        """Those of ART, in the order that ``Care`` keeps them."""
        return [action for action in ("interrupted", "less_art") if action in self.actions]

    def tables(self, boundaries: int, draws: int) -> tuple[Floats, Floats, Floats]:
        """The courses, amounts and reaches, as the kernel takes them."""
        changes = [*map(self.actions.get, Actions.fields), *(change for change, _ in self.risks)]
        course, amounts = np.zeros((boundaries, len(changes))), np.zeros((len(changes), draws))
        for place, change in enumerate(changes):
            if change:
                course[:, place], amounts[place] = change
        return course, amounts, np.reshape([reached for _, reached in self.risks], (-1, 2 * len(BANDS) * Risk.rows))
