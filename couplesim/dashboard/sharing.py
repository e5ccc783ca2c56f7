"""Taking a page out of the room: its link, its scenario file, its command and its brief."""

from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.countries import COUNTRIES, DEFAULT_COUNTRY
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import address, arrivals, briefs, comparing, sending, state, tasks, uploads
from couplesim.dashboard.figures import download
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import joined
from couplesim.language.i18n import _
from couplesim.language.messages import InputError
from couplesim.screen import refusals, text
from couplesim.sharing.commands import command_for, python_for
from couplesim.sharing.stored import LEFT_BEHIND, View, link_code, scenario_json

_OPEN_A_FILE = "upload-scenario"


def _private_in(scenario: Scenario) -> list[str]:
    return [name for name in LEFT_BEHIND if getattr(scenario, name, None)]


def _public(scenario: Scenario) -> Scenario:
    public: dict[str, Any] = dict.fromkeys(_private_in(scenario))
    if "spending" in public:
        typed = visitor.in_use(state.country()).public
        public["changes"] = joined(tuple(state.funding()["changes"]), typed.amounts)
    try:
        return scenario.at_each(public)
    except InputError:  # the studies have no fit for the country of the visitor's own
        return scenario.but(**public, country=DEFAULT_COUNTRY, study=2018)


def _link(scenario: Scenario) -> str:
    """It says what it leaves behind, and what the link that brought the visitor here left behind."""
    kept, earlier = comparing.seen_as(scenario), arrivals.left_behind(scenario)
    public = [each for each in kept if not each.scenario.private]
    lacks = {
        "left_behind": (*_private_in(scenario), *earlier.left_behind),
        "kept_left_behind": len(kept) - len(public) or earlier.kept_left_behind,
    }
    return link_code(_public(scenario), state.view_of(scenario).model_copy(update=lacks), public)


def show_in_address(scenario: Scenario | None) -> None:
    """Nothing private goes there. While anything of a link's is shown, its address stays a link's."""
    if scenario is None:
        address.show({"country": COUNTRIES[state.country()].iso3} if state.country() in COUNTRIES else {})
        return
    code, loan = _link(scenario), visitor.loan(state.country())
    query = {"s": code, "task": tasks.in_address()}
    has_a_links_figures = loan.lender == "link" if loan else visitor.own(state.country()).from_link
    is_a_links = has_a_links_figures or comparing.shows_a_links(scenario.analysis)
    if not is_a_links and arrivals.left_behind(scenario) == View():
        query["by"] = visitor.signature(code)
    if loan and loan.lender == "kept":
        query["restored"] = str(loan.colour)
    address.show(query)


def file_box() -> None:
    uploads.box(_("Open a scenario file"), _OPEN_A_FILE, arrivals.take_file, small=True)


def _about_the_link(scenario: Scenario) -> str:
    said = []
    if private := _private_in(scenario):
        said.append(
            _(
                "The link leaves out your {things:and}, and so gives another answer. The scenario file has everything.",
                things=[LEFT_BEHIND[name] for name in private],
            )
        )
    if any(each.scenario.private for each in comparing.kept_on(scenario.analysis)):
        said.append(_("Kept scenarios that use your own data are in the scenario file, and not in the link."))
    if scenario.analysis == "fit":
        said.append(_("The link and the scenario file hold these settings, but never your survey."))
    return " ".join(said)


def _panel(scenario: Scenario, seen: briefs.Seen) -> None:
    view = state.view_of(scenario).model_copy(update={"set_aside": state.amounts_set_aside(scenario)})
    with st.container(horizontal=True):
        briefs.buttons(scenario, seen, in_toolbar=False)
        download(
            _("Scenario file"), "scenario.json", partial(scenario_json, scenario, view, comparing.seen_as(scenario))
        )
    text.paragraph(_("Link to this result"))
    st.code(f"{st.context.url}?s={_link(scenario)}", language=None)
    text.paragraph(_about_the_link(scenario), "aside")
    text.paragraph(_("The command that repeats it"))
    st.code(
        "couplesim compare scenario.json" if seen.comparison else command_for(scenario), language=None, wrap_lines=True
    )
    text.paragraph(_("The same in Python, for a notebook"))
    st.code(python_for(scenario), language=None, wrap_lines=True)


def toolbar(scenario: Scenario | None, seen: briefs.Seen) -> None:
    with st.container(horizontal=True):
        if scenario is not None:
            briefs.buttons(scenario, seen, in_toolbar=True)
        share = st.popover(_("Share and keep"), key="share", on_change="rerun")
        if share.open:
            with share:
                if scenario is not None:
                    _panel(scenario, seen)
                file_box()
        if scenario is not None:
            comparing.keep_button(scenario)
            sending.button(scenario, partial(_public, scenario), partial(_link, scenario))
        terms = st.popover(_("Glossary"), key="glossary", on_change="rerun")
        if terms.open:
            with terms:
                text.definitions()
    with st.container():
        if not share.open:
            refusals.show(_OPEN_A_FILE)
        if scenario is not None:
            comparing.chips(scenario, seen.glance)
