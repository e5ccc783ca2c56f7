"""The story of the pair-formation model."""

from functools import partial

from couplesim.core.results import Result, Row
from couplesim.language.i18n import N_, _
from couplesim.pairs import diagram, points
from couplesim.pairs.labels import WORDS
from couplesim.pairs.settings import Dynamics
from couplesim.presenting import charts
from couplesim.presenting.charts import Namer
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, route_colours

_HARDLY = 1.25
"""A smaller ratio of two prevalences is called hardly any difference."""
_LARGE = {
    "within_share": N_("within couples"),
    "singles_share": N_("in singles"),
    "prevalence": N_("prevalence"),
}


def _glance(scenario: Dynamics, result: Result) -> Glance:
    r0, prevalence = result.one("run_r0"), result.one("run_prevalence", year=scenario.years)
    sentence = _(
        "In this invented population, one case leads to {r0:num} more at first, so the epidemic grows.", r0=r0["value"]
    )
    if r0["value"] <= 1:
        sentence = _(
            "In this invented population, one case leads to only {r0:num} more, so the epidemic dies out.",
            r0=r0["value"],
        )
    figures = (
        highlight(WORDS, r0, _("infections from each early case")),
        highlight(WORDS, prevalence, _("prevalence after {years} years", years=scenario.years)),
    )
    return Glance(sentence, figures, _about_couples(result))


def _about_couples(result: Result) -> str:
    slow, fast = result.select("prevalence_by_forming")
    said = {"slow": slow["level"], "fast": fast["level"], "first": WORDS.amount(slow), "last": WORDS.amount(fast)}
    numbers = _("As forming goes from {slow:num} to {fast:num} a year, prevalence goes from {first} to {last}.", **said)
    least, most = sorted((slow["value"], fast["value"]))
    if most < 0.01:
        return _("With these settings, prevalence ends below 1% however fast couples form.")
    if most > _HARDLY * least:
        return f"{_('Living in couples matters here.')} {numbers}"
    why = _("It matters when it changes exposure, as when outside contact is much rarer than singles' contact.")
    return f"{_('Living in couples hardly matters here.')} {numbers} {why}"


def _strongest(result: Result, quantity: str) -> str:
    ranked = result.select(quantity, outcome="prevalence")
    return WORDS.by("parameter")(max(ranked, key=lambda item: abs(item["value"]))) if ranked else ""


def _of_the_samples(scenario: Dynamics, result: Result) -> Glance:
    count = result.value("samples_kept")
    if not result.select("within_share"):
        return Glance(_("None of these invented epidemics has new infections to share out."))
    sentence = _(
        "In the middle one of {count:int} invented epidemics, {within:pct} of all new infections in year {year} pass "
        "within couples.",
        count=count,
        within=result.value("within_share"),
        year=scenario.years,
    )
    figures = [highlight(WORDS, result.one(name), _(label)) for name, label in _LARGE.items()]
    remark = ""
    if growing := result.select("if_it_grows"):
        remark = _(
            "Counting only those that can grow, it is {within}, and prevalence is {prevalence}.",
            **{item["outcome"].removesuffix("_share"): WORDS.estimate(item) for item in growing},
        )
    return Glance(sentence, tuple(figures), remark)


def _what_matters(result: Result) -> Figure:
    """For prevalence, with and without the samples that die out."""
    names = {"rank_correlation": _("All that are kept"), "rank_correlation_if_it_grows": _("Only those that can grow")}
    order = sorted(result.select("rank_correlation", outcome="prevalence"), key=lambda item: -abs(item["value"]))
    rows = [
        item for first in order for item in result.select(*names, outcome="prevalence", parameter=first["parameter"])
    ]
    said = [_("“{name}” matters most.", name=_strongest(result, "rank_correlation"))]
    if among_growing := _strongest(result, "rank_correlation_if_it_grows"):
        said.append(_("Among those that can grow, “{name}” does.", name=among_growing))
    said.append(_("Near 1 or −1, a parameter drives the outcome up or down once the others are allowed for."))
    colours = {
        names[item["quantity"]]: GREY if item["quantity"] == "rank_correlation" else OTHER_COLOURS[0] for item in rows
    }

    def chart() -> charts.Chart:
        axis = Axis(WORDS.label("rank_correlation"), PLAIN, (-1, 1))
        return charts.bars(
            WORDS, rows, axis, WORDS.by("parameter"), lambda item: names[item["quantity"]], colours, dots=True
        )

    return Figure(_("What prevalence depends on"), " ".join(said), rows, chart)


def _over_time(title: str, finding: str, rows: list[Row], y: str, series: Namer, colours: dict[str, str]) -> Figure:
    x = Axis(_("Years since the start"), "d")
    return Figure(title, finding, rows, lambda: charts.lines(WORDS, rows, "year", x, Axis(y), series, colours))


def _dots(title: str, finding: str, rows: list[Row], series: str = "quantity") -> Figure:
    colours = dict(zip(dict.fromkeys(map(WORDS.by(series), rows)), OTHER_COLOURS))

    def chart() -> charts.Chart:
        axis = Axis(WORDS.label(rows[0]["quantity"]), PLAIN)
        return charts.bars(WORDS, rows, axis, WORDS.by("parameter"), WORDS.by(series), colours, dots=True)

    return Figure(title, finding, rows, chart)


