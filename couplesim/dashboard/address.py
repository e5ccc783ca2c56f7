"""The address bar: it follows the page's settings, and each page takes one place in the browser's history."""

import json
from urllib.parse import urlencode

import streamlit as st

from couplesim.language.i18n import LANGUAGES, language
from couplesim.screen import stays, text

Query = dict[str, list[str]]

# Streamlit adds to the history whenever the query changes, and has no setting to replace the entry instead. On a slow
# device the next page's query can arrive before its path, and the entry that it overwrote is then put back.
_ONE_ENTRY_A_PAGE = """
if (!Object.hasOwn(history, "pushState")) {
  let overwritten = null;
  history.pushState = (state, title, url) => {
    const next = new URL(url, location.href), samePage = next.pathname === location.pathname;
    if (samePage && next.search !== location.search) {
      overwritten = new URL(location.href);
    } else if (!samePage) {
      const early = next.searchParams.has("s") && next.search === location.search;
      if (early && overwritten?.pathname === location.pathname) history.replaceState(history.state, "", overwritten);
      overwritten = null;
    }
    History.prototype[samePage ? "replaceState" : "pushState"].call(history, state, title, url);
  };
}"""


def keep_history_short() -> None:
    text.script(_ONE_ENTRY_A_PAGE)


def _offered(tag: str | None) -> str | None:
    code = (tag or "").lower().replace("_", "-").partition("-")[0]
    return code if code in LANGUAGES else None


def link_language() -> str | None:
    return _offered(st.query_params.get("lang"))


def browser_language() -> str:
    return _offered(st.context.locale) or "en"


def _query() -> Query:
    return {name: st.query_params.get_all(name) for name in st.query_params}


def _settings(query: Query) -> Query:
    return {name: texts for name, texts in query.items() if name != "lang"}


def is_bare() -> bool:
    """As when it is typed. A link and a reload always have settings."""
    return not _settings(_query())


def on_arrival() -> tuple[Query, bool]:
    """What the address asks for when the visitor comes to a page, and whether the tab has just been opened with it.

    Any later address comes from Back, Forward or one of our own links.
    """
    last, st.session_state["received-in"] = st.session_state.get("received-in"), stays.stay()
    return {} if last == stays.stay() else _query(), last is None


def show(settings: dict[str, str]) -> None:
    """Put these in the address, with the language wherever a reload would otherwise lose it."""
    wanted = {name: value for name, value in settings.items() if value}
    if {language.get(), browser_language()} != {"en"}:
        wanted["lang"] = language.get()
    if st.session_state.get("address-shown"):
        st.query_params.from_dict(wanted)
    else:  # the script that keeps the history short may not have started yet
        search = json.dumps(f"?{urlencode(wanted)}" if wanted else "")
        text.script(f'history.replaceState(history.state, "", location.pathname + {search});')
        st.session_state["address-shown"] = True
