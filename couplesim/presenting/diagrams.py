"""Boxes and arrows. Across is from 0 to 100, and down is in pixels.

A size or a text may have one value for each place of a slider, which the browser then moves by itself.
"""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import altair as alt

from couplesim.presenting.charts import Record, filled
from couplesim.presenting.story import Chart
from couplesim.presenting.templates import Colours, finished, layer_of, series_channel
from couplesim.presenting.vocabulary import GREY

Place = tuple[float, float]
PLACE_OF_THE_SLIDER = "moved_at"
"""In a chart's expressions."""


class Slider(NamedTuple):
    label: str
    first: int
    last: int
    value: int

    @property
    def parameters(self) -> list[dict[str, Any]]:
        """For one layer of a chart. A page is told when it has ``moved``."""
        bind = {"input": "range", "min": self.first, "max": self.last, "step": 1, "name": self.label}
        select = {"type": "point", "fields": ["at"], "toggle": False, "clear": False}
        return [{"name": "moved", "select": select, "bind": bind, "value": [{"at": self.value}]}]


def frame(left: float, right: float, top: float, bottom: float) -> Record:
    return {"x": left, "X": right, "y": top, "Y": bottom}


def block(left: float, right: float, edge: float, ends: Sequence[float], colour: str) -> Record:
    """It grows from one edge to each of the ``ends``."""
    return {"x": left, "X": right, "y": edge, "each": [round(end, 1) for end in ends], "colour": colour}


def arrow(start: Place, end: Place, series: str, widths: Sequence[float]) -> Record:
    """Upright or level, so that its head points the same way at any width of screen."""
    if start[0] == end[0]:
        shape, back = ("triangle-down", (0, -1)) if end[1] > start[1] else ("triangle-up", (0, 1))
    else:
        shape, back = ("triangle-right", (-1, 0)) if end[0] > start[0] else ("triangle-left", (1, 0))
    ends = {"x": start[0], "y": start[1], "X": end[0], "Y": end[1], "dx": 7 * back[0], "dy": 7 * back[1]}
    return ends | {"shape": shape, "series": series, "each": [round(width, 1) for width in widths]}


def label(at: Place, texts: Sequence[str], align: str = "center", bold: bool = False) -> Record:
    return {"x": at[0], "y": at[1], "each": list(texts), "align": align, "weight": "bold" if bold else "normal"}


@lru_cache(maxsize=32)
def _layout(height: int, colours: Colours, place: str) -> str:
    x = alt.X("x:Q", axis=None, scale={"domain": [0, 100], "nice": False})
    y = alt.Y("y:Q", axis=None, scale={"domain": [height, 0], "nice": False})
    now = {"now": f"datum.each[min({place}, length(datum.each) - 1)]"}
    series = series_channel(colours, "square")
    series["legend"] |= {"direction": "horizontal", "columns": 2, "labelFontSize": 12, "labelLimit": 150}
    short: dict[str, Any] = {"x2Offset": alt.expr("datum.dx"), "y2Offset": alt.expr("datum.dy")}
    head: dict[str, Any] = {"xOffset": alt.expr("datum.dx"), "yOffset": alt.expr("datum.dy"), "opacity": 1}
    arrows = layer_of("arrows").transform_calculate(**now).transform_filter("datum.now > 0")
    words: dict[str, Any] = {"align": alt.expr("datum.align"), "fontWeight": alt.expr("datum.weight")}
    layers = [
        layer_of("frames")
        .mark_rect(filled=False, stroke=GREY, strokeWidth=1, cornerRadius=4)
        .encode(x=x, y=y, x2="X", y2="Y"),
        layer_of("blocks")
        .transform_calculate(**now)
        .mark_rect(opacity=0.4, fill=alt.expr("datum.colour"))
        .encode(x=x, y=y, x2="X", y2="now:Q"),
        arrows.mark_rule(strokeWidth=alt.expr("datum.now"), **short).encode(x=x, y=y, x2="X", y2="Y", color=series),
        arrows.mark_point(
            filled=True, shape=alt.expr("datum.shape"), size=alt.expr("pow(datum.now + 8, 2)"), **head
        ).encode(x=alt.X("X:Q", axis=None), y=alt.Y("Y:Q", axis=None), color=series),
        layer_of("labels")
        .transform_calculate(**now)
        .mark_text(fontSize=12, lineBreak="\n", color="currentColor", baseline="middle", **words)
        .encode(x=x, y=y, text="now:N"),
    ]
    return json.dumps(json.loads(finished(layers, height, 2)) | {"view": {"stroke": None}})


def diagram(height: int, colours: Mapping[str, str], slider: Slider | None = None, **parts: list[Record]) -> Chart:
    """``parts`` are its ``frames``, ``blocks``, ``arrows`` and ``labels``."""
    place = f"{PLACE_OF_THE_SLIDER} - {slider.first}" if slider else "0"
    spec = filled(_layout(height, tuple(colours.items()), place), **parts)
    if slider:
        spec["layer"][0]["params"] = slider.parameters
    return spec
