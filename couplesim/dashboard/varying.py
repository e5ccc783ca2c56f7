"""“What would change this answer?”: the tornado, and under it one setting's curve or two settings' map."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.results import Result, Row
from couplesim.core.running import do
from couplesim.core.scenarios import Control, Scenario
from couplesim.dashboard import comparing, state, undoing
from couplesim.dashboard.figures import OnTap, draw_figure
from couplesim.dashboard.waiting import waiting
from couplesim.exploring.sensitivity import figures, jobs, sentences
from couplesim.exploring.sensitivity.asking import Asked, Question, Setting, Span
from couplesim.language.i18n import N_, _
from couplesim.language.messages import InputError
from couplesim.presenting.answers import Focus
from couplesim.presenting.story import Figure
from couplesim.presenting.vocabulary import words_for
from couplesim.runtime.threads import Progress
from couplesim.screen import refusals, text, widgets

TITLE = N_("What would change this answer?")
_MOST_REMEMBERED = 24


@dataclass
class _Choices:
    """The visitor's, for one page and one country."""

    figure: str | None = None
    level: float | None = None
    first: str | None = None
    second: str | None = None
    ranges: dict[str, Span] = field(default_factory=dict)
    """An assumption's is its plausible range. Any other setting's is that of its curve."""
    point: dict[str, float] = field(default_factory=dict)
    """The levels that were tapped or typed."""

    def look_at(self, path: str) -> None:
        self.first, self.point = path, {}
        if self.second == path:
            self.second = None

    def add(self, path: str) -> None:
        self.second, self.point = path or None, {}

    def choose_figure(self, name: str) -> None:
        self.figure, self.level, self.point = name, None, {}

    def reach(self, level: float | None) -> None:
        self.level, self.point = level, {}


def _choices(scenario: Scenario) -> _Choices:
    return st.session_state.setdefault("varying", {}).setdefault((scenario.analysis, state.country()), _Choices())


def asked_of(scenario: Scenario, message: str | None) -> Asked:
    """Choices that the scenario no longer has are dropped."""
    choices, plain = _choices(scenario), Asked(scenario, Focus(message, state.view_of(scenario).strategy))
    question = Question(plain)
    settings, inquiry = question.settings, question.inquiry
    if choices.figure not in (None, *inquiry.measures):
        choices.figure = choices.level = None
    if choices.first not in (*settings, *inquiry.untyped):
        choices.first = None
    if choices.first not in settings or choices.second not in settings:
        choices.second = None
    own = tuple((path, span) for path, span in choices.ranges.items() if path in settings and settings[path].plausible)
    return plain._replace(figure=choices.figure, level=choices.level, ranges=own)


def _done(job: jobs.Job, progress: Progress) -> Result:
    """No cache holds a private result, so the tab remembers the last few."""
    if not job.private:
        return do(job, progress)
    recent = st.session_state.setdefault("varied", [])
    for earlier, result in recent:
        if earlier == job:
            return result
    result = do(job, progress)
    recent[:] = [*recent[-_MOST_REMEMBERED:], (job, result)]
    return result


