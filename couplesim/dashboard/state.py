"""One visitor's choices. They live here, not in the widgets, which forget when their page is left.

A page's settings that belong to a country are not kept here, but read from ``own/visitor.py`` at each run.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from couplesim.catalogue import PAGES, page_default
from couplesim.core.countries import DEFAULT_COUNTRY, WEST_AFRICA, group_of
from couplesim.core.scenarios import Scenario
from couplesim.dashboard.own import figures, visitor
from couplesim.dashboard.own.figures import OWN_SETTINGS, OwnFigures, Values
from couplesim.funding.settings import FIRST_PATH, Change, Funding
from couplesim.language.messages import InputError, Note
from couplesim.planner import editor
from couplesim.region.settings import PATH_SETTINGS, Region
from couplesim.sharing.stored import LEFT_BEHIND, View

_OF_A_COUNTRY = {*OWN_SETTINGS, *LEFT_BEHIND}


def country() -> str:
    """The country follows the visitor from page to page."""
    return st.session_state.setdefault("country", DEFAULT_COUNTRY)


def start_in_own_country() -> None:
    """A tab that has no country yet takes the one whose figures the visitor changed last."""
    if latest := visitor.latest_country():
        st.session_state.setdefault("country", latest)


def one_country() -> str:
    """For what cannot be about West Africa."""
    return DEFAULT_COUNTRY if country() == WEST_AFRICA else country()


def choose_country(name: str) -> None:
    st.session_state["country"] = name


def report(*notices: InputError | Note) -> None:
    """Hold what a callback or a link has to say, to be shown at the top of the page."""
    st.session_state.setdefault("notices", []).extend(notices)


def take_notices() -> list[InputError | Note]:
    return st.session_state.pop("notices", [])


def _defaults(kind: type[Scenario]) -> Values:
    return page_default(kind).model_dump(exclude=_OF_A_COUNTRY)


def copied(value: Any) -> Any:
    """Only its containers: all else in a page's settings is frozen."""
    if isinstance(value, dict):
        return {key: copied(each) for key, each in value.items()}
    return type(value)(map(copied, value)) if type(value) in (list, tuple) else value


def values(kind: type[Scenario]) -> Values:
    """A page's own settings. Changing the dictionary changes them."""
    pages = st.session_state.setdefault("pages", {})
    if kind.analysis not in pages:
        pages[kind.analysis] = _defaults(kind) | built(kind)
        _note_as_given(kind)
    return pages[kind.analysis]


def built(kind: type[Scenario]) -> Values:
    """A copy of the lasting settings that the visitor has made her own."""
    return copied(visitor.built(kind.analysis))


def lasting(kind: type[Scenario]) -> Values:
    return {name: values(kind)[name] for name in PAGES[kind.analysis].lasting}


def _note_as_given(kind: type[Scenario]) -> None:
    """So that only the visitor's own edits count as built."""
    st.session_state.setdefault("as-given", {})[kind.analysis] = copied(lasting(kind))


def keep_as_built(kind: type[Scenario]) -> None:
    """Keep a page's strategies, or its funding path, with the visitor's own figures."""
    usual = _defaults(kind)
    visitor.set_built(
        kind.analysis, {name: copied(each) for name, each in lasting(kind).items() if each != usual[name]}
    )
    _note_as_given(kind)


def keep_what_was_edited() -> None:
    for page, given in list(st.session_state.get("as-given", {}).items()):
        if lasting(PAGES[page].kind) != given:
            keep_as_built(PAGES[page].kind)


def from_figures(kind: type[Scenario]) -> Values:
    """The settings that the visitor's figures for the country in view give a page."""
    found = visitor.settings_for(kind, country())
    return found | {"changes": path()} if kind is Funding else found


def funding() -> Values:
    """The funding page's settings, which the region shares. Their ``changes`` are only the shares that are lost."""
    return values(Funding)


def path() -> tuple[Values, ...]:
    """The funding path, with the amounts of the country in view."""
    return figures.joined(tuple(funding()["changes"]), visitor.in_use(country()).amounts)


def _set_shares(changes: tuple[Values, ...]) -> None:
    """A loss that agreed amounts hide in this country still holds in others."""
    agreed = {change["funder"] for change in changes if change["amounts"]}
    hidden = (change for change in funding()["changes"] if change["funder"] in agreed)
    funding()["changes"] = (*figures.in_shares(changes), *hidden)


def choose_shares(shares: Iterable[Values]) -> None:
    """A funder that is given a loss has its agreed amounts set aside, and not removed."""
    funding()["changes"] = tuple(shares)
    agreed = {change["funder"] for change in visitor.in_use(country()).amounts if change["amounts"]}
    if overruled := agreed & {change["funder"] for change in funding()["changes"]}:
        visitor.change(country(), lambda own: own.using(*overruled, used=False), undoable=True)


