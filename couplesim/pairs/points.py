"""The hypercube as histograms and as points (the paper's figures 3 and 5)."""

import json
from functools import lru_cache

import altair as alt

from couplesim.core.results import Result, Row
from couplesim.language.i18n import _, number, percent
from couplesim.pairs.labels import WORDS
from couplesim.pairs.model.table import PREVALENCE_BINS
from couplesim.pairs.settings import AXES, PARAMETERS, Dynamics
from couplesim.presenting.charts import filled, short
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table, side_by_side
from couplesim.presenting.templates import PLAIN, Axis, Colours, finished, layer_of, position, series_channel
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, ROUTE_COLOURS

_MOST_DRAWN = 1000
_PANEL = 78
"""The height of one histogram, with its name."""
SHARES = ("singles_share", "within_share", "within_share_in_couples", "within_share_in_discordant")


def _fates() -> Colours:
    return (WORDS.label("grows"), OTHER_COLOURS[0]), (WORDS.label("dies_out"), GREY)


@lru_cache(maxsize=8)
def _brushed(x: Axis, y: Axis, colours: Colours) -> str:
    at = position(alt.X, "x", x).axis(format=x.format, values=[1e-4, 1e-3, 0.01, 0.1, 1])
    bars = layer_of("bins").mark_rect(cursor="crosshair")
    faded = alt.condition({"param": "moved"}, alt.value(1), alt.value(0.25))
    return finished(
        [
            bars.encode(
                x=at, x2="X", y=position(alt.Y, "y", y), y2="Y", color=series_channel(colours, "square"), opacity=faded
            )
        ],
        130,
        14,
    )


def kept_range(dragged: list[float]) -> dict[str, float]:
    """The settings that a drag over ``prevalences`` stands for. Its first bin holds all that are lower."""
    low, high = (float(f"{end:.2g}") for end in sorted(dragged or (0, 1)))
    return {"least_prevalence": low if low > PREVALENCE_BINS[1] else 0.0, "most_prevalence": min(high, 1.0)}


def prevalences(scenario: Dynamics, result: Result) -> Figure:
    rows, is_narrowed = (
        result.select("samples_by_prevalence"),
        (scenario.least_prevalence, scenario.most_prevalence) != (0, 1),
    )

    def chart() -> Chart:
        bins, below = [], dict.fromkeys(PREVALENCE_BINS, 0)
        for item in (item for item in rows if item["value"]):
            left, right = item["level"], PREVALENCE_BINS[PREVALENCE_BINS.index(item["level"]) + 1]
            bins.append(
                {
                    "x": left,
                    "X": right,
                    "Y": below[left],
                    "y": below[left] + item["value"],
                    "series": WORDS.label(item["fate"]),
                }
            )
            below[left] += item["value"]
        x = Axis(_("Prevalence after {years} years", years=scenario.years), domain=(PREVALENCE_BINS[0], 1), scale="log")
        spec = filled(_brushed(x, Axis(_("Samples"), PLAIN), _fates()), bins=bins)
        brush = {"name": "moved", "select": {"type": "interval", "encodings": ["x"]}}
        kept = {"value": {"x": [max(scenario.least_prevalence, PREVALENCE_BINS[0]), scenario.most_prevalence]}}
        spec["layer"][0]["params"] = [brush | kept if is_narrowed else brush]
        return spec

    def table(words: object, rows: list[Row]) -> Table:
        found = side_by_side(WORDS, rows, "level", "fate")
        lines = [[percent(level), *cells[1:]] for level, cells in zip(PREVALENCE_BINS, found.cells)]
        return Table([_("Prevalence, from"), *found.headings[1:]], lines, 2, scrolls=True)

    growing = result.value("growing_share")
    finding = _(
        "The epidemic can grow in {growing:pct} of the samples, and dies out in {rest:pct}.",
        growing=growing,
        rest=1 - growing,
    )
    if result.value("samples_kept") < scenario.samples:
        finding += " " + _("All else is of the {count:int} that are kept.", count=result.value("samples_kept"))
    finding += " " + _("Drag over a range to keep only those epidemics. The first bar holds all that are lower.")
    return Figure(_("Where each sample ends"), finding, rows, chart, table=table)


@lru_cache(maxsize=8)
def _panels(x: Axis) -> str:
    at, y = position(alt.X, "x", x), alt.Y("y:Q", axis=None, scale={"domain": [len(SHARES) * _PANEL, 0], "nice": False})
    words = {"fontSize": 12, "color": "currentColor", "align": "left", "limit": alt.expr("width")}
    layers = [
        layer_of("bins").mark_rect(fill=alt.expr("datum.colour")).encode(x=at, x2="X", y=y, y2="Y", tooltip="tip:N"),
        layer_of("medians").mark_rule(color="currentColor", strokeWidth=2).encode(x=at, y=y, y2="Y"),
        layer_of("names").mark_text(**words).encode(x=at, y=y, text="text:N"),
    ]
    return finished(layers, len(SHARES) * _PANEL, 14)


