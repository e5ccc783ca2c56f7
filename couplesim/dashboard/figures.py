"""Drawing one figure: its finding, its chart, and its table."""

import streamlit as st

from couplesim.dashboard import text
from couplesim.i18n import _
from couplesim.scenarios.base import Scenario
from couplesim.views.story import Figure
from couplesim.views.tables import readable


def draw_figure(key: str, figure: Figure, scenario: Scenario) -> None:
    if not figure.rows:
        return
    st.header(text.literal(figure.title), anchor=False)
    if figure.chart is None:
        text.table(readable(figure.rows), figure.title)
    else:
        st.vega_lite_chart(spec=figure.chart(), width="stretch", alt=figure.title)
    text.paragraph(figure.finding, "aside")
    if figure.chart is not None:
        section = st.expander(_("Table"), key=f"{scenario.analysis}-table-{key}", on_change="rerun")
        if section.open:
            with section:
                text.table(readable(figure.rows), figure.title)
