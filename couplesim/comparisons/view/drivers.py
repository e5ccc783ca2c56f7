"""The story of why prevalence differs between countries."""

from dataclasses import replace

from couplesim.comparisons.labels import WORDS
from couplesim.comparisons.settings import MODELS, Drivers
from couplesim.comparisons.view import puzzle
from couplesim.core.results import Result
from couplesim.language.i18n import _
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.tables import side_by_side
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS


def predictor_axis(name: str) -> Axis:
    if name == "transmission":
        return Axis(_("Per year, on a log scale"), PLAIN, scale="log")
    return Axis(_("Relative to the transmission rate, on a log scale"), PLAIN, scale="log")


def _scatter(scenario: Drivers, result: Result, name: str) -> Figure:
    groups, line = result.select("group_prevalence", predictor=name), result.select("regression_line", predictor=name)
    title = WORDS.key_text("model", name)
    x, y = predictor_axis(name), Axis(WORDS.label(scenario.outcome))
    finding = _(
        "This alone explains {explained:pct} of the differences. Its slope is {slope}.",
        explained=result.value("r_squared", model=name),
        slope=WORDS.estimate(result.one("slope", model=name)),
    )
    if name != "transmission" and result.value("slope", model=name) < 0:
        finding += " " + _(
            "Contact is divided by the transmission rate, so a falling line may only mirror that rate. It does not "
            "mean that more partners protect."
        )
    colours = {title: GREY}

    def chart() -> charts.Chart:
        spec = charts.lines(
            WORDS, line, "level", x, y, lambda item: title, colours, points=groups, names=puzzle.code_of
        )
        shades = [result.value("surveyed_sdp", country=item["country"]) for item in groups]
        return charts.with_shaded_points(spec, shades, WORDS.label("sdp"))

    return Figure(title, finding, groups + line, chart)


def _sensitivity(result: Result, outcome: str) -> Figure:
    rows = result.select("sensitivity_r_squared", outcome=outcome)
    colours = dict(zip(dict.fromkeys(map(WORDS.by("model"), rows)), OTHER_COLOURS))
    x, y = Axis(_("Acute phase assumed in the fit"), PLAIN), Axis(WORDS.label("r_squared"), domain=(0, 1))
    return Figure(
        WORDS.label(outcome),
        _("How much each quantity explains, at each of the eight acute phases that were fitted."),
        rows,
        lambda: charts.lines(WORDS, rows, "acute", x, y, WORDS.by("model"), colours),
    )


def story(scenario: Drivers, result: Result) -> Story:
    singles = sorted(result.select("r_squared")[:-1], key=lambda item: -item["value"])
    glance = Glance(
        puzzle.pattern(result)
        + " "
        + _(
            "“{best}” explains {most:pct} of the differences in prevalence between 16 countries and regions "
            "surveyed in 2003 to 2012.",
            best=WORDS.key_text("model", singles[0]["model"]),
            most=singles[0]["value"],
        ),
        tuple(
            highlight(WORDS, item, _("explained by “{name}”", name=WORDS.key_text("model", item["model"])))
            for item in singles[:2]
        ),
        _("This is an association across few places, not proof of a cause."),
    )
    figures = {"puzzle": puzzle.figure(scenario, result)}
    figures |= {name: _scatter(scenario, result, name) for name in list(MODELS)[:-1]}
    figures["models"] = Figure(
        _("Which model is best"),
        _("AICc rewards fit and penalises complexity. A model more than 2 behind the best has much less support."),
        result.select("delta_aicc", "r_squared"),
        table=lambda words, rows: side_by_side(words, rows, "model"),
    )
    figures["slopes"] = Figure(
        _("All four together"),
        _("Each slope holds the other three quantities still. An interval that includes 0 shows no clear link."),
        [{key: item[key] for key in item if key != "model"} for item in result.select("slope", model="all")],
    )
    figures |= {f"sensitivity_{outcome}": _sensitivity(result, outcome) for outcome in ("peak", "survey")}
    method = [
        _(
            "The log-odds of prevalence is regressed on the log of each fitted quantity. Groups with more precise "
            "estimates weigh more. The transmission rate is the within-couple rate, and a contact coefficient is "
            "another route's rate divided by it. Bands are 95% confidence intervals for the line."
        ),
        _(
            "A mechanism could explain the pattern if its line at least doubles prevalence, and falls at least half as "
            "steeply as the surveys do. The lines use the main fit, and partners' likeness has a spread in risk of 2."
        ),
        _("Source: the authors' archived fit behind Bellan and colleagues, Scientific Reports 2018."),
    ]
    return replace(Story.of(glance, figures, method), briefed=("puzzle", singles[0]["model"]))
