"""Chart layouts without their data. Altair takes some 40 ms to build one, so each is built once."""

import json
import textwrap
from functools import lru_cache
from typing import Any, NamedTuple

import altair as alt

from couplesim.presenting.vocabulary import GREY

Colours = tuple[tuple[str, str], ...]


class Axis(NamedTuple):
    title: str
    format: str = "~%"
    domain: tuple[float, float] | None = None
    scale: str = "linear"
    zero: bool = True


PLAIN = ",.12~g"
"""The format of an axis that is not a percentage."""
UNMARKED = ""
"""The format of an axis that needs no numbers, since its bars carry their own."""
_DASHES = [[1, 0], [7, 3], [2, 2], [9, 3, 2, 3], [4, 4]]
_ROW_AXIS = {
    "labelLimit": 170,
    "labelExpr": "split(datum.label, '\\n')",
    "labelBaseline": "middle",
    "labelOverlap": False,
}
_VALUE_TEXT = {"align": "left", "dx": 5, "fontSize": 13, "fontWeight": "bold", "color": "currentColor"}
TAPPED = [{"name": "tapped", "select": {"type": "point", "fields": ["country"], "toggle": False}}]
"""The parameters of a layer in which a tap selects a country."""
TIP = {"tooltip": {"field": "tip", "type": "nominal"}}


def layer_of(source: str) -> Any:
    return alt.Chart(alt.NamedData(name=source))


def position(channel: Any, field: str, axis: Axis) -> Any:
    limits = {"domain": list(axis.domain), "clamp": True} if axis.domain else {}
    zero = {} if axis.scale == "log" else {"zero": axis.zero}
    return channel(
        field=field,
        type="quantitative",
        title=textwrap.wrap(axis.title, 44) or None,
        axis={"format": axis.format, "tickCount": 5, "labelOverlap": True, "labelSeparation": 6}
        if axis.format
        else {"labels": False, "grid": False},
        scale={"type": axis.scale, "nice": axis.format != "d" and axis.scale != "log", **zero, **limits},
    )


def series_channel(colours: Colours, symbol: str | None) -> dict[str, Any]:
    """The colour channel, with a legend unless there is no symbol or only one series."""
    names = [name for name, _ in colours]
    direction = "vertical" if sum(len(name) + 5 for name in names) > 42 else "horizontal"
    legend = {"orient": "top", "direction": direction, "labelLimit": 270, "rowPadding": 1, "labelFontSize": 13}
    legend |= {
        "labelExpr": "split(datum.label, '\\n')",
        "symbolOpacity": 1,
        "symbolType": symbol,
        "symbolSize": 600 if symbol == "stroke" else 60,
        "symbolStrokeWidth": 3,
    }
    return {
        "field": "series",
        "type": "nominal",
        "title": None,
        "scale": {"domain": names, "range": [colour for _, colour in colours]},
        "legend": legend if symbol and len(names) > 1 else None,
    }


def shades(orient: str, format: str = "~%") -> dict[str, Any]:
    """A legend of swatches. A gradient is drawn through the page's address, and goes blank when that changes."""
    swatches = {"type": "symbol", "symbolType": "square", "symbolSize": 220, "symbolOpacity": 1, "symbolStrokeWidth": 0}
    return swatches | {"orient": orient, "direction": "horizontal", "format": format, "titleLimit": 320, "tickCount": 4}


def finished(layers: list[Any], height: int, spare: int = 0) -> str:
    """``spare`` is room on the right for the values at the ends of bars, which fitting the width would clip."""
    fit = {"type": "fit-x", "contains": "padding"}
    spec = alt.layer(*layers).properties(height=height, autosize=fit, padding={"right": spare}).to_dict(validate=False)
    return json.dumps({key: value for key, value in spec.items() if key != "config"})


@lru_cache(maxsize=256)
def lines(x: Axis, y: Axis, colours: Colours, dashed: bool) -> str:
    """Lines with bands, over faint ``context`` lines, with ``points`` and upright ``rules``."""
    at = {"x": position(alt.X, "x", x), "y": position(alt.Y, "y", y)}
    series = series_channel(colours, "stroke" if dashed else "square")
    dash = series | {
        "scale": series["scale"] | {"range": (_DASHES * 2)[: len(colours)]},
        "legend": None,
    }
    dashes = {"strokeDash": dash} if dashed else {}
    band = {"x": at["x"], "y": position(alt.Y, "lower", y), "y2": "upper", "color": series}
    return finished(
        [
            layer_of("context")
            .mark_line(color=GREY, opacity=0.4, strokeWidth=1)
            .encode(**at, detail="series:N", **TIP),
            layer_of("rules").mark_rule(color=GREY, strokeDash=[3, 3]).encode(x=at["x"], **TIP),
            layer_of("bands").mark_area(opacity=0.18).encode(**band),
            layer_of("lines").mark_line(strokeWidth=2.5).encode(**at, color=series, **dashes, **TIP),
            layer_of("whiskers").mark_rule().encode(**band),
            layer_of("points").mark_point(filled=True, size=70, opacity=1).encode(**at, color=series, **TIP),
            layer_of("above").mark_text(dy=-11, fontSize=11, color=GREY).encode(**at, text="name:N"),
            layer_of("below").mark_text(dy=12, fontSize=11, color=GREY).encode(**at, text="name:N"),
        ],
        260,
    )


