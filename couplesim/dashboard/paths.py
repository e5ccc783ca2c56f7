"""Choosing and changing the visitor's funding path."""

from functools import partial
from typing import Any

import streamlit as st

from couplesim.dashboard import state
from couplesim.economics.funders import AID, FUNDERS
from couplesim.funding.settings import HANDOVER, PATHS, Change, Funding
from couplesim.language.i18n import N_, _
from couplesim.screen import text, widgets

Values = dict[str, Any]
_WHO = {(name,): title for name, title in FUNDERS.items()} | {AID: N_("All aid"), tuple(FUNDERS): N_("Every funder")}


def _current(in_dollars: bool) -> tuple[Values, ...]:
    return state.path() if in_dollars else tuple(state.funding()["changes"])


def _set(in_dollars: bool, changes: Any) -> None:
    if in_dollars:
        state.edit_path(changes)
    else:
        state.funding()["changes"] = tuple(changes)


def ready_made(in_dollars: bool = True) -> None:
    """None is marked while the path is the visitor's own. The region's is not ``in_dollars``."""
    choose = state.choose_shares if in_dollars else partial(_set, False)
    dumped = {name: tuple(change.model_dump() for change in changes) for name, changes in PATHS.items()}
    chosen = next((name for name, changes in dumped.items() if changes == _current(in_dollars)), None)
    widgets.pills(
        _("Funding path"), {name: _(name) for name in PATHS}, "path", chosen, lambda name: choose(dumped[name])
    )


def _main_loss(changes: tuple[Values, ...]) -> list[Values]:
    """The first plain loss, with any others like it that make up a group of funders."""
    plain = [change for change in changes if not change["add"] and not change["amounts"]]
    alike = [change for change in plain if change | {"funder": ""} == plain[0] | {"funder": ""}]
    return alike if tuple(change["funder"] for change in alike) in _WHO else plain[:1]


def main_loss() -> None:
    """Who withdraws how much, and when. A path with no such loss gains one when a control is moved."""
    main = _main_loss(state.path())
    funders = tuple(change["funder"] for change in main) or ("us",)
    shown = main[0] if main else Change(funder="us").model_dump()

    def change(name: str, value: Any) -> None:
        changes = state.path()
        old = _main_loss(changes)
        new = (old[0] if old else shown) | {name: value}
        who = tuple(value.split()) if name == "funder" else tuple(each["funder"] for each in old) or funders
        state.edit_path([*(new | {"funder": funder} for funder in who), *(each for each in changes if each not in old)])

    if any(each["amounts"] for each in state.path()) and not main:
        text.paragraph(_("This path is a set of agreed amounts. Change them below."), "aside")
        return
    names = {" ".join(group): _(title) for group, title in _WHO.items()}
    widgets.select(_("Funder"), names, "main-funder", " ".join(funders), partial(change, "funder"))
    for name in ("lose", "start", "over"):
        widgets.draw(Change.controls()[name], f"main-{name}", shown[name], partial(change, name))


def handover() -> None:
    """For the region, which shares the funding page's."""
    for name in HANDOVER:
        change = partial(state.funding().__setitem__, name)
        widgets.draw(Funding.controls()[name], f"region-{name}", state.funding()[name], change)


def edit(in_dollars: bool = True) -> None:
    changes = _current(in_dollars)

    def set_one(place: int, name: str, value: Any) -> None:
        now = _current(in_dollars)
        _set(in_dollars, [*now[:place], now[place] | {name: value}, *now[place + 1 :]])

    for place, change in enumerate(changes):
        if change["amounts"]:  # these are in the grid
            continue
        key = f"change-{place}-{change['funder']}"
        with st.container(border=True):
            text.paragraph(_(FUNDERS[change["funder"]]))
            names = ("lose", "start", "over", "until", *["add"] * in_dollars)
            for name, column in zip(names, [*st.columns(2), *st.columns(2), *st.columns(1)]):
                with column:
                    widgets.draw(
                        Change.controls()[name],
                        f"{key}-{name}",
                        change[name],
                        partial(set_one, place, name),
                        float("inf"),
                    )
            st.button(
                _("Remove"),
                key=f"{key}-remove",
                on_click=_set,
                args=(in_dollars, [*changes[:place], *changes[place + 1 :]]),
            )
    adding = {
        _(title): partial(_set, in_dollars, (*changes, Change(funder=name).model_dump()))
        for name, title in FUNDERS.items()
    }
    widgets.menu(_("Add a funder's change"), dict(adding))
