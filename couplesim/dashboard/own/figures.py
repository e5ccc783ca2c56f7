"""One visitor's own figures for one country."""

import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Generic, Self, TypeVar

from pydantic import BaseModel

from couplesim.core.scenarios import Scenario
from couplesim.couples.fits import SavedFit
from couplesim.economics.funders import FUNDERS
from couplesim.economics.settings import COSTS, country_defaults
from couplesim.estimates.calibrations import Calibration
from couplesim.files.receipts import Receipt
from couplesim.funding.settings import Budget, Change, Funding
from couplesim.language.i18n import LANGUAGES, N_, speaking
from couplesim.planner.settings import SPENDING, Plan

Model = TypeVar("Model", bound=BaseModel)
Values = dict[str, Any]
NUMBERS = {
    "prices": (*COSTS, "price_ranges"),
    "threshold": ("threshold",),
    "rate": ("local_rate",),
    "health": ("health_spending",),
    "programmes": ("prep_now", "circumcised_now", *SPENDING),
}
"""The settings that belong to a country, and not to a page."""
OWN_SETTINGS = tuple(name for names in NUMBERS.values() for name in names)
KINDS = {
    "estimates": N_("estimates"),
    "budget": N_("budget"),
    "prices": N_("prices"),
    "threshold": N_("threshold"),
    "rate": N_("exchange rate"),
    "agreed": N_("agreed amounts"),
    "health": N_("figure for health spending"),
    "programmes": N_("figures for today's programmes"),
    "fit": N_("survey fit"),
}
CONTROLS = Plan.controls() | Funding.controls()


@dataclass(frozen=True)
class Packed(Generic[Model]):
    """A large figure as compressed bytes, whose size is known, and on which no results pile up."""

    kind: type[Model]
    name: str
    content: bytes = field(repr=False)
    receipt: Mapping[str, list[str]] = field(default_factory=dict, compare=False, repr=False)
    """What was read from its file, by language."""

    @classmethod
    def of(cls, model: Model, name: str, *receipts: Receipt) -> "Packed[Model]":
        return cls(type(model), name, zlib.compress(model.model_dump_json().encode(), 1), worded(*receipts))

    def unpacked(self) -> Model:
        return self.kind.model_validate(json.loads(zlib.decompress(self.content)))

    @property
    def size(self) -> int:
        return len(self.content) + 2 * len(repr(self.receipt))


def worded(*receipts: Receipt) -> dict[str, list[str]]:
    found = {}
    for code in LANGUAGES:
        with speaking(code):
            found[code] = [line for receipt in receipts for line in receipt.lines()]
    return found


def usual(name: str, country: str) -> Any:
    field = (Plan.model_fields | Funding.model_fields)[name]
    return country_defaults(country).get(name, field.default)


