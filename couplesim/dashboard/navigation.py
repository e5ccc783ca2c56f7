"""The list of pages, and what surrounds every one of them."""

from contextvars import ContextVar

import streamlit as st

from couplesim.dashboard import text, warming
from couplesim.i18n import _
from couplesim.runtime.paths import BUNDLE
from couplesim.scenarios.catalogue import SCENARIOS

_navigating = ContextVar("navigating", default=False)


def page_for(name: str) -> st.Page:
    return st.Page(BUNDLE / "pages" / f"{name}.py", title=_(SCENARIOS[name].title), default=name == "overview")


def navigate() -> None:
    """Draw the page that the visitor asked for."""
    token = _navigating.set(True)
    try:
        page = st.navigation([page_for(name) for name in SCENARIOS], expanded=True)
        st.set_page_config(page_title=f"{page.title} · couplesim", layout="wide")
        st.html(text.STYLE)
        page.run()
    finally:
        _navigating.reset(token)
        warming.start()


def require_navigation() -> None:
    """Until ``st.navigation`` has run once, Streamlit sends a deep link straight to its script, past ``app.py``."""
    if not _navigating.get():
        navigate()
        st.stop()
