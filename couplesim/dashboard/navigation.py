"""The list of pages, and what surrounds every one of them."""

from contextvars import ContextVar

# Altair and Streamlit use pandas if they find it in sys.modules, even while another thread is half way through
# importing it. So it is loaded before any page runs.
import pandas  # noqa: F401
import streamlit as st

from couplesim.catalogue import PAGES, SCENARIOS
from couplesim.core.subjects import GROUPS
from couplesim.dashboard import address, attending, state, warming
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.keeping import HOURS
from couplesim.dashboard.turns import TURNS
from couplesim.language.i18n import LANGUAGES, N_, _, speaking
from couplesim.language.messages import Note
from couplesim.runtime.paths import BUNDLE
from couplesim.screen import stays, text, widgets

LANGUAGE_LABEL = "Language / Langue / Idioma"
OWN_FIGURES = N_("Your figures")
TITLES = {"figures": OWN_FIGURES, "room": N_("The room"), "teacher": N_("The projector")}
"""Of the pages that have no scenario."""
GONE = Note(
    "Your own figures are gone: the server keeps them for {hours:int} hours, and loses them when it restarts. Ours are "
    "used instead. To bring yours back, upload them again or open your scenario file.",
    hours=HOURS,
)
_navigating = ContextVar("navigating", default=False)


def page_for(name: str) -> st.Page:
    title = TITLES[name] if name in TITLES else SCENARIOS[name].title
    is_listed = {"room": attending.room() and not attending.is_teacher(), "teacher": attending.is_teacher()}
    return st.Page(
        BUNDLE / "pages" / f"{name}.py",
        title=_(title),
        default=name == "overview",
        visibility="visible" if is_listed.get(name, True) else "hidden",
    )


def _language() -> str:
    """The visitor's choice, or else the link's language, or else the browser's."""
    return st.session_state.setdefault("language", address.link_language() or address.browser_language())


def _choose_language(code: str) -> None:
    st.session_state["language"] = code


def language_buttons() -> None:
    """On a phone the menu is shut, and its list of languages with it."""
    names = {code: name.partition(" (")[0] for code, name in LANGUAGES.items()}
    widgets.pills(LANGUAGE_LABEL, names, "language-buttons", _language(), _choose_language)


def _menu() -> dict[str, list[st.Page]]:
    groups = {"figures": "own"} | {name: entry.group for name, entry in PAGES.items()}
    groups |= {"room": "teach", "teacher": "teach"}
    return {_(title): [page_for(name) for name in groups if groups[name] == group] for group, title in GROUPS.items()}


def navigate() -> None:
    """Draw the page that the visitor asked for."""
    token = _navigating.set(True)
    try:
        with TURNS.take(), speaking(_language()):
            if "key" in st.query_params:
                attending.admit(st.query_params["key"])
            page = st.navigation(_menu(), expanded=True)
            st.set_page_config(page_title=f"{page.title} · couplesim", layout="wide")
            if page.url_path == "teacher":
                st.set_page_config(initial_sidebar_state="collapsed")
            stays.enter(page.url_path)
            if visitor.arrive():
                state.report(GONE)
            if address.is_bare():
                state.start_in_own_country()
            st.html(text.STYLE)
            address.keep_history_short()
            text.script(f"document.documentElement.lang = {_language()!r};")
            with st.sidebar:
                widgets.select(LANGUAGE_LABEL, LANGUAGES, "language", _language(), _choose_language)
            attending.watch(page.url_path)
            page.run()
    finally:
        _navigating.reset(token)
        warming.start()


def require_navigation() -> None:
    """Until ``st.navigation`` has run once, Streamlit sends a deep link straight to its script, past ``app.py``."""
    if not _navigating.get():
        navigate()
        st.stop()
