"""What a budget leaves open, and the user's answers. Every question is gathered before any is put."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from couplesim.economics.funders import FUNDERS
from couplesim.files.columns import tidy
from couplesim.funding.settings import LINES
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError, Note
from couplesim.programmes.services import PREVENTION

IGNORE, AMOUNT = "ignore", "amount"
PARTS_ONLY, WHOLE, APART, SHARES = "parts", "whole", "both", "shares"
RIGHT, SOME_FUNDERS = "right", "some-funders"

LEAVE_OUT = {IGNORE: N_("Leave it out")}
PROGRAMME_CHOICES = LINES | {PREVENTION: N_("Today's prevention")} | LEAVE_OUT
FUNDER_CHOICES = FUNDERS | LEAVE_OUT
COLUMN_CHOICES = {AMOUNT: N_("Count it as spending")} | LEAVE_OUT
TWIN_CHOICES = LEAVE_OUT | {AMOUNT: N_("Count both")}
TOTAL_CHOICES = {
    PARTS_ONLY: N_("Count only its parts"),
    WHOLE: N_("Count its own amount, with its parts inside"),
    APART: N_("It is no total: count it and the others"),
}
SHARE_CHOICES = {SHARES: N_("Share it out by the percentages beside it")}
SIZES = {
    RIGHT: N_("The amounts are right"),
    SOME_FUNDERS: N_("It has only some funders: use our estimate for the others"),
}
SCALES = {"ones": N_("Ones"), "thousands": N_("Thousands"), "millions": N_("Millions"), "billions": N_("Billions")}
_FLAGS = {
    "lines": '--line "{subject}={choices}"',
    "totals": '--budget-total "{subject}={choices}"',
    "currencies": '--budget-currency "{subject}=CODE"',
    "rates": "--exchange-rate {subject}=RATE",
    "scale": "--budget-scale {choices}",
    "period": "--budget-period YEARS",
    "year": "--budget-year {choices}",
    "funder": "--budget-funder {choices}",
    "size": "--budget-size {choices}",
    "sheet": '--budget-sheet "{choices}"',
}
_MOST_LISTED = 60


@dataclass(frozen=True)
class Answers:
    lines: Mapping[str, str] = field(default_factory=dict)
    """For a line's own words, or for “row 5” or “column D”: a programme, a funder, ``AMOUNT`` or ``IGNORE``."""
    totals: Mapping[str, str] = field(default_factory=dict)
    """One of ``TOTAL_CHOICES`` or ``SHARE_CHOICES``, for a line that may hold others."""
    currencies: Mapping[str, str] = field(default_factory=dict)
    """By column or funder. An empty name is for every amount that names no currency of its own."""
    scale: str | None = None
    period: str | None = None
    """How many years the amounts are for, or which, as in “3” or “2024-2026”."""
    year: int | None = None
    """Which of several years is today."""
    funder: str | None = None
    size: str | None = None
    sheet: str | None = None

    @cached_property
    def _tidied(self) -> dict[str, dict[str, str]]:
        topics = {"lines": self.lines, "totals": self.totals, "currencies": self.currencies}
        return {topic: {tidy(name): answer for name, answer in given.items()} for topic, given in topics.items()}

    def about(self, topic: str, *names: str) -> str | None:
        """The answer for the first of a line's names that has one."""
        given = self._tidied[topic]
        return next(filter(None, (given.get(tidy(name)) for name in names if name)), None) if given else None


class Remedy(NamedTuple):
    """One way to answer a question."""

    topic: str
    """A field of ``Answers``, or ``rates``."""
    subject: str = ""
    choices: Mapping[str, str] = {}

    @property
    def flag(self) -> str:
        flag = _FLAGS[self.topic].format(subject=self.subject, choices="|".join(self.choices))
        return flag if self.subject else flag.replace('"=CODE"', "CODE").replace(" =RATE", " RATE")


class Question(NamedTuple):
    doubt: Note
    remedies: tuple[Remedy, ...]


class ReadLine(NamedTuple):
    """One amount, as it was written and as it was taken. What is still in doubt is None."""

    row: int
    words: str
    written: str
    programme: str | None
    funder: str | None
    period: str
    dollars: float | None


class Questions:
    """Each is asked once, however many cells raise it."""

    def __init__(self) -> None:
        self.open: dict[tuple[tuple[str, str], ...], Question] = {}

    def ask(self, doubt: Note, *remedies: Remedy) -> None:
        self.open.setdefault(tuple(remedy[:2] for remedy in remedies), Question(doubt, remedies))

    def on(self, *topics: str) -> bool:
        return any(topic in topics for remedies in self.open for topic, _subject in remedies)


class OpenQuestions(InputError):
    """Its text lists them all, with the flags that answer them."""

    def __init__(self, file: str, questions: Sequence[Question], table: Sequence[ReadLine] = ()) -> None:
        super().__init__(N_("“{file}” is not used until these are answered:"), file=file)
        self.questions, self.table = questions, table

    def __str__(self) -> str:
        lines = [super().__str__()]
        for question in self.questions[:_MOST_LISTED]:
            lines += [f"- {question.doubt}", *(f"    {remedy.flag}" for remedy in question.remedies)]
        if (more := len(self.questions) - _MOST_LISTED) > 0:
            lines.append(_("There are {count:int} more.", count=more))
        return "\n".join(lines)