@dataclass(frozen=True)
class _Section:
    scenario: Scenario
    question: Question
    choices: _Choices
    change: undoing.Setter
    country: str | None

    def _draw(self, key: str, figure: Figure, on_tap: OnTap) -> None:
        draw_figure(key, figure, self.question.inquiry.start, [], titled=False, country=self.country, on_tap=on_tap)

    def _worked_out_bars(self) -> Result:
        """A slow page draws them as they come."""
        question, so_far, rows = self.question, st.empty(), list[Row]()
        with waiting() as progress:
            for count, rows in enumerate(jobs.bars_as_they_come(question, progress, _done), 1):
                is_last = count * question.inquiry.pace.bars_at_once >= len(question.assumptions)
                if not is_last and (chart := figures.tornado(question, Result(rows)).chart):
                    so_far.vega_lite_chart(spec=chart(), width="stretch")
        so_far.empty()
        return Result(rows)

    def tornado(self) -> None:
        question = self.question
        with st.container():
            result = self._worked_out_bars()
        sentence = sentences.of_the_tornado(question, result)
        text.paragraph(sentences.about_the_answer(question, result), "strong")
        text.paragraph(sentence, "leaning")
        figure = figures.tornado(question, result)
        with st.container():
            self._draw("tornado", replace(figure, said=sentence), lambda tapped: self.choices.look_at(tapped["path"]))

    def _names(self, paths: list[str]) -> dict[str, str]:
        return {path: self.question.name_of(path) for path in paths}

    def _span(self, setting: Setting) -> Span:
        return setting.span if setting.plausible else self.choices.ranges.get(setting.path) or setting.span

    def _can_be_drawn(self) -> list[str]:
        """An empty setting with no slider has no range to start from."""
        return [
            path
            for path, each in self.question.settings.items()
            if each.plausible or each.today or each.control.stops or each.control.choices
        ]

    def choosers(self) -> None:
        question, choices = self.question, self.choices
        paths = list(dict.fromkeys([*question.assumptions, *self._can_be_drawn()]))
        left, right = st.columns(2)
        with left:
            label = _("Tap a bar for its curve, or choose any setting")
            widgets.select(label, self._names(paths), "vary-first", choices.first, choices.look_at)
        with right:
            if choices.first in question.settings:
                others = {"": _("None")} | self._names([path for path in self._can_be_drawn() if path != choices.first])
                widgets.select(
                    _("A second setting, for a map"), others, "vary-second", choices.second or "", choices.add
                )

    def _take_to_the_controls(self, point: Mapping[str, float]) -> None:
        wanted = self.question.inquiry.start.at_each(point)
        for name in dict.fromkeys(path.partition(".")[0] for path in self.scenario.diff(wanted)):
            self.change(name, wanted.model_dump(include={name})[name])

    def _keep(self, point: Mapping[str, float]) -> None:
        try:
            comparing.keep(self.question.inquiry.start.at_each(point))
        except InputError as error:
            state.report(error)

    def _point(self, settings: list[Setting], result: Result) -> None:
        """It starts at the tipping point, if a curve has one."""
        point = {}
        for setting in settings:
            tipping = (
                sentences.nearest_tipping_point(self.question, result, setting.path) if len(settings) == 1 else None
            )
            usual = tipping["value"] if tipping else self._span(setting)[0] if setting.today is None else setting.today
            level = self.choices.point.get(setting.path, usual)
            point[setting.path] = float(f"{level:.4g}") if setting.control.kind in ("number", "share") else level
            control = replace(setting.control, stops=(), unset="")
            change = partial(self.choices.point.__setitem__, setting.path)
            widgets.draw(
                control,
                f"vary-point-{setting.path}",
                point[setting.path],
                change,
                label=N_("{name:text}: a value to try", name=control.label),
            )
        use = partial(self._take_to_the_controls, point)
        st.button(_("Use this value"), on_click=undoing.undoably, args=(use,), type="primary", width="stretch")
        st.button(_("Keep this value to compare"), on_click=self._keep, args=(point,), width="stretch")

    def _set_range(self, setting: Setting, span: Any) -> None:
        self.choices.ranges[setting.path] = setting.checked(span)

    def _ranges(self, settings: list[Setting]) -> None:
        for setting in (each for each in settings if not each.control.choices):
            span = setting.plausible[:2] if setting.plausible else self._span(setting)
            label = N_("Plausible range") if setting.plausible else N_("Range")
            text.paragraph(self.question.name_of(setting.path), "strong")
            for place, end in enumerate(
                (N_("{name:text}: lowest", name=label), N_("{name:text}: highest", name=label))
            ):

                def move(level: float, place: int = place, span: Any = span, setting: Setting = setting) -> None:
                    self._set_range(setting, (span[0], level) if place else (level, span[1]))

                level = float(f"{span[place]:.4g}") if setting.control.kind in ("number", "share") else span[place]
                widgets.draw(
                    replace(setting.control, stops=(), unset=""),
                    f"vary-range-{setting.path}-{place}",
                    level,
                    move,
                    label=end,
                )
        if self.choices.ranges:
            st.button(_("Use the usual ranges"), on_click=self.choices.ranges.clear)

    def along(self) -> None:
        question, choices = self.question, self.choices
        paths = [path for path in (choices.first, choices.second) if path]
        settings = [question.settings[path] for path in paths if path in question.settings]
        along: list[jobs.Along] = [(each.path, self._span(each)) for each in settings] or [(paths[0], None)]
        with st.container(), waiting() as progress:
            result = Result(jobs.varied(question, along, progress, _done))
            deciding = question.conclusion.figure if question.conclusion else question.figure
            if sentences.is_flat(result) and deciding in question.inquiry.measures and choices.figure is None:
                question = Question(question.asked._replace(figure=deciding))  # a price moves only the cost
                result = Result(jobs.varied(question, along, progress, _done))

        def on_the_curve(tapped: Mapping[str, Any]) -> None:
            nearest = min(result.select("answer_at"), key=lambda item: abs(item["level"] - tapped["x"]))
            choices.point = {paths[0]: nearest["level"]}

        def on_the_map(tapped: Mapping[str, Any]) -> None:
            cell = result.select("answer_at")[int(tapped["i"])]
            choices.point = dict(zip(paths, (cell["level"], cell["second_level"])))

        left, right = st.columns([2, 1], gap="medium")
        with left:
            if not result.select("answer_at"):
                text.paragraph(_("The model has no answer anywhere in this range."))
            elif len(paths) == 1:
                self._draw("along", figures.curve(question, result, paths[0]), on_the_curve)
            else:
                self._draw("grid", figures.grid(question, result, paths), on_the_map)
        with right:
            if settings:
                self._point(settings, result)
                with st.expander(_("Change the range"), key="vary-ranges"):
                    self._ranges(settings)

    def other_questions(self) -> None:
        question, choices = self.question, self.choices
        is_a_share = words_for(self.scenario).quantities[question.measure.quantity].style == "pct"
        control = Control(
            N_("A level to reach"),
            N_("It takes the place of the page's own conclusion."),
            "share" if is_a_share else "number",
            low=-100 if is_a_share else -1e12,
            high=1 if is_a_share else 1e12,
            unset=N_("None"),
        )
        left, right = st.columns([2, 1], gap="medium")
        with left:
            names = {name: measure.label for name, measure in question.inquiry.measures.items()}
            if len(names) > 1:
                widgets.select(_("The figure to look at"), names, "vary-figure", question.figure, choices.choose_figure)
        with right:
            widgets.draw(control, "vary-level", choices.level, choices.reach)


def draw(scenario: Scenario, message: str | None, change: Callable[[str, Any], None], country: str | None) -> None:
    """``change`` sets one of the page's settings."""
    try:
        section = _Section(scenario, Question(asked_of(scenario, message)), _choices(scenario), change, country)
        section.tornado()
        section.choosers()
        with st.container():
            if section.choices.first:
                section.along()
        section.other_questions()
    except InputError as error:
        st.info(text.literal(refusals.in_words(error)))
