"""A learner's guesses, and a visit to a question's controls. What a lesson sets ends with that visit."""

from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from couplesim.core.countries import COUNTRIES, WEST_AFRICA
from couplesim.core.results import Result
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import snapshots, state
from couplesim.dashboard.navigation import page_for
from couplesim.dashboard.own import visitor
from couplesim.language.i18n import _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.settings import OWN_MONEY, SHARED_OUT, Lesson
from couplesim.screen import text, widgets
from couplesim.sharing.stored import View


def guesses(lesson: str) -> dict[int, int | None]:
    """By question: the place of the learner's choice."""
    return st.session_state.setdefault("guesses", {}).setdefault(lesson, {})


def rounds_run(lesson: str) -> int:
    return st.session_state.setdefault("rounds-run", {}).get(lesson, 0)


def reveal(values: dict[str, Any], number: int) -> None:
    values["rounds"] = st.session_state.setdefault("rounds-run", {})[values["lesson"]] = number


def restart(values: dict[str, Any]) -> None:
    guesses(values["lesson"]).clear()
    values.update(dict.fromkeys(OWN_MONEY))
    reveal(values, 0)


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


def choose_lesson(name: str) -> None:
    state.values(Lesson).update(lesson=name, rounds=rounds_run(name))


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


def open_controls(lesson: str, number: int) -> None:
    _visit(lesson, number, Lesson(lesson=lesson, country=state.one_country()).source(number))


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
            st.page_link(page_for("lesson"), label=_("Back to the lesson"), icon=":material/arrow_back:")
