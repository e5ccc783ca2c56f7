"""Charts of rows: a cached layout, filled with data."""

import itertools
import json
import math
import re
import textwrap
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any

from couplesim.core.countries import COUNTRIES
from couplesim.core.results import Row
from couplesim.language.i18n import _, language, symbols
from couplesim.presenting import templates
from couplesim.presenting.story import Chart
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import GREY, Vocabulary

Namer = Callable[[Row], str]
Record = dict[str, Any]
_INHERITED = re.compile(
    r'(?<!\\)"(constructor|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|to(?:Locale)?String|valueOf|__\w+__)"'
)


def _safe(spec: Chart) -> Chart:
    """Vega keeps names as the keys of plain objects, and fails on those that every object has. A space mends them."""
    text = json.dumps(spec)
    return json.loads(_INHERITED.sub(r'"\1 "', text)) if _INHERITED.search(text) else spec


def filled(template: str, **sources: list[Record]) -> Chart:
    """Data goes inside each layer, where Streamlit passes it on as it is. Empty layers are dropped."""
    spec = json.loads(template)
    shared = spec.pop("data", None)
    layers = [(layer, sources.get(layer.get("data", shared)["name"])) for layer in spec["layer"]]
    spec["layer"] = [layer | {"data": {"values": records}} for layer, records in layers if records]
    decimal, thousands, sign = symbols(language.get())
    numbers = {"decimal": decimal, "thousands": thousands, "grouping": [3], "currency": ["", ""], "percent": sign}
    # A screen reader gets the chart's name and its table, not hundreds of unnamed shapes.
    unread = {part: {"aria": False} for part in ("mark", "axis", "legend")}
    return _safe(spec) | {"config": {"locale": {"number": numbers}, "aria": False, **unread}}


def short(value: float) -> float:
    return float(f"{value:.4g}")


def _folded(name: str) -> str:
    return "\n".join(textwrap.wrap(name, 20))


def _ends(item: Row) -> Record:
    return {end: short(item[end]) for end in ("lower", "upper") if end in item}


def clear_of_each_other(named: list[Record], drawn: list[Record], x: Axis, y: Axis) -> dict[str, list[Record]]:
    """Each name goes above its point or below it, at a phone's width. One with no room is left to the tooltip."""
    found: dict[str, list[Record]] = {"above": [], "below": []}
    if not named:
        return found
    across = [math.log(record["x"]) if x.scale == "log" else record["x"] for record in (*named, *drawn)]
    span, top = max(across) - min(across), y.domain[1] if y.domain else max(record["y"] for record in named)
    pixels = [(250 * at / (span or 1), 210 * record["y"] / (top or 1)) for at, record in zip(across, named)]
    taken = [(left, up, 4.0) for left, up in pixels]
    for record, (left, up) in zip(named, pixels):
        half = 3.8 * len(record["name"])
        for side, shift in (("above", 11), ("below", -12)):
            if all(abs(left - other) > half + wide or abs(up + shift - level) > 10 for other, level, wide in taken):
                found[side].append(record)
                taken.append((left, up + shift, half))
                break
    return found


def lines(
    words: Vocabulary,
    rows: Sequence[Row],
    along: str,
    x: Axis,
    y: Axis,
    series: Namer,
    colours: Mapping[str, str],
    *,
    points: Sequence[Row] = (),
    context: Sequence[Row] = (),
    rules: Mapping[str, float] | None = None,
    names: Namer | None = None,
    banded: int | None = None,
) -> Chart:
    """Lines with bands over the key column ``along``. ``points`` are observations, and ``context`` faint lines.

    Only the first so many series are ``banded``, where more would merge into one blur.
    """
    with_bands = list(colours)[:banded]

    def place(item: Row) -> Record:
        return {"x": item.get(along, item.get("time")), "series": series(item)}

    def mark(item: Row, tip: str) -> Record:
        return place(item) | {"y": short(item["value"]), "tip": tip}

    curves = [mark(item, series(item)) for item in rows]
    named = [mark(item, "") | {"name": names(item)} for item in points] if names else []
    return filled(
        templates.lines(x, y, tuple(colours.items()), dashed=not points),
        context=[mark(item, series(item)) for item in context],
        rules=[{"x": at, "tip": name} for name, at in (rules or {}).items()],
        bands=[place(item) | _ends(item) for item in rows if "lower" in item and series(item) in with_bands],
        lines=curves,
        whiskers=[place(item) | _ends(item) for item in points if "lower" in item],
        points=[mark(item, f"{(names or series)(item)}: {words.estimate(item)}") for item in points],
        **clear_of_each_other(named, curves, x, y),
    )


