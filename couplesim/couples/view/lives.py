"""A hundred couples' lives, and whom a survey would miss."""

import math
from functools import lru_cache
from typing import Any

import altair as alt

from couplesim.core.results import Result, Row
from couplesim.couples.labels import WORDS
from couplesim.couples.settings import Sdp
from couplesim.language.i18n import _
from couplesim.presenting.charts import Record, filled
from couplesim.presenting.diagrams import PLACE_OF_THE_SLIDER, Slider
from couplesim.presenting.story import Chart, Figure
from couplesim.presenting.tables import Table
from couplesim.presenting.templates import Axis, Colours, finished, layer_of, position, series_channel
from couplesim.presenting.vocabulary import GREY, route_colours

_COUPLE, _APART, _COUNTS = 7, 2.4, 42
"""In pixels: each couple's height, the space between its partners, and the room for the counts."""
_YEARS_SHOWN = 34
_SEXES = ("male", "female")


@lru_cache(maxsize=16)
def _layout(x: Axis, colours: Colours, couples: int, first: int) -> str:
    height = _COUNTS + _COUPLE * couples
    at = {"x": position(alt.X, "x", x), "y": alt.Y("y:Q", axis=None, scale={"domain": [height, 0], "nice": False})}
    is_found = f"datum.f <= {PLACE_OF_THE_SLIDER} && {PLACE_OF_THE_SLIDER} < datum.g"
    seen: dict[str, Any] = {"opacity": alt.expr(f"{is_found} ? 1 : 0.4")}
    faint: dict[str, Any] = {"opacity": alt.expr(f"{is_found} ? 0.6 : 0.15"), "color": GREY}
    series = series_channel(colours, "square")
    counts = layer_of("counts").transform_calculate(text=f"datum.each[{PLACE_OF_THE_SLIDER} - {first}]")
    layers = [
        layer_of("apart").mark_rule(strokeWidth=0.6, **faint).encode(**at, x2="X"),
        layer_of("together").mark_rule(strokeWidth=1.6, **faint).encode(**at, x2="X"),
        layer_of("with_hiv").mark_rule(strokeWidth=2.2, **seen).encode(**at, x2="X", color=series),
        layer_of("with_hiv").mark_point(filled=True, size=22, **seen).encode(**at, color=series),
        layer_of("deaths")
        .mark_point(shape="cross", angle=45, filled=True, size=34, color="currentColor", opacity=0.9)
        .encode(**at),
        layer_of("survey")
        .transform_calculate(x=PLACE_OF_THE_SLIDER)
        .mark_rule(color="currentColor", strokeWidth=1.5)
        .encode(**at, y2="Y"),
        counts.mark_text(align="left", fontSize=12, fontWeight="bold", color="currentColor").encode(
            x=alt.value(0), y=at["y"], text="text:N"
        ),
    ]
    return finished(layers, height, 10)


def _by_couple(result: Result) -> dict[int, dict[tuple[str, str], Row]]:
    found: dict[int, dict[tuple[str, str], Row]] = {}
    for item in result.select("life_event"):
        found.setdefault(item["couple"], {})[item.get("sex", ""), item["event"]] = item
    return found


def _counts(result: Result, quantity: str, year: int) -> dict[str, float]:
    one, both = (item["value"] for item in result.select(quantity, year=year))
    return {"count": one + both, "both": both / (one + both or 1)}


