"""Working out today's answer, a tornado's bars, a curve or a map. Each is one job, which can be cached or sent away."""

import hashlib
import itertools
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, Literal

from couplesim.core.results import VALUES, Result, Row, row
from couplesim.core.running import do, fingerprint
from couplesim.exploring.sensitivity import tipping
from couplesim.exploring.sensitivity.asking import Asked, Question, Setting, Span
from couplesim.presenting.inquiries import INSTANT, Figures, Point
from couplesim.runtime.threads import Progress, heavy

Along = tuple[str, Span | None]
"""A setting's path, and its range if that is not the usual one."""


@dataclass(frozen=True)
class _Work:
    question: Question
    progress: Progress

    def evaluate(self, points: Sequence[Point], banded: bool = False, names: Collection[str] = ()) -> list[Figures]:
        inquiry = self.question.inquiry
        names = names or self.question.needed
        if inquiry.pace is INSTANT:
            return inquiry.evaluate(points, names, banded)
        found = []
        for done, point in enumerate(points):
            self.progress(done / len(points))
            found += inquiry.evaluate([point], names, banded)
        return found

    def rows(self, ending: str, figures: Figures, banded: bool = False, **keys: Any) -> list[Row]:
        """The answer and its margin, where the model has them."""
        own, found = figures.get(self.question.figure), []
        if own and math.isfinite(own["value"]):
            parts = VALUES if banded and math.isfinite(own.get("lower", math.nan) + own.get("upper", 0)) else VALUES[:1]
            found.append({"quantity": f"answer{ending}", **keys} | {part: own[part] for part in parts})
        else:
            found.append(row("no_answer", 1.0, **keys))
        return [*found, row(f"margin{ending}", self.question.margin(figures), **keys)]

    def tipping_points(self, found: Sequence[tipping.Bracket]) -> list[Row]:
        def margins_at(points: list[Point]) -> list[float]:
            return list(map(self.question.margin, self.evaluate(points, names=self.question.deciding)))

        tipping.settle(found, margins_at, self.question.inquiry.pace.tolerance)
        return [
            row("tipping_point", each.tipping_point, setting=path, crossing=place)
            for path, own in itertools.groupby(found, lambda each: each.setting.path)
            for place, each in enumerate(own, 1)
        ]

    def today(self) -> list[Row]:
        [figures] = self.evaluate([{}], banded=True)
        answer, margin = self.rows("", figures, banded=True)
        ends = {end: self.question.margin(figures, end) for end in ("lower", "upper")}
        return [answer, margin | ends, row("level_to_reach", self.question.level_in(figures))]

    def _untyped_bar(self, name: str) -> list[Row]:
        untyped = self.question.inquiry.untyped[name]
        lowest, *_between, highest = untyped.along(self.question.needed)
        return [
            item
            for end, (level, figures) in (("low", lowest), ("high", highest))
            for item in self.rows("_at_end", figures, setting=name, end=end, level=level, has_a_control=False)
        ]

    def bars(self, names: Sequence[str], margin_today: float | None) -> list[Row]:
        question, levels = self.question, dict[str, list[float]]()
        for path in (name for name in names if name not in question.inquiry.untyped):
            setting = question.setting(path)
            assert setting.plausible
            levels[path] = setting.levels(setting.plausible[:2], question.inquiry.pace.along_a_bar)
        answers = iter(self.evaluate([{path: level} for path, own in levels.items() for level in own]))
        rows, found = [], []
        for path, own in levels.items():
            figures = dict(zip(own, answers))
            for end, level in (("low", own[0]), ("high", own[-1])):
                rows += self.rows("_at_end", figures[level], setting=path, end=end, level=level)
            setting, margins = question.setting(path), {level: question.margin(each) for level, each in figures.items()}
            if setting.today is not None and margin_today is not None:
                margins = dict(sorted(({setting.today: margin_today} | margins).items()))
            found += tipping.brackets(setting, list(margins), list(margins.values()))
        for name in names:
            if name not in levels:
                rows += self._untyped_bar(name)
        return rows + self.tipping_points(found)

    def _levels(self, along: Along, count: int) -> tuple[Setting, list[float]]:
        setting = self.question.setting(along[0])
        return setting, setting.levels(along[1] or setting.span, count)

    def curve(self, along: Along) -> list[Row]:
        path, inquiry = along[0], self.question.inquiry
        if path in inquiry.untyped:
            points = inquiry.untyped[path].along(self.question.needed)
            return [item for level, each in points for item in self.rows("_at", each, True, setting=path, level=level)]
        setting, levels = self._levels(along, inquiry.pace.along_a_curve)
        if setting.today is not None and levels[0] < setting.today < levels[-1]:
            levels = sorted({*levels, setting.today})
        answers = self.evaluate([{path: level} for level in levels], banded=True)
        rows = [
            item
            for level, each in zip(levels, answers)
            for item in self.rows("_at", each, True, setting=path, level=level)
        ]
        rows += [
            row("level_to_reach_at", self.question.level_in(each), level=level) for level, each in zip(levels, answers)
        ]
        return rows + self.tipping_points(tipping.brackets(setting, levels, list(map(self.question.margin, answers))))

    def map(self, first: Along, second: Along) -> list[Row]:
        """Its tipping points are each setting's own, with the other as it is today."""
        count = self.question.inquiry.pace.across_a_map
        (one, across), (other, up) = self._levels(first, count), self._levels(second, count)
        cells = list(itertools.product(across, up))
        answers = self.evaluate([{one.path: x, other.path: y} for x, y in cells])
        rows = [
            item for (x, y), each in zip(cells, answers) for item in self.rows("_at", each, level=x, second_level=y)
        ]
        found = []
        for setting, levels in ((one, across), (other, up)) if self.question.conclusion else ():
            alone = self.evaluate([{setting.path: level} for level in levels], names=self.question.deciding)
            found += tipping.brackets(setting, levels, list(map(self.question.margin, alone)))
        return rows + self.tipping_points(found)


