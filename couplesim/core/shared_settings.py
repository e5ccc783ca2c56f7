"""Settings that several scenarios have."""

from typing import Annotated

from pydantic import AfterValidator

from couplesim.core.countries import canonical
from couplesim.core.scenarios import PERCENTS, Control, Plausible
from couplesim.language.i18n import N_

CountryName = Annotated[
    str, Control(N_("Country"), N_("A country's name or ISO code."), "text"), AfterValidator(canonical)
]
Seed = Annotated[int, Control(N_("Random seed"), N_("The same seed gives the same numbers."), "whole", 0, 2**32 - 1)]
Effectiveness = Annotated[
    float,
    Control(
        N_("ART effectiveness"),
        N_("How much treatment lowers infectiousness."),
        "share",
        stops=PERCENTS,
        plausible=Plausible(0.5, 1, N_("The 2013 paper tried 50% and 100%. The HPTN 052 trial found 93%.")),
    ),
]
WithinCouple = Annotated[
    bool,
    Control(
        N_("ART also protects within couples"),
        N_(
            "It does, in trials. The paper's main analysis left this out, and let ART lower only the risk from outside."
        ),
        "switch",
    ),
]
ACUTE_HELP = N_("How many times more infectious a person is for two months after infection.")
ACUTE_RANGE = Plausible(1, 50, N_("The 2018 paper fitted its surveys with each of 1 to 50."))
ACUTE_STOPS = (1, 2, 3, 5, 7, 10, 15, 25, 50, 100)
WHOLE = 0.995
"""A programme that keeps this share of what it needs, in every year, is called whole."""
