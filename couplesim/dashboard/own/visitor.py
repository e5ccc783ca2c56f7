"""This visitor's own figures. Every page reads them here, and only the visitor's own acts change them."""

import hmac
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import streamlit as st

from couplesim.core.scenarios import Scenario
from couplesim.dashboard.own import keeping
from couplesim.dashboard.own.figures import Model, OwnFigures, Packed, Values
from couplesim.dashboard.own.keeping import KEEPING, Learnt, PackedKept, Visitor
from couplesim.language.messages import InputError

Edit = Callable[[OwnFigures], OwnFigures]
Lender = Literal["link", "lesson", "kept"]
_MOST_UNPACKED = 8
_COPIES = (
    "borrowed",
    "unpacked",
    "uploads",
    "last-good",
    "latest-fit",
    "undo",
    "kept-results",
    "kept-of-a-link",
    "varied",
)
"""Where a tab holds what it has made from the visitor's figures."""


class Loan(NamedTuple):
    """Figures that one page shows in place of the visitor's own."""

    page: str
    figures: OwnFigures
    lender: Lender = "link"
    colour: int = 0
    """Of the kept scenario that they are from."""


def token() -> str | None:
    """This browser's, from its cookie."""
    if "token" not in st.session_state:
        sent = st.context.cookies.get(keeping.COOKIE)
        st.session_state["token"] = sent if keeping.is_token(sent) else None
    return st.session_state["token"]


def outlasts_a_reload() -> bool:
    return token() is not None


def signature(code: str) -> str:
    """Only this browser can give it for an address, which tells a reload from a link. It reveals nothing."""
    key = token()
    return hmac.new(key.encode(), code.encode(), "sha256").hexdigest()[:10] if key else ""


def _drop_copies() -> None:
    for key in _COPIES:
        st.session_state.pop(key, None)


def _visitor() -> Visitor:
    """A tab with a cookie holds no copy, so that it can neither undo another tab's change nor outlast the two hours."""
    if not (key := token()):
        return st.session_state.setdefault("visitor", Visitor())
    found = KEEPING.find(key)
    if found is None and st.session_state.pop("had-figures", False):
        _drop_copies()
        st.session_state["figures-gone"] = True
    return found or Visitor()


def _save(**parts: Any) -> None:
    visitor = replace(_visitor(), **parts)
    if visitor.size > keeping.MOST_BYTES_EACH:
        raise InputError("There is no room for more figures. Remove some under “Your figures”.")
    if key := token():
        KEEPING.keep(key, visitor)
        st.session_state["had-figures"] = bool(visitor.figures or visitor.kept)
    else:
        st.session_state["visitor"] = visitor


def arrive() -> bool:
    """At each run, the two hours start again. It says whether this tab's figures have gone since the last."""
    _save()
    return st.session_state.pop("figures-gone", False)


def has_given_anything() -> bool:
    return not _visitor().is_empty


def countries() -> list[str]:
    return sorted(_visitor().figures)


def latest_country() -> str | None:
    return next(reversed(_visitor().figures), None)


def own(country: str) -> OwnFigures:
    return _visitor().figures.get(country) or OwnFigures(country)


def loan(country: str) -> Loan | None:
    found = st.session_state.get("borrowed")
    return found if found and found.figures.country == country else None


def borrowed(country: str) -> OwnFigures | None:
    """Where they differ from the visitor's. They hold only on the page that they came with."""
    found = loan(country)
    return found.figures if found else None


def give_back(unless_on: str | None = None) -> None:
    found = st.session_state.get("borrowed")
    if found and found.page != unless_on:
        del st.session_state["borrowed"]


def in_use(country: str) -> OwnFigures:
    return borrowed(country) or own(country)


def put(figures: OwnFigures) -> None:
    others = {country: each for country, each in _visitor().figures.items() if country != figures.country}
    _save(figures=others | ({figures.country: figures} if figures.held else {}))


def _edit_the_loan(country: str, edit: Edit) -> None:
    if found := loan(country):
        st.session_state["borrowed"] = found._replace(figures=edit(found.figures))


def change(country: str, edit: Edit, undoable: bool = False) -> None:
    """The visitor's own act. What is ``undoable`` is undone if the page then cannot answer."""
    before = own(country)
    put(replace(edit(before), from_link=False))
    _edit_the_loan(country, edit)
    if undoable:
        st.session_state.setdefault("before-the-change", before)


def stop_using(country: str, edit: Edit) -> None:
    """Take a figure off the page. If it is a borrowed one, the visitor's own stay as they are."""
    if loan(country):
        _edit_the_loan(country, edit)
    else:
        st.session_state.setdefault("before-the-change", own(country))
        put(edit(own(country)))


def set_numbers(country: str, numbers: Values) -> None:
    change(country, lambda figures: figures.with_numbers(numbers), undoable=True)


def settle(undo: bool = False) -> None:
    if (before := st.session_state.pop("before-the-change", None)) and undo:
        put(before)


def lend(kind: type[Scenario], figures: OwnFigures, lender: Lender, colour: int = 0) -> None:
    give_back()
    if not own(figures.country).answers_as(figures, kind):
        st.session_state["borrowed"] = Loan(kind.analysis, figures, lender, colour)


def show_as_sent(kind: type[Scenario], sent: OwnFigures) -> None:
    """Let a page show a link's figures. They never take the place of the visitor's own."""
    hers = own(sent.country)
    if hers.held and not hers.from_link:
        lend(kind, sent, "link")
        return
    give_back()
    if not hers.answers_as(sent, kind):
        of_other_pages = {name: value for name, value in hers.numbers.items() if name not in kind.controls()}
        put(replace(sent.with_numbers(of_other_pages), from_link=True))


def unpacked(packed: Packed[Model]) -> Model:
    """The same object each time, so that what has been worked out from it is not worked out again."""
    recent = st.session_state.setdefault("unpacked", {})
    recent[packed.content] = recent.pop(packed.content, None) or packed.unpacked()
    for content in list(recent)[:-_MOST_UNPACKED]:
        del recent[content]
    return recent[packed.content]


def settings_for(kind: type[Scenario], country: str) -> Values:
    found = in_use(country).settings_for(kind)
    return {name: unpacked(value) if isinstance(value, Packed) else value for name, value in found.items()}


def built(page: str) -> Values:
    return _visitor().built.get(page, {})


def set_built(page: str, values: Values) -> None:
    others = {name: each for name, each in _visitor().built.items() if name != page}
    _save(built=others | ({page: values} if values else {}))


def kept(page: str) -> tuple[PackedKept, ...]:
    return _visitor().kept.get(page, ())


def set_kept(page: str, scenarios: tuple[PackedKept, ...]) -> None:
    others = {name: each for name, each in _visitor().kept.items() if name != page}
    _save(kept=others | ({page: scenarios} if scenarios else {}))


def learnt(lesson: str) -> Learnt:
    return _visitor().lessons.get(lesson, Learnt())


def set_learnt(lesson: str, progress: Learnt) -> None:
    others = {name: each for name, each in _visitor().lessons.items() if name != lesson}
    _save(lessons=others if progress == Learnt() else others | {lesson: progress})


def forget() -> None:
    """With all that this tab has made from them."""
    _save(figures={}, built={}, kept={}, lessons={})
    _drop_copies()
    for key in ("pages", "as-given"):
        st.session_state.pop(key, None)
