"""One visitor's choices. They live here, not in the widgets, which forget when their page is left.

A page's settings that belong to a country are not kept here, but read from ``own/visitor.py`` at each run.
"""

from collections.abc import Iterable
from dataclasses import replace

import streamlit as st

from couplesim.catalogue import page_default
from couplesim.core.countries import DEFAULT_COUNTRY, WEST_AFRICA, group_of
from couplesim.core.scenarios import Scenario
from couplesim.dashboard.own import figures, visitor
from couplesim.dashboard.own.figures import OWN_SETTINGS, OwnFigures, Values
from couplesim.economics.settings import Costing
from couplesim.funding.settings import Funding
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


def values(kind: type[Scenario]) -> Values:
    """A page's own settings. Changing the dictionary changes them."""
    pages = st.session_state.setdefault("pages", {})
    if kind.analysis not in pages:
        pages[kind.analysis] = _defaults(kind)
        if kind is Funding and (kept := visitor.shares_lost()) is not None:
            pages[kind.analysis]["changes"] = tuple(map(dict, kept))
    return pages[kind.analysis]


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


def share_costing(kind: type[Costing]) -> None:
    """The horizon, the discount rate and the assumed effects follow the visitor between the pages that use them."""
    last = st.session_state.get("pages", {}).get(st.session_state.get("costing-from"))
    st.session_state["costing-from"] = kind.analysis
    if last:
        values(kind).update({name: last[name] for name in Costing.controls().keys() - _OF_A_COUNTRY})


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


def adopt(scenario: Scenario, view: View | None = None) -> None:
    """Make a scenario its page's settings. The visitor's own figures are left as they are."""
    view, own, given = view or View(), values(type(scenario)), scenario.model_dump(exclude=_OF_A_COUNTRY)
    if isinstance(scenario, Funding):
        _set_shares(given.pop("changes"))
    if view.section:
        sections()[scenario.analysis] = view.section
    elif any(own[name] != value for name, value in given.items()):
        sections().pop(scenario.analysis, None)
    own.update(given)
    if "strategies" in given:
        editor.focus_on(view.strategy)
    if isinstance(scenario, Costing):
        st.session_state["costing-from"] = scenario.analysis
    if name := view.country or getattr(scenario, "country", None):
        # An older link to West Africa stands for Ghana too.
        is_its_group = scenario.by_group(given) and not view.country and name == group_of(country())
        choose_country(country() if is_its_group else name)
    if isinstance(scenario, Region) and scenario.changes:
        funding().update({name: given[name] for name in PATH_SETTINGS})


def show_as_sent(scenario: Scenario, view: View | None = None) -> None:
    """For a link or a lesson: its page shows its figures, and the visitor's own are kept."""
    adopt(scenario, view)
    visitor.show_as_sent(type(scenario), OwnFigures(country()).taking(scenario))


def go_to(scenario: Scenario, view: View | None = None) -> None:
    """From a callback: show a scenario as it is, on its own page."""
    show_as_sent(scenario, view)
    st.session_state["go-to"] = scenario.analysis
