"""The start page's scenario."""

from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.countries import DEFAULT_COUNTRY
from couplesim.core.scenarios import Control, Scenario
from couplesim.core.shared_settings import CountryName
from couplesim.estimates.calibrations import OwnEstimates, require_own_country
from couplesim.language.i18n import N_
from couplesim.presenting.vocabulary import ROUTE_NAMES

DENOMINATORS = {
    "in_everyone": N_("Everyone"),
    "in_couples": N_("People in couples"),
    "in_discordant": N_("Discordant couples"),
}


class Overview(Scenario):
    """Where a country's new infections come from, and whether treating discordant couples is enough."""

    analysis: ClassVar[str] = "overview"
    title: ClassVar[str] = N_("Start here")

    country: CountryName = DEFAULT_COUNTRY
    route: Annotated[
        str,
        Control(
            N_("Route on the map"),
            N_("Which route's share the map shows."),
            "choice",
            choices=ROUTE_NAMES | {"pre": N_("While single")},
        ),
    ] = "extra"
    denominator: Annotated[
        str, Control(N_("Whose infections"), N_("What the routes are shares of."), "choice", choices=DENOMINATORS)
    ] = "in_everyone"
    map: Annotated[
        str,
        Control(
            N_("Time on the map"),
            N_("New infections today, or all infections in the couples that were surveyed."),
            "choice",
            choices={"today": N_("Today"), "surveys": N_("Surveys of 2003 to 2012")},
        ),
    ] = "today"
    calibration: OwnEstimates = None

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 5, the map had only the surveys."""
        return {"denominator": "in_everyone", "map": "surveys", "calibration": None} | values if version < 5 else values

    @property
    def private(self) -> bool:
        return self.calibration is not None

    @model_validator(mode="after")
    def _one_country(self) -> Self:
        require_own_country(self.calibration, self.country)
        return self
