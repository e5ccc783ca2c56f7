"""The settings that put a value on a place's projection. Those for prices follow from their declarations."""

from functools import partial
from typing import Annotated, Any, NamedTuple, Self, cast

from pydantic import create_model, model_validator

from couplesim.core.countries import COUNTRIES, DEFAULT_COUNTRY, canonical, require_country
from couplesim.core.scenarios import Control, Plausible, Scenario, Settings, steps
from couplesim.core.shared_settings import CountryName
from couplesim.economics.prices import PRICES, prices_in, range_around, setting_of, threshold_in
from couplesim.epidemic.timeline import FURTHEST, LAST_DECISION, TIMELINE, Timeline
from couplesim.estimates.calibrations import Calibration, OwnEstimates, require_own_country, upgraded_calibration
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.package import Package
from couplesim.programmes.settings import THINNING, MonitoringDeaths, MonitoringEffect, RetentionEffect
from couplesim.programmes.thinning import Thinning

MOST_PRICE = 1e6
COSTS = tuple(map(setting_of, PRICES))
OBJECTIVES = {"infections": N_("Infections"), "deaths": N_("Deaths"), "dalys": N_("DALYs")}
CHOOSE_THE_DRAWS = ("country", "calibration")
FOLLOW_THE_VISITOR = ("horizon", "discount", *THINNING)

_THE_COUNTRYS = N_("As in this country")


class _Place(Scenario):
    """These stand apart only so that they come before the prices in files and in help."""

    country: CountryName = DEFAULT_COUNTRY
    calibration: OwnEstimates = None
    prep_now: Annotated[
        int,
        Control(
            N_("People on PrEP today"),
            N_("Leave it at 0 for as many as today's spending on PrEP pays for."),
            "whole",
            0,
            10**8,
        ),
    ] = 0
    horizon: Annotated[
        int,
        Control(
            N_("Count health and costs to"),
            N_("Decisions act through {until}. What follows from them is counted to this year.", until=LAST_DECISION),
            "year",
            LAST_DECISION,
            FURTHEST,
            steps(LAST_DECISION, FURTHEST, 5),
        ),
    ] = TIMELINE.end


def _price_range(item: str, costing: "Costing") -> Plausible | None:
    """In proportion to the price, as in the intervals. A user's own range is taken as it is."""
    for own in costing.price_ranges:
        if own.item == item:
            return Plausible(own.low, own.high, N_("From your table of prices.")) if own.low < own.high else None
    low, high = range_around(item, costing.prices[item])
    return Plausible(low, min(high, MOST_PRICE), PRICES[item].source) if low < high else None


_FIELDS: dict[str, Any] = {
    name: (
        Annotated[
            float,
            Control(
                price.label,
                price.source,
                high=MOST_PRICE,
                unset=_THE_COUNTRYS,
                dollars=True,
                plausible=partial(_price_range, item),
            ),
        ],
        None,
    )
    for name, (item, price) in zip(COSTS, PRICES.items())
}
_Declared: Any = create_model("_Declared", __base__=_Place, __module__=__name__, **_FIELDS)


def country_defaults(country: str) -> dict[str, float]:
    """The settings that differ by country. West Africa, which is refused later, has the default one's."""
    country = country if country in COUNTRIES else DEFAULT_COUNTRY
    return dict(zip(COSTS, prices_in(country).values())) | {"threshold": threshold_in(country)}


def moved(values: dict[str, Any], country: str) -> dict[str, Any]:
    """Settings for another country. Those that were the old country's own become the new one's."""
    old, new = country_defaults(values["country"]), country_defaults(canonical(country))
    return values | {name: new[name] for name in old if values[name] in (old[name], None)} | {"country": country}


