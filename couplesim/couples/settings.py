"""Scenarios for the analyses that stand on a fitted group of couples."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.countries import ACUTE_SETTINGS, DEFAULT_COUNTRY, GROUPS, MAIN_ACUTE, group_of, require_group
from couplesim.core.scenarios import Control, Plausible, Scenario, steps
from couplesim.core.shared_settings import ACUTE_HELP, ACUTE_RANGE, ACUTE_STOPS, CountryName, Seed
from couplesim.couples.fits import SavedFit
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError

FACTORS = {
    "scale_transmission": N_("Transmission rate (times the fitted)"),
    "scale_pre": N_("Contact before the couple (times the fitted)"),
    "scale_extra": N_("Contact outside the couple (times the fitted)"),
    "risk_sd": N_("Differences in risk between people"),
    "risk_correlation": N_("Likeness of partners' risk (correlation)"),
    "acute_multiplier": N_("Acute phase (times as infectious)"),
    "mortality": N_("People die of AIDS"),
}
CHOOSE_THE_FIT = ("country", "study", "acute", "fit")
_SCALES = (0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10)


def _either_study(scenario: "Fitted") -> Plausible | None:
    is_in_both = scenario.acute is None and all(group_of(scenario.country) in names for names in GROUPS.values())
    return Plausible(2013, 2018, N_("The two published fits.")) if is_in_both else None


def _as_refitted(scenario: "Fitted") -> Plausible | None:
    return ACUTE_RANGE if scenario.study == 2018 else None


class Fitted(Scenario):
    """The choice of a fitted group."""

    country: CountryName = DEFAULT_COUNTRY
    study: Annotated[
        int,
        Control(
            N_("Study"),
            N_("Whose published estimates to use. The later study has more surveys and more countries."),
            "choice",
            choices={2018: N_("2018 (16 groups)"), 2013: N_("2013 (10 groups)")},
            empties=("acute",),
            plausible=_either_study,
        ),
    ] = 2018
    acute: Annotated[
        int | None,
        Control(
            N_("Acute phase assumed in the fit"),
            ACUTE_HELP,
            "choice",
            choices={setting: f"× {setting}" for setting in ACUTE_SETTINGS[2018]},
            unset=N_("The study's main setting"),
            plausible=_as_refitted,
        ),
    ] = None
    fit: Annotated[
        SavedFit | None, Control(N_("Your own fit"), N_("It takes the place of the country and the study."), "nested")
    ] = None

    @classmethod
    def by_group(cls, values: Mapping[str, Any]) -> bool:
        return True

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 6, a fit to an epidemic file did not say where its survey was from."""
        if version < 6 and isinstance(values.get("fit"), dict):
            return values | {"fit": {"country": None} | values["fit"]}
        return values

    def in_country(self, name: str) -> Self:
        return self if self.fit else super().in_country(name)

    @property
    def unused(self) -> tuple[str, ...]:
        return ("country", "study", "acute") if self.fit else ("fit",)

    @property
    def private(self) -> bool:
        return self.fit is not None

    @property
    def fitted_acute(self) -> int:
        return self.acute or MAIN_ACUTE[self.study]

    @model_validator(mode="after")
    def _was_fitted(self) -> Self:
        if self.fit is not None or not self.by_group(dict(self)):
            return self
        require_group(self.country, self.study)
        if self.fitted_acute not in ACUTE_SETTINGS[self.study]:
            raise InputError("The 2013 study was fitted only with an acute phase of 1: choose 1, or the 2018 study.")
        return self


def _age(label: str) -> Control:
    return Control(label, N_("For the example couple, in years."), "whole", 15, 49, steps(15, 49, 1))


class Routes(Fitted):
    """Where the infections in a country's surveyed couples came from."""

    analysis: ClassVar[str] = "routes"
    title: ClassVar[str] = N_("Where infections come from")

    compare: Annotated[
        str,
        Control(
            N_("Whose infections"),
            N_("For the comparison across countries."),
            "choice",
            choices={"both": N_("Men and women"), "male": N_("Men"), "female": N_("Women")},
        ),
    ] = "both"
    formed: Annotated[
        int,
        Control(N_("Year the couple formed"), N_("For the example couple."), "year", 1980, 2011, steps(1980, 2011, 1)),
    ] = 1997
    male_age: Annotated[int, _age(N_("His age when they formed it"))] = 26
    female_age: Annotated[int, _age(N_("Her age when they formed it"))] = 21
    male_debut: Annotated[int, _age(N_("His age at first sex"))] = 19
    female_debut: Annotated[int, _age(N_("Her age at first sex"))] = 18

    @model_validator(mode="after")
    def _debut_comes_first(self) -> Self:
        if self.male_debut > self.male_age or self.female_debut > self.female_age:
            raise InputError("In the example couple, age at first sex cannot be above the age when the couple formed.")
        return self