@dataclass(frozen=True)
class OwnFigures:
    country: str
    estimates: Packed[Calibration] | None = None
    budget: Packed[Budget] | None = None
    budget_years: tuple[Values, ...] = ()
    """The agreed amounts in that budget's later years. They are as private as the budget, and go with it."""
    numbers: Mapping[str, Any] = field(default_factory=dict)
    """Those of ``OWN_SETTINGS`` that differ from the country's usual ones."""
    price_receipt: Mapping[str, list[str]] = field(default_factory=dict)
    agreed: tuple[Values, ...] = ()
    """The changes of a funding path that are in dollars."""
    fits: tuple[Packed[SavedFit], ...] = ()
    fit_in_use: str | None = None
    set_aside: frozenset[str] = frozenset()
    """What is kept and not used: ``estimates``, ``budget``, or a funder, for its agreed amounts."""
    from_link: bool = False
    """Whether all of this came in a link, and so may give way to another."""

    def of_kind(self, kind: str) -> object:
        """The figures of one of the ``KINDS``. They are empty or None if there are none."""
        if kind in NUMBERS:
            return {name: value for name, value in self.numbers.items() if name in NUMBERS[kind]}
        return {
            "estimates": self.estimates,
            "budget": self.budget,
            "agreed": self.agreed + self.budget_years,
            "fit": self.fits,
        }[kind]

    @property
    def held(self) -> list[str]:
        """Which of the ``KINDS`` there are."""
        return [kind for kind in KINDS if self.of_kind(kind)]

    @property
    def size(self) -> int:
        """In bytes, generously."""
        packed = filter(None, (self.estimates, self.budget, *self.fits))
        return sum(each.size for each in packed) + 4 * len(repr(self))

    @property
    def amounts(self) -> tuple[Values, ...]:
        """The agreed amounts in use. Those that were typed come before the budget's."""
        typed = {change["funder"] for change in self.agreed if change["amounts"]}
        read = [] if "budget" in self.set_aside else [each for each in self.budget_years if each["funder"] not in typed]
        return tuple(
            each for each in (*self.agreed, *read) if not (each["amounts"] and each["funder"] in self.set_aside)
        )

    def settings_for(self, kind: type[Scenario]) -> Values:
        """Those of a page's settings that are taken from here. Large ones are still packed."""
        controls = kind.controls()
        large = {
            "calibration": None if "estimates" in self.set_aside else self.estimates,
            "spending": None if "budget" in self.set_aside else self.budget,
            "fit": next((each for each in self.fits if each.name == self.fit_in_use), None),
        }
        numbers = {name: self.numbers.get(name, usual(name, self.country)) for name in OWN_SETTINGS if name in controls}
        return numbers | {name: value for name, value in large.items() if name in controls}

    @property
    def amounts_set_aside(self) -> tuple[Values, ...]:
        held = replace(self, set_aside=self.set_aside - FUNDERS.keys()).amounts
        return tuple(each for each in held if each not in self.amounts)

    @property
    def public(self) -> Self:
        """Without what no link holds."""
        return replace(self, estimates=None, budget=None, budget_years=(), fits=(), fit_in_use=None)

    def answers_as(self, other: "OwnFigures", kind: type[Scenario]) -> bool:
        """Whether a page would take the same from both."""
        if "spending" in kind.controls() and sorted(self.amounts, key=repr) != sorted(other.amounts, key=repr):
            return False
        return self.settings_for(kind) == other.settings_for(kind)

    def with_numbers(self, given: Mapping[str, Any]) -> Self:
        """A receipt for prices lasts only while those prices do."""
        merged = {**self.numbers, **given}
        numbers = {name: value for name, value in merged.items() if value not in (None, usual(name, self.country))}
        prices_stand = all(numbers.get(name) == self.numbers.get(name) for name in NUMBERS["prices"])
        return replace(self, numbers=numbers, price_receipt=self.price_receipt if prices_stand else {})

    def using(self, *names: str, used: bool = True) -> Self:
        return replace(self, set_aside=self.set_aside - set(names) if used else self.set_aside | set(names))

    def with_fit(self, fit: Packed[SavedFit]) -> Self:
        """It takes the place of one with the same name."""
        return replace(self, fits=(*(each for each in self.fits if each.name != fit.name), fit))

    def unused_name(self, fit: SavedFit) -> str:
        """Its own, unless another fit has that."""
        name = fit.settings.name
        taken = {each.name for each in self.fits if each != Packed.of(fit, name)}
        return next(each for each in (name, *(f"{name[:55]} {n}" for n in range(2, 999))) if each not in taken)

    def without(self, kind: str) -> Self:
        if kind in NUMBERS:
            return self.with_numbers(dict.fromkeys(NUMBERS[kind]))
        emptied: dict[str, Values] = {
            "estimates": {"estimates": None},
            "budget": {"budget": None, "budget_years": ()},
            "agreed": {"agreed": (), "budget_years": ()},
            "fit": {"fits": (), "fit_in_use": None},
        }
        return replace(self, **emptied[kind]).using(kind)

    def _with_agreed(self, used: tuple[Values, ...], set_aside: tuple[Values, ...]) -> Self:
        """Amounts that were set aside before stay so, unless their funder has new ones."""
        renewed = {each["funder"] for each in (*used, *set_aside) if each["amounts"]}
        older = tuple(each for each in self.amounts_set_aside if each["funder"] not in renewed)
        found = replace(
            self,
            agreed=(*used, *set_aside, *(each for each in older if each in self.agreed)),
            budget_years=tuple(each for each in older if each not in self.agreed),
        )
        return found.using(*renewed).using(*(each["funder"] for each in set_aside), used=False)

    def _with_budget(self, budget: Packed[Budget], amounts: tuple[Values, ...]) -> Self:
        """A file does not say whether its agreed amounts were read from its budget, so they are kept as private."""
        years = tuple(each for each in amounts if each["amounts"])
        if budget == self.budget:
            budget, years = self.budget, (*years, *self.budget_years)
        typed = tuple(each for each in self.agreed if each not in years)
        return replace(self, budget=budget, budget_years=years, agreed=typed).using("budget")

    def taking(self, scenario: Scenario, set_aside: Iterable[Change] = ()) -> Self:
        """With the figures that a scenario carries, in place of any of the same kinds.

        ``set_aside`` are agreed amounts that came with it, and that it does not use.
        """
        values, found = scenario.model_dump(include={*OWN_SETTINGS, "changes"}), self
        carried = OwnFigures(self.country).with_numbers({name: values[name] for name in values.keys() - {"changes"}})
        for kind in carried.held:
            found = found.with_numbers({name: values[name] for name in NUMBERS[kind] if name in values})
        used, unused = in_dollars(values.get("changes", ())), tuple(each.model_dump() for each in set_aside)
        if used or unused:
            found = found._with_agreed(used, unused)
        if estimates := getattr(scenario, "calibration", None):
            found = replace(found, estimates=Packed.of(estimates, estimates.name)).using("estimates")
        if budget := getattr(scenario, "spending", None):
            found = found._with_budget(Packed.of(budget, budget.name), used + unused)
        if fit := getattr(scenario, "fit", None):
            name = found.unused_name(fit)
            found = replace(found.with_fit(Packed.of(fit.renamed(name), name)), fit_in_use=name)
        return found


def in_dollars(changes: tuple[Values, ...]) -> tuple[Values, ...]:
    """The part of a funding path that belongs to one country."""
    return tuple(change | {"lose": 0.0} for change in changes if change["amounts"] or change["add"])


def in_shares(changes: tuple[Values, ...]) -> tuple[Values, ...]:
    """The part that goes with the visitor to any country."""
    return tuple(
        change | {"add": 0.0} for change in changes if not change["amounts"] and (change["lose"] or not change["add"])
    )


def joined(shares: tuple[Values, ...], dollars: tuple[Values, ...]) -> tuple[Values, ...]:
    """One path from its two parts. A funder's agreed amounts take the place of its loss."""
    agreed, rest, path = {change["funder"] for change in dollars if change["amounts"]}, list(dollars), []
    for change in (change for change in shares if change["funder"] not in agreed):
        twin = next((each for each in rest if change["lose"] and each | {"add": 0.0} == change | {"lose": 0.0}), None)
        if twin:
            rest.remove(twin)
        path.append(change | {"add": twin["add"] if twin else 0.0})
    return *path, *map(dict, rest)
