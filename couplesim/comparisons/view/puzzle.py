"""The 2018 paper's puzzle: which mechanism could make serodiscordance fall as prevalence rises?"""

from functools import lru_cache

import altair as alt

from couplesim.comparisons.labels import MECHANISMS, WORDS
from couplesim.comparisons.settings import Drivers
from couplesim.core.countries import COUNTRIES, group_of
from couplesim.core.results import Result, Row
from couplesim.language.i18n import _
from couplesim.presenting.charts import clear_of_each_other, filled, short
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.templates import TIP, Axis, Colours, finished, layer_of, position, series_channel
from couplesim.presenting.vocabulary import GREY, SCENARIO_COLOURS

_STEEP_ENOUGH = 0.5
"""A path follows the surveys if it falls at least this share as steeply, while prevalence at least doubles."""


def code_of(item: Row) -> str:
    return COUNTRIES[item["country"]].iso3 if item["country"] in COUNTRIES else WORDS.label(item["country"])


def _path(result: Result, mechanism: str) -> list[Row]:
    return result.select("path_sdp", mechanism=mechanism)


def _drawn(result: Result) -> dict[str, str]:
    """A lesson leaves some mechanisms out."""
    return {name: title for name, title in MECHANISMS.items() if _path(result, name)}


def follows(result: Result, mechanism: str) -> bool:
    prevalences = [item["prevalence"] for item in _path(result, mechanism)]
    is_steep = result.value("path_slope", mechanism=mechanism) < _STEEP_ENOUGH * result.value("surveyed_slope")
    return is_steep and max(prevalences) > 2 * min(prevalences)


@lru_cache(maxsize=8)
def _layout(x: Axis, y: Axis, colours: Colours) -> str:
    ticks = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3]
    at = {"x": position(alt.X, "x", x).axis(format=x.format, values=ticks), "y": position(alt.Y, "y", y)}
    series = series_channel(colours, "stroke")
    dashes = series | {"scale": series["scale"] | {"range": [[1, 0], [7, 3], [2, 2], [9, 3, 2, 3]]}, "legend": None}
    names = {"fontSize": 11, "color": "currentColor"}
    layers = [
        layer_of("paths")
        .mark_line(strokeWidth=3)
        .encode(**at, color=series, strokeDash=dashes, order="level:Q", **TIP),
        layer_of("start").mark_point(size=170, color="currentColor", strokeWidth=2, opacity=1).encode(**at),
        layer_of("surveys").mark_point(filled=True, size=55, color=GREY, opacity=1).encode(**at, **TIP),
        layer_of("above").mark_text(dy=-11, **names).encode(**at, text="name:N"),
        layer_of("below").mark_text(dy=12, **names).encode(**at, text="name:N"),
    ]
    return finished(layers, 320, 10)


def _chart(result: Result) -> Chart:
    def place(item: Row, tip: str) -> dict[str, float | str]:
        return {"x": short(item["prevalence"]), "y": short(item["value"]), "tip": f"{tip}: {WORDS.amount(item)}"}

    name = WORDS.by("mechanism")
    surveys = [place(item, _(item["country"])) | {"name": code_of(item)} for item in result.select("surveyed_sdp")]
    paths = [
        place(item, WORDS.by("mechanism", "level")(item)) | {"series": name(item), "level": item["level"]}
        for item in result.select("path_sdp")
    ]
    x, y = (
        Axis(_("Prevalence among partners, on a log scale"), scale="log"),
        Axis(WORDS.label("sdp"), domain=(0.2, 1), zero=False),
    )
    colours = tuple(
        (_(MECHANISMS[own]), colour) for own, colour in zip(MECHANISMS, SCENARIO_COLOURS) if _path(result, own)
    )
    start = [place(result.one("path_sdp", mechanism="contact", level=1), "")]
    return filled(
        _layout(x, y, colours), paths=paths, start=start, surveys=surveys, **clear_of_each_other(surveys, paths, x, y)
    )


def pattern(result: Result) -> str:
    lowest, *_others, highest = sorted(result.select("surveyed_sdp"), key=lambda item: item["prevalence"])
    return _(
        "Where HIV is more common, fewer of the couples who have it are discordant: {most:pct} in {first:text}, and "
        "{least:pct} in {second:text}.",
        most=lowest["value"],
        first=lowest["country"],
        least=highest["value"],
        second=highest["country"],
    )


def figure(scenario: Drivers, result: Result) -> Figure:
    said = [
        _(
            "Dots are surveys. Each line changes one thing in simulated couples in {country:text} (ringed), in 2008.",
            country=scenario.start,
        )
    ]
    if group_of(scenario.country) != scenario.start:
        said.append(_("{country:text} had no couple survey.", country=scenario.country))
    could = [MECHANISMS[name] for name in _drawn(result) if follows(result, name)]
    if could:
        said.append(_("These could explain the pattern: {names:list}.", names=could))
    if could_not := [title for title in _drawn(result).values() if title not in could]:
        said.append(_("These could not: {names:list}.", names=could_not))
    if MECHANISMS["risk_sd"] in could:
        said.append(_("Differences in risk are the paper's own doubt: its fit leaves them out."))
    lowest = sorted(result.select("above_the_trend"), key=lambda item: item["value"])[:2]
    said.append(_("{countries:and} lie furthest below the trend.", countries=[item["country"] for item in lowest]))
    said.append(_("The national epidemic does not react, so a line understates how far prevalence would move."))
    rows = result.select("surveyed_sdp", "path_sdp")
    return Figure(
        _("What could make discordance fall as prevalence rises?"), " ".join(said), rows, lambda: _chart(result)
    )