@lru_cache(maxsize=256)
def bars(
    x: Axis, colours: Colours, labels: int, grouped: bool, dots: bool, legend: bool, lines: int, compact: bool
) -> str:
    """Horizontal bars, or dots, with whiskers. Each label has one bar, or one for each series."""
    series = series_channel(colours, ("circle" if dots else "square") if legend else None)
    row: dict[str, Any] = {
        "y": alt.Y(
            "label:N",
            title=None,
            sort=None,
            axis=_ROW_AXIS | {"grid": dots, "tickBand": "extent"},
            scale={"paddingInner": 0.25},
        )
    }
    if grouped:
        row["yOffset"] = alt.YOffset("series:N", scale={"domain": series["scale"]["domain"]})
    mark = layer_of("bars").mark_point(filled=True, size=55, opacity=1) if dots else layer_of("bars").mark_bar()
    whisker = {"color": series} if dots else {"color": alt.value("currentColor")}
    layers = [
        mark.encode(x=position(alt.X, "y", x), color=series, **row, **TIP),
        layer_of("bars").mark_rule(strokeWidth=1.5).encode(x=position(alt.X, "lower", x), x2="upper", **row, **whisker),
    ]
    if not dots:
        text = layer_of("bars").mark_text(**_VALUE_TEXT)
        layers.append(text.encode(x=position(alt.X, "end", x), text="text:N", **row))
    each = len(colours) * (12 if dots else 20) + 8 if grouped else 28 if compact else 36 if dots else 50
    each = max(each, 24 * lines - 10)  # a label hangs down from the middle of its row
    return finished(layers, labels * each, 0 if dots else 14)


@lru_cache(maxsize=32)
def columns(x: Axis, y: Axis, colours: Colours, height: int) -> str:
    """A legend of several short names takes rows of three, which fit a phone."""
    year = alt.X("x:O", title=x.title or None, axis={"labelAngle": 0, "labelOverlap": True, "labelSeparation": 6})
    series = series_channel(colours, "square")
    if series["legend"] and max(len(name) for name, _ in colours) < 16:
        series["legend"] |= {
            "direction": "horizontal",
            "columns": 3,
            "columnPadding": 6,
            "labelFontSize": 12,
            "offset": 6,
        }
    parts = layer_of("parts").mark_bar().encode(x=year, y=position(alt.Y, "y", y), color=series, order="order:Q", **TIP)
    return finished([parts], height)


@lru_cache(maxsize=16)
def tiles(colour: str, title: str, tappable: bool) -> str:
    """One square a country, so that no border is drawn."""
    at = {"x": alt.X("column:O", axis=None), "y": alt.Y("row:O", axis=None)}
    legend = shades("bottom")
    shade = alt.Color(
        "y:Q", title=textwrap.wrap(title, 44), scale={"range": ["#F4F4F4", colour], "zero": True}, legend=legend
    )
    blank = layer_of("tiles").mark_rect(cornerRadius=5, color="#F4F4F4", stroke="white", strokeWidth=2)
    text = layer_of("tiles").mark_text(fontSize=12, color="#111111", lineBreak="\n", dy=-7)
    cover = layer_of("tiles").mark_rect(opacity=0.001, cursor="pointer" if tappable else "default")
    drawn = finished(
        [
            blank.encode(**at, **TIP),
            layer_of("tiles").mark_rect(cornerRadius=5, stroke="white", strokeWidth=2).encode(**at, color=shade, **TIP),
            layer_of("chosen").mark_rect(cornerRadius=5, filled=False, stroke="#D55E00", strokeWidth=3).encode(**at),
            text.encode(**at, text="text:N"),
            cover.encode(**at, **TIP),
        ],
        400,
    )
    spec = json.loads(drawn)
    if tappable:
        spec["layer"][-1]["params"] = TAPPED
    return json.dumps(spec)


@lru_cache(maxsize=16)
def stacked(x: Axis, colours: Colours, labels: int) -> str:
    """Horizontal bars made of parts, each with a remark at its end."""
    row = {"y": alt.Y("label:N", title=None, sort=None, axis=_ROW_AXIS)}
    parts = (
        layer_of("parts")
        .mark_bar()
        .encode(x=position(alt.X, "start", x), x2="end", color=series_channel(colours, "square"), **row, **TIP)
    )
    return finished(
        [parts, layer_of("remarks").mark_text(**_VALUE_TEXT).encode(x=position(alt.X, "end", x), text="text:N", **row)],
        56 * labels,
        50,
    )


@lru_cache(maxsize=64)
def staircase(x: Axis, colours: Colours) -> str:
    """Each bar starts where the one above it ends. Names lie above the bars, so that a phone has room for both."""
    row = {"y": alt.Y("row:O", axis=None, scale={"paddingInner": 0.12})}
    at = position(alt.X, "start", x).scale(nice=False, zero=True)  # a mark at the very edge would be cut off
    writing: dict[str, Any] = {"fontSize": 12, "color": "currentColor"}
    remark = writing | {"fontWeight": "bold", "align": alt.expr("datum.align"), "dx": alt.expr("datum.shift")}
    below_the_name: dict[str, Any] = {"height": 7, "yOffset": 7}
    return finished(
        [
            layer_of("names").mark_bar(color=GREY, opacity=0.1, **below_the_name).encode(x=at, x2="end", **row),
            layer_of("parts")
            .mark_bar(**below_the_name)
            .encode(x=at, x2="end", color=series_channel(colours, "square"), **row, **TIP),
            layer_of("rules").mark_rule(color="currentColor", opacity=0.5, strokeDash=[4, 3]).encode(x=at),
            layer_of("rules").mark_text(**remark).encode(x=at, text="text:N", **row),
            layer_of("names").mark_text(align="left", dx=3, dy=-4, **writing).encode(x=at, text="text:N", **row),
        ],
        height=0,  # it follows the number of rows
    )
