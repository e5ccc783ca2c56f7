"""The line of changed settings, and taking a change back."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from couplesim.core.scenarios import Scenario
from couplesim.dashboard import snapshots, state
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import OWN_SETTINGS, OwnFigures
from couplesim.exploring.changes import Changed, changes
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.screen import refusals, stays, text

Setter = Callable[[str, Any], None]
_MOST_IN_THE_LINE = 6
_LONGEST_CHIP = 140
_NOT_USED: dict[str, visitor.Edit] = {
    "calibration": lambda own: own.using("estimates", used=False),
    "spending": lambda own: own.using("budget", used=False),
    "fit": lambda own: replace(own, fit_in_use=None),
}


@dataclass
class _Undo:
    what: str
    """``reset``, ``change``, or ``restore`` for going to a kept scenario."""
    stay: int
    settings: snapshots.Snapshot
    figures_before: OwnFigures
    figures_after: OwnFigures
    shown: Scenario | None = None
    """The one that the act led to. Once that changes, the offer ends."""


def undoably(act: Callable[[], None], what: str = "change") -> None:
    """For a callback that throws settings away."""
    refusals.begin_change("")
    settings, figures = snapshots.take(), visitor.own(state.country())
    try:
        act()
    except InputError as error:
        state.report(InputError("{cause} Nothing has changed.", cause=refusals.in_words(error)))
    else:
        st.session_state["undo"] = _Undo(what, stays.stay(), settings, figures, visitor.own(figures.country))


def _undo() -> None:
    if last := st.session_state.pop("undo", None):
        as_given = st.session_state.get("as-given", {})
        snapshots.restore(last.settings)
        if last.what != "restore":  # the act was kept as built, and so must its undoing be
            st.session_state["as-given"] = as_given
        if last.figures_before != last.figures_after == visitor.own(last.figures_after.country):
            visitor.put(last.figures_before)


def note_shown(scenario: Scenario) -> None:
    if last := st.session_state.get("undo"):
        last.shown = last.shown or scenario
        if last.stay != stays.stay() or last.shown != scenario:
            del st.session_state["undo"]


def _on_offer() -> str | None:
    last = st.session_state.get("undo")
    return last.what if last and last.stay == stays.stay() else None


def reset_button(reset: Callable[[], None]) -> None:
    if _on_offer() == "reset":
        st.button(_("Undo the reset"), on_click=_undo, width="stretch", icon=":material/undo:")
    else:
        st.button(_("Reset"), on_click=undoably, args=(reset, "reset"), width="stretch")


def _to_default(scenario: Scenario, changed: Changed, change: Setter) -> None:
    name = changed.path.partition(".")[0]
    if name in _NOT_USED:
        visitor.stop_using(state.country(), _NOT_USED[name])
    elif name in OWN_SETTINGS:
        visitor.stop_using(state.country(), lambda own: own.with_numbers({name: None}))
    else:
        change(name, scenario.at(changed.path, changed.default).model_dump(include={name})[name])


def _chip(scenario: Scenario, changed: Changed, change: Setter) -> None:
    st.button(
        text.literal(textwrap.shorten(str(changed), _LONGEST_CHIP, placeholder="…")),
        key=f"changed-{changed.path}",
        on_click=undoably,
        args=(lambda: _to_default(scenario, changed, change),),
        icon=":material/close:",
        icon_position="right",
    )


def _back_to_what_was_built(kind: type[Scenario]) -> None:
    """A link, or a kept scenario, has put its strategies or its path in the place of the visitor's."""
    built = state.built(kind)
    for name, shown in state.lasting(kind).items():
        if built.get(name, shown) != shown:
            label = _("Back to your own: {label:text}", label=kind.controls()[name].label)
            st.button(label, on_click=state.values(kind).update, args=({name: built[name]},))


def line(scenario: Scenario, usual: Mapping[str, Any], change: Setter) -> None:
    """Each changed setting is a button that puts its default back. ``usual`` has the defaults of the open section."""
    found = changes(scenario, usual)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="changes"):
        if found:
            text.paragraph(_("Changed (tap to undo):"), "aside", width="content")
        for changed in found[:_MOST_IN_THE_LINE]:
            _chip(scenario, changed, change)
        if others := found[_MOST_IN_THE_LINE:]:
            with st.popover(_("and {count:int} more", count=len(others))):
                for changed in others:
                    _chip(scenario, changed, change)
        if _on_offer() not in (None, "reset"):
            st.button(_("Back to what you had"), on_click=_undo, icon=":material/undo:")
        _back_to_what_was_built(type(scenario))
