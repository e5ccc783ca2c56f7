"""The frame that every analysis page shares: the answer, then figures with their controls, then the method."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

import streamlit as st

from couplesim.catalogue import PAGES
from couplesim.core.countries import COUNTRIES, group_of
from couplesim.core.results import Result
from couplesim.core.running import run_for_charts
from couplesim.core.scenarios import Scenario
from couplesim.couples.view import sources
from couplesim.dashboard import (
    arrivals,
    briefs,
    carried,
    comparing,
    country_box,
    sharing,
    snapshots,
    state,
    tasks,
    undoing,
    varying,
)
from couplesim.dashboard.figures import OnTap, draw_figure
from couplesim.dashboard.navigation import page_for, require_navigation
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import OWN_SETTINGS
from couplesim.dashboard.waiting import waiting
from couplesim.exploring.sensitivity.asking import Asked
from couplesim.exploring.side_by_side import SideBySide
from couplesim.language.i18n import _
from couplesim.language.messages import InputError, Note
from couplesim.presenting import caveats
from couplesim.presenting.story import Figure, Story, tell
from couplesim.runtime.threads import Progress
from couplesim.screen import refusals, stays, text, widgets
from couplesim.validation import grades

Using = Callable[..., Result]
"""As ``run_for_charts``."""


def within_page_limits(scenario: Scenario) -> None:
    for name, control in scenario.controls().items():
        if control.page_limit is not None and getattr(scenario, name) > control.page_limit:
            raise InputError(
                "{label:text} can be at most {limit:int} in the dashboard. The command line takes more.",
                label=control.label,
                limit=control.page_limit,
            )


def show_notices(*standing: Note) -> None:
    for notice in (*standing, *state.take_notices()):
        (st.error if isinstance(notice, InputError) else st.info)(text.literal(str(notice)))


class Page:
    """Widgets report their changes before a run starts, so a page can lead with its answer."""

    def __init__(self, kind: type[Scenario], question: str, *first: Callable[[], None]) -> None:
        """``first`` is work that may change the country, or lead to another page."""
        require_navigation()
        arrivals.receive(kind)
        self.kind, self.entry, self.values = kind, PAGES[kind.analysis], state.values(kind)
        self.scenario: Scenario | None = None
        self.result, self.story = Result([]), Story("")
        self.instead: dict[str, Any] = {}
        """Settings that the open section takes in place of the page's own."""
        self.usual: dict[str, Any] = {}
        """The open section's defaults, where they are not the page's."""
        self.setters: dict[str, Callable[[Any], None]] = {}
        """For settings that are not simply among the page's own."""
        self.after_undoing: Callable[[], None] = lambda: None
        self.shows_own_fit = self._was_taken_back = self._has_drawn = False
        self._comparison: SideBySide | None = None
        self._overlays: dict[str, Figure] = {}
        self.listeners: dict[str, OnTap] = {}
        """By a figure's key: what a tap or a drag on its chart does."""
        self._after_the_picture: Callable[[], None] | None = None
        self._place_for_the_table: Any = None
        self._place_to_vary: tuple[Any, str | None] | None = None
        self.varies = self.entry.compares
        """Whether the open section has an answer to vary."""
        st.title(_(kind.title), anchor=False)
        with st.container():
            tasks.remind()
            for work in first:
                work()
        self.from_figures = state.from_figures(kind)
        self.country = state.country() if kind.takes_country(self.values) else None
        """The one that downloads name."""
        self._introduce(question)

    @property
    def settings(self) -> dict[str, Any]:
        """All that the answer uses."""
        return self.values | self.from_figures | self.instead

    def _introduce(self, question: str) -> None:
        look = "plain" if self.entry.asks_on_a_phone else "wide"
        state.take_shared(self.kind)
        if not self.kind.takes_country(self.values):
            if "country" in self.values:
                self.values["country"] = None
            text.paragraph(question, look)
            return
        words, chooser = st.columns([2, 1], gap="medium", vertical_alignment="center")
        with words:
            text.paragraph(question, look)
        chosen, is_fitted = state.country(), self.kind.by_group(self.values)
        if self.values["country"] not in (None, chosen):
            self.values.update(dict.fromkeys(self.entry.of_one_country))
        self.values["country"] = group_of(chosen) if is_fitted else chosen
        with chooser:
            country_box.draw(with_fits=is_fitted)
        is_pooled = chosen in COUNTRIES and COUNTRIES[chosen].pooled and not self.from_figures.get("fit")
        if is_pooled and is_fitted:
            text.paragraph(sources.pooled(chosen), "aside")

    def _remember(self, scenario: Scenario) -> None:
        """What the last good answer was made from."""
        if not tasks.is_visiting():
            state.keep_what_was_edited()
        st.session_state["last-good"] = stays.stay(), snapshots.take()
        visitor.settle()
        undoing.note_shown(scenario)

    def _take_back(self, error: InputError, control: str | None) -> bool:
        """Undo the change that left no answer. On arriving at a page, there is none to undo."""
        stay, snapshot = st.session_state.pop("last-good", (None, {}))
        visitor.settle(undo=stay == stays.stay())
        if stay != stays.stay():
            return False
        snapshots.restore(snapshot)
        self.from_figures, self._was_taken_back = state.from_figures(self.kind), True
        if control:
            refusals.refuse(control, error)
        else:
            state.report(InputError("{cause} Nothing has changed.", cause=refusals.in_words(error)))
        return True

    def _work_out(self, using: Using, glance: str | None, changes: dict[str, Any]) -> None:
        def answer(scenario: Scenario, progress: Progress) -> Result:
            within_page_limits(scenario)
            return using(scenario, progress, **changes)

        scenario = self.kind(**self.settings)
        with waiting() as progress:
            result = answer(scenario, progress)
            story = tell(scenario, result)
            if self.entry.compares:
                self._comparison = comparing.side_by_side(result, glance, partial(answer, progress=progress), changes)
        self.scenario, self.result, self.story = scenario, result, story
        if self._comparison:
            self._overlays = self._comparison.figures(self._comparison.place_of(comparing.on_screen(scenario)))

    def _lead(self, using: Using, glance: str | None, changes: dict[str, Any]) -> None:
        with st.container():
            notices = st.empty()
            while self.scenario is None:
                try:
                    self._work_out(using, glance, changes)
                except InputError as error:
                    if not self._take_back(error, refusals.take_changed()):
                        st.error(text.literal(refusals.in_words(error)))
                        break
            if not self._was_taken_back or self.scenario is None:
                with notices.container():
                    show_notices(*arrivals.notices(self.scenario) if self.scenario else ())
        if self.scenario is not None:
            refusals.take_changed()
            self._remember(self.scenario)
            text.paragraph(self.story.glance(glance).sentence, "answer")
            text.large(self.story.glance(glance).figures)
            if self.result.rows:
                self.grade(glance)
        sharing.show_in_address(self.scenario)

    def grade(self, glance: str | None) -> None:
        """How far a message can be trusted, as a link to the evidence."""
        if self.scenario is not None and (question := grades.question_for(self.scenario, glance)):
            label = _("Can I trust this? {grade:text}", grade=grades.GRADES[grades.shipped()[question]])
            with st.container(key=f"grade-{question}"):
                st.page_link(page_for("validate"), label=label, icon=":material/rule:", query_params={"show": question})

    def _after_the_lead(self, glance: str | None, with_remark: bool = True) -> None:
        with st.container():
            if with_remark:
                text.paragraph(self.story.glance(glance).remark, "aside")
            carried.show(self.settings | ({"fit": True} if self.shows_own_fit else {}))
            if self.scenario is not None:
                undoing.line(self.scenario, self.usual, self._undo_change)
        with st.container():
            asked = self._offer_to_vary(glance)
        sharing.toolbar(self.scenario, briefs.Seen(glance, self._comparison, asked))
        with st.container():
            if self.result.notes:
                st.warning("\n\n".join(map(text.literal, self.story.notes(self.result))))
        self._place_for_the_table = st.container()

    def _offer_to_vary(self, glance: str | None) -> Asked | None:
        """The section is filled last, so that the rest of the page does not wait for it. This gives what is asked."""
        if self.scenario is None or not self.varies:
            return None
        section = st.expander(
            _(varying.TITLE), key=f"{self.kind.analysis}-vary", on_change="rerun", icon=":material/tune:"
        )
        if not section.open:
            return None
        self._place_to_vary = section, glance
        with suppress(InputError):  # the section says why
            return varying.asked_of(self.scenario, glance)
        return None

    def _table_of_scenarios(self, instead: Any = None) -> None:
        """It is drawn once: under the toolbar, or in another place that is given."""
        if self._place_for_the_table is None:
            return
        place, self._place_for_the_table = instead or self._place_for_the_table, None
        if self._comparison and self.scenario is not None:
            with place:
                draw_figure("scenarios", self._comparison.table(), self.scenario, self.story.method)
                for caution in self._comparison.cautions(self.result.notes):
                    text.paragraph(caution, "aside")

    def _row(self, keys: Sequence[str], widths: Sequence[int]) -> list[Any]:
        """Columns for figures. If the page's first chart compares scenarios, their table follows it."""
        columns = st.columns(widths, gap="medium")
        if self._place_for_the_table is not None:
            below = st.container()
            self._table_of_scenarios(below if self._overlays.keys() & keys and not self._has_drawn else None)
        return list(columns)

    def answer(self, using: Using = run_for_charts, glance: str | None = None, **for_charts: Any) -> None:
        """Run the scenario and lead with what it says. ``for_charts`` changes what is run, but not what is told."""
        with st.container():
            self._lead(using, glance, for_charts)
        self._after_the_lead(glance)

    @contextmanager
    def answering(self, glance: str | None = None, picture_next: bool = False, **for_charts: Any) -> Iterator[None]:
        """As ``answer``, with the block's main controls next to the large figures, on a phone too.

        With the ``picture_next``, the toolbar waits until after the first ``beside``.
        """
        lead, controls = st.columns([2, 1], gap="medium")
        with lead:
            self._lead(run_for_charts, glance, for_charts)
            if picture_next:
                text.paragraph(self.story.glance(glance).remark, "aside")
        with controls:
            yield
        if picture_next:
            self._after_the_picture = partial(self._after_the_lead, glance, with_remark=False)
        else:
            self._after_the_lead(glance)

    @contextmanager
    def answering_beside(self, key: str) -> Iterator[tuple[Any, Any]]:
        """The answer with one figure under it, in the left half. It gives the places for controls above that figure,
        and for what stands in the right half."""
        left, right = st.columns(2, gap="large")
        with left:
            self._lead(run_for_charts, None, {})
            text.paragraph(self.story.glance().remark, "aside")
            controls = st.container()
            self._figure(key, titled=False)
        yield controls, right
        self._after_the_lead(None, with_remark=False)

    def answer_with(self, key: str, glance: str | None = None, **for_charts: Any) -> None:
        """As ``answer``, with one figure straight after the sentence, so that a phone's first screen has both."""
        with st.container():
            self._lead(run_for_charts, glance, for_charts)
        self._figure(key, titled=False)
        self._after_the_lead(glance)

    def section(self, titles: Mapping[str, str], default: str) -> str:
        """Which part of a long page is open. A link or a file opens the part that it is about."""
        if state.sections().get(self.kind.analysis) not in titles:
            state.sections()[self.kind.analysis] = default
        chosen = state.sections()[self.kind.analysis]
        choose = partial(state.sections().__setitem__, self.kind.analysis)
        widgets.pills(_("Show"), titles, f"{self.kind.analysis}-section", chosen, choose)
        return chosen

    def part_asked(self, sections: Mapping[str, str]) -> str | None:
        """A link may name a part of a section. This opens that section, and says which part it was."""
        name = self.kind.analysis
        if (part := state.sections().get(name, "")) in sections:
            state.sections().update({name: sections[part], f"{name}-part": part})
        return state.sections().get(f"{name}-part")

    def figures(self, *keys: str) -> None:
        """Figures side by side, or one under another on a phone."""
        told = [key for key in keys if key in self.story.figures or key in self.story.later]
        for key, column in zip(told, self._row(told, [1] * (len(told) or 1))):
            with column:
                self._figure(key)

    @contextmanager
    def beside(self, *keys: str, empty: tuple[str, str] | None = None) -> Iterator[None]:
        """Draw figures, and put what the block draws next to them. ``empty`` is a title and text for their absence."""
        left, right = self._row(keys, [2, 1])
        with left:
            for key in keys:
                self._figure(key, titled=self._after_the_picture is None)
            if empty and not self.story.figures.keys() & keys:
                st.header(empty[0], anchor=False)
                text.paragraph(empty[1])
        with right, st.container(border=True):
            yield
        if after := self._after_the_picture:
            self._after_the_picture, self._has_drawn = None, bool(self._overlays.keys() & keys)
            after()

    def _figure(self, key: str, titled: bool = True) -> None:
        with st.container():
            if self.scenario is not None and (figure := self.story.figure(key)):
                lead = self.story.glances.get(key) if figure.led else None
                shown, self._has_drawn = self._overlays.get(key, figure), True
                draw_figure(
                    key, shown, self.scenario, self.story.method, lead, titled, self.country, self.listeners.get(key)
                )

    def controls(self, *names: str, unset_at: float = -math.inf, locked: bool = False) -> None:
        for name in names:
            if self.scenario and name in self.scenario.unused and name not in self.entry.in_sight:
                continue
            key, change = f"{self.kind.analysis}-{name}", partial(self._change, name)
            widgets.draw(
                self.kind.controls()[name], key, (self.values | self.from_figures)[name], change, unset_at, locked
            )

    def _change(self, name: str, value: Any) -> None:
        if name in self.setters:
            self.setters[name](value)
        elif name in OWN_SETTINGS:
            visitor.set_numbers(state.country(), {name: value})
        else:
            self.values.update({name: value} | dict.fromkeys(self.kind.controls()[name].empties))

    def _undo_change(self, name: str, value: Any) -> None:
        self._change(name, value)
        self.after_undoing()

    def pills(self, name: str, names: Mapping[Any, str] | None = None) -> None:
        """A choice as a row of buttons. ``names`` are for a switch."""
        control = self.kind.controls()[name]
        names = names or {choice: _(title) for choice, title in control.choices.items()}
        key = f"{self.kind.analysis}-{name}"
        widgets.pills(_(control.label), names, key, self.values[name], partial(self._change, name))

    def folded(self, title: str, *names: str) -> None:
        """Controls that are drawn only while their section is open."""
        section = st.expander(title, key=f"{self.kind.analysis}-folded-{names[0]}", on_change="rerun")
        if section.open:
            with section:
                self.controls(*names)

    @contextmanager
    def more(self, title: str, key: str, expanded: bool = False) -> Iterator[bool]:
        """A closed section for what most visitors will not need. It says whether it is open."""
        section = st.expander(title, expanded, key=f"{self.kind.analysis}-more-{key}", on_change="rerun")
        with section:
            yield bool(section.open)

    def advanced(self, *names: str) -> None:
        self.folded(_("Advanced"), *names)

    def presets(self, presets: Mapping[str, Mapping[str, Any]]) -> None:
        widgets.menu(_("Presets"), {_(name): partial(self.values.update, values) for name, values in presets.items()})

    def reset(self, then: Callable[[], None] = lambda: None) -> None:
        def reset() -> None:
            state.reset(self.kind)
            then()

        undoing.reset_button(reset)

    def finish(self) -> None:
        self._table_of_scenarios()
        if self.story.method:
            with st.expander(_("How this works")):
                for paragraph in self.story.method:
                    text.paragraph(paragraph)
        own = self.from_figures.get("calibration")
        text.paragraph(
            f"{caveats.purpose(own and own.last_data_year, self.entry.about_couples)} {caveats.translated()}", "aside"
        )
        if self._was_taken_back and self.scenario is not None:  # the controls above the answer still show the change
            st.rerun()
        if self._place_to_vary and self.scenario is not None:
            section, glance = self._place_to_vary
            with section:
                varying.draw(self.scenario, glance, self._change, self.country)
