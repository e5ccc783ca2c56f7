"""Files that a visitor uploads. They stay in that visitor's session, and nowhere else."""

import os
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from couplesim.dashboard import internals
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.keeping import HOURS
from couplesim.files.file import MOST_BYTES, File
from couplesim.language.i18n import _, language, speaking
from couplesim.language.messages import InputError
from couplesim.screen import refusals, text


def allowed() -> bool:
    """Whether confidential files may be uploaded to this server. A mistyped switch counts as off."""
    return os.environ.get("COUPLESIM_UPLOADS", "") in ("", "on") and internals.keep_uploads_in_memory()


def box(
    label: str, key: str, opened: Callable[[File], None] | None = None, help: str | None = None, small: bool = False
) -> None:
    """``opened`` may refuse a file by raising ``InputError``. A confidential file needs uploads to be ``allowed``.

    One of our own files is ``small``. Under 1 MB, it stays in memory even where larger ones would not.
    """
    code = language.get()

    def report() -> None:
        refusals.begin_change(key)
        if opened and (file := uploaded(key)):
            st.session_state["boxes-emptied"] = emptied | {key: emptied.get(key, 0) + 1}
            with speaking(code):
                try:
                    opened(file)
                except InputError as error:
                    refusals.refuse(key, error)

    emptied, megabytes = st.session_state.get("boxes-emptied", {}), MOST_BYTES // 10**6
    if small:
        megabytes = 5 if internals.keep_uploads_in_memory() else 1
    st.file_uploader(label, key=_box_key(key), max_upload_size=megabytes, help=help, on_change=report)
    refusals.show(key)


def _box_key(key: str) -> str:
    """A box is emptied once its file is opened, so that it never shows a file that is not in use."""
    return f"{key}-{st.session_state.get('boxes-emptied', {}).get(key, 0)}"


def uploaded(key: str) -> File | None:
    upload = st.session_state.get(_box_key(key))
    return File(upload.name, upload.getvalue()) if upload else None


def latest() -> dict[str, Any]:
    """The last file of each kind, while this tab is open, so that it can be read again with other answers."""
    return st.session_state.setdefault("uploads", {})


def show_receipt(receipt: Mapping[str, list[str]], expanded: bool = False) -> None:
    if lines := receipt.get(language.get()):
        with st.expander(text.literal(lines[0]), expanded):
            for line in lines[1:]:
                text.paragraph(line, "aside")


def privacy() -> str:
    kept = _("A reload forgets them.")
    if visitor.outlasts_a_reload():
        kept = _("They are kept for this browser alone, for {hours:int} hours after you last use a page.", hours=HOURS)
    return _(
        "Your own figures stay in the server's memory. Your estimates, budget and survey fits never go to its disk, "
        "a log "
        "or a link. {kept} To keep them for longer, save the scenario file under “Share and keep”. It holds them, "
        "and so "
        "does a brief.",
        kept=kept,
    )
