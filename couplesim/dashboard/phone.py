"""The room, as a participant sees it."""

from functools import partial

import streamlit as st

from couplesim.dashboard import arrivals, state
from couplesim.dashboard.navigation import page_for
from couplesim.dashboard.own import visitor
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.lessons import guesses
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.room import Poll, Room
from couplesim.lessons.view import explanation, verdict
from couplesim.screen import text, widgets


def _guess(room: Room, poll: Poll, attempt: int, value: float | None) -> None:
    try:
        if value is not None:
            room.guess(visitor.token() or "", poll, attempt, value)
    except InputError as error:
        state.report(error)


def question(room: Room, poll: Poll) -> None:
    asked, attempt, is_open = poll.question, len(poll.rounds), poll.shown == "count"
    mine = poll.rounds[-1].get(visitor.token() or "")
    key, change = f"poll-{id(poll)}-{attempt}", partial(_guess, room, poll, attempt)
    text.paragraph(_(LESSONS[asked.lesson].opening), "aside")
    text.paragraph(_(guesses.round_of(asked).question), "answer")
    if attempt > 1 and is_open:
        text.paragraph(_("You have discussed it. Guess again."), "strong")
    if asked.as_a_number:
        widgets.draw(guesses.control_for(asked), key, mine, change, locked=not is_open)
        if is_open:
            st.button(_("Send"), type="primary")  # leaving the box is what sends it
    else:
        chosen = None if mine is None else int(mine)
        widgets.radio(_("Guess"), guesses.choices_of(asked), key, chosen, change, not is_open, shows_label=False)

    if poll.shown == "answer" and asked.as_a_number:
        text.paragraph(explanation(*guesses.solved(asked), asked.number), "answer")
    elif poll.shown == "answer":
        text.paragraph(verdict(*guesses.solved(asked), asked.number, mine), "answer")
    elif not is_open:
        text.paragraph(_("Guessing has ended. Look at the projector."), "strong")
    elif mine is not None:
        text.paragraph(
            _("Your guess is in: {guess}. You can still change it.", guess=guesses.in_words(asked, mine)), "strong"
        )
    else:
        text.paragraph(_("Nobody sees whose guess it is."), "aside")


def waiting(room: Room) -> None:
    text.paragraph(_("You have joined. The teacher's question will appear here by itself."), "answer")
    if room.call and room.call.link:
        st.button(_("Open the teacher's scenario"), on_click=arrivals.open_what_was_sent, args=(room.call.link,))
    st.page_link(page_for("overview"), label=_("Look around while you wait"), icon=":material/arrow_forward:")
