"""A calibration to a user's own estimates, as a file. It is as confidential as they are."""

import json
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from couplesim.core.countries import canonical, require_country
from couplesim.core.scenarios import Control
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.files.documents import loaded
from couplesim.files.file import File
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError, Note

FORMAT, VERSION = "couplesim-calibration", 5
_SINCE_VERSION_2 = ("older_men", "over_50")
_UNTIL_VERSION_2 = {"born_positive", "child_risk", "mothers_reached"}
"""Older files keep these unknowns, which nothing reads now that children are followed."""
_SINCE_VERSION_4 = {"on_a_break", "children_spared"}
EARLIEST, LATEST = 2010, 2034
"""The last data year: the planner needs some years of ART behind it, and some to project."""

_Share = Annotated[float, Field(ge=0, le=1)]
_Times = Annotated[list[Annotated[float, Field(ge=1900, le=2200)]], Field(min_length=1, max_length=300)]
_Shares = tuple[_Times, list[_Share]]
_ByAge = tuple[_Times, list[Annotated[list[_Share], Field(min_length=7, max_length=7)]]]
_Draws = Annotated[list[Annotated[float, Field(ge=-100, le=100)]], Field(min_length=32, max_length=512)]
_Line = Annotated[str, Field(min_length=1, max_length=255, pattern=r"^[^\x00-\x1f]*$")]
_Measure = Literal[
    "prevalence",
    "incidence",
    "with_hiv",
    "womens_share",
    "new_infections",
    "aids_deaths",
    "young_women",
    "young_men",
    "child_infections",
    "children_with_hiv",
    "child_deaths",
    "mothers",
    "art_coverage",
    "on_art",
    "men_prevalence",
    "women_prevalence",
]
_Borrowed = Literal[
    "couples", "west_africa", "early_art", "circumcision", "unions", "province", "ages", "children", "suppression"
]


def upgraded_calibration(values: Any) -> Any:
    """Inside a scenario file, only what is absent shows a calibration's version.

    Version 1 is the model with two multipliers at one. Neither it nor version 2 has curves for mothers and children.
    Until version 4, there were no breaks from ART, and the number on it was not fitted. Until version 5, people paired
    without regard to HIV.
    """
    match values:
        case {"unknowns": {"older": list(draws)} as unknowns} if not unknowns.keys() & _SINCE_VERSION_2:
            values = values | {"unknowns": unknowns | {name: [0.0] * len(draws) for name in _SINCE_VERSION_2}}
    match values:
        case {"unknowns": {"born_positive": _}, "setting": dict(setting)}:
            values = values | {"setting": {"mothers_coverage": None, "child_coverage": None} | setting}
    match values:
        case {"unknowns": dict(unknowns), "setting": dict(setting), "summary": dict(summary)} if (
            not unknowns.keys() & _SINCE_VERSION_4
        ):
            summary = {"population_scale": 1.0, "msm_raised": False} | summary
            values = values | {"setting": {"stopping": None} | setting, "summary": summary}
    return values


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


class Source(_Part):
    kind: Literal["spectrum", "unaids", "estimates"]
    name: _Line
    sha256: Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]


class _Setting(_Part):
    """The model's ``Setting``, with the limits that a file must keep to."""

    last_data_year: Annotated[int, Field(ge=EARLIEST, le=LATEST)]
    population: tuple[
        _Times, list[Annotated[list[Annotated[float, Field(ge=-10, le=25)]], Field(min_length=18, max_length=18)]]
    ]
    unions: _ByAge
    fertility: _ByAge
    life_expectancy: Annotated[list[Annotated[float, Field(gt=0, le=100)]], Field(min_length=18, max_length=18)]
    art_coverage: _Shares
    mens_gap: tuple[_Times, list[Annotated[float, Field(ge=0, le=10)]]]
    circumcised: _Shares
    past_prevalence: _Shares
    sex_workers: Annotated[float, Field(gt=0, le=0.2)]
    msm: Annotated[float, Field(gt=0, le=0.2)]
    mothers_coverage: _Shares | None
    child_coverage: _Shares | None
    stopping: Annotated[float, Field(ge=0, le=0.5)] | None

    @model_validator(mode="after")
    def _curves_are_whole(self) -> Self:
        for name, curve in self:
            if isinstance(curve, tuple) and (len(curve[0]) != len(curve[1]) or curve[0] != sorted(set(curve[0]))):
                raise InputError("“{name}” is missing or has the wrong form.", name=name)
        return self


class _Summary(_Part):
    errors: dict[_Measure, float]
    last_errors: dict[_Measure, float]
    reported: dict[_Measure, dict[Annotated[str, Field(pattern=r"^(19|20)\d\d$")], float]]
    sdp: dict[Literal["observed", "modelled"], _Share]
    key_populations: dict[str, _Share]
    borrowed: list[_Borrowed]
    population_scale: Annotated[float, Field(gt=0)]
    msm_raised: bool


