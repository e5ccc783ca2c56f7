"""A study file: which analysis to run, and over which settings."""

import hashlib
import itertools
import json
import math
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from couplesim.catalogue import PAGES, SCENARIOS
from couplesim.core import paths
from couplesim.core.results import not_given
from couplesim.core.scenarios import Scenario, Settings, first_cause, plain
from couplesim.files.file import File
from couplesim.language.i18n import fixed
from couplesim.language.messages import InputError, Note
from couplesim.sharing.stored import read_scenario

MOST_SCENARIOS = 1_000_000
_DEEPEST = 20
Changes = dict[str, Any]


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)


class _Hypercube(_Strict):
    samples: int = Field(ge=1, strict=True)
    seed: int = Field(0, ge=0, strict=True)
    ranges: dict[str, tuple[float, float]] = Field(min_length=1)
    log: list[str] = []


class _StudyFile(_Strict):
    analysis: str
    scenario: str | None = None
    quantities: list[str] = []
    fixed: Changes = {}
    grid: dict[str, list[Any]] = {}
    hypercube: _Hypercube | None = None
    cases: list[dict[str, Any]] = []


def _product(lists: dict[str, Any]) -> list[Changes]:
    return [dict(zip(lists, values)) for values in itertools.product(*lists.values())]


def _sampled(cube: _Hypercube, kind: type[Scenario]) -> list[Changes]:
    from scipy.stats import qmc

    for name in {*cube.ranges, *cube.log}:
        low, high = cube.ranges.get(name, (1, 0))
        if low > high or (name in cube.log and low <= 0):
            raise InputError(
                "The range of “{name}” must rise, and must be above zero to be sampled in logs.", name=name
            )
    columns = {}
    for (name, (low, high)), even in zip(
        cube.ranges.items(), qmc.LatinHypercube(len(cube.ranges), rng=cube.seed).random(cube.samples).T
    ):
        is_whole = kind.control_at(name).kind in ("whole", "year")
        if is_whole:  # each whole number has an equal stretch, which runs up to the next
            low, high = math.ceil(low), math.floor(high) + 1
            if low == high:
                raise InputError("The range of “{name}” holds no whole number.", name=name)
        values = low * (high / low) ** even if name in cube.log else low + (high - low) * even
        columns[name] = [math.floor(value) for value in values] if is_whole else values.tolist()
    return [dict(zip(columns, values)) for values in zip(*columns.values())]


@dataclass(frozen=True)
class Study:
    start: Scenario
    fixed: Changes
    variations: list[Changes]
    quantities: list[str]
    scenario_file: Path | None = None
    notes: tuple[Note, ...] = ()

    @property
    def digest(self) -> str:
        described = [self.start.analysis, self.start.model_dump(), self.fixed, self.variations, self.quantities]
        return hashlib.sha256(json.dumps(described, default=str).encode()).hexdigest()


def _require_setting(start: Scenario, fixed: Changes, path: str) -> None:
    """A fixed list takes the place of the start's, so a path must fit that one."""
    try:
        start.control_at(path)
    except InputError:
        raise InputError("The study names “{name}”, which is not a setting of its analysis.", name=path) from None
    name, *steps = path.split(".")
    if name in start.unused and getattr(start, name) is not None and not fixed.keys() & {"example"}:
        raise InputError("The study names “{name}”, which its scenario does not use.", name=path)
    paths.replaced(fixed.get(name, getattr(start, name)), steps, None, path)


def _depth(value: Any) -> int:
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + max(map(_depth, parts), default=0)


def _parsed(file: File) -> _StudyFile:
    try:
        content = tomllib.loads(file.text())
        if _depth(content) > _DEEPEST:
            raise RecursionError
    except RecursionError:
        raise InputError("“{file}” is nested too deeply to be a study.", file=file.name) from None
    except ValueError as error:
        raise InputError("“{file}” is damaged. {cause}", file=file.name, cause=str(error)) from None
    try:
        return _StudyFile.model_validate(content)
    except ValidationError as error:
        raise InputError("“{file}” cannot be used. {cause}", file=file.name, cause=first_cause(error)) from None


def _all_plain(value: Any) -> Any:
    value = plain(value)
    if isinstance(value, Mapping):
        return {key: _all_plain(each) for key, each in value.items()}
    if isinstance(value, Settings):
        return value.model_dump(mode="json")
    return list(map(_all_plain, value)) if isinstance(value, list | tuple) else value


def study_of(values: Mapping[str, Any], start: Scenario | None = None) -> Study:
    """From what a study file would hold, as plain values. With a ``start``, they need name no analysis."""
    try:
        given = _StudyFile.model_validate(({"analysis": start.analysis} if start else {}) | _all_plain(values))
    except ValidationError as error:
        raise first_cause(error) from None
    if start and (given.scenario or given.analysis != start.analysis):
        raise InputError("“{key}” is given twice.", key="scenario" if given.scenario else "analysis")
    return _checked(given, Path(), start)


def read_study(path: Path) -> Study:
    return _checked(_parsed(File.at(path)), path.parent)


def _checked(given: _StudyFile, folder: Path, start: Scenario | None = None) -> Study:
    """The scenarios are every combination of the grid, the cases and the hypercube's samples."""
    if given.analysis not in SCENARIOS:
        raise InputError(
            "“{name}” is not an analysis. They are {known}.", name=given.analysis, known=", ".join(SCENARIOS)
        )
    known = PAGES[given.analysis].keys
    for name in given.quantities:
        if name not in known:
            raise InputError("{cause} A command's --json output shows its own.", cause=not_given(name, known))
    kind = SCENARIOS[given.analysis]
    stored = folder / given.scenario if given.scenario else None
    start, notes = read_scenario(stored) if stored else (start or kind(), [])
    if not isinstance(start, kind):
        raise InputError(
            "“{file}” is a scenario for “couplesim {command}”.", file=given.scenario, command=start.analysis
        )

    cases = [
        {name: value if isinstance(value, list) else [value] for name, value in case.items()}
        for case in given.cases or [{}]
    ]
    count = math.prod(map(len, given.grid.values())) * sum(math.prod(map(len, case.values())) for case in cases)
    count *= given.hypercube.samples if given.hypercube else 1
    if not 0 < count <= MOST_SCENARIOS:
        raise InputError(
            "The study has {count} scenarios, and must have from 1 to {limit:int}.",
            count=fixed(count) if count < 10**15 else f"10^{math.log10(count):.0f}",
            limit=MOST_SCENARIOS,
        )
    names = [
        *given.grid,
        *{name for case in cases for name in case},
        *(given.hypercube.ranges if given.hypercube else ()),
    ]
    for name in names:
        if names.count(name) > 1:
            raise InputError("“{key}” is given twice.", key=name)

    for name in (*given.fixed, *names):
        _require_setting(start, given.fixed, name)
    parts = (
        _product(given.grid),
        [each for case in cases for each in _product(case)],
        _sampled(given.hypercube, kind) if given.hypercube else [{}],
    )
    variations = [a | b | c for a, b, c in itertools.product(*parts)]
    return Study(start, given.fixed, variations, given.quantities, stored, tuple(notes))