def _chart(result: Result, year: int) -> Chart:
    years = [item["year"] for item in result.select("couples_found", status="discordant")]
    end, couples = max(years[-1], year) + 1, _by_couple(result)
    parts: dict[str, list[Record]] = {name: [] for name in ("apart", "together", "with_hiv", "deaths")}
    for place, events in enumerate(couples.values()):
        formed, deaths = (
            events["", "formed"]["value"],
            [events.get((sex, "died"), {"value": end})["value"] for sex in _SEXES],
        )
        for own, sex in enumerate(_SEXES):
            line = {"y": _COUNTS + _COUPLE * place + _APART * (own + 1), "f": formed, "g": min(deaths)}
            parts["apart"].append(line | {"x": events[sex, "first_sex"]["value"], "X": deaths[own]})
            parts["together"].append(line | {"x": formed, "X": min(deaths)})
            if infected := events.get((sex, "infected")):
                parts["with_hiv"].append(
                    line | {"x": infected["value"], "X": deaths[own], "series": WORDS.label(infected["route"])}
                )
            if (sex, "died") in events:
                parts["deaths"].append({"x": deaths[own], "y": line["y"]})
    counts = [
        {
            "y": 8,
            "each": [
                _("Found with HIV: {count:int}, {both:pct} both positive", **_counts(result, "couples_found", each))
                for each in years
            ],
        },
        {
            "y": 25,
            "each": [
                _("Missed: {count:int}, {both:pct} both positive", **_counts(result, "couples_missed", each))
                for each in years
            ],
        },
    ]
    x = Axis(_("Year"), "d", (end - _YEARS_SHOWN, end), zero=False)
    layout = _layout(x, tuple(route_colours("pre", "extra", "within").items()), len(couples), years[0])
    spec = filled(layout, **parts, counts=counts, survey=[{"y": _COUNTS - 4, "Y": _COUNTS + _COUPLE * len(couples)}])
    spec["layer"][-1]["params"] = Slider(_("Year of survey"), years[0], years[-1], year).parameters
    spec["config"]["axisX"] = {"grid": False}
    return spec


def _table(result: Result, year: int) -> Table:
    def said(events: dict[tuple[str, str], Row], sex: str) -> str:
        parts = []
        if infected := events.get((sex, "infected")):
            parts.append(f"{WORDS.label(infected['route'])}, {math.floor(infected['value'])}")
        if died := events.get((sex, "died")):
            parts.append(f"{WORDS.label('died')}, {math.floor(died['value'])}")
        return "; ".join(parts) or "–"

    lines = []
    for quantity in ("couples_found", "couples_missed"):
        counts = _("{count:int} with HIV, {both:pct} both positive", **_counts(result, quantity, year))
        lines.append([_("All couples"), "", "", "", f"{WORDS.label(quantity)}: {counts}"])
    for number, events in _by_couple(result).items():
        has_ended = any(events.get((sex, "died"), {"value": math.inf})["value"] <= year for sex in _SEXES)
        formed = events["", "formed"]["value"]
        fate = _("Not yet formed") if formed > year else WORDS.label("couples_missed" if has_ended else "couples_found")
        lines.append([str(number), str(math.floor(formed)), *(said(events, sex) for sex in _SEXES), fate])
    return Table([_("Couple"), WORDS.label("formed"), _("The man"), _("The woman"), str(year)], lines, 0, scrolls=True)


def figure(scenario: Sdp, result: Result, year: int) -> Figure:
    found, missed = (_counts(result, quantity, year) for quantity in ("couples_found", "couples_missed"))
    said = [
        _(
            "Among all {couples:int} simulated couples, a survey in {year} finds {count:int} with HIV. Both partners "
            "are positive in {both:pct} of them.",
            couples=scenario.couples,
            year=year,
            **found,
        )
    ]
    if missed["count"]:
        said.append(
            _(
                "It misses {count:int}, because a partner has died of AIDS. Both were positive in {both:pct} of those.",
                **missed,
            )
        )
        if missed["both"] > found["both"] > 0:
            said.append(_("So the couples that it finds are more often discordant. That is survival bias."))
    else:
        said.append(_("It misses none through AIDS deaths."))
    said.append(
        _(
            "Each pair of lines is a man above a woman, from first sex. They thicken when the couple forms, and take "
            "a colour at infection. A cross is an AIDS death, and faded couples are not in the survey."
        )
    )
    said.append(
        _(
            "These {count:int} are simulated. {with_hiv:int} were picked for having HIV as fitted, far more than by "
            "chance. They stay the same as you move a slider.",
            count=len(result.select("life_event", event="formed")),
            with_hiv=result.value("lives_picked_with_hiv"),
        )
    )
    lives = result.select("life_event")
    rows = result.select("couples_found", "couples_missed", year=year) + lives if lives else []
    title = _("A hundred couples' lives, and a survey in {year}", year=year)
    return Figure(
        title, " ".join(said), rows, lambda: _chart(result, year), table=lambda words, rows: _table(result, year)
    )