@dataclass(frozen=True)
class Job:
    asked: Asked
    kind: Literal["today", "bars", "curve", "map"]
    arguments: tuple[Any, ...]
    is_long: bool

    @classmethod
    def of(cls, question: Question, kind: Any, *arguments: Any) -> "Job":
        return cls(question.asked, kind, arguments, kind in question.inquiry.pace.in_a_helper)

    @property
    def name(self) -> str:
        details = repr((self.asked[1:], self.kind, self.arguments))
        return f"{fingerprint(self.asked.scenario)}-{hashlib.sha256(details.encode()).hexdigest()[:32]}"

    @property
    def private(self) -> bool:
        return self.asked.scenario.private

    def work_out(self, progress: Progress) -> Result:
        with heavy() if self.is_long else nullcontext():
            return Result.of(getattr(_Work(Question(self.asked), progress), self.kind)(*self.arguments))


Doing = Callable[[Job, Progress], Result]


def bars_as_they_come(question: Question, progress: Progress, doing: Doing = do) -> Iterator[list[Row]]:
    """Each time, all the rows so far, and with them today's."""
    today, names = doing(Job.of(question, "today"), progress), question.assumptions
    rows, step = list(today.rows), question.inquiry.pace.bars_at_once
    margin = next((item["value"] for item in today.select("margin")), None)
    for first in range(0, len(names), step):
        part = tuple(names[first : first + step])

        def so_far(done: float, first: int = first, count: int = len(part)) -> None:
            progress((first + done * count) / len(names))

        rows = rows + doing(Job.of(question, "bars", part, margin), so_far).rows
        yield rows
    if not names:
        yield rows


def varied(question: Question, along: Sequence[Along], progress: Progress, doing: Doing = do) -> list[Row]:
    """A curve for one setting, or a map for two."""
    job = Job.of(question, "curve" if len(along) == 1 else "map", *along)
    return doing(Job.of(question, "today"), progress).rows + doing(job, progress).rows
