"""The room, as the teacher shows it."""

from functools import partial

import segno
import streamlit as st

from couplesim.catalogue import SCENARIOS
from couplesim.core.running import run_for_charts
from couplesim.dashboard import state, tasks
from couplesim.dashboard.figures import download, draw_figure
from couplesim.dashboard.navigation import TITLES
from couplesim.dashboard.own import visitor
from couplesim.dashboard.page import show_notices
from couplesim.dashboard.waiting import waiting
from couplesim.exploring.comparison import MOST_KEPT
from couplesim.exploring.kept import Kept
from couplesim.exploring.side_by_side import SideBySide
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.lessons import guesses
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.room import Poll, Question, Room
from couplesim.lessons.settings import Lesson
from couplesim.lessons.view import explanation, verdict
from couplesim.presenting.story import Highlight, tell
from couplesim.screen import text, widgets

# Streamlit measures a chart's room after the zoom, and then draws it inside the zoom. So that room is made narrower.
_LARGE_TYPE = """<style>
@media (min-width: 900px) { :root { --large: 1.25; } }
@media (min-width: 1700px) { :root { --large: 1.7; } }
[data-testid="stMainBlockContainer"] { zoom: var(--large, 1); max-width: none; padding: 3rem 2rem 2rem; }
[data-testid="stElementContainer"]:has([data-testid="stVegaLiteChart"]) { width: calc(100% / var(--large, 1)); }
[data-testid="stElementToolbar"] { display: none; }
p.answer { line-height: 1.3; }
img.way-in { width: 100%; max-width: 19rem; image-rendering: pixelated; }
</style>"""


def _way_in(room: Room) -> None:
    if addresses := room.addresses():
        picture = segno.make(addresses[0], micro=False).png_data_uri(scale=8)
        st.html(f'<img class="way-in" src="{picture}" alt="QR">')
        for address in addresses:
            text.paragraph(address, "strong")
    else:
        text.paragraph(_("This computer is on no network yet. Join one, or start a hotspot, and reload this page."))


def _choose_a_question(room: Room) -> None:
    last = room.polls[-1].question.lesson if room.polls else next(iter(LESSONS))
    chosen = st.session_state.setdefault("to-ask", {"lesson": last, "as_a_number": False})
    titles = {name: _(course.title) for name, course in LESSONS.items()}
    widgets.select(_("Lesson"), titles, "to-ask-lesson", chosen["lesson"], partial(chosen.__setitem__, "lesson"))
    text.paragraph(_(LESSONS[chosen["lesson"]].opening))
    change = partial(chosen.__setitem__, "as_a_number")
    widgets.switch(_("Guess a number, and not a choice"), "to-ask-number", chosen["as_a_number"], change)
    with st.container(horizontal=True):
        for number, part in enumerate(LESSONS[chosen["lesson"]].rounds, 1):
            if part.choices:
                question = Question(chosen["lesson"], number, chosen["as_a_number"])
                label = _("Ask question {number}", number=number)
                st.button(label, type="primary", on_click=room.ask, args=(visitor.token(), question))
        download(
            _("Worksheet (PDF)"),
            f"couplesim-{chosen['lesson']}.pdf",
            partial(tasks.worksheet, Lesson(lesson=chosen["lesson"])),
        )


def _is_last(question: Question) -> bool:
    return question.number == len(LESSONS[question.lesson].rounds)


def _open_controls(question: Question) -> None:
    """After the last question, they are those that the closing task needs."""
    course, lesson = LESSONS[question.lesson], Lesson(lesson=question.lesson)
    state.values(Lesson).update(lesson=question.lesson, rounds=question.number)
    tasks.open_controls(question.lesson, course.discussed if _is_last(question) else question.number, lesson)


def _buttons(room: Room, poll: Poll) -> None:
    token, asked = visitor.token(), poll.question
    following = asked._replace(number=asked.number + 1)
    with st.container(horizontal=True, gap="xsmall"):
        if poll.shown != "answer":
            st.button(_("Show the answer"), type="primary", on_click=room.show, args=(token, "answer"))
        elif asked.number == 1 and guesses.choices_of(following):
            st.button(_("Ask question {number}", number=2), type="primary", on_click=room.ask, args=(token, following))
        if poll.shown == "count":
            st.button(_("Show only the guesses"), on_click=room.show, args=(token, "guesses"))
        elif len(poll.rounds) == 1:
            st.button(_("Ask again"), on_click=room.ask_again, args=(token,))
        if poll.shown == "answer":
            label = _("Open the task's controls") if _is_last(asked) else _("Open these controls")
            st.button(label, on_click=_open_controls, args=(asked,))
        st.button(_("Close the question"), on_click=room.close, args=(token,))


def _counting(room: Room, poll: Poll) -> None:
    words, way_in = st.columns([3, 1], gap="large")
    with words:
        if not poll.question.as_a_number:
            text.large([Highlight(choice, "") for choice in guesses.choices_of(poll.question)])
        text.paragraph(
            _("Guessed: {count:int} of {joined:int}", count=len(poll.rounds[-1]), joined=room.joined), "answer"
        )
    with way_in:
        _way_in(room)