def marked(spec: Chart, x: float, y: float, text: str) -> Chart:
    """A chart of lines, with one point picked out and named."""
    line = next(layer for layer in spec["layer"] if layer["mark"]["type"] == "line")
    at = {"data": {"values": [{"x": x, "y": y}]}, "encoding": {axis: line["encoding"][axis] for axis in "xy"}}
    point = {"type": "point", "shape": "diamond", "filled": True, "size": 150, "opacity": 1, "color": "currentColor"}
    name = {"type": "text", "text": text, "dy": 19, "fontSize": 16, "fontWeight": "bold", "color": "currentColor"}
    return spec | {"layer": [*spec["layer"], at | {"mark": point}, at | {"mark": name}]}


def with_shaded_points(spec: Chart, shares: Sequence[float], title: str) -> Chart:
    """A chart of ``lines`` whose points are coloured by a share."""
    layer = next(layer for layer in spec["layer"] if layer["mark"]["type"] == "point")
    for record, share in zip(layer["data"]["values"], shares, strict=True):
        record["shade"] = short(share)
    legend = templates.shades("top")
    shade = {"field": "shade", "type": "quantitative", "title": title, "scale": {"scheme": "plasma"}, "legend": legend}
    layer["encoding"]["fill"] = shade
    layer["mark"] |= {"stroke": GREY, "strokeWidth": 0.7}
    del layer["encoding"]["color"]
    return spec | {"resolve": {"scale": {"fill": "independent"}}}


def bars(
    words: Vocabulary,
    rows: Sequence[Row],
    x: Axis,
    name: Namer,
    series: Namer,
    colours: Mapping[str, str],
    *,
    dots: bool = False,
    compact: bool = False,
    tappable: bool = False,
) -> Chart:
    """A bar with its interval for each row, in the order given. A tap may select a bar's country."""
    records = [
        {
            "label": _folded(name(item)),
            "series": series(item),
            "y": short(item["value"]),
            "end": short(max(item["value"], item.get("upper", 0), 0)),
            "text": words.amount(words.rounded(item), signed=True),
            "tip": f"{', '.join(dict.fromkeys((name(item), series(item))))}: {words.estimate(item)}",
            **_ends(item),
            **({"country": item["country"]} if tappable else {}),
        }
        for item in rows
    ]
    labels = len({record["label"] for record in records})
    lines = max(record["label"].count("\n") + 1 for record in records)
    legend = any(name(item) != series(item) for item in rows)
    template = templates.bars(x, tuple(colours.items()), labels, labels < len(rows), dots, legend, lines, compact)
    spec = filled(template, bars=records)
    for layer in spec["layer"]:
        layer["encoding"]["y"]["scale"]["domain"] = list(dict.fromkeys(record["label"] for record in records))
    if tappable:
        spec["layer"][0]["params"] = templates.TAPPED
        spec["layer"][0]["mark"]["cursor"] = "pointer"
    return spec


def stacked(words: Vocabulary, rows: Sequence[Row], x: Axis, name: Namer, colours: Mapping[str, str]) -> Chart:
    """Bars in parts by route. Each is marked with its first part and its whole."""
    parts, remarks = [], []
    for bar, members in itertools.groupby(rows, name):
        items, end = list(members), 0.0
        for item in items:
            tip = f"{words.label(item['route'])}: {words.estimate(item)}"
            parts.append(
                {
                    "label": _folded(bar),
                    "series": words.label(item["route"]),
                    "start": end,
                    "end": end + item["value"],
                    "tip": tip,
                }
            )
            end += item["value"]
        remarks.append(
            {
                "label": _folded(bar),
                "end": end,
                "text": _("{part:int} of {whole:int}", part=items[0]["value"], whole=end),
            }
        )
    return filled(templates.stacked(x, tuple(colours.items()), len(remarks)), parts=parts, remarks=remarks)


