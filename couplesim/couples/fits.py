"""The settings of a fit, and a finished fit as a file."""

import json
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from couplesim.core.countries import canonical
from couplesim.core.results import Result
from couplesim.core.scenarios import Control, Scenario
from couplesim.core.shared_settings import ACUTE_HELP, ACUTE_STOPS, Effectiveness, Seed, WithinCouple
from couplesim.couples.labels import WORDS
from couplesim.files.documents import loaded
from couplesim.files.file import File
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError, Note
from couplesim.presenting.tables import readable

FORMAT, VERSION = "couplesim-fit", 2


class Fit(Scenario):
    """Fit the couple model to a survey of your own."""

    analysis: ClassVar[str] = "fit"
    title: ClassVar[str] = N_("Fit a survey")

    country: Annotated[
        str | None,
        Control(N_("Country"), N_("Whose epidemic curve to use."), "text", unset=N_("An epidemic file")),
        AfterValidator(lambda name: name and canonical(name)),
    ] = None
    name: Annotated[str, Control(N_("Name of the fit"), N_("What other pages will call it."), "text")] = "My survey"
    acute: Annotated[
        float, Control(N_("Acute phase (times as infectious)"), ACUTE_HELP, low=1, high=100, stops=ACUTE_STOPS)
    ] = 5.0
    effectiveness: Effectiveness = 1.0
    within_couple: WithinCouple = False
    survival: Annotated[
        bool,
        Control(N_("Allow for AIDS deaths"), N_("A survey misses the couples in which a partner has died."), "switch"),
    ] = True
    sensitivity: Annotated[
        bool,
        Control(
            N_("Run the sensitivity analyses"), N_("Fits the survey six more times, under other assumptions."), "switch"
        ),
    ] = False
    seed: Seed = 0
    example: Annotated[
        bool, Control(N_("Use the synthetic example"), N_("1,500 invented couples in an invented epidemic."), "switch")
    ] = False

    def in_country(self, name: str) -> Self:
        return self if self.example else super().in_country(name)

    @property
    def unused(self) -> tuple[str, ...]:
        return ("country", "name") if self.example else ()

    @property
    def survey_name(self) -> str:
        return _("Synthetic example") if self.example else self.name


_Share = Annotated[float, Field(ge=0, le=1)]
_Draw = Annotated[list[Annotated[float, Field(ge=0, le=1000)]], Field(min_length=6, max_length=6)]
_Curve = Annotated[list[_Share], Field(min_length=1, max_length=2500)]
_Month = Annotated[int, Field(ge=0, le=2500)]


class SavedFit(BaseModel):
    """A posterior and summaries of its survey, with no couple-level rows. It can stand in for a country."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    settings: Fit
    country: Annotated[str | None, AfterValidator(lambda name: name and canonical(name))] = None
    """Where the survey is from, if that was said. The settings name no country where an epidemic file was used."""
    draws: Annotated[list[_Draw], Field(min_length=128, max_length=8192)]
    counts: Annotated[list[Annotated[int, Field(ge=0, le=10**9)]], Field(min_length=4, max_length=4)]
    month: _Month
    epidemic_start: _Month
    epidemic: Annotated[list[_Curve], Field(min_length=3, max_length=3)]
    history_quantiles: list[list[Annotated[float, Field(ge=0, le=2500)]]]
    history_correlation: list[list[float]]
    rows: list[dict[str, str | int | float]]
    notes: list[tuple[str, dict[str, str | int | float]]]

    @model_validator(mode="after")
    def _whole(self) -> Self:
        import numpy as np

        try:
            np.linalg.cholesky(np.reshape(self.history_correlation, (5, 5)))
            np.reshape(self.history_quantiles, (5, 29)), np.array(self.epidemic)
            (
                readable(WORDS, self.result.rows),
                self.result.one("fit_p_value"),
                self.result.one("survey_year", end="last"),
            )
            whole = len(self.result.select("coefficient")) == 6 and all(map(str, self.result.notes))
        except (ValueError, LookupError, TypeError, AttributeError):
            whole = False
        if not whole:
            raise InputError("Part of the saved fit is missing or has the wrong form.")
        return self

    @cached_property
    def result(self) -> Result:
        return Result(self.rows, [Note(message, **values) for message, values in self.notes], self.settings)

    def __repr__(self) -> str:
        return f"<SavedFit of {self.settings.name!r}: {len(self.draws):,} draws>"

    @cached_property
    def built(self) -> dict[str, Any]:
        """What analyses have built from this fit. It lives and dies with the fit, in no shared cache."""
        return {}

    def renamed(self, name: str) -> "SavedFit":
        return self.model_validate(self.model_dump() | {"settings": self.settings.but(name=name)})

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION} | self.model_dump(), ensure_ascii=False)

    @classmethod
    def load(cls, source: str | Path | File) -> "SavedFit":
        return loaded(cls, source, FORMAT, VERSION)
