"""A widget for each kind of control."""

import math
from bisect import bisect
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.scenarios import Control
from couplesim.language.i18n import _, language, speaking
from couplesim.language.messages import InputError
from couplesim.presenting.settings import shown
from couplesim.screen import entries, refusals, stays, text

_UNSET = "unset"


def bound(key: str, value: Any, change: Callable[[Any], None], variant: object = "") -> dict[str, Any]:
    """Arguments that make a widget follow a value and report a change.

    Streamlit makes a new widget on each page but keeps one state for a key, so each stay on a page has keys of its own,
    as has each language. The caller must also give the value as the widget's default: a value set here is sent only
    once, and a browser that misses it falls back on the default. A ``change`` may refuse by raising ``InputError``.
    """
    code = language.get()
    own_key = f"{key}-{variant}-{code}-{stays.stay()}"
    if own_key not in st.session_state or st.session_state[own_key] != value:
        st.session_state[own_key] = value

    def report() -> None:
        refusals.begin_change(key)
        with speaking(code):  # callbacks come before the run has set its language
            try:
                change(st.session_state[own_key])
            except InputError as error:
                refusals.refuse(key, error)

    return {"key": own_key, "on_change": report}


def draw(
    control: Control,
    key: str,
    value: Any,
    change: Callable[[Any], None],
    unset_at: float = -math.inf,
    locked: bool = False,
    **words: str,
) -> None:
    """``unset_at`` is where on a slider the empty setting belongs, and a ``locked`` control cannot be changed.

    ``words`` may give another label and help.
    """
    label, help = _(words.get("label", control.label)), _(words.get("help", control.help))
    if control.kind == "switch":
        switch(label, key, value, change, help)
    elif control.kind == "text":
        st.text_input(label, value, help=help, max_chars=60, **bound(key, value, change))
        refusals.show(key)
    elif control.kind == "range":
        _range(control, key, value, change)
    elif control.choices or control.stops:
        # A value from a link or a file may lie between two stops.
        options: list[Any] = list(control.choices) or sorted({*control.stops, value} - {None})
        if control.unset:
            options.insert(0 if control.choices else bisect(options, unset_at), _UNSET)
        chosen = _UNSET if value is None else value
        common: dict[str, Any] = bound(key, chosen, lambda new: change(None if new == _UNSET else new)) | {
            "format_func": _in_language(lambda option: shown(control, None if option == _UNSET else option)),
            "help": help,
            "disabled": locked,
        }
        if control.choices:
            st.selectbox(label, options, options.index(chosen), **common)
        else:
            st.select_slider(label, options, chosen, **common)
        refusals.show(key)
    else:
        _number(control, words.get("label", control.label), help, key, value, change, locked)


def _in_language(name: Callable[[Any], str]) -> Callable[[Any], str]:
    """Streamlit names options again before the next run has set its language."""
    code = language.get()

    def named(option: Any) -> str:
        with speaking(code):
            return name(option)

    return named


def select(label: str, names: dict[Any, str], key: str, value: Any, change: Callable[[Any], None]) -> None:
    """With a value of None, nothing is chosen yet."""
    # A box goes on showing an option's old name, so new names get a new box.
    options, common = list(names), bound(key, value, change, hash(tuple(names.values())))
    place = None if value is None else options.index(value)
    st.selectbox(label, options, place, format_func=names.__getitem__, placeholder=_("Choose one"), **common)
    refusals.show(key)


def multiselect(
    label: str, names: dict[str, str], key: str, chosen: list[str], change: Callable[[Any], None], placeholder: str
) -> None:
    common: dict[str, Any] = bound(key, chosen, change) | {"format_func": names.__getitem__}
    st.multiselect(label, list(names), default=chosen, placeholder=placeholder, select_all=False, **common)
    refusals.show(key)


def pills(label: str, names: Mapping[Any, str], key: str, value: Any, change: Callable[[Any], None]) -> None:
    common: dict[str, Any] = bound(key, value, change) | {
        "format_func": dict(names).__getitem__,
        "label_visibility": "collapsed",
    }
    st.pills(label, list(names), default=value, required=True, wrap=True, **common)
    refusals.show(key)


def radio(
    label: str,
    names: list[str],
    key: str,
    value: int | None,
    change: Callable[[Any], None],
    locked: bool = False,
    shows_label: bool = True,
) -> None:
    """The label stands apart, where locking does not fade it."""
    if shows_label:
        text.paragraph(label)
    common: dict[str, Any] = bound(key, value, change, hash(tuple(names)))
    common |= {"disabled": locked, "label_visibility": "collapsed"}
    st.radio(text.literal(label), range(len(names)), value, format_func=names.__getitem__, **common)


def switch(label: str, key: str, value: bool, change: Callable[[Any], None], help: str | None = None) -> None:
    st.toggle(label, value, help=help, **bound(key, value, change))
    refusals.show(key)


def menu(label: str, actions: dict[str, Callable[[], Any]]) -> None:
    if chosen := st.menu_button(label, list(actions), width="stretch"):
        refusals.begin_change(label)
        actions[chosen]()
        st.rerun()
    refusals.show(label)


def _number(
    control: Control, label: str, help: str, key: str, value: Any, change: Callable[[Any], None], locked: bool = False
) -> None:
    written = entries.written(control, value)
    st.text_input(
        _(label),
        written,
        placeholder=_(control.unset),
        help=help,
        autocomplete="off",
        disabled=locked,
        **bound(key, written, lambda typed: change(entries.read(control, label, typed))),
    )
    refusals.show(key)


def _range(control: Control, key: str, value: tuple[Any, Any], change: Callable[[Any], None]) -> None:
    ends = list(value)  # shared, because both boxes can report before the next run

    def move(place: int, new: Any) -> None:
        """An end that passes the other takes it along."""
        ends[:] = (min(ends[0], new), new) if place else (new, max(ends[1], new))
        change(tuple(ends))

    def tidy(end: float) -> float:
        """A fraction such as 1/60 is shown to four digits. It stays exact until it is changed."""
        return end if end == float(f"{end:.12g}") else float(f"{end:.4g}")

    labels = _("{name:text}: lowest", name=control.label), _("{name:text}: highest", name=control.label)
    for place, label in enumerate(labels):
        _number(control, label, _(control.help), f"{key}-{place}", tidy(value[place]), partial(move, place))
