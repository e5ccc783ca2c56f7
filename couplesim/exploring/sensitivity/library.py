"""``couplesim.sensitivity`` and ``couplesim.vary``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from couplesim.core.results import Result, Row
from couplesim.core.scenarios import Scenario
from couplesim.exploring.sensitivity import jobs, sentences
from couplesim.exploring.sensitivity.asking import Asked, Question, Span
from couplesim.language.messages import InputError
from couplesim.presenting.answers import Focus
from couplesim.runtime.threads import Progress, silent


@dataclass(frozen=True, repr=False)
class Varied(Result):
    """Its ``scenario`` is the one that was varied. Its notes say where there is no answer, and how often it flips."""

    said: str = ""
    paths: tuple[str, ...] = ()
    """The settings that were varied. A tornado has none."""
    question: Question | None = field(default=None, compare=False, repr=False)


def _focus(scenario: Scenario, strategy: str | None, *paths: str) -> Focus:
    """Unless a strategy is named, it is the one whose setting is varied, or else the first."""
    names = [each.name for each in getattr(scenario, "strategies", ())]
    if strategy is not None and strategy not in names:
        raise InputError("This scenario has no strategy called “{name}”.", name=strategy)
    places = [int(found[1]) - 1 for path in paths if (found := re.match(r"strategies\.(\d+)\.", str(path)))]
    if strategy is None and not places:
        return Focus()
    place = max(places[0], 0) if strategy is None else names.index(strategy)
    return Focus(f"strategy_{place}", place)


def _result(question: Question, rows: list[Row], sentence: str, *paths: str) -> Varied:
    notes = sentences.notes(question, Result(rows), paths)
    return Varied(rows, notes, question.inquiry.start, said=sentence, paths=paths, question=question)


def sensitivity(
    scenario: Scenario,
    *,
    ranges: Mapping[str, Span] | None = None,
    figure: str | None = None,
    level: float | None = None,
    strategy: str | None = None,
    progress: Progress = silent,
) -> Varied:
    """The answer at each end of each assumption's plausible range, and where its conclusion flips.

    ``ranges`` take the place of plausible ones. ``figure`` chooses another answer, and ``level`` one for it to reach.
    """
    own = tuple((ranges or {}).items())
    question = Question(Asked(scenario, _focus(scenario, strategy), figure, level, own))
    *_earlier, rows = jobs.bars_as_they_come(question, progress)
    return _result(question, rows, sentences.of_the_tornado(question, Result(rows)))


def vary(
    scenario: Scenario,
    setting: str,
    second: str | None = None,
    *,
    ranges: Mapping[str, Span] | None = None,
    figure: str | None = None,
    level: float | None = None,
    strategy: str | None = None,
    progress: Progress = silent,
) -> Varied:
    """The answer along one setting, or over a grid of two. Each goes by its path, and may be in ``ranges``."""
    paths, ranges = [str(setting), *([] if second is None else [str(second)])], dict(ranges or {})
    if setting == second:
        raise InputError("“{key}” is given twice.", key=setting)
    for path in ranges.keys() - set(paths):
        raise InputError("“{name}” has a range, and is not varied.", name=path)
    question = Question(Asked(scenario, _focus(scenario, strategy, *paths), figure, level))
    along: list[jobs.Along] = []
    for path in paths:
        if path in question.inquiry.untyped and len(paths) == 1 and not ranges:
            along.append((path, None))
        else:
            own = question.setting(path)
            along.append((path, own.checked(ranges[path]) if path in ranges else own.span))
    rows = jobs.varied(question, along, progress)
    said = (
        sentences.of_a_map(question, Result(rows)) if second else sentences.of_a_curve(question, Result(rows), setting)
    )
    return _result(question, rows, said, *paths)
