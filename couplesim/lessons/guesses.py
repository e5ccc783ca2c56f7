"""A room's guesses: what may be typed, their spread, and their table."""

import statistics
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import altair as alt

from couplesim.core.results import Result, Row
from couplesim.core.running import run
from couplesim.core.scenarios import Control
from couplesim.language.i18n import N_, _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.labels import WORDS
from couplesim.lessons.room import Poll, Question
from couplesim.lessons.rounds import Round
from couplesim.lessons.settings import Lesson
from couplesim.lessons.view import answer_to, right_choice
from couplesim.presenting import charts
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table
from couplesim.presenting.templates import PLAIN, UNMARKED, Axis, Colours, finished, layer_of, position, series_channel
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS

ATTEMPTS = (N_("First guess"), N_("After discussion"))
_STACKS = 40
"""Guesses that fall in the same of so many steps are drawn one above another."""


def round_of(question: Question) -> Round:
    return LESSONS[question.lesson].rounds[question.number - 1]


def choices_of(question: Question) -> list[str]:
    choices = round_of(question).choices
    return [_(label) for label in choices.labels] if choices else []


@lru_cache(maxsize=16)
def solved(question: Question) -> tuple[Lesson, Result]:
    lesson = Lesson(lesson=question.lesson, rounds=question.number)
    return lesson, run(lesson)


def _answer(question: Question) -> Row:
    return answer_to(solved(question)[1], question.number)


def control_for(question: Question) -> Control:
    """A guess is in the unit of the model's answer."""
    quantity, help = WORDS.quantities[_answer(question)["quantity"]], N_("Nobody sees whose guess it is.")
    if quantity.style in ("pct", "points"):
        return Control(N_("Your guess (%)"), help, "share", unset=N_("A number"), in_percent=True)
    label = N_("Your guess ({unit:text})", unit=quantity.unit)
    return Control(label, help, high=1e8 if quantity.style == "people" else 100, unset=N_("A number"))


def in_words(question: Question, guess: float) -> str:
    if not question.as_a_number:
        return choices_of(question)[int(guess)]
    return WORDS.amount({"quantity": _answer(question)["quantity"], "value": guess})


def _colours(poll: Poll) -> dict[str, str]:
    """The latest round has the strong colour."""
    return dict(zip(map(_, ATTEMPTS), (GREY, OTHER_COLOURS[1])[-len(poll.rounds) :]))


def _bars(poll: Poll) -> Chart:
    names = choices_of(poll.question)
    if poll.shown == "answer":
        right = right_choice(*solved(poll.question), poll.question.number)
        names = [f"✓ {name}" if name == right else name for name in names]
    rows = [
        {"quantity": "guesses", "name": name, "attempt": _(attempt), "value": guesses.count(place)}
        for place, name in enumerate(names)
        for attempt, guesses in zip(ATTEMPTS, poll.guesses)
    ]
    x = Axis(WORDS.label("guesses"), UNMARKED)
    return charts.bars(WORDS, rows, x, lambda item: item["name"], lambda item: item["attempt"], _colours(poll))


def _dots(x: Axis, colours: Colours) -> str:
    at = position(alt.X, "x", x)
    y = alt.Y("y:Q", axis=None, scale={"domain": [len(colours), -0.15], "nice": False})
    dots = layer_of("dots").mark_point(filled=True, size=110, opacity=0.85)
    rule = layer_of("answer").mark_rule(color="currentColor", strokeWidth=2)
    name = layer_of("answer").mark_text(color="currentColor", fontSize=14, fontWeight="bold", dy=-9)
    layers = [
        dots.encode(x=at, y=y, color=series_channel(colours, "circle")),
        rule.encode(x=at, y=y, y2="Y"),
        name.encode(x=at, y=y, text="text:N"),
    ]
    return finished(layers, 230, 30)


def _dot_plot(poll: Poll) -> Chart:
    """One wild guess is drawn at the edge, so that it does not squeeze the rest together."""
    answer, is_share = _answer(poll.question), control_for(poll.question).kind == "share"
    every = [guess for guesses in poll.guesses for guess in guesses] or [0]
    shown = answer["value"] if poll.shown == "answer" else 0
    end = 1 if is_share else 1.1 * max(min(max(every), 5 * statistics.median(every)), shown) or 1
    dots = []
    for place, (attempt, guesses) in enumerate(zip(ATTEMPTS, poll.guesses)):
        stacks = [int(_STACKS * min(guess / end, 1)) for guess in guesses]
        gap = 0.8 / max([6, *Counter(stacks).values()])
        for own, guess in enumerate(guesses):
            dots.append({"x": guess, "y": place + 0.9 - gap * stacks[:own].count(stacks[own]), "series": _(attempt)})
    mark = {"x": shown, "y": 0, "Y": len(poll.rounds), "text": _("Model: {value}", value=WORDS.middle(answer))}
    title = _("Each dot is one guess")
    if max(every) > end:
        title = _("Each dot is one guess. Higher ones are drawn at the edge")
    x = Axis(title, "~%" if is_share else PLAIN, (0, end))
    layout = _dots(x, tuple(_colours(poll).items()))
    return charts.filled(layout, dots=dots, answer=[mark] if poll.shown == "answer" else [])


def spread(poll: Poll) -> Figure:
    """The model's answer is in it only once the teacher has shown that."""
    said, lines = [], []
    for attempt, guesses in zip(ATTEMPTS, poll.guesses):
        if guesses and poll.question.as_a_number:
            middle = in_words(poll.question, statistics.median(guesses))
            message = N_("{attempt:text}: {count:int} in, with a median of {middle}.")
            said.append(_(message, attempt=attempt, count=len(guesses), middle=middle))
        else:
            said.append(_("{attempt:text}: {count:int} in.", attempt=attempt, count=len(guesses)))
        lines += [[_(attempt), in_words(poll.question, each), str(count)] for each, count in Counter(guesses).items()]
    table = Table([_("Round"), _("Guess"), WORDS.label("guesses")], lines, 1)
    return Figure(
        _("The room's guesses"),
        " ".join(said),
        [{"quantity": "guesses", "value": len(guesses)} for guesses in poll.guesses if guesses],
        lambda: _dot_plot(poll) if poll.question.as_a_number else _bars(poll),
        private=True,
        table=lambda words, rows: table,
    )


def as_lines(polls: Sequence[Poll]) -> list[list[Any]]:
    """Every question so far, with how many made each guess. A number is in its plain unit: a share is a fraction."""
    headings = _("Asked"), _("Lesson"), _("Question"), _("Round"), _("Guess"), WORDS.label("guesses")
    lines: list[list[Any]] = [[*headings, _("The model's answer"), _("Unit")]]
    for order, poll in enumerate(polls, 1):
        question, answer = poll.question, _answer(poll.question)
        asked = [order, _(LESSONS[question.lesson].title), _(round_of(question).question)]
        right = [right_choice(*solved(question), question.number), ""]
        if question.as_a_number:
            right = [answer["value"], _(WORDS.quantities[answer["quantity"]].unit)]
        for attempt, guesses in zip(ATTEMPTS, poll.guesses):
            for guess, count in Counter(guesses).items():
                lines.append(
                    [*asked, _(attempt), guess if question.as_a_number else in_words(question, guess), count, *right]
                )
    return lines
