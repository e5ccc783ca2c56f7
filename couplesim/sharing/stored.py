"""Scenarios as files and as links. Both hold every setting, so a change of defaults cannot change them."""

import base64
import json
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from couplesim.catalogue import SCENARIOS
from couplesim.core.countries import canonical
from couplesim.core.scenarios import Scenario, first_cause
from couplesim.files.documents import opened
from couplesim.files.file import File
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError, Note

FORMAT, VERSION = "couplesim-scenario", 5
"""A new setting needs a new version, and a step in its scenario's ``upgraded`` that gives older files its old
behaviour."""
_LONGEST_LINK = 100_000


LEFT_BEHIND = {"calibration": N_("estimates"), "spending": N_("budget"), "fit": N_("survey fit")}
"""The private settings, which no link holds."""


class View(BaseModel):
    """What its sender was looking at, apart from the settings. None of it changes a number."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    section: Annotated[str, Field(max_length=40)] = ""
    strategy: Annotated[int, Field(ge=0, le=9)] = 0
    """The place of the one in focus."""
    country: Annotated[str, AfterValidator(canonical)] | None = None
    """Where the settings name none, or only its group."""
    left_behind: tuple[Literal["calibration", "spending", "fit"], ...] = ()


class Opened(NamedTuple):
    scenario: Scenario
    notes: list[Note]
    """Of the defaults taken for any settings that were left out."""
    view: View


def _document(scenario: Scenario, view: View | None) -> dict[str, Any]:
    seen = view.model_dump(mode="json", exclude_defaults=True) if view else {}
    return {
        "format": FORMAT,
        "version": VERSION,
        "analysis": scenario.analysis,
        "scenario": scenario.model_dump(mode="json"),
    } | ({"view": seen} if seen else {})


def scenario_json(scenario: Scenario, view: View | None = None) -> str:
    """The text of a scenario file."""
    return json.dumps(_document(scenario, view), indent=None if scenario.private else 2, ensure_ascii=False) + "\n"


def _left_out(given: Any, whole: Any, path: str = "") -> Iterator[str]:
    if isinstance(whole, dict) and isinstance(given, dict):
        for key, value in whole.items():
            if key in given:
                yield from _left_out(given[key], value, f"{path}{key}.")
            elif isinstance(value, list) and any(isinstance(part, dict) for part in value):
                yield path + key
            else:
                yield f"{path}{key} = {json.dumps(value, ensure_ascii=False)}"
    elif isinstance(whole, list):
        for place, pair in enumerate(zip(given, whole), 1):
            yield from _left_out(*pair, f"{path}{place}.")


def open_file(source: str | Path | File) -> Opened:
    file = File.at(source)
    content, version = opened(file, FORMAT, VERSION)
    seen = content.pop("view", {})
    kind, values = SCENARIOS.get(str(content.get("analysis"))), content.get("scenario")
    if kind is None or not isinstance(values, dict) or len(content) != 2:
        raise InputError(
            "“{file}” is damaged: it must hold a known “analysis” and its “scenario”, and nothing else.", file=file.name
        )
    values = kind.upgraded(values, version)
    try:
        scenario, view = kind(**values), View.model_validate(seen)
    except (InputError, ValidationError) as error:
        cause = error if isinstance(error, InputError) else first_cause(error)
        raise InputError("“{file}” cannot be used. {cause}", file=file.name, cause=cause) from None
    taken = "; ".join(_left_out(values, scenario.model_dump(mode="json")))
    note = Note("“{file}” leaves out some settings, which take their defaults: {names}.", file=file.name, names=taken)
    return Opened(scenario, [note] if taken else [], view)


def read_scenario(source: str | Path | File) -> tuple[Scenario, list[Note]]:
    return open_file(source)[:2]


def load_scenario(source: str | Path | File) -> Scenario:
    """Open a scenario file. One that is damaged or too new raises ``InputError``; one that is partial warns."""
    scenario, notes = read_scenario(source)
    for note in notes:
        warnings.warn(str(note), stacklevel=2)
    return scenario


def link_code(scenario: Scenario, view: View | None = None) -> str:
    """What follows ``?s=`` in a link: the scenario file, compressed."""
    if scenario.private:
        raise InputError("A result from your own data has no link. Share its scenario file instead.")
    packed = zlib.compress(json.dumps(_document(scenario, view), separators=(",", ":")).encode(), 9)
    return base64.urlsafe_b64encode(packed).decode().rstrip("=")


def follow_link(code: str) -> Opened:
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(base64.urlsafe_b64decode(code + "=="), _LONGEST_LINK)
    except (ValueError, zlib.error):
        content = b""
    if not inflater.eof:  # the checksum at the end was never reached, or did not match
        raise InputError("This link is damaged: part of it may have been lost when it was copied.")
    return open_file(File(_("This link"), content))


def read_link(code: str) -> tuple[Scenario, list[Note]]:
    return follow_link(code)[:2]


def open_link(code: str) -> Scenario:
    return read_link(code)[0]
