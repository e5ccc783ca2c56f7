"""The layouts of the tornado, the curve and the map."""

import json
import textwrap
from functools import lru_cache
from typing import Any

import altair as alt

from couplesim.presenting.templates import TIP, Axis, Colours, finished, layer_of, position, series_channel, shades
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS

LOW, HIGH = OTHER_COLOURS[1], OTHER_COLOURS[0]
BAR_ROW = 40
_WRITING: dict[str, Any] = {"fontSize": 12, "color": "currentColor"}
_LEVEL: dict[str, Any] = {"color": "currentColor", "strokeDash": [5, 3], "strokeWidth": 1.5}


def _tappable(layout: str, *fields: str) -> str:
    """A tap on the last layer selects these fields."""
    spec = json.loads(layout)
    spec["layer"][-1]["params"] = [{"name": "tapped", "select": {"type": "point", "fields": fields, "toggle": False}}]
    spec["layer"][-1]["mark"]["cursor"] = "pointer"
    return json.dumps(spec)


@lru_cache(maxsize=64)
def tornado(x: Axis, colours: Colours) -> str:
    """Names lie above the bars, so that a phone has room for both."""
    row = {"y": alt.Y("row:O", axis=None)}
    at, span = position(alt.X, "x", x), {"x": alt.value(0), "x2": alt.value("width")}
    layers = [
        layer_of("today").mark_rule(color=GREY).encode(x=at, **TIP),
        layer_of("level").mark_rule(**_LEVEL).encode(x=at, **TIP),
        layer_of("ends")
        .mark_bar(height=12, yOffset=8)
        .encode(x=at, x2="start", color=series_channel(colours, "square"), **row),
        layer_of("rows")
        .mark_text(align="left", dy=-8, limit=alt.expr("width"), **_WRITING)
        .encode(x=alt.value(0), text="text:N", **row),
        layer_of("rows").mark_rect(opacity=0.001).encode(**span, **row, **TIP),
    ]
    return _tappable(finished(layers, 0, 10), "path")


@lru_cache(maxsize=64)
def curve(x: Axis, y: Axis) -> str:
    at = {"x": position(alt.X, "x", x).scale(nice=False, zero=False), "y": position(alt.Y, "y", y)}
    name = _WRITING | {"align": alt.expr("datum.align"), "dx": alt.expr("datum.shift"), "dy": alt.expr("datum.down")}
    layers = [
        layer_of("plausible").mark_rect(color=GREY, opacity=0.13).encode(x=at["x"], x2="end", **TIP),
        layer_of("bands")
        .mark_area(opacity=0.18, color=HIGH)
        .encode(x=at["x"], y=position(alt.Y, "lower", y), y2="upper", detail="piece:N"),
        layer_of("level").mark_line(color=GREY, strokeDash=[2, 2]).encode(**at, **TIP),
        layer_of("today").mark_rule(color=GREY).encode(x=at["x"]),
        layer_of("tipping").mark_rule(**_LEVEL).encode(x=at["x"]),
        layer_of("names").mark_text(**name).encode(x=at["x"], y=alt.value(0), text="text:N"),
        layer_of("points").mark_line(color=HIGH, strokeWidth=2.5).encode(**at, detail="piece:N"),
        layer_of("points").mark_point(color=HIGH, filled=True, size=30, opacity=1).encode(**at),
        layer_of("points").mark_point(filled=True, size=900, opacity=0.001).encode(**at, **TIP),
    ]
    return _tappable(finished(layers, 260, 10), "x")


@lru_cache(maxsize=64)
def grid(x: Axis, y: Axis, shade: Axis) -> str:
    at = {
        name: position(channel, name, axis).scale(nice=False, zero=False)
        for name, channel, axis in (("x", alt.X, x), ("y", alt.Y, y))
    }
    legend = shades("bottom", shade.format)
    colour = alt.Color("v:Q", title=textwrap.wrap(shade.title, 44), scale={"range": ["#FBF3EC", HIGH]}, legend=legend)
    ink: dict[str, Any] = {"color": "#111111"}
    layers = [
        layer_of("cells")
        .mark_rect(cursor="pointer")
        .encode(**at, x2="X", y2="Y", color=colour, tooltip=alt.Tooltip("v:Q", format=shade.format)),
        layer_of("line").mark_rule(strokeWidth=2.5, strokeCap="round", **ink).encode(**at, x2="X", y2="Y"),
        layer_of("today").mark_point(filled=True, size=90, opacity=1, stroke="white", **ink).encode(**at),
        layer_of("today").mark_text(dy=-13, fontSize=12, fontWeight="bold", **ink).encode(**at, text="text:N"),
    ]
    spec = json.loads(finished(layers, 300, 10))
    spec["layer"][0]["params"] = [{"name": "tapped", "select": {"type": "point", "fields": ["i"], "toggle": False}}]
    return json.dumps(spec)
