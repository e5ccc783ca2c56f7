"""A widget for each kind of control."""

import math
from bisect import bisect
from collections.abc import Callable
from typing import Any

import streamlit as st

from couplesim.i18n import _, language, speaking
from couplesim.scenarios.base import Control
from couplesim.views.settings import shown

_UNSET = "unset"


def bound(key: str, value: Any, change: Callable[[Any], None]) -> dict[str, Any]:
    """Arguments that make a widget show a value and report a change. Labels differ by language, so keys do too."""
    key = f"{key}-{language.get()}"
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def draw(
    control: Control, key: str, value: Any, change: Callable[[Any], None], unset_at: float = -math.inf, **words: str
) -> None:
    """``unset_at`` is where on a slider the empty setting belongs. ``words`` may give another label and help."""
    label, help = _(words.get("label", control.label)), _(words.get("help", control.help))
    if control.kind == "switch":
        st.toggle(label, help=help, **bound(key, value, change))
    elif control.kind == "text":
        st.text_input(label, help=help, max_chars=60, **bound(key, value, change))
    elif control.kind == "range":
        _range(control, key, value, change)
    elif control.choices or control.stops:
        # A value from a link or a file may lie between two stops.
        options: list[Any] = list(control.choices) or sorted({*control.stops, value} - {None})
        if control.unset:
            options.insert(0 if control.choices else bisect(options, unset_at), _UNSET)
        widget: Any = st.selectbox if control.choices else st.select_slider
        widget(
            label,
            options,
            format_func=_in_language(lambda option: shown(control, None if option == _UNSET else option)),
            help=help,
            **bound(key, _UNSET if value is None else value, lambda new: change(None if new == _UNSET else new)),
        )
    else:
        whole = control.kind in ("whole", "year")
        st.number_input(
            label,
            value=None if control.unset else "min",
            step=1 if whole else 1.0,
            format="%d" if whole else "%g",
            placeholder=_(control.unset),
            help=help,
            **bound(key, value, change),
        )


def _in_language(name: Callable[[Any], str]) -> Callable[[Any], str]:
    """Streamlit names options again before the next run has set its language."""
    code = language.get()

    def named(option: Any) -> str:
        with speaking(code):
            return name(option)

    return named


def select(label: str, names: dict[Any, str], key: str, value: Any, change: Callable[[Any], None]) -> None:
    st.selectbox(label, list(names), format_func=names.__getitem__, **bound(key, value, change))


def menu(label: str, actions: dict[str, Callable[[], Any]]) -> None:
    if chosen := st.menu_button(label, list(actions), width="stretch"):
        actions[chosen]()
        st.rerun()


def _range(control: Control, key: str, value: tuple[float, float], change: Callable[[Any], None]) -> None:
    low, high = value
    common: dict[str, Any] = {"step": 0.01, "format": "%.4g", "help": _(control.help)}
    st.number_input(
        _("{name:text}: lowest", name=control.label),
        **common,
        **bound(f"{key}-low", low, lambda new: change((new, high))),
    )
    st.number_input(
        _("{name:text}: highest", name=control.label),
        **common,
        **bound(f"{key}-high", high, lambda new: change((low, new))),
    )