class PriceRange(Settings):
    """A 95% interval in place of an item's usual one. Like that, it counts in proportion to the price."""

    item: Annotated[str, Control(N_("Item"), "", "choice", choices={item: each.label for item, each in PRICES.items()})]
    low: Annotated[float, Control(N_("Lowest"), "", high=MOST_PRICE)]
    high: Annotated[float, Control(N_("Highest"), "", high=MOST_PRICE)]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not 0 < self.low <= self.high <= 1e4 * self.low:
            raise InputError("A price's range runs from above zero to at most 10,000 times that.")
        return self


class Costing(_Declared):
    """A place, and the prices and threshold to judge it by. Any that is left out is the country's."""

    price_ranges: Annotated[
        tuple[PriceRange, ...], Control(N_("Your ranges for prices"), N_("They come from a table of prices."), "nested")
    ] = ()
    discount: Annotated[
        float,
        Control(
            N_("Discount rate"),
            N_("Per year, for costs and DALYs. Infections and deaths are not discounted."),
            "share",
            0,
            0.2,
            steps(0, 0.1, 0.01),
            plausible=Plausible(0, 0.06, N_("3% is usual. It is a matter of values, and not of evidence."), True),
        ),
    ] = 0.03
    threshold: Annotated[
        float,
        Control(
            N_("Worth paying for each DALY averted ($)"),
            N_("By default, what the same money buys elsewhere in this health system (Ochalek and colleagues 2018)."),
            high=1e6,
            unset=_THE_COUNTRYS,
            dollars=True,
        ),
    ] = cast(float, None)
    retention_effect: RetentionEffect = THINNING["retention_effect"]
    monitoring_effect: MonitoringEffect = THINNING["monitoring_effect"]
    monitoring_deaths: MonitoringDeaths = THINNING["monitoring_deaths"]

    @model_validator(mode="before")
    @classmethod
    def _the_countrys_own(cls, values: Any) -> Any:
        if not isinstance(values, dict):
            return values
        if isinstance(own := values.get("calibration"), Calibration):
            values = {"country": own.country} | values
        country = canonical(cls.controls()["country"].checked("country", values.get("country", DEFAULT_COUNTRY)))
        return values | {name: usual for name, usual in country_defaults(country).items() if values.get(name) is None}

    @model_validator(mode="after")
    def _one_country(self) -> Self:
        require_country(self.country)
        require_own_country(self.calibration, self.country)
        return self

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 4, nothing could thin the treatment service."""
        if version < 4:
            values = THINNING | values
        if "calibration" not in values:
            return values
        return values | {"calibration": upgraded_calibration(values["calibration"])}

    def but(self, **changes: Any) -> Self:
        """Prices that were the country's own follow a change of country."""
        country = self.controls()["country"].checked("country", changes.get("country", self.country))
        return type(self)(**(moved(dict(self), country) | changes))

    def usual(self, name: str) -> Any:
        return country_defaults(self.country).get(name, super().usual(name))

    @property
    def timeline(self) -> Timeline:
        return TIMELINE._replace(end=self.horizon)

    @property
    def private(self) -> bool:
        return self.calibration is not None

    @property
    def today(self) -> Package:
        thinning = Thinning(self.retention_effect, self.monitoring_effect, self.monitoring_deaths)
        return Package(on_prep=self.prep_now, thinning=thinning)

    @property
    def prices(self) -> dict[str, float]:
        """By item."""
        return {item: getattr(self, setting_of(item)) for item in PRICES}

    @property
    def ranges(self) -> dict[str, tuple[float, float]]:
        """By item."""
        usual = {item: (price.low, price.high) for item, price in PRICES.items()}
        return usual | {own.item: (own.low, own.high) for own in self.price_ranges}


class Handover(NamedTuple):
    """How rough a rough handover is. Both are assumed."""

    delay: int = 1
    """The years before the money that is left is moved."""
    patients_lost: float = 0.18
    """Of those whose basic care the lost money paid for. When a PEPFAR clinic in Durban closed, an estimated 82% of its
    patients reached another (Cloete and colleagues 2014)."""
