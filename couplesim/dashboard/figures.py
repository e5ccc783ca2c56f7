"""Drawing one figure: its chart, its finding, its table and its downloads."""

import json
import mimetypes
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.countries import COUNTRIES
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import state
from couplesim.language.i18n import _, language, speaking
from couplesim.presenting.story import Chart, Figure, Glance
from couplesim.presenting.vocabulary import words_for
from couplesim.screen import refusals, stays, text

OnTap = Callable[[Mapping[str, Any]], None]
# Vega-Lite has no setting that keeps its brush, two unnamed shapes, from a screen reader.
_HIDE_THE_BRUSH = """
if (!window.brushes) {
  const hide = () => document.querySelector("svg.marks:not([aria-hidden]):has(.moved_brush)")
    ?.setAttribute("aria-hidden", "true");
  (window.brushes = new MutationObserver(hide)).observe(document.body, {childList: true, subtree: true});
  hide();
}"""


def download(label: str, name: str, make: Callable[[], str | bytes], main: bool = False) -> None:
    """A file that is made only when asked for, on another thread, which has to be told the language."""
    code = language.get()

    def content() -> str | bytes:
        with speaking(code):
            return make()

    look: dict[str, Any] = {"type": "primary", "icon": ":material/download:"} if main else {}
    st.download_button(
        label, content, name, mimetypes.guess_type(name)[0], key=f"download-{name}", on_click="ignore", **look
    )


def _choose_a_country(figure: Figure, tapped: Mapping[str, Any]) -> None:
    if tapped.get("country") in COUNTRIES:
        state.choose_country(tapped["country"])
        if figure.opens:
            state.go_to(figure.opens)


@dataclass
class _Drawn:
    """A chart whose slider or brush the browser moves. Sending it again with a new start would interrupt the move."""

    layout: int
    start: Any
    count: int
    title: str
    shown: Any = None
    """Where the page last had it."""
    was_moved: bool = False


def _held_still(name: str, spec: Chart, moving: dict[str, Any], title: str) -> _Drawn:
    """Keep the chart as the browser has it, if only the browser has changed it."""
    wanted = moving.pop("value", None)
    layout, last = hash(json.dumps(spec)), st.session_state.get(f"{name}-drawn")
    if not last or last.layout != layout or not (last.was_moved or last.shown == wanted):
        last = st.session_state[f"{name}-drawn"] = _Drawn(layout, wanted, last.count + 1 if last else 0, title)
    last.shown, last.was_moved = wanted, False
    if last.start:
        moving["value"] = last.start
    return last


def _chart(name: str, figure: Figure, spec: Chart, on_tap: OnTap | None) -> None:
    """``on_tap`` is told what was ``tapped`` or ``moved``. Without one, a tap on a country chooses it."""
    parameter = next((each for layer in spec["layer"] for each in layer.get("params", ())), None)
    if parameter is None or (parameter["name"] == "moved" and on_tap is None):
        st.vega_lite_chart(spec=spec, width="stretch", alt=figure.title)
        return
    name = f"{name}-tapped-{state.country()}-{stays.stay()}"
    key, title = name, figure.title
    if parameter["name"] == "moved":
        held = _held_still(name, spec, parameter, title)
        key, title = f"{name}-{held.count}", held.title

    def report() -> None:
        refusals.begin_change("")
        selected: Any = st.session_state[key]["selection"].get(parameter["name"]) or []
        if drawn := st.session_state.get(f"{name}-drawn"):
            drawn.was_moved = True
        if parameter["select"]["type"] == "interval":
            selected = [selected or {}]
        for tapped in selected:
            (on_tap or partial(_choose_a_country, figure))(tapped)

    st.vega_lite_chart(spec=spec, width="stretch", alt=title, key=key, on_select=report)
    if parameter["select"]["type"] == "interval":
        text.script(_HIDE_THE_BRUSH)


def _downloads(name: str, figure: Figure, scenario: Scenario, country: str | None, method: list[str]) -> None:
    from couplesim.exports import pictures, tables
    from couplesim.exports.basis import basis_of

    with st.container(horizontal=True):
        download("CSV", f"{name}.csv", lambda: tables.as_csv(figure, scenario, method, country))
        download("Excel", f"{name}.xlsx", lambda: tables.as_excel(figure, scenario, method, country))
        if figure.chart is not None:
            download("PNG", f"{name}.png", lambda: pictures.as_png(figure, basis_of(figure, scenario, country)))
            download("SVG", f"{name}.svg", lambda: pictures.as_svg(figure, basis=basis_of(figure, scenario, country)))


def draw_figure(
    key: str,
    figure: Figure,
    scenario: Scenario,
    method: list[str],
    lead: Glance | None = None,
    titled: bool = True,
    country: str | None = None,
    on_tap: OnTap | None = None,
) -> None:
    """A ``lead`` stands between the title and the chart. Downloads name the ``country``, where the settings do not."""
    if not figure.rows:
        return
    name = f"couplesim-{scenario.analysis}-{key}"
    if titled:
        st.header(text.literal(figure.title), anchor=False)
    if lead:
        text.paragraph(lead.sentence, "answer")
        text.large(lead.figures)
    if figure.chart is None:
        text.table(figure.table(words_for(scenario), figure.rows), figure.title)
    else:
        _chart(name, figure, figure.chart(), on_tap)
    text.paragraph(f"{lead.remark} {figure.finding}" if lead else figure.finding, "aside")

    title = _("Table") if figure.private else _("Downloads") if figure.chart is None else _("Table and downloads")
    section = st.expander(title, key=name, on_change="rerun")
    if section.open:
        with section:
            if not figure.private:
                _downloads(name, figure, figure.scenario or scenario, country, method)
            if figure.chart is not None:
                text.table(figure.table(words_for(scenario), figure.rows), figure.title)
