"""What every step in reading a budget shares: the user's answers, and the questions and notes so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from couplesim.funding.budgets.columns import Column
from couplesim.funding.budgets.questions import Answers, Questions
from couplesim.funding.budgets.rows import Row
from couplesim.language.messages import Note
from couplesim.runtime.threads import Progress, silent

Item = TypeVar("Item")
_REPORT_EVERY = 500


@dataclass
class Reading:
    file: str
    country: str
    answers: Answers
    questions: Questions = field(default_factory=Questions)
    notes: list[Note] = field(default_factory=list)
    left_out: list[Note] = field(default_factory=list)
    progress: Progress = silent

    def tracked(self, items: Sequence[Item], start: float, end: float) -> Iterator[Item]:
        """The items of a long step, which takes the progress from ``start`` to ``end``."""
        for place, item in enumerate(items):
            if place and not place % _REPORT_EVERY:
                self.progress(start + (end - start) * place / len(items))
            yield item

    def answer(self, line: Row | Column) -> str | None:
        if not self.answers.lines:
            return None
        own = line.path if isinstance(line, Row) else line.headings
        spelt = (name for label in reversed(own) for name in (label.written, label.name))
        return self.answers.about("lines", line.address, line.written, *spelt)
