"""This server's room, if it has one: who this browser is there, and how its page learns of a change."""

from collections.abc import Callable
from contextlib import suppress

import streamlit as st

from couplesim.dashboard.own import visitor
from couplesim.language.messages import InputError
from couplesim.lessons.room import Room
from couplesim.screen import text

CHANGES = "room-changes"
"""The address that gives ``Room.changes``. Asking it costs far less than running a page."""
_room: Room | None = None

# The page presses its hidden button while it is behind. So a change is not lost if the phone was asleep.
_WATCH = """
window.watching ||= setInterval(async () => {
  const drawn = () => document.querySelector("[data-room-screen]")?.dataset;
  if (!drawn() || document.hidden || window.asking) return;
  window.asking = true;
  try {
    const now = await (await fetch("CHANGES", {signal: AbortSignal.timeout?.(5000)})).json();
    const isIdle = document.querySelector("[data-test-script-state=notRunning]");
    if (isIdle && drawn() && String(now[drawn().roomScreen]) !== drawn().roomChanges) {
      document.querySelector(".st-key-room-watch button").click();
    }
  } catch {
    // The next second's request tries again.
  } finally {
    window.asking = false;
  }
}, 1000);""".replace("CHANGES", CHANGES)


def open_room(size: int, addresses: Callable[[], list[str]]) -> Room:
    global _room
    _room = Room(size, addresses)
    return _room


def room() -> Room | None:
    return _room


def admit(key: str) -> None:
    if _room is not None and (token := visitor.token()):
        _room.admit(token, key)


def is_teacher() -> bool:
    return _room is not None and _room.is_teacher(visitor.token())


def is_member() -> bool:
    return _room is not None and _room.is_member(visitor.token())


def join() -> Room:
    token = visitor.token()
    if _room is None:
        raise InputError("This server has no room. A teacher opens one with “couplesim --workshop”.")
    if token is None:
        raise InputError("The room needs a cookie, to count each browser once. Allow cookies, and reload this page.")
    _room.join(token)
    st.session_state["has-joined"] = True
    return _room


def watch(page: str) -> None:
    """Draw the page again when the room changes. A tab that had joined does so again after the room is cleared."""
    if _room is None:
        return
    screen = "projector" if page == "teacher" and is_teacher() else "phone"
    changes = _room.changes[screen]
    if is_member() or st.session_state.get("has-joined"):
        with suppress(InputError):  # the room's own page says why
            join()
    with st.container(key="room-watch"):
        if screen == "projector" or page == "room" or is_member():
            st.html(f'<span data-room-screen="{screen}" data-room-changes="{changes}">·</span>')
            st.button("·", key="room-again")
            text.script(_WATCH)
