import streamlit as st

from couplesim.dashboard import address, arrivals, attending, projector
from couplesim.dashboard.navigation import TITLES, page_for, require_navigation
from couplesim.language.i18n import _
from couplesim.screen import text

require_navigation()
address.on_arrival()
arrivals.settle_on("teacher")
address.show({})  # the whole room can read this address, so the key must not stay in it
if (room := attending.room()) and attending.is_teacher():
    projector.draw(room)
else:
    st.title(_(TITLES["teacher"]), anchor=False)
    text.paragraph(
        _("This page is the teacher's. To open it, use the private address that “couplesim --workshop” prints."),
        "answer",
    )
    st.page_link(page_for("room" if room else "lesson"), icon=":material/arrow_forward:")
