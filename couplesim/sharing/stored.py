"""Scenarios as files and as links. Both hold every setting, so a change of defaults cannot change them."""

import base64
import itertools
import json
import warnings
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from couplesim.catalogue import SCENARIOS
from couplesim.core.countries import canonical
from couplesim.core.scenarios import Scenario, first_cause
from couplesim.exploring.comparison import MOST_KEPT
from couplesim.exploring.kept import ON_SCREEN, Kept, Tag
from couplesim.files.documents import opened
from couplesim.files.file import File
from couplesim.funding.settings import Change
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError, Note

FORMAT, VERSION = "couplesim-scenario", 6
"""A new setting needs a new version, and a step in its scenario's ``upgraded`` that gives older files its old
behaviour."""
_LONGEST_LINK = 200_000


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
    kept_left_behind: Annotated[int, Field(ge=0, le=MOST_KEPT)] = 0
    """How many kept scenarios a link leaves out, because they are private."""
    set_aside: tuple[Change, ...] = ()
    """In a file: agreed amounts that its sender holds, and that its scenario does not use."""


class Opened(NamedTuple):
    scenario: Scenario
    notes: list[Note]
    """Of the defaults taken for any settings that were left out."""
    view: View
    kept: tuple[Kept, ...] = ()
    """The scenarios that it is compared with."""


def _document(scenario: Scenario, view: View | None, kept: Sequence[Kept]) -> dict[str, Any]:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "analysis": scenario.analysis,
        "scenario": scenario.model_dump(mode="json"),
    }
    if view and view != View():
        names = {name for name, value in view if value != View.model_fields[name].default}
        document["view"] = view.model_dump(mode="json", include=names)
    if kept:
        document["kept"] = [
            each.tag.model_dump(exclude_defaults=True) | {"scenario": each.scenario.model_dump(mode="json")}
            for each in kept
        ]
    return document


def _is_private(scenario: Scenario, kept: Sequence[Kept]) -> bool:
    return scenario.private or any(each.scenario.private for each in kept)


def scenario_json(scenario: Scenario, view: View | None = None, kept: Sequence[Kept] = ()) -> str:
    """The text of a scenario file."""
    indent = None if _is_private(scenario, kept) else 2
    return json.dumps(_document(scenario, view, kept), indent=indent, ensure_ascii=False) + "\n"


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


def _is_a_list_of_kept(given: Any) -> bool:
    if not isinstance(given, list) or len(given) > MOST_KEPT:
        return False
    return all(isinstance(each, dict) and isinstance(each.get("scenario"), dict) for each in given)


def open_file(source: str | Path | File) -> Opened:
    file = File.at(source)
    content, version = opened(file, FORMAT, VERSION)
    seen, others = content.pop("view", {}), content.pop("kept", [])
    kind, values = SCENARIOS.get(str(content.get("analysis"))), content.get("scenario")
    if kind is None or not isinstance(values, dict) or len(content) != 2:
        raise InputError(
            "“{file}” is damaged: it must hold a known “analysis” and its “scenario”, and nothing else.", file=file.name
        )
    if not _is_a_list_of_kept(others):
        raise InputError("“{file}” is damaged: “kept” must be a list of up to four scenarios.", file=file.name)
    given = [kind.upgraded(each, version) for each in (values, *(other.pop("scenario") for other in others))]
    try:
        scenarios, view = [kind(**each) for each in given], View.model_validate(seen)
        tags = list(map(Tag.model_validate, others))
    except (InputError, ValidationError) as error:
        cause = error if isinstance(error, InputError) else first_cause(error)
        raise InputError("“{file}” cannot be used. {cause}", file=file.name, cause=cause) from None
    if len({tag.colour for tag in tags} - {ON_SCREEN}) < len(tags):
        tags = [tag.model_copy(update={"colour": place}) for place, tag in enumerate(tags)]
    starts = ["", *(f"kept.{place}." for place in range(1, len(given)))]
    left_out = (_left_out(part, each.model_dump(mode="json"), at) for part, each, at in zip(given, scenarios, starts))
    taken = "; ".join(itertools.chain(*left_out))
    note = Note("“{file}” leaves out some settings, which take their defaults: {names}.", file=file.name, names=taken)
    return Opened(scenarios[0], [note] if taken else [], view, tuple(map(Kept, scenarios[1:], tags)))


def read_scenario(source: str | Path | File) -> tuple[Scenario, list[Note]]:
    return open_file(source)[:2]


def load_scenario(source: str | Path | File) -> Scenario:
    """Open a scenario file. One that is damaged or too new raises ``InputError``; one that is partial warns."""
    scenario, notes = read_scenario(source)
    for note in notes:
        warnings.warn(str(note), stacklevel=2)
    return scenario


def link_code(scenario: Scenario, view: View | None = None, kept: Sequence[Kept] = ()) -> str:
    """What follows ``?s=`` in a link: the scenario file, compressed."""
    if _is_private(scenario, kept):
        raise InputError("A result from your own data has no link. Share its scenario file instead.")
    packed = zlib.compress(json.dumps(_document(scenario, view, kept), separators=(",", ":")).encode(), 9)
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
