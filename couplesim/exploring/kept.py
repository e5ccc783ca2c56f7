"""Scenarios that are kept to compare, and what they are called."""

import re
import textwrap
from collections.abc import Sequence
from typing import Annotated, NamedTuple

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from couplesim.core.countries import canonical
from couplesim.core.scenarios import Scenario
from couplesim.exploring.changes import NAME_THE_PLACE, changes
from couplesim.exploring.comparison import MOST_KEPT, NAME
from couplesim.language.i18n import _
from couplesim.presenting.answers import Focus, answers_for
from couplesim.presenting.settings import place_of

ON_SCREEN = MOST_KEPT
"""The colour of the scenario that a page shows, while it is not kept."""
_LONGEST_NAME = 60
_UNIT = re.compile(r" \([^)]*\)(?=\s?:)")


class Tag(BaseModel):
    """How a kept scenario is shown. None of it changes a number."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    name: Annotated[str, AfterValidator(lambda name: name and NAME.checked("name", name))] = ""
    """Left empty, it is named for what sets it apart, in its reader's language."""
    colour: Annotated[int, Field(ge=0, le=ON_SCREEN)] = 0
    section: Annotated[str, Field(max_length=40)] = ""
    """The part of its page that was open."""
    strategy: Annotated[int, Field(ge=0, le=9)] = 0
    """The place of the one in focus."""
    country: Annotated[str, AfterValidator(canonical)] | None = None
    """The one that was chosen, where the settings name none, or only its group."""


class Kept(NamedTuple):
    scenario: Scenario
    tag: Tag

    def focus(self, message: str | None) -> Focus:
        return Focus(message, self.tag.strategy)

    def is_like(self, other: "Kept") -> bool:
        return (self.scenario, self.tag.strategy) == (other.scenario, other.tag.strategy)


def with_the_one_on_screen(kept: Sequence[Kept], shown: Kept) -> list[Kept]:
    if any(shown.is_like(each) for each in kept):
        return list(kept)
    return [*kept, Kept(shown.scenario, shown.tag.model_copy(update={"colour": ON_SCREEN}))]


def _traits(each: Kept, message: str | None) -> list[str]:
    """Its place, its strategy, and each change from its page's defaults."""
    scenario = each.scenario
    changed = [change for change in changes(scenario) if change.path not in NAME_THE_PLACE]
    said = [str(change._replace(label=change.label.rpartition(" · ")[2])) for change in changed]
    return [place_of(scenario), answers_for(scenario).in_view(scenario, each.focus(message)), *said]


def names(kept: Sequence[Kept], message: str | None = None) -> list[str]:
    """A different one for each. What all of them have in common is left out, but for the place."""
    traits = [_traits(each, message) for each in kept]
    found: list[str] = []
    for each, (place, *own) in zip(kept, traits):
        apart = [trait for trait in own if len(kept) == 1 or not all(trait in others for others in traits)]
        name = ", ".join(filter(None, [place, *apart])) or _("As it opens")
        if len(name) > _LONGEST_NAME:
            name = _UNIT.sub("", name)
        name = each.tag.name or textwrap.shorten(name, _LONGEST_NAME, placeholder="…")
        found.append(next(option for option in (name, *(f"{name} ({n})" for n in range(2, 9))) if option not in found))
    return found