class Calibration(_Part):
    """The planner's posterior for one place, with the values that it was fitted to."""

    country: Annotated[str, AfterValidator(canonical)]
    place: _Line | None
    """Its name, unless it is that country as a whole."""
    source: Source
    setting: _Setting
    summary: _Summary
    unknowns: dict[str, _Draws]
    trend: list[_Draws]
    notes: list[tuple[str, dict[str, str | int | float]]]

    @model_validator(mode="before")
    @classmethod
    def _upgraded(cls, values: Any) -> Any:
        return upgraded_calibration(values)

    @model_validator(mode="after")
    def _whole(self) -> Self:
        from couplesim.epidemic.unknowns import OF_CHILDREN, OF_PAIRING, PRIORS, trend_knots

        require_country(self.country)
        names = set(PRIORS)
        if self.before_sorting:
            names -= set(OF_PAIRING)
        if self.before_breaks:
            names -= _SINCE_VERSION_4
        if self.before_children:
            names = names - {"coverage_error", "early_coverage_error", "spared", *OF_CHILDREN} | _UNTIL_VERSION_2
        try:
            whole = all(map(str, self.cautions)) and len(self.summary.sdp) != 1
        except (ValueError, LookupError, TypeError, AttributeError):
            whole = False
        if not (
            whole
            and self.unknowns.keys() == names
            and (self.before_sorting or not self.before_breaks)
            and (self.before_breaks or not self.before_children)
            and (self.setting.child_coverage is None) == self.before_children
            and len(self.trend) == len(trend_knots(self.last_data_year)) - 1
            and len({len(draws) for draws in (*self.unknowns.values(), *self.trend)}) == 1
        ):
            raise InputError("Part of the calibration is missing or has the wrong form.")
        return self

    @property
    def last_data_year(self) -> int:
        return self.setting.last_data_year

    @property
    def before_children(self) -> bool:
        """Whether it was saved as version 1 or 2."""
        return self.setting.mothers_coverage is None

    @property
    def before_breaks(self) -> bool:
        """Whether it was saved as version 1, 2 or 3."""
        return self.setting.stopping is None

    @property
    def before_sorting(self) -> bool:
        """Whether it was saved as version 1, 2, 3 or 4."""
        return "sorting" not in self.unknowns

    @property
    def name(self) -> str:
        return self.place or _(self.country)

    @property
    def cautions(self) -> list[Note]:
        # Saved notes may end with an instruction for the screen, which has no place in a brief.
        notes = [Note(message.partition(" Change the last data year")[0], **values) for message, values in self.notes]
        if self.before_children:
            notes.append(
                Note(
                    "This calibration was saved before children were followed. It borrows {country:text}'s coverage "
                    "of pregnant women and children, children's risks and survival, and population growth after "
                    "{until}. It takes death rates off ART as fixed.",
                    country=self.country,
                    until=LAST_DECISION,
                )
            )
        if self.before_breaks:
            notes.append(
                Note(
                    "This calibration was saved before the model had breaks from ART. It borrows {country:text}'s "
                    "breaks and rate of dropping out, and takes its reported ART coverage as exact.",
                    country=self.country,
                )
            )
        if self.before_sorting:
            notes.append(
                Note(
                    "This calibration was saved before HIV shaped who pairs with whom. It borrows {country:text}'s "
                    "pattern of pairing, and is adjusted to meet its saved values again. Calibrate again for a better "
                    "fit.",
                    country=self.country,
                )
            )
        return notes

    @property
    def origin(self) -> str:
        return _(
            "Calibrated to “{name}” (SHA-256 {sha256}), with data to {year}.",
            name=self.source.name,
            sha256=self.source.sha256,
            year=self.last_data_year,
        )

    @cached_property
    def built(self) -> dict[str, Any]:
        """What analyses have built from it. That lives and dies with it, in no shared cache."""
        return {}

    def __repr__(self) -> str:
        return f"Calibration({self.name!r}, {self.source.name!r}, {self.last_data_year})"

    __str__ = __repr__

    def to_json(self) -> str:
        return json.dumps({"format": FORMAT, "version": VERSION} | self.model_dump(), ensure_ascii=False)

    @classmethod
    def load(cls, source: str | Path | File) -> "Calibration":
        return loaded(cls, source, FORMAT, VERSION)


OwnEstimates = Annotated[
    Calibration | None, Control(N_("Your own estimates"), N_("They take the place of UNAIDS's."), "nested")
]


def require_own_country(calibration: Calibration | None, country: str) -> None:
    if calibration and calibration.country != country:
        raise InputError(
            "“{file}” is for {own:text}, not {chosen:text}.",
            file=calibration.source.name,
            own=calibration.country,
            chosen=country,
        )
