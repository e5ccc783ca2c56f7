"""The scenario for the pair-formation model."""

from functools import partial
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.scenarios import Control, Plausible, Scenario, steps
from couplesim.core.shared_settings import Seed
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.pairs.model.table import TABLE_1

_RATES = (0, 0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3)
PARAMETERS = {
    "mu": (N_("Leaving by age, per year"), N_("The rate of leaving the population without HIV."), 0.005, 0.2),
    "alpha": (N_("AIDS deaths, per year"), N_("The extra death rate of a person with HIV."), 0, 1),
    "m": (N_("Forming couples, per year"), N_("A single person forms a couple at twice this rate."), 0.001, 2),
    "delta": (N_("Separation, per year"), N_("The rate at which each partner leaves a couple."), 0, 2),
    "c_u": (N_("Contact among singles, per year"), N_("A single person's rate of infectious contact."), 0, 3),
    "c_w": (N_("Contact within couples, per year"), N_("The rate of infection in a discordant couple."), 0, 3),
    "rho": (
        N_("Outside contact, relative to within"),
        N_("The contact rate outside a couple, divided by that within it."),
        0,
        3,
    ),
    "phi": (N_("Slowing as prevalence rises"), N_("How steeply casual contact falls as prevalence rises."), 0, 20),
}

OUTCOMES = {
    "prevalence": N_("Prevalence"),
    "r0": N_("R0"),
    "singles_share": N_("In singles, of all new infections"),
    "within_share": N_("Within couples, of all new infections"),
    "within_share_in_couples": N_("Within couples, of new infections in couples"),
    "within_share_in_discordant": N_("Within couples, of those in discordant couples"),
    "discordance": N_("Discordance, against random pairing"),
}
AXES = {name: each[0] for name, each in PARAMETERS.items()} | OUTCOMES
KEEP_SAMPLES = ("least_prevalence", "most_prevalence")
ONLY_SHOWN = ("diagram_year", "across", "up")
OF_THE_SAMPLES = (*PARAMETERS, "samples", "seed", "growing_only", *KEEP_SAMPLES, "across", "up")
_KEEPING = N_("Samples that end outside this range are left out of every summary.")


def _range(name: str) -> Control:
    label, help, low, high = PARAMETERS[name]
    return Control(label, help, "range", low, high)


def _as_sampled(name: str, scenario: "Dynamics") -> Plausible | None:
    low, high = getattr(scenario, name)
    if (low, high) == TABLE_1[name]:
        return Plausible(low, high, N_("Table 1 of Champredon, Bellan and Dushoff 2013."))
    return Plausible(low, high, N_("Your range for the hypercube.")) if low < high else None


def _value(name: str) -> Control:
    label, help, low, high = PARAMETERS[name]
    stops = steps(0, 20, 0.5) if name == "phi" else tuple(stop for stop in _RATES if low <= stop <= high)
    return Control(label, help, "number", low, high, stops, plausible=partial(_as_sampled, name))


class Dynamics(Scenario):
    """One run of the pair-formation model, and a Latin hypercube over ranges of its parameters."""

    analysis: ClassVar[str] = "dynamics"
    title: ClassVar[str] = N_("Epidemic dynamics")

    run_mu: Annotated[float, _value("mu")] = 0.02
    run_alpha: Annotated[float, _value("alpha")] = 0.08
    run_m: Annotated[float, _value("m")] = 0.1
    run_delta: Annotated[float, _value("delta")] = 0.06
    run_c_u: Annotated[float, _value("c_u")] = 0.25
    run_c_w: Annotated[float, _value("c_w")] = 0.2
    run_rho: Annotated[float, _value("rho")] = 0.5
    run_phi: Annotated[float, _value("phi")] = 3.0
    years: Annotated[
        int, Control(N_("Years to run"), N_("The paper stops at 40."), "whole", 1, 100, steps(5, 100, 5))
    ] = 40

    mu: Annotated[tuple[float, float], _range("mu")] = TABLE_1["mu"]
    alpha: Annotated[tuple[float, float], _range("alpha")] = TABLE_1["alpha"]
    m: Annotated[tuple[float, float], _range("m")] = TABLE_1["m"]
    delta: Annotated[tuple[float, float], _range("delta")] = TABLE_1["delta"]
    c_u: Annotated[tuple[float, float], _range("c_u")] = TABLE_1["c_u"]
    c_w: Annotated[tuple[float, float], _range("c_w")] = TABLE_1["c_w"]
    rho: Annotated[tuple[float, float], _range("rho")] = TABLE_1["rho"]
    phi: Annotated[tuple[float, float], _range("phi")] = TABLE_1["phi"]
    samples: Annotated[
        int,
        Control(
            N_("Samples"),
            N_("Parameter sets drawn by Latin hypercube."),
            "whole",
            1,
            5_000_000,
            (1000, 2500, 5000, 10_000, 20_000, 50_000),
            page_limit=50_000,
        ),
    ] = 10_000
    seed: Seed = 0
    growing_only: Annotated[
        bool,
        Control(N_("Keep only epidemics that can grow"), N_("Leaves out samples whose R0 is 1 or less."), "switch"),
    ] = False
    elasticities: Annotated[
        bool,
        Control(N_("Work out elasticities"), N_("Takes eight more runs of every sample."), "switch"),
    ] = False
    least_prevalence: Annotated[float, Control(N_("Lowest prevalence to keep"), _KEEPING, "share")] = 0.0
    most_prevalence: Annotated[float, Control(N_("Highest prevalence to keep"), _KEEPING, "share")] = 1.0

    diagram_year: Annotated[
        int | None,
        Control(N_("Year in the diagram"), N_("Counted from the start."), "whole", 0, 100, unset=N_("The last")),
    ] = None
    across: Annotated[str, Control(N_("Across"), N_("For the chart of samples."), "choice", choices=AXES)] = (
        "within_share"
    )
    up: Annotated[str, Control(N_("Up"), N_("For the chart of samples."), "choice", choices=OUTCOMES)] = "discordance"

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 6, every sample was kept, and there was no diagram and no chart of samples."""
        return cls().model_dump(include={*KEEP_SAMPLES, *ONLY_SHOWN}) | values if version < 6 else values

    @property
    def year_shown(self) -> int:
        return self.years if self.diagram_year is None else min(self.diagram_year, self.years)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.least_prevalence > self.most_prevalence:
            raise InputError("The lowest prevalence to keep is above the highest.")
        return self