def edit_path(changes: Iterable[Values]) -> None:
    """The visitor's own edit of the whole ``path``. Agreed amounts are changed in their grid, and not here."""
    edited, before = tuple(changes), figures.in_dollars(path())
    agreed = {change["funder"] for change in edited if change["amounts"]}
    hidden = tuple(change for change in funding()["changes"] if change["funder"] in agreed)
    choose_shares(figures.in_shares(edited))
    given = {change["funder"] for change in funding()["changes"]}
    funding()["changes"] += tuple(change for change in hidden if change["funder"] not in given)
    added = tuple(change for change in figures.in_dollars(edited) if change["add"])
    if added != tuple(change for change in before if change["add"]):

        def edit(own: OwnFigures) -> OwnFigures:
            return replace(own, agreed=(*(change for change in own.agreed if change["amounts"]), *added))

        visitor.change(country(), edit, undoable=True)


def has_chosen_a_path() -> bool:
    return tuple(funding()["changes"]) != tuple(change.model_dump() for change in FIRST_PATH)


def set_path(changes: tuple[Values, ...]) -> None:
    """This path, and nothing else. If it has no dollars, any agreed amounts are set aside, and not removed."""
    if figures.in_dollars(changes):
        edit_path(changes)
        return

    def without_dollars(own: OwnFigures) -> OwnFigures:
        agreed = tuple(change for change in own.agreed if change["amounts"])
        funders = (change["funder"] for change in own.amounts if change["amounts"])
        return replace(own, agreed=agreed).using(*funders, used=False)

    funding()["changes"] = changes
    if visitor.in_use(country()).amounts:
        visitor.stop_using(country(), without_dollars)


def follow_the_budget() -> None:
    """A budget with later years is a path of its own. Our example of a loss is no part of it."""
    own = visitor.in_use(country())
    funders = {change["funder"] for change in own.budget_years}
    if funders and "budget" not in own.set_aside:
        funding()["changes"] = tuple(change.model_dump() for change in FIRST_PATH if change.funder in funders)
        if funders & own.set_aside:
            visitor.stop_using(country(), lambda own: own.using(*funders))


def take_shared(kind: type[Scenario]) -> None:
    """Settings such as the horizon follow the visitor between the pages that use them."""
    if names := PAGES[kind.analysis].shared:
        last = st.session_state.get("pages", {}).get(st.session_state.get("shared-from"), {})
        st.session_state["shared-from"] = kind.analysis
        values(kind).update({name: last[name] for name in names if name in last})


def sections() -> dict[str, str]:
    return st.session_state.setdefault("sections", {})


def reset(kind: type[Scenario]) -> None:
    """Only this page's own settings."""
    values(kind).update(_defaults(kind))


def view_of(scenario: Scenario) -> View:
    own = values(type(scenario))
    return View(
        section=sections().get(scenario.analysis, ""),
        strategy=editor.in_focus(own) if "strategies" in own else 0,
        country=None if (getattr(scenario, "country", None) or DEFAULT_COUNTRY) == country() else country(),
    )


def amounts_set_aside(scenario: Scenario) -> tuple[Change, ...]:
    """For its file, where its page takes agreed amounts."""
    held = visitor.in_use(country()).amounts_set_aside if "spending" in scenario.controls() else ()
    return tuple(Change(**change) for change in held)


def adopt(scenario: Scenario, view: View | None = None) -> None:
    """Make a scenario its page's settings. The visitor's own figures, and what she has built, are left as they are."""
    view, own, given = view or View(), values(type(scenario)), scenario.model_dump(exclude=_OF_A_COUNTRY)
    if isinstance(scenario, Funding):
        _set_shares(given.pop("changes"))
    if view.section:
        sections()[scenario.analysis] = view.section
    elif any(own[name] != value for name, value in given.items()):
        sections().pop(scenario.analysis, None)
    own.update(given)
    _note_as_given(type(scenario))
    if "strategies" in given:
        editor.focus_on(view.strategy)
    if PAGES[scenario.analysis].shared:
        st.session_state["shared-from"] = scenario.analysis
    if name := view.country or getattr(scenario, "country", None):
        # An older link to West Africa stands for Ghana too.
        is_its_group = scenario.by_group(given) and not view.country and name == group_of(country())
        choose_country(country() if is_its_group else name)
    if isinstance(scenario, Region) and scenario.changes:
        funding().update({name: given[name] for name in PATH_SETTINGS})
        _note_as_given(Funding)


def take_the_rest(scenario: Scenario, view: View) -> None:
    """For Back to a page that a reload has forgotten. What follows the visitor stays as it is now."""
    entry = PAGES[scenario.analysis]
    follows = {"country", *_OF_A_COUNTRY, *entry.lasting, *entry.shared, *entry.of_one_country}
    values(entry.kind).update(scenario.model_dump(exclude=follows))
    if view.section:
        sections()[scenario.analysis] = view.section


def figures_of(scenario: Scenario) -> OwnFigures:
    """Those that it carries, once it has been adopted."""
    return OwnFigures(country()).taking(scenario)


def show_as_sent(scenario: Scenario, view: View | None = None) -> None:
    """For a link: its page shows its figures, and the visitor's own are kept."""
    adopt(scenario, view)
    visitor.show_as_sent(type(scenario), figures_of(scenario))


def go_to(page: str) -> None:
    """From a callback, which cannot change the page itself."""
    st.session_state["go-to"] = page
