"""Which countries, and what is done in each."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, model_validator

from couplesim.core.countries import COUNTRIES, canonical, group_of
from couplesim.core.scenarios import Control, Scenario
from couplesim.funding.settings import (
    HANDOVER,
    SINCE_VERSION_4,
    BuyNew,
    Changes,
    Cheaper,
    Delay,
    Funding,
    HandoverLoss,
    Keep,
    NoRegret,
    Protect,
)
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError, Note
from couplesim.planner.settings import PRESETS, CounsellingEffect, Plan, Strategies
from couplesim.programmes.levers import COUNSELLING
from couplesim.programmes.services import PROTECTED
from couplesim.programmes.settings import THINNING, MonitoringDeaths, MonitoringEffect, RetentionEffect

MEASURES = {"deaths": N_("Deaths"), "infections": N_("Infections")}
PATH_SETTINGS = ("changes", "protect", "keep", "buy_new", "no_regret", "cheaper", *HANDOVER, *THINNING)
"""With a country's funding scenario."""
STRATEGY_SETTINGS = ("strategies", "counselling_effect", *THINNING)
"""With a country's plan."""


def _each_once(names: tuple[str, ...]) -> tuple[str, ...]:
    """West Africa stands for the countries that the couple studies pooled under that name."""
    wanted = set(map(canonical, names))
    return tuple(name for name in COUNTRIES if wanted & {name, group_of(name)})


class Region(Scenario):
    """The same strategies, or the same funding path, in every country, or in a chosen set."""

    analysis: ClassVar[str] = "region"
    title: ClassVar[str] = N_("The whole region")

    countries: Annotated[
        tuple[str, ...],
        Control(N_("Countries"), N_("Leave it empty for all of them."), "nested", unset=N_("All countries")),
        AfterValidator(_each_once),
    ] = ()
    strategies: Strategies = (PRESETS["Funding cut"],)
    counselling_effect: CounsellingEffect = COUNSELLING.value
    retention_effect: RetentionEffect = THINNING["retention_effect"]
    monitoring_effect: MonitoringEffect = THINNING["monitoring_effect"]
    monitoring_deaths: MonitoringDeaths = THINNING["monitoring_deaths"]
    measure: Annotated[str, Control(N_("Rank by"), N_("AIDS deaths, or infections."), "choice", choices=MEASURES)] = (
        "deaths"
    )

    changes: Changes = ()
    protect: Protect = PROTECTED
    keep: Keep = ()
    buy_new: BuyNew = False
    no_regret: NoRegret = False
    cheaper: Cheaper = 0.0
    delay: Delay = HANDOVER["delay"]
    handover_loss: HandoverLoss = HANDOVER["handover_loss"]
    reallocate: Annotated[
        bool,
        Control(
            N_("Move the money in each country too"),
            N_("For a funding path. Each country follows its own list of priorities."),
            "switch",
        ),
    ] = True

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Version 2 had no funding path, and version 3 no cut that thins the treatment service."""
        if version < 3:
            values = cls().model_dump(mode="json", include={*PATH_SETTINGS, "reallocate"}) | values
        if version < 4:
            values = THINNING | SINCE_VERSION_4 | values
        if version < 5:
            values = HANDOVER | values
        return values

    @model_validator(mode="after")
    def _possible(self) -> Self:
        Plan(strategies=self.strategies)
        if any(change.add or change.amounts for change in self.changes):
            raise InputError("An amount of money belongs to one country. The region takes only shares that are lost.")
        return self

    def in_country(self, name: str) -> Self:
        return self.at("countries", (name,))

    @property
    def covered(self) -> tuple[str, ...]:
        return self.countries or tuple(COUNTRIES)

    @property
    def plan(self) -> Plan:
        return Plan(**{name: getattr(self, name) for name in STRATEGY_SETTINGS})

    def funding_in(self, country: str) -> Funding:
        return Funding(country=country, **{name: getattr(self, name) for name in PATH_SETTINGS})

    @classmethod
    def of(cls, scenario: Plan | Funding) -> tuple["Region", list[Note]]:
        """A plan's strategies, or a funding path. What belongs to its one country does not carry over."""
        own = ("calibration", "circumcised_now", "prep_now", "budget", "target", "cut", "spending", "support_kept")
        left = [
            each.label
            for name, each in scenario.controls().items()
            if name in own and getattr(scenario, name) != scenario.usual(name)
        ]
        if isinstance(scenario, Plan):
            region = cls(**{name: getattr(scenario, name) for name in STRATEGY_SETTINGS})
        else:
            shares = [change.but(add=0) for change in scenario.changes if change.lose]
            left += [N_("Amounts of money")] * any(change.add or change.amounts for change in scenario.changes)
            left += [
                scenario.controls()[name].label
                for name in ("objective", "horizon")
                if getattr(scenario, name) != scenario.usual(name)
            ]
            region = cls(strategies=(), **{name: getattr(scenario, name) for name in PATH_SETTINGS[1:]}).but(
                changes=shares
            )
        note = Note("These settings belong to one country, and the region does not use them: {names:list}.", names=left)
        return region, [note] * bool(left)
