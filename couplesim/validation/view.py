"""The story of how our figures compare with the published ones."""

from dataclasses import replace

from couplesim.core.results import VALUES, Result, Row
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import HANDOVERS, RESPONSES
from couplesim.language.i18n import N_, _, fixed
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story
from couplesim.presenting.templates import PLAIN, UNMARKED, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS
from couplesim.validation import trust
from couplesim.validation.grades import rule
from couplesim.validation.labels import WORDS
from couplesim.validation.settings import Validate
from couplesim.validation.topics import TOPICS

_FUNDING = tuple(topic for topic in TOPICS if topic.startswith("funding_"))
_FEW = (
    "couple_counts",
    "later_couples",
    "papers_share",
    *_FUNDING,
    "goals",
    "thembisa",
    "thembisa_testing",
    "interruption",
    "lenacapavir",
    "lenacapavir_price",
    "partner_testing",
    "circumcision",
    "cost_effectiveness",
    "survey_coverage",
    "survey_incidence",
    "sex_ratio",
)
_BY_RATIO = (*_FUNDING, "lenacapavir_price", "cost_effectiveness", "partner_testing", "circumcision")
_OURS, _PUBLISHED = N_("Ours"), N_("Published")
_SERIES = {
    _OURS: OTHER_COLOURS[1],
    HANDOVERS["reallocated"]: OTHER_COLOURS[1],
    HANDOVERS["rough"]: OTHER_COLOURS[0],
    RESPONSES["as_it_falls"]: OTHER_COLOURS[2],
    _PUBLISHED: GREY,
}


def compared(result: Result, topic: str) -> list[Row]:
    """A topic's pairs of figures."""
    pairs = (item for item in result.rows if item["topic"] == topic and "published" in item)
    return [{key: value for key, value in item.items() if key != "topic"} for item in pairs]


def _is_of_back_test(item: Row) -> bool:
    return item["topic"] == "back_test" and "question" not in item


def _overall(result: Result) -> list[Row]:
    return [item for item in result.rows if _is_of_back_test(item) and "country" not in item]


def _back_test(result: Result) -> Figure:
    errors = [item for item in _overall(result) if item["quantity"] in ("forecast_error", "carried_forward_error")]
    names = {"forecast_error": _("The forecast"), "carried_forward_error": _("Repeating the last value")}
    colours = dict(zip(names.values(), (OTHER_COLOURS[1], GREY)))
    axis = Axis(_("Mean relative error after {year}", year=errors[0]["through"]))
    rows = sorted(filter(_is_of_back_test, result.rows), key=lambda item: "country" in item)
    return Figure(
        WORDS.label("back_test"),
        verdict(result, "back_test"),
        [{key: value for key, value in item.items() if key != "topic"} for item in rows],
        lambda: charts.bars(WORDS, errors, axis, WORDS.by("measure"), lambda item: names[item["quantity"]], colours),
    )


def verdict(result: Result, topic: str) -> str:
    """How far apart a topic's figures are, and why."""
    if topic == "back_test":
        tests = []
        for year in dict.fromkeys(item["through"] for item in _overall(result)):
            prevalence, incidence = (
                {
                    r["quantity"].removeprefix("later_"): r["value"]
                    for r in _overall(result)
                    if (r["measure"], r["through"]) == (m, year)
                }
                for m in ("prevalence", "incidence")
            )
            tests.append(
                _(
                    "From {year}, it missed prevalence by {p[forecast_error]:pct} and incidence by "
                    "{i[forecast_error]:pct}; repeating that year's value missed by {p[carried_forward_error]:pct} and "
                    "{i[carried_forward_error]:pct}. Its bands held {p[band_coverage]:pct} and {i[band_coverage]:pct} "
                    "of the later values.",
                    year=year,
                    p=prevalence,
                    i=incidence,
                )
            )
        return " ".join([*tests, _(TOPICS[topic].why)])
    count, mean, most = (
        result.value(q, topic=topic) for q in ("figures_compared", "mean_difference", "largest_difference")
    )
    said = _(
        "{count:int} figures differ by {mean:num} on average, and by {most:num} at most.",
        count=count,
        mean=mean,
        most=most,
    )
    if all(WORDS.quantities[item["quantity"]].style in ("pct", "change") for item in compared(result, topic)):
        said = _(
            "{count:int} figures differ by {mean} percentage points on average, and by {most} at most.",
            count=count,
            mean=fixed(100 * mean, 1),
            most=fixed(100 * most, 1),
        )
    if topic in _BY_RATIO:
        close = sum(0.5 <= item["value"] / item["published"] <= 2 for item in compared(result, topic))
        said = _("{close:int} of {count:int} figures came within a factor of 2.", count=count, close=close)
    if topic == "age_and_sex":
        said += " " + _(
            "Survey by survey, the median error is {error:pct}, where sampling alone would give {sampling:pct}. Where "
            "a survey's figure is precise, it is {precise:pct}.",
            error=result.value("survey_error"),
            sampling=result.value("survey_sampling_error"),
            precise=result.value("survey_precise_error"),
        )
    return f"{said} {_(TOPICS[topic].why)}"