def _results(poll: Poll) -> None:
    asked = poll.question
    with waiting():
        lesson, result = guesses.solved(asked)
        story = tell(lesson, result)
    with st.container():
        if poll.shown == "answer":
            text.paragraph((explanation if asked.as_a_number else verdict)(lesson, result, asked.number), "leaning")
    left, right = st.columns([2, 3], gap="medium")
    with left:
        spread = guesses.spread(poll)
        draw_figure("guesses", spread, lesson, [], titled=False)
        if not spread.rows:
            text.paragraph(_("Nobody has guessed."))
    if poll.shown == "answer":
        with right:
            draw_figure("picture", story.figures[f"round_{asked.number}"], lesson, story.method, titled=False)
        if _is_last(asked):
            with left:
                text.paragraph(_(LESSONS[asked.lesson].discussion), "leaning")


def _compare(sent: list[Kept]) -> None:
    results = []
    for place, (scenario, tag) in enumerate(sent):
        try:
            with waiting() as progress:
                result = run_for_charts(scenario, progress)
        except InputError as error:  # its settings may have fitted only the group's own data
            text.paragraph(_("“{name}” is left out of the comparison. {cause}", name=tag.name, cause=error), "aside")
        else:
            results.append((Kept(scenario, tag.model_copy(update={"colour": place})), result))
    if not results:
        return
    side = SideBySide.of_results(results)
    first, figures = sent[0].scenario, side.figures()
    for figure in list(figures.values())[:1]:
        draw_figure("groups-chart", figure, first, [])
    draw_figure("groups", side.table(), first, [])
    for caution in side.cautions():
        text.paragraph(caution, "aside")


def _groups(room: Room) -> None:
    """One page's at a time. Until the teacher picks some, the newest four are drawn."""
    received = room.received
    if not received:
        text.paragraph(_("No group has sent a scenario yet. Each does so with “Send to the teacher”."), "answer")
        return
    pages = {each.scenario.analysis: _(SCENARIOS[each.scenario.analysis].title) for each, _lacks in received}
    picked = st.session_state.setdefault("groups-picked", {})
    page = picked["page"] if picked.get("page") in pages else received[-1][0].scenario.analysis
    if len(pages) > 1:
        widgets.pills(_("Show"), pages, "groups-page", page, partial(picked.__setitem__, "page"))
    text.paragraph(pages[page], "answer")
    sent = {each.tag.name: each for each, _lacks in received if each.scenario.analysis == page}
    names = [name for name in picked.get(page, ()) if name in sent] or list(sent)[-MOST_KEPT:]
    if len(sent) > MOST_KEPT:

        def pick(chosen: list[str]) -> None:
            picked[page] = chosen[-MOST_KEPT:]

        label = _("Groups to compare: four of {count:int}", count=len(sent))
        widgets.multiselect(label, {name: name for name in sent}, "groups", names, pick, "")
    _compare([sent[name] for name in names])
    if lacking := [_("“{name}”", name=each.tag.name) for each, lacks in received if lacks and each.tag.name in names]:
        text.paragraph(
            _("Drawn with our data, in place of the group's own: {names}.", names=", ".join(lacking)), "aside"
        )


def _table_of_guesses(room: Room) -> bytes:
    from couplesim.exports.tables import lines_as_csv

    return lines_as_csv(guesses.as_lines(list(room.polls)))


def _lobby(room: Room) -> None:
    st.title(_(TITLES["room"]), anchor=False)
    words, way_in = st.columns([2, 1], gap="large")
    with words:
        text.paragraph(
            _("Joined: {count:int}. The room holds {size:int}.", count=room.joined, size=room.size), "answer"
        )
        _choose_a_question(room)
        with st.container(horizontal=True):
            if room.polls:
                download(_("Guesses (CSV)"), "couplesim-guesses.csv", partial(_table_of_guesses, room))
            asking = st.popover(_("Clear the room"), key=f"clearing-{room.changes['phone']}")
            with asking:
                text.paragraph(_("This removes every guess and every group's scenario."))
                st.button(_("Remove all"), on_click=room.clear, args=(visitor.token(),))
    with way_in:
        _way_in(room)


def draw(room: Room) -> None:
    st.html(_LARGE_TYPE)
    shown = st.session_state.get("projected", "questions")
    parts = {"questions": _("Questions"), "groups": _("The groups' scenarios ({count:int})", count=len(room.received))}
    with st.container():
        if room.received or shown == "groups":
            widgets.pills(
                _("Show"),
                parts,
                f"projected-{len(room.received)}",
                shown,
                partial(st.session_state.__setitem__, "projected"),
            )
        show_notices()
    poll = room.poll
    with st.container(key=f"projected-{shown}-{poll and poll.shown}"):
        if shown == "groups":
            _groups(room)
        elif poll is None:
            _lobby(room)
        else:
            with st.container():
                if poll.shown == "count":
                    text.paragraph(_(LESSONS[poll.question.lesson].opening), "leaning")
            text.paragraph(_(guesses.round_of(poll.question).question), "answer")
            _buttons(room, poll)
            if poll.shown == "count":
                _counting(room, poll)
            else:
                _results(poll)
