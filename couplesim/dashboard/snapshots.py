"""A copy of every page's settings, to go back to: after a refused change, after a lesson, or on “Undo”."""

from typing import Any

import streamlit as st

from couplesim.dashboard import state

Snapshot = dict[str, Any]
_PARTS = ("country", "sections", "editing", "shared-from", "as-given", "borrowed")


def take() -> Snapshot:
    return {key: state.copied(st.session_state[key]) for key in ("pages", *_PARTS) if key in st.session_state}


def restore(snapshot: Snapshot) -> None:
    """A page's dictionary is changed in place, because its controls hold it."""
    for key in _PARTS:
        st.session_state.pop(key, None)
        if key in snapshot:
            st.session_state[key] = state.copied(snapshot[key])
    pages, before = st.session_state.setdefault("pages", {}), snapshot.get("pages", {})
    for name in pages.keys() - before.keys():
        del pages[name]
    for name, values in before.items():
        pages.setdefault(name, {}).update(state.copied(values))
