"""Coming to a page: by a link, a reload, Back, or a scenario file."""

import streamlit as st

from couplesim.core.scenarios import Scenario
from couplesim.dashboard import address, attending, comparing, parameters, state, tasks
from couplesim.dashboard.navigation import GONE, page_for
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import KINDS, OwnFigures
from couplesim.files.file import File
from couplesim.language.i18n import N_
from couplesim.language.messages import InputError, Note
from couplesim.sharing.stored import LEFT_BEHIND, Opened, View, follow_link, open_file

_HAD_OWN_DATA = "own"
"""In addresses from before a link could say what it left behind."""
_LEFT_BEHIND = N_("This link was made with someone's own {things:and}, which no link carries. Ours are used instead.")


def left_behind(scenario: Scenario) -> View:
    """What the link that opened this page could not carry, until the visitor leaves it or gives her own."""
    page, country, view = st.session_state.get("left-behind", (None, None, View()))
    if (page, country) != (scenario.analysis, state.country()):
        return View()
    missing = tuple(name for name in view.left_behind if not getattr(scenario, name, None))
    return View(left_behind=missing, kept_left_behind=view.kept_left_behind)


def notices(scenario: Scenario) -> list[Note]:
    view, found = left_behind(scenario), []
    if view.left_behind:
        found.append(Note(_LEFT_BEHIND, things=[LEFT_BEHIND[name] for name in view.left_behind]))
    if view.kept_left_behind:
        message = N_("This link leaves out {count:int} of the scenarios that were compared: no link carries own data.")
        found.append(Note(message, count=view.kept_left_behind))
    return found


def _take_link(opened: Opened) -> None:
    state.show_as_sent(opened.scenario, opened.view)
    comparing.take_up(opened.scenario.analysis, opened.kept)
    state.report(*opened.notes)
    st.session_state["left-behind"] = opened.scenario.analysis, state.country(), opened.view


def _reload(opened: Opened, query: address.Query) -> None:
    """The visitor's own address brings back its settings, with her figures as they are now."""
    scenario, _notes, view, kept = opened
    state.adopt(scenario, view)
    kind, hers, sent = type(scenario), visitor.own(state.country()), state.figures_of(scenario)
    still_kept = comparing.kept_on(scenario.analysis)
    if not still_kept:
        comparing.take_up(scenario.analysis, kept)
    restored = [each for each in still_kept if [str(each.tag.colour)] == query.get("restored")]
    lacking = [name for name in view.left_behind if not hers.settings_for(kind).get(name)]
    if restored:
        comparing.lend_figures_of(restored[0])
    elif not hers.held:
        visitor.show_as_sent(kind, sent)
        if lacking or (view.kept_left_behind and not still_kept):
            state.report(GONE)
    elif lacking or not hers.public.answers_as(sent, kind):
        message = N_("Your figures for {country:text} have changed since this link was made. The new ones are used.")
        state.report(Note(message, country=hers.country))


def _open_address(kind: type[Scenario], query: address.Query) -> None:
    if "s" in query:
        code = query["s"][-1]
        try:
            opened = follow_link(code)
        except InputError as error:
            state.report(
                InputError("{cause} It was not opened: what follows is not the result that was shared.", cause=error)
            )
        else:
            kind = type(opened.scenario)
            state.go_to(kind.analysis)
            if "task" in query and tasks.resume(query["task"][-1], opened.scenario, opened.view):
                comparing.take_up(kind.analysis, () if visitor.kept(kind.analysis) else opened.kept)
            elif visitor.outlasts_a_reload() and query.get("by") == [visitor.signature(code)]:
                _reload(opened, query)
            else:
                _take_link(opened)
    parameters.apply(kind, query)
    if _HAD_OWN_DATA in query and not visitor.countries():
        state.report(Note(_LEFT_BEHIND, things=[N_("figures")]))


def _come_back(kind: type[Scenario], code: str) -> None:
    try:
        scenario, _notes, view, _kept = follow_link(code)
    except InputError:  # it was reported when it was first opened
        return
    if scenario.analysis == kind.analysis:
        state.take_the_rest(scenario, view)


def open_what_was_sent(code: str) -> None:
    """As a link is opened: the visitor's own figures and strategies are kept."""
    opened = follow_link(code)
    tasks.leave()
    _take_link(opened)
    st.session_state.setdefault("pages-seen", set()).add(opened.scenario.analysis)
    state.report(Note("The teacher has sent you this scenario."))
    state.go_to(opened.scenario.analysis)


def _follow_the_teacher() -> None:
    room = attending.room()
    if call := room and room.take_call(visitor.token()):
        if call.link:
            open_what_was_sent(call.link)
        else:
            state.go_to("room")


def settle_on(page: str) -> None:
    """Go on to the page that a callback asked for, or else end whatever held only on the last one."""
    _follow_the_teacher()
    if (wanted := st.session_state.pop("go-to", page)) != page:
        st.switch_page(page_for(wanted))
    tasks.leave(unless_on=page)
    visitor.give_back(unless_on=page)
    comparing.give_back(unless_on=page)
    if st.session_state.get("left-behind", (page,))[0] != page:
        del st.session_state["left-behind"]


def receive(kind: type[Scenario]) -> None:
    """Back changes only the page. It brings settings with it only where a reload has lost them."""
    query, is_first = address.on_arrival()
    seen = st.session_state.setdefault("pages-seen", set())
    if is_first:
        _open_address(kind, query)
    is_new = kind.analysis not in seen
    seen.add(kind.analysis)
    settle_on(kind.analysis)
    if not is_first and "show" in query:
        state.sections()[kind.analysis] = query["show"][-1]
    elif not is_first and is_new and "s" in query and "task" not in query:
        _come_back(kind, query["s"][-1])


def take_file(file: File) -> None:
    """Its figures become the visitor's, on every page."""
    scenario, notes, view, kept = open_file(file)
    tasks.leave()
    st.session_state.pop("left-behind", None)
    state.adopt(scenario, view)
    country = state.country()
    before, carried = visitor.own(country), OwnFigures(country).taking(scenario, view.set_aside)
    visitor.give_back()
    if carried.held:
        visitor.change(country, lambda own: own.taking(scenario, view.set_aside))
    after = visitor.own(country)
    replaced = [kind for kind in before.held if kind != "fit" and kind in carried.held]
    if replaced and after != before and not before.from_link:
        message = N_("Your {things:and} for {country:text} are now those in “{file}”.")
        notes.append(Note(message, things=[KINDS[kind] for kind in replaced], country=country, file=file.name))
    if "fit" not in carried.held:
        visitor.show_as_sent(type(scenario), carried)
    if not visitor.built(scenario.analysis):
        state.keep_as_built(type(scenario))
    comparing.take_up(scenario.analysis, kept)
    state.report(*notes)
    state.go_to(scenario.analysis)
