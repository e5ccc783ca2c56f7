"""Keeping scenarios to compare, and going back to one."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from couplesim.catalogue import PAGES
from couplesim.core.results import Result
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import state, undoing
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import Packed
from couplesim.dashboard.own.keeping import PackedKept
from couplesim.exploring.comparison import MOST_KEPT, NAME
from couplesim.exploring.kept import Kept, Tag, names, with_the_one_on_screen
from couplesim.exploring.side_by_side import SideBySide
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.screen import text, widgets
from couplesim.sharing.stored import View


def _of_a_link(page: str) -> tuple[PackedKept, ...] | None:
    """A link's scenarios stand in for the visitor's own, until she leaves its page."""
    return st.session_state.get("kept-of-a-link", {}).get(page)


def shows_a_links(page: str) -> bool:
    return _of_a_link(page) is not None


def give_back(unless_on: str | None = None) -> None:
    if unless_on is None or not shows_a_links(unless_on):
        st.session_state.pop("kept-of-a-link", None)


def _packed(page: str) -> tuple[PackedKept, ...]:
    lent = _of_a_link(page)
    return visitor.kept(page) if lent is None else lent


def _store(page: str, packed: Sequence[PackedKept]) -> None:
    if shows_a_links(page):
        st.session_state["kept-of-a-link"][page] = tuple(packed)
    else:
        visitor.set_kept(page, tuple(packed))


def _pack(each: Kept) -> PackedKept:
    return Packed.of(each.scenario, each.scenario.analysis), each.tag


def kept_on(page: str) -> list[Kept]:
    return [Kept(visitor.unpacked(scenario), tag) for scenario, tag in _packed(page)]


def take_up(page: str, sent: Sequence[Kept]) -> None:
    """Those of a link or a file. They never take the place of the visitor's own."""
    give_back()
    if not sent or not PAGES[page].compares or list(sent) == kept_on(page):
        return
    if visitor.kept(page):
        st.session_state["kept-of-a-link"] = {page: ()}
    _store(page, list(map(_pack, sent)))


def on_screen(scenario: Scenario) -> Kept:
    view = state.view_of(scenario)
    country = state.country() if scenario.takes_country(dict(scenario)) else None
    return Kept(scenario, Tag(section=view.section, strategy=view.strategy, country=view.country and country))


def seen_as(scenario: Scenario) -> list[Kept]:
    """The page's kept scenarios, each showing what this one shows."""
    in_sight = {name: getattr(scenario, name) for name in PAGES[scenario.analysis].in_sight}
    return [Kept(each.scenario.at_each(in_sight), each.tag) for each in kept_on(scenario.analysis)]


def _is_kept(scenario: Scenario) -> bool:
    return any(map(on_screen(scenario).is_like, seen_as(scenario)))


def keep(scenario: Scenario) -> None:
    packed = _packed(scenario.analysis)
    free = [colour for colour in range(MOST_KEPT) if colour not in [tag.colour for _scenario, tag in packed]]
    if _is_kept(scenario):
        return
    try:
        if not free:
            raise InputError("Four scenarios are kept already. To keep this one, remove another.")
        tag = on_screen(scenario).tag.model_copy(update={"colour": free[0]})
        _store(scenario.analysis, [*packed, _pack(Kept(scenario, tag))])
    except InputError as error:
        state.report(error)


def lend_figures_of(each: Kept) -> None:
    visitor.lend(type(each.scenario), state.figures_of(each.scenario), "kept", each.tag.colour)


def _restore(each: Kept) -> None:
    state.adopt(each.scenario, View(section=each.tag.section, strategy=each.tag.strategy, country=each.tag.country))
    lend_figures_of(each)


def _remove(page: str, colour: int) -> None:
    _store(page, [(scenario, tag) for scenario, tag in _packed(page) if tag.colour != colour])


def _rename(page: str, colour: int, typed: str) -> None:
    """With no name, it is again named for what sets it apart."""
    named = {"name": typed.strip() and NAME.checked("name", typed.strip())}
    _store(page, [(each, tag.model_copy(update=named) if tag.colour == colour else tag) for each, tag in _packed(page)])


def _remembered(scenario: Scenario, asked: object, using: Callable[[Scenario], Result]) -> Result:
    """No cache holds a private result, so the tab remembers the last few."""
    if not scenario.private:
        return using(scenario)
    recent = st.session_state.setdefault("kept-results", [])
    for question, result in recent:
        if question == (scenario, asked):
            return result
    result = using(scenario)
    recent[:] = [*recent[-MOST_KEPT:], ((scenario, asked), result)]
    return result


def side_by_side(
    shown: Result, message: str | None, using: Callable[[Scenario], Result], asked: object
) -> SideBySide | None:
    """The kept scenarios and the one on screen, if there are two. ``asked`` is whatever else ``using`` depends on."""
    assert shown.scenario
    members = with_the_one_on_screen(seen_as(shown.scenario), on_screen(shown.scenario))
    results: list[tuple[Kept, Result]] = []
    for each, name in zip(members, names(members, message) if len(members) > 1 else ()):
        try:
            results.append(
                (each, shown if each.scenario == shown.scenario else _remembered(each.scenario, asked, using))
            )
        except InputError as error:
            state.report(InputError("“{name}” is left out of the comparison. {cause}", name=name, cause=error))
    return SideBySide.of_results(results, message) if len(results) > 1 else None


def keep_button(scenario: Scenario) -> None:
    if PAGES[scenario.analysis].compares:
        st.button(_("Keep to compare"), on_click=keep, args=(scenario,), disabled=_is_kept(scenario))


def _editor(page: str, kept: Sequence[Kept], called: Sequence[str]) -> None:
    for each, name in zip(kept, called):
        colour = each.tag.colour
        with st.container(horizontal=True, vertical_alignment="bottom", key=f"kept-{colour}-naming"):
            widgets.draw(NAME, f"kept-name-{colour}", name, partial(_rename, page, colour))
            st.button(_("Remove"), key=f"remove-kept-{colour}", on_click=_remove, args=(page, colour))
    st.button(_("Remove all"), on_click=_store, args=(page, ()))


def chips(scenario: Scenario, message: str | None) -> None:
    """One button for each kept scenario, in its colour."""
    page, kept, shown = scenario.analysis, seen_as(scenario), on_screen(scenario)
    called = names(with_the_one_on_screen(kept, shown), message) if kept else []
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="kept"):
        if kept:
            text.paragraph(_("Kept (tap to go back to one):"), "aside", width="content")
        for each, name in zip(kept, called):
            st.button(
                text.literal(name),
                key=f"kept-{each.tag.colour}-restore",
                on_click=undoing.undoably,
                args=(partial(_restore, each), "restore"),
                icon=":material/check:" if shown.is_like(each) else None,
            )
        if kept:
            editing = st.popover(_("Rename or remove"), key="kept-editing", on_change="rerun")
            if editing.open:
                with editing:
                    _editor(page, kept, called)
        if shows_a_links(page):
            st.button(_("Back to your own: {label:text}", label=_("Kept scenarios")), on_click=give_back)
    if len(called) == 1:
        text.paragraph(_("Now change a setting or the country, and both will be drawn together."), "aside")
    elif len(called) > len(kept):
        text.paragraph(_("The grey one, “{name}”, is on screen and not yet kept.", name=called[-1]), "aside")
