"""A learner's guesses, and a visit to a question's controls. What a lesson sets ends with that visit."""

from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from couplesim.core.countries import COUNTRIES, WEST_AFRICA
from couplesim.core.results import Result
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import attending, snapshots, state
from couplesim.dashboard.navigation import page_for
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.keeping import Learnt
from couplesim.language.i18n import _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.settings import OWN_MONEY, SHARED_OUT, Lesson
from couplesim.screen import text, widgets
from couplesim.sharing.stored import View


def guess(lesson: str, number: int, choice: int) -> None:
    first, second = visitor.learnt(lesson).guesses
    guesses = (choice, second) if number == 1 else (first, choice)
    visitor.set_learnt(lesson, visitor.learnt(lesson)._replace(guesses=guesses))


def reveal(values: dict[str, Any], number: int) -> None:
    learnt = visitor.learnt(values["lesson"])
    values["rounds"] = max(number, learnt.rounds)
    visitor.set_learnt(values["lesson"], learnt._replace(rounds=values["rounds"]))


def catch_up() -> None:
    """With what this browser did before a reload, or in another tab."""
    values = state.values(Lesson)
    values["rounds"] = max(values["rounds"], visitor.learnt(values["lesson"]).rounds)


def finished() -> list[str]:
    return [course.title for name, course in LESSONS.items() if visitor.learnt(name).rounds == len(course.rounds)]


def restart(values: dict[str, Any]) -> None:
    visitor.set_learnt(values["lesson"], Learnt())
    values.update(dict.fromkeys(OWN_MONEY), rounds=0)


def share_out(values: dict[str, Any], result: Result, locked: bool) -> None:
    """Each box starts at what its programme would have."""
    if given := {item["programme"]: float(f"{item['value'] / 1e6:.3g}") for item in result.select("lesson_given")}:
        st.session_state["purse"] = given
    for name, setting in zip(SHARED_OUT, OWN_MONEY):
        if (usual := st.session_state.get("purse", {}).get(name)) is not None:
            value = usual if values[setting] is None else values[setting]
            widgets.draw(
                Lesson.controls()[setting], setting, value, partial(values.__setitem__, setting), locked=locked
            )


def worksheet(lesson: Lesson) -> bytes:
    from couplesim.exports import worksheet

    return worksheet.worksheet(lesson)


def choose_lesson(name: str) -> None:
    state.values(Lesson).update(lesson=name, rounds=visitor.learnt(name).rounds)


class _Visit(NamedTuple):
    """A question's controls, on their own page."""

    page: str
    lesson: str
    number: int
    before: snapshots.Snapshot
    as_set: snapshots.Snapshot
    """By the lesson, before the learner changed anything."""


def _visit(lesson: str, number: int, scenario: Scenario, view: View | None = None) -> None:
    before = {"country": state.country()} | snapshots.take()
    state.adopt(scenario, view)
    visitor.lend(type(scenario), state.figures_of(scenario), "lesson")
    st.session_state["visit"] = _Visit(scenario.analysis, lesson, number, before, snapshots.take())
    state.go_to(scenario.analysis)


def open_controls(lesson: str, number: int, asked: Lesson | None = None) -> None:
    """Unless it was ``asked`` otherwise, the lesson on funding is for the visitor's country."""
    source = (asked or Lesson(lesson=lesson, country=state.one_country())).source(number)
    _visit(lesson, number, source, View(section=LESSONS[lesson].rounds[number - 1].section))


def is_visiting() -> bool:
    return "visit" in st.session_state


def leave(unless_on: str | None = None) -> None:
    """Everything is again as it was before the lesson's controls were opened."""
    if is_visiting() and st.session_state["visit"].page != unless_on:
        snapshots.restore(st.session_state.pop("visit").before)


def stay_without_the_lesson(kind: type[Scenario]) -> None:
    """For a visitor who turns to her own data. What she has changed herself stays."""
    if visit := st.session_state.get("visit"):
        as_set, country = visit.as_set["pages"][kind.analysis], state.country()
        hers = {name: value for name, value in state.values(kind).items() if value != as_set[name]}
        leave()
        state.values(kind).update(hers)
        state.choose_country(country)


def in_address() -> str:
    """So that a reload is still a visit, and still ends in the visitor's own country."""
    visit = st.session_state.get("visit")
    return f"{visit.lesson}.{visit.number}.{visit.before['country']}" if visit else ""


def resume(task: str, scenario: Scenario, view: View) -> bool:
    """It says whether the text names a task."""
    lesson, number, country = (*task.split(".", 2), "", "")[:3]
    if lesson not in LESSONS or number not in ("1", "2") or country not in (*COUNTRIES, WEST_AFRICA):
        return False
    state.choose_country(country)
    state.values(Lesson)["lesson"] = lesson
    reveal(state.values(Lesson), int(number))
    _visit(lesson, int(number), scenario, view)
    return True


def remind() -> None:
    """On the page that a lesson opened, keep its task and the way back in sight."""
    if visit := st.session_state.get("visit"):
        course = LESSONS[visit.lesson]
        is_discussed = state.values(Lesson)["rounds"] == len(course.rounds) and visit.number == course.discussed
        with st.container(border=True):
            task = course.discussion if is_discussed else course.rounds[visit.number - 1].question
            text.paragraph(_("Your task, from “{title:text}”: {task:text}", title=course.title, task=task))
            text.paragraph(_("When you leave this page, your own settings come back."), "aside")
            back = "teacher" if attending.is_teacher() else "lesson"
            st.page_link(page_for(back), label=_("Back to the lesson"), icon=":material/arrow_back:")
