"""The ART page's scenario."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import model_validator

from couplesim.core.countries import require_country
from couplesim.core.scenarios import PERCENTS, Control
from couplesim.core.shared_settings import Effectiveness, WithinCouple
from couplesim.couples.settings import Fitted
from couplesim.estimates.calibrations import OwnEstimates, require_own_country
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.settings import Lever

CHOSEN = "chosen"
"""The ``strategy`` of the chosen coverage, beside the baseline."""
OF_THE_STUDY = ("effectiveness", "study", "acute", "fit")
"""The settings that today's answer has no use for. There, ART always protects within couples too."""


class Art(Fitted):
    """What another ART coverage would change: in couples in the study's year, or in all adults from today."""

    analysis: ClassVar[str] = "art"
    title: ClassVar[str] = N_("ART coverage")

    coverage: Annotated[
        float | None,
        Control(
            N_("ART coverage"),
            N_("The share of people with HIV who are on treatment."),
            "share",
            stops=PERCENTS,
            unset=N_("No change"),
        ),
    ] = None
    effectiveness: Effectiveness = 1.0
    within_couple: WithinCouple = False
    today: Annotated[
        bool,
        Control(N_("Start from today"), N_("It uses the planner's ART lever, and not the study's couples."), "switch"),
    ] = False
    calibration: OwnEstimates = None

    @classmethod
    def upgraded(cls, values: dict[str, Any], version: int) -> dict[str, Any]:
        """Until version 5, there was only the study's year."""
        if version < 5:
            values = {"today": False, "calibration": None} | values
        return super().upgraded(values, version)

    @classmethod
    def by_group(cls, values: Mapping[str, Any]) -> bool:
        return not values["today"]

    @property
    def private(self) -> bool:
        return super().private or self.calibration is not None

    @property
    def lever(self) -> Lever:
        """For today's answer. Until a coverage is chosen, the planner's usual one shows what more would do."""
        return Lever(kind="art", coverage=LEVERS["art"].usual if self.coverage is None else self.coverage)

    @model_validator(mode="after")
    def _one_model(self) -> Self:
        if not self.today:
            if self.calibration:
                raise InputError("Your own estimates apply only to today's answer, and not to the study's year.")
            return self
        require_country(self.country)
        require_own_country(self.calibration, self.country)
        for name in OF_THE_STUDY:
            if getattr(self, name) != self.usual(name):
                raise InputError(
                    "“{label:text}” applies only to the study's year, and not to today's answer.",
                    label=self.controls()[name].label,
                )
        return self