def _ranks(result: Result) -> Figure:
    """Sorted by each parameter's strongest correlation."""
    strongest = sorted(result.select("rank_correlation"), key=lambda item: -abs(item["value"]))
    order = dict.fromkeys(item["parameter"] for item in strongest)
    rows = [item for name in order for item in result.select("rank_correlation", parameter=name)]
    finding = _("Near 1 or −1, a parameter drives the outcome up or down once the others are allowed for.")
    if strongest:
        said = {"name": WORDS.by("parameter")(strongest[0]), "outcome": WORDS.by("outcome")(strongest[0])}
        finding = f"{_('“{name}” matters most, above all for “{outcome}”.', **said)} {finding}"
    return _dots(_("Which parameters matter"), finding, rows, "outcome")


def _shares(result: Result) -> Figure:
    rows = result.select(*points.SHARES)
    finding = _("Ranges hold 95% of the samples.")

    def route(item: Row) -> str:
        return WORDS.label("singles" if item["quantity"] == "singles_share" else "within")

    axis, colours = Axis(_("Share of new infections")), route_colours("singles", "within")
    return Figure(
        _("Across many possible epidemics"),
        finding,
        rows + result.select("prevalence", "r0", "growing_share"),
        (lambda: charts.bars(WORDS, rows, axis, WORDS.by("quantity"), route, colours)) if rows else None,
    )


def story(scenario: Dynamics, result: Result) -> Story:
    people, binned = result.select("run_people"), result.select("binned_discordance")
    groups = dict(zip(dict.fromkeys(map(WORDS.by("compartment"), people)), (GREY, *OTHER_COLOURS)))
    figures = {
        "diagram": diagram.figure(scenario, result),
        "prevalences": points.prevalences(scenario, result),
        "histograms": points.histograms(result),
        "matters": _what_matters(result),
        "prevalence": _over_time(
            _("Prevalence in one run"),
            _("An invented population, not a country. It starts with 1% of people infected."),
            result.select("run_prevalence"),
            _("Prevalence"),
            WORDS.by("quantity"),
            {WORDS.label("run_prevalence"): OTHER_COLOURS[0]},
        ),
        "incidence": _over_time(
            _("New infections by route"),
            _("Each route's new infections in a year, as a share of all HIV-negative people."),
            result.select("run_incidence"),
            WORDS.label("incidence"),
            WORDS.by("route"),
            route_colours("singles", "extra", "within"),
        ),
        "people": _over_time(
            _("Who is single, coupled and positive"),
            _("The model's five compartments."),
            people,
            WORDS.label("run_people"),
            WORDS.by("compartment"),
            groups,
        ),
        "shares": _shares(result),
        "discordance": Figure(
            _("Does discordance reveal the within-couple share?"),
            _(
                "Samples are grouped by their within-couple share. A discordance of 1 is what random pairing would "
                "give. The wider the band, the less a survey's discordance says about the share."
            ),
            binned,
            lambda: charts.lines(
                WORDS,
                binned,
                "share",
                Axis(WORDS.label("within_share")),
                Axis(WORDS.label("discordance"), PLAIN),
                WORDS.by("quantity"),
                {WORDS.label("binned_discordance"): OTHER_COLOURS[1]},
            ),
        ),
        "ranks": _ranks(result),
        "elasticity": _dots(
            _("How prevalence responds to contact"),
            _("An elasticity of 2 means that 1% more contact gives 2% more prevalence."),
            result.select("prevalence_elasticity"),
        ),
        "sensitivity": _dots(
            _("The same, in absolute terms"),
            _("The change in prevalence for a change of one per year in the contact rate, measured over a small step."),
            result.select("prevalence_sensitivity"),
        ),
        "discordance_elasticity": _dots(
            _("How discordance responds"),
            _("The percentage change in discordance for 1% more of each parameter."),
            result.select("discordance_elasticity"),
        ),
    }
    method = [
        _(
            "Five equations follow negative and positive singles, and couples with no, one or two positive "
            "partners. There are no sexes and no treatment. Each parameter is sampled evenly on a log scale, by Latin "
            "hypercube; a range that starts at zero is sampled evenly on the plain scale."
        ),
        _(
            "The printed equations and ranges do not give the paper's printed medians. Limiting outside contact to a "
            "tenth of that within couples comes closer, which hints at the cause without proving it. The paper's "
            "starting state is not available to us, so ours is an assumption."
        ),
        _("Source: Champredon, Bellan and Dushoff, PLoS ONE 2013. The default ranges are their Table 1."),
    ]
    glances = {"answer": _glance(scenario, result), "samples": _of_the_samples(scenario, result)}
    return Story(
        glances["answer"].sentence,
        figures,
        method,
        glances,
        said=tuple(glances),
        briefed=("diagram", "prevalence", "histograms", "matters"),
        later={"scatter": partial(points.scatter, scenario)},
    )