def columns(
    words: Vocabulary,
    rows: Sequence[Row],
    x: Axis,
    y: Axis,
    series: Namer,
    colours: Mapping[str, str],
    unit: float,
    height: int = 260,
) -> Chart:
    """A column for each year, in parts that stack up from zero and down from it."""
    parts = [
        {
            "x": item["year"],
            "y": short(item["value"] / unit),
            "series": series(item),
            "order": list(colours).index(series(item)),
            "tip": f"{series(item)}: {words.amount(item)}",
        }
        for item in rows
    ]
    used = {part["series"] for part in parts}
    shown = tuple(pair for pair in colours.items() if pair[0] in used)
    return filled(templates.columns(x, y, shown, height), parts=parts or [{"x": None, "y": 0}])


def staircase(
    steps: Sequence[tuple[str, float]], x: Axis, colours: Mapping[str, str], ends: Sequence[float], rules: Sequence[str]
) -> Chart:
    """Named widths, laid end to end. Each of the ``ends`` changes the colour, and has a named rule.

    Widths of the same name share a row.
    """
    edges, parts = [0.0, *ends, math.inf], []
    named = list(dict.fromkeys(name for name, _width in steps))
    starts = [0.0, *itertools.accumulate(width for _name, width in steps)]
    whole = max(starts[-1], *ends)
    names = [{"row": place, "start": 0, "end": whole, "text": name} for place, name in enumerate(named)]
    for place, (name, _width) in enumerate(steps):
        for series, low, high in zip(colours, edges, edges[1:]):
            start, end = max(starts[place], low), min(starts[place + 1], high)
            if end - start > 1e-9 * whole:
                part = {"start": start, "end": end, "series": series, "tip": f"{name}: {series}"}
                parts.append({"row": named.index(name), **part})
    marks = []
    for place, (name, before, at) in enumerate(zip(rules, edges, ends)):
        if at > before:
            leftwards = at > (0.7 if place else 0.3) * whole  # away from the other rule, where there is room
            side = {"align": "right", "shift": -4} if leftwards else {"align": "left", "shift": 4}
            marks.append({"row": -1 - place, "start": at, "text": name, **side})
    used = {part["series"] for part in parts}
    template = templates.staircase(x, tuple(pair for pair in colours.items() if pair[0] in used))
    spec = filled(template, names=names, parts=parts, rules=marks)
    rows = list(range(-2, len(named)))  # the first two hold the rules' names
    spec["height"] = 27 * len(rows)
    for layer in spec["layer"]:
        if "y" in layer["encoding"]:
            layer["encoding"]["y"]["scale"]["domain"] = rows
    spec["config"]["axisX"] = {"grid": False}
    return spec


def tile_map(
    words: Vocabulary,
    values: Mapping[str, Row],
    chosen: Collection[str],
    colour: str,
    title: str,
    tappable: bool = False,
    starred: Collection[str] = (),
) -> Chart:
    """Every country's tile. One with no value is left blank.

    Where some are ``chosen``, a tap selects another.
    """
    records = {}
    for name, country in COUNTRIES.items():
        records[name] = {
            "country": name,
            "column": country.tile[0],
            "row": country.tile[1],
            "text": country.iso3,
            "tip": _(name),
        }
        if item := values.get(name):
            shared = item["country"] != name
            records[name] |= {
                "y": short(abs(item["value"])),
                "text": f"{country.iso3}{'*' * (name in starred)}\n{words.amount(item, signed=True)}",
                "tip": f"{_(name)}: {words.estimate(item)}" + f" ({_(item['country'])})" * shared,
            }
    marked = [record for name, record in records.items() if name in chosen]
    spec = filled(templates.tiles(colour, title, tappable or bool(chosen)), tiles=list(records.values()), chosen=marked)
    if not any(item["value"] for item in values.values()):  # a scale from zero to zero would shade every tile
        spec["layer"][1]["encoding"]["color"]["scale"]["domain"] = [0, 1]
    return spec
