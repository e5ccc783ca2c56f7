"""One visitor's choices. They live here, not in the widgets, which forget when their page is left."""

from typing import Any

import streamlit as st

from couplesim.countries import DEFAULT_COUNTRY
from couplesim.scenarios.base import Scenario
from couplesim.scenarios.catalogue import page_default


def country() -> str:
    """The country follows the visitor from page to page."""
    return st.session_state.setdefault("country", DEFAULT_COUNTRY)


def choose_country(name: str) -> None:
    st.session_state["country"] = name


def values(kind: type[Scenario]) -> dict[str, Any]:
    """A page's settings as they stand, valid or not. Changing the dictionary changes them."""
    pages = st.session_state.setdefault("pages", {})
    if kind.analysis not in pages:
        pages[kind.analysis] = dict(page_default(kind))
    return pages[kind.analysis]


def reset(kind: type[Scenario]) -> None:
    values(kind).update(page_default(kind))
