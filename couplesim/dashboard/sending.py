"""In a workshop: the teacher sends the scenario on screen to the room, and a group sends its own back."""

from collections.abc import Callable

import streamlit as st

from couplesim.catalogue import PAGES
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import attending, comparing
from couplesim.dashboard.navigation import page_for
from couplesim.dashboard.own import visitor
from couplesim.exploring.comparison import NAME
from couplesim.exploring.kept import Kept, Tag
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.lessons.room import Room
from couplesim.screen import refusals, text


def _as_the_teacher(room: Room, link: Callable[[], str], left_out: str) -> None:
    if st.button(_("Send to the room"), icon=":material/send:"):
        room.send(visitor.token(), link())
        st.toast(text.literal(f"{_('Sent. Phones in the room: {count:int}.', count=room.joined)} {left_out}"))
    st.page_link(page_for("teacher"), icon=":material/co_present:")


def _as_a_group(room: Room, public: Scenario, tag: Tag, left_out: str) -> None:
    box = st.popover(_("Send to the teacher"), key="hand-in", on_change="rerun", icon=":material/send:")
    if not box.open:
        return
    with box, st.form(key="hand-in-form", border=False):
        label = N_("Your group's name")
        name = st.text_input(
            _(label), value=st.session_state.get("group", ""), max_chars=30, autocomplete="off"
        ).strip()
        text.paragraph(_("The whole room may see it."), "aside")
        text.paragraph(left_out, "aside")
        if not st.form_submit_button(_("Send"), type="primary"):
            return
        try:
            if not name:
                raise InputError("Give your group a name.")
            named = tag.model_copy(update={"name": NAME.checked("name", name)})
            room.hand_in(visitor.token() or "", Kept(public, named), bool(left_out))
        except InputError as error:
            text.paragraph(refusals.in_words(error), "refused")
        else:
            st.session_state["group"] = name
            text.paragraph(_("Sent. If you send another, it takes this one's place."), "strong")


def button(scenario: Scenario, public: Callable[[], Scenario], link: Callable[[], str]) -> None:
    """Only what a link could carry is sent."""
    room = attending.room()
    if room is None or (scenario.analysis == "fit" and scenario.private):
        return
    left_out = _("Your own data is not sent: ours is used in its place.") if scenario.private else ""
    if attending.is_teacher():
        _as_the_teacher(room, link, left_out)
    elif attending.is_member() and PAGES[scenario.analysis].compares and scenario.analysis != "fit":
        _as_a_group(room, public(), comparing.on_screen(scenario).tag, left_out)