def _scale(name: str, help: str) -> Control:
    return Control(FACTORS[name], help, "number", 0, 10, _SCALES)


LEAST_INFECTED = 100
"""With fewer simulated couples who have HIV, their discordant share is mostly chance."""
ASSORTED_SD = 2
"""The spread in risk at which partners' likeness is shown. It does nothing unless people differ."""
LIVES, LIVES_WITH_HIV = 100, 70
"""The couples that are drawn one by one, and how many of them are picked for having HIV."""


class Sdp(Fitted):
    """Serodiscordance over time in simulated couples, as fitted and under a what-if."""

    analysis: ClassVar[str] = "sdp"
    title: ClassVar[str] = N_("Serodiscordance what-ifs")

    scale_transmission: Annotated[float, _scale("scale_transmission", N_("Scales all three routes at once."))] = 1.0
    scale_pre: Annotated[float, _scale("scale_pre", N_("Scales only the risk before a couple forms."))] = 1.0
    scale_extra: Annotated[float, _scale("scale_extra", N_("Scales only the risk from outside partners."))] = 1.0
    mortality: Annotated[bool, Control(FACTORS["mortality"], N_("A death ends a couple."), "switch")] = True
    risk_sd: Annotated[
        float,
        Control(
            FACTORS["risk_sd"],
            N_("The spread of each person's lifelong risk, on a log scale. At 0 everyone is alike."),
            high=3,
            stops=steps(0, 3, 0.25),
            plausible=Plausible(0, 2, N_("Nothing measures it. The rates stay as they were fitted without it."), True),
        ),
    ] = 0.0
    risk_correlation: Annotated[
        float,
        Control(
            FACTORS["risk_correlation"],
            N_(
                "Assortativity: how far people pair with others of like risk. It matters only when people differ in "
                "risk."
            ),
            low=-1,
            stops=steps(-1, 1, 0.1),
            plausible=Plausible(0, 0.8, N_("It matters only when people differ in risk."), True),
        ),
    ] = 0.0
    acute_multiplier: Annotated[
        float | None,
        Control(
            FACTORS["acute_multiplier"],
            N_("Changes the acute phase and keeps the fitted rates."),
            low=1,
            high=100,
            stops=ACUTE_STOPS,
            unset=N_("As fitted"),
            plausible=lambda scenario: ACUTE_RANGE if scenario.fit else None,
        ),
    ] = None
    year: Annotated[
        int | None,
        Control(
            N_("Year to report"),
            N_("Couples are counted in January. Left empty, a command gives every year."),
            "year",
            1985,
            2050,
            steps(1985, 2012, 1),
            unset=N_("The last survey's year"),
        ),
    ] = None
    couples: Annotated[
        int,
        Control(
            N_("Simulated couples"),
            N_("More couples give a smoother curve."),
            "whole",
            1,
            20_000_000,
            (10_000, 25_000, 50_000, 100_000, 250_000, 500_000),
            page_limit=500_000,
        ),
    ] = 100_000
    seed: Seed = 0
    band: Annotated[
        bool, Control(N_("Show uncertainty"), N_("Repeats the simulation for 96 posterior draws."), "switch")
    ] = True
    factor: Annotated[
        str, Control(N_("Factor to compare"), N_("For the comparison across countries."), "choice", choices=FACTORS)
    ] = "scale_transmission"


ART_VARIANTS = {
    "main": {"effectiveness": 1.0, "within_couple": False},
    "art_within": {"effectiveness": 1.0, "within_couple": True},
    "art_half": {"effectiveness": 0.5, "within_couple": False},
    "art_within_half": {"effectiveness": 0.5, "within_couple": True},
}
"""The assumptions about ART in the 2013 paper's appendix 4."""
