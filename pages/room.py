import streamlit as st

from couplesim.dashboard import address, arrivals, attending, phone
from couplesim.dashboard.navigation import TITLES, language_buttons, page_for, require_navigation
from couplesim.dashboard.page import show_notices
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.screen import text

require_navigation()
address.on_arrival()
if attending.is_teacher():
    st.switch_page(page_for("teacher"))
st.title(_(TITLES["room"]), anchor=False)
try:
    room = attending.join()
except InputError as error:
    text.paragraph(str(error), "answer")
    st.page_link(page_for("lesson"), icon=":material/arrow_forward:")
else:
    arrivals.settle_on("room")
    with st.container():
        show_notices()
    with st.container():
        if poll := room.poll:
            phone.question(room, poll)
        else:
            phone.waiting(room)
language_buttons()
address.show({})
