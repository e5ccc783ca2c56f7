"""Drawing one figure: its chart, its finding, its table and its downloads."""

import mimetypes
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from couplesim.core.countries import COUNTRIES
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import state
from couplesim.language.i18n import _, language, speaking
from couplesim.presenting.story import Chart, Figure, Glance
from couplesim.presenting.vocabulary import words_for
from couplesim.screen import stays, text

OnTap = Callable[[Mapping[str, Any]], None]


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


def _chart(name: str, figure: Figure, spec: Chart, on_tap: OnTap | None) -> None:
    """Unless it is told otherwise, a chart with a selection is of countries, and a tap on one chooses it."""
    if not any("params" in layer for layer in spec["layer"]):
        st.vega_lite_chart(spec=spec, width="stretch", alt=figure.title)
        return
    key = f"{name}-tapped-{state.country()}-{stays.stay()}"

    def report() -> None:
        for tapped in st.session_state[key]["selection"].get("tapped") or ():
            (on_tap or partial(_choose_a_country, figure))(tapped)

    st.vega_lite_chart(spec=spec, width="stretch", alt=figure.title, key=key, on_select=report)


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
