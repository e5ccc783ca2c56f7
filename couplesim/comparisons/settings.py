"""Scenarios for the comparisons across countries and papers."""

from typing import Annotated, Any, ClassVar

from couplesim.core.countries import ACUTE_SETTINGS, DEFAULT_COUNTRY, GROUPS, group_of
from couplesim.core.scenarios import PERCENTS, Control, Scenario, steps
from couplesim.core.shared_settings import ACUTE_HELP, ACUTE_RANGE, CountryName, Seed
from couplesim.language.i18n import N_

OUTCOMES = {"peak": N_("Peak national prevalence"), "survey": N_("Prevalence in surveyed couples")}
MODELS = {
    "transmission": N_("Transmission rate"),
    "extra": N_("Contact outside the couple"),
    "pre_male": N_("Men's contact before the couple"),
    "pre_female": N_("Women's contact before the couple"),
    "all": N_("All four together"),
}


class Drivers(Scenario):
    """Which fitted quantity explains why prevalence differs between countries."""

    analysis: ClassVar[str] = "drivers"
    title: ClassVar[str] = N_("Why countries differ")

    acute: Annotated[
        int,
        Control(
            N_("Acute phase assumed in the fit"),
            ACUTE_HELP,
            "choice",
            choices={a: f"× {a}" for a in ACUTE_SETTINGS[2018]},
            plausible=ACUTE_RANGE,
        ),
    ] = 5
    outcome: Annotated[
        str,
        Control(
            N_("Prevalence to explain"), N_("The paper's main analysis uses the peak."), "choice", choices=OUTCOMES
        ),
    ] = "peak"
    country: CountryName = DEFAULT_COUNTRY

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 6, no path was drawn from a country."""
        return {"country": DEFAULT_COUNTRY} | values if version < 6 else values

    @property
    def start(self) -> str:
        """The group from which the mechanisms' paths are drawn. A country with no survey has none of its own."""
        return group_of(self.country) if group_of(self.country) in GROUPS[2018] else DEFAULT_COUNTRY


class Discordant(Scenario):
    """The share of a country's new infections that pass within couples already known to be discordant."""

    analysis: ClassVar[str] = "discordant"
    title: ClassVar[str] = N_("Discordant couples' share")

    country: CountryName = DEFAULT_COUNTRY
    condom_use: Annotated[
        float | None,
        Control(
            N_("Condom use"),
            N_("The share of a couple's sex acts with a condom."),
            "share",
            stops=PERCENTS,
            unset=N_("As surveyed"),
        ),
    ] = None
    circumcision: Annotated[
        float | None,
        Control(
            N_("Circumcision"),
            N_("The share of negative male partners who are circumcised."),
            "share",
            stops=PERCENTS,
            unset=N_("As surveyed"),
        ),
    ] = None
    acts: Annotated[
        float | None,
        Control(
            N_("Sex acts a month"),
            N_("The paper uses 8.3, with a range of 4 to 12."),
            high=60,
            stops=steps(1, 20, 1),
            unset=N_("As in the paper"),
        ),
    ] = None
    interval: Annotated[
        float,
        Control(
            N_("Months between tests"),
            N_("How long after one round of testing the next one comes."),
            low=1,
            high=120,
            stops=(1, 3, 6, 9, 12, 18, 24, 36, 48, 60),
        ),
    ] = 12.0
    draws: Annotated[
        int,
        Control(
            N_("Draws"),
            N_("For each country's interval."),
            "whole",
            100,
            2_000_000,
            (20_000, 50_000, 100_000, 200_000),
            page_limit=200_000,
        ),
    ] = 200_000
    seed: Seed = 0