def _bars(item: Row) -> list[Row]:
    """Our figure and the published one. A loss of funding also has both handovers."""
    plain = {key: value for key, value in item.items() if key not in VALUES}
    bars = {}
    for name, end in zip(HANDOVERS.values(), ("smooth", "rough")):
        if end in item:
            bars[name] = plain | {"value": float(f"{item[end]:.2g}")}
    bars[RESPONSES[item["response"]] if "response" in item else _OURS] = item
    bars[_PUBLISHED] = plain | {"value": item["published"]}
    return [bar | {"series": name} for name, bar in bars.items()]


def _beside(result: Result, topic: str, rows: list[Row]) -> Figure:
    """So few figures that each can be named."""
    drawn = [bar for item in rows for bar in _bars(item)]
    used = {bar["series"] for bar in drawn}
    colours = {_(name): colour for name, colour in _SERIES.items() if name in used}
    style = WORDS.quantities[rows[0]["quantity"]].style
    mixed = style == "people" and len({item["quantity"] for item in rows}) > 1
    axis = Axis(
        _("Change to {until}", until=LAST_DECISION)
        if topic in ("goals", "thembisa_testing")
        else _("Share")
        if topic == "partner_testing"
        else _("People")
        if mixed
        else WORDS.label(rows[0]["quantity"]),
        "~%" if style in ("pct", "change") else UNMARKED if topic == "funding_totals" else PLAIN,
    )

    def name(item: Row) -> str:
        named = WORDS.by(*(key for key in ("case", "country", "year") if key in item))(item) or WORDS.label(
            item["quantity"]
        )
        if mixed:
            return f"{named} · {WORDS.label(item['quantity'])}"
        return (
            f"{named} · {WORDS.label('deaths')}" if (topic, item["quantity"]) == ("goals", "deaths_change") else named
        )

    return Figure(
        WORDS.label(topic),
        verdict(result, topic),
        rows,
        lambda: charts.bars(
            WORDS,
            drawn,
            axis,
            name,
            lambda item: _(item["series"]),
            colours,
            dots=style not in ("money", "people"),
        ),
    )


def _figure(result: Result, topic: str) -> Figure:
    if topic == "back_test":
        return _back_test(result)
    rows = compared(result, topic)
    if topic == "later_couples":  # the table has each state too
        return replace(_beside(result, topic, [item for item in rows if item["quantity"] == "couple_sdp"]), rows=rows)
    if topic in _FEW:
        return _beside(result, topic, rows)
    style = WORDS.quantities[rows[-1]["quantity"]].style
    alike = [item for item in rows if WORDS.quantities[item["quantity"]].style == style and item["value"] >= 0]
    dots = [{key: item[key] for key in ("quantity", "published", "value")} for item in alike]
    equal = [{"published": end, "value": end} for end in (0, max(item["published"] for item in dots))]
    x, y = (Axis(title, "~%" if style == "pct" else PLAIN) for title in (_("Published"), _("Ours")))
    colours = {_("Exact agreement"): GREY, _("One figure"): OTHER_COLOURS[1]}
    return Figure(
        WORDS.label(topic),
        verdict(result, topic),
        rows + result.select("country_survey_error", topic=topic),
        lambda: charts.lines(
            WORDS, equal, "published", x, y, lambda item: list(colours)["quantity" in item], colours, points=dots
        ),
    )


def story(scenario: Validate, result: Result) -> Story:
    method = [
        _(
            "Our figures come from the code that runs the other pages. No number was tuned to pass a check. But "
            "three methods were chosen with their checks in view: who pairs with whom, breaks from ART, and how old "
            "spending is carried forward. Those checks are not blind."
        )
    ]
    if scenario.topic:
        first = verdict(result, scenario.topic).partition(". ")[0]  # the figure's caption has the rest
        glance = Glance(_("{place}: {said}", place=WORDS.label(scenario.topic), said=f"{first}."))
        return Story.of(glance, {scenario.topic: _figure(result, scenario.topic)}, method)
    figures = {"grades": trust.figure(result)} | {topic: _figure(result, topic) for topic in TOPICS}
    story = Story.of(trust.glance(result), figures, [rule(), *method])
    return replace(story, tabled=("grades",), briefed=("grades", trust.weakest(result)["topic"]))