def histograms(result: Result) -> Figure:
    summaries = {item["quantity"]: item for item in result.select(*SHARES)}

    def chart() -> Chart:
        bins, medians, names = [], [], []
        for place, (name, summary) in enumerate(summaries.items()):
            own, floor = result.select("samples_by_share", outcome=name), (place + 1) * _PANEL - 4
            tallest, half = max(item["value"] for item in own), 0.5 / len(own)
            colour = ROUTE_COLOURS["singles" if name == "singles_share" else "within"]
            for item in own:
                ends = {"x": short(item["share"] - half), "X": short(item["share"] + 0.9 * half), "Y": floor}
                top = round(floor - (_PANEL - 28) * item["value"] / tallest, 1)
                bins.append(ends | {"y": top, "colour": colour, "tip": number(item["value"], 9)})
            medians.append({"x": short(summary["value"]), "y": floor - _PANEL + 26, "Y": floor})
            names.append({"x": 0, "y": floor - _PANEL + 16, "text": f"{WORDS.amount(summary)}: {WORDS.label(name)}"})
        spec = filled(
            _panels(Axis(_("Share of new infections"), domain=(0, 1))), bins=bins, medians=medians, names=names
        )
        spec["config"]["axisX"] = {"grid": False}
        return spec

    finding = ""
    if "within_share" in summaries:
        finding = _(
            "Singles have {singles} of new infections, and {within} pass within couples. Ranges hold 95% of the "
            "samples. The paper prints 62% (26% to 88%) and 33% (10% to 67%), which its printed equations and ranges "
            "do not give.",
            singles=WORDS.estimate(summaries["singles_share"]),
            within=WORDS.estimate(summaries["within_share"]),
        )
        finding += " " + _("Bars count samples, and each upright line is a median.")
    rows = [*summaries.values(), *result.select("samples_by_share")] if summaries else []
    return Figure(_("Each route's share, in every sample"), finding, rows, chart)


@lru_cache(maxsize=32)
def _dots(x: Axis, y: Axis, colours: Colours) -> str:
    dots = layer_of("dots").mark_point(filled=True, size=22, opacity=0.55, cursor="pointer")
    at = {"x": position(alt.X, "x", x), "y": position(alt.Y, "y", y)}
    spec = json.loads(finished([dots.encode(**at, color=series_channel(colours, "circle"))], 300, 14))
    spec["layer"][0]["params"] = [{"name": "tapped", "select": {"type": "point", "fields": ["n"], "toggle": False}}]
    spec["layer"][0]["transform"] = [
        {"calculate": f"{json.dumps([name for name, _colour in colours])}[datum.d]", "as": "series"}
    ]
    return json.dumps(spec)


def _axis(scenario: Dynamics, name: str) -> Axis:
    if name in PARAMETERS:
        return Axis(_(AXES[name]), PLAIN, scale="log" if getattr(scenario, name)[0] > 0 else "linear")
    return Axis(_(AXES[name]), PLAIN if name in ("r0", "discordance") else "~%", zero=name != "discordance")


def scatter(scenario: Dynamics) -> Figure:
    import numpy as np

    from couplesim.pairs.model.sensitivity import rank_correlation
    from couplesim.pairs.samples import only, samples

    kept, names = samples(scenario), (scenario.across, scenario.up)
    kept = only(kept, np.isfinite(kept[names[0]] + kept[names[1]]))
    numbers, across, up, r0 = (kept[name][:_MOST_DRAWN].tolist() for name in ("sample", *names, "r0"))
    rows = [{"quantity": "sample_value", "sample": n, "across": x, "value": y} for n, x, y in zip(numbers, across, up)]

    def chart() -> Chart:
        dots = [
            {"n": n, "x": short(x), "y": short(y), "d": int(own <= 1)} for n, x, y, own in zip(numbers, across, up, r0)
        ]
        return filled(_dots(*(_axis(scenario, name) for name in names), _fates()), dots=dots)

    def table(words: object, rows: list[Row]) -> Table:
        lines = [[str(item["sample"]), number(item["across"]), number(item["value"])] for item in rows]
        return Table([_("Sample"), *(_(AXES[name]) for name in names)], lines, 2, scrolls=True)

    said = [
        _(
            "Each dot is one invented epidemic: here, {drawn:int} of {count:int}.",
            drawn=len(rows),
            count=len(kept["r0"]),
        )
    ]
    if np.isfinite(correlation := rank_correlation(kept[names[0]], kept[names[1]])):
        said.append(
            _(
                "In all of them, the rank correlation is {correlation}, on a scale from −1 to 1.",
                correlation=number(round(correlation, 2)),
            )
        )
    title = _("“{up:text}” against “{across:text}”", up=AXES[scenario.up], across=AXES[scenario.across])
    return Figure(title, " ".join([*said, _("Tap a dot to load its run.")]), rows, chart, table=table)
