"""The story of where infections come from."""

from dataclasses import replace

from couplesim.core.results import Result, Row
from couplesim.couples.labels import WORDS
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.settings import Routes
from couplesim.couples.view import schematic, sources
from couplesim.language.i18n import _
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS, route_colours


def route_bars(title: str, finding: str, rows: list[Row], axis: Axis, *columns: str) -> Figure:
    """Bars coloured by route, grouped by the other columns."""
    colours = route_colours(*dict.fromkeys(item["route"] for item in rows))
    return Figure(
        title, finding, rows, lambda: charts.bars(WORDS, rows, axis, WORDS.by(*columns), WORDS.by("route"), colours)
    )


def glance(name: str, result: Result) -> Glance:
    if len(result.select("observed_share", couples="any")) < 6:
        return Glance(_("{name}: these couples hold too few infections to give shares for both sexes.", name=name))
    (men, men_within), (women, women_within) = (
        [result.one("observed_share", sex=sex, route=route, couples="any") for route in ("extra", "within")]
        for sex in SEXES
    )
    return Glance(
        _(
            "{name}: in couples surveyed in {years}, {men:pct} of men with HIV and {women:pct} of women with HIV were "
            "infected outside the couple.",
            name=name,
            years=sources.survey_years(result),
            men=men["value"],
            women=women["value"],
        ),
        (
            highlight(WORDS, men, _("of men, from outside the couple")),
            highlight(WORDS, women, _("of women, from outside the couple")),
        ),
        _(
            "Their own partner infected {men} of the men and {women} of the women. The rest were infected before the "
            "couple formed.",
            men=WORDS.estimate(men_within),
            women=WORDS.estimate(women_within),
        ),
    )


def share_figures(result: Result, basis: str) -> dict[str, Figure]:
    """The figures that a published fit and a user's own fit have in common."""
    observed = Axis(WORDS.label("observed_share"))
    by_status = [item for item in result.select("observed_share") if item["couples"] != "any"]
    return {
        "shares": route_bars(
            _("How partners with HIV were infected"),
            basis,
            result.select("observed_share", couples="any"),
            observed,
            "sex",
        ),
        "status": route_bars(
            _("By the other partner's status"),
            _("Where only one partner is positive, the infection cannot have come from within the couple."),
            by_status,
            observed,
            "sex",
            "couples",
        ),
        "index": route_bars(
            _("Who brought HIV into the couple"),
            _(
                "A couple's first infection always comes from before or outside it. These shares add back the "
                "couples that AIDS removed before the survey, and the four bars make up the whole."
            ),
            result.select("index_share"),
            Axis(WORDS.label("index_share")),
            "sex",
        ),
        "rates": route_bars(
            _("The six rates"),
            _(
                "Within the couple, this is the yearly rate of infection beside a positive partner. For the other "
                "two routes, multiply it by the other sex's infectious prevalence."
            ),
            result.select("coefficient"),
            Axis(_("Transmission coefficient, per year"), PLAIN),
            "sex",
        ),
    }


def _comparison(result: Result) -> Figure:
    outside = sorted(result.select("country_share", route="extra"), key=lambda item: -item["value"])
    rows = [item for first in outside for item in result.select("country_share", country=first["country"])]
    finding = _(
        "Infections from outside the couple make up from {least:pct} to {most:pct} of the total. Where intervals "
        "overlap, the order of the countries is not certain.",
        least=outside[-1]["value"],
        most=outside[0]["value"],
    )
    axis, colours = Axis(WORDS.label("country_share")), route_colours(*ROUTES)
    return Figure(
        _("Across countries"),
        finding,
        rows,
        lambda: charts.bars(WORDS, rows, axis, WORDS.by("country"), WORDS.by("route"), colours, dots=True),
    )


def _next_year(result: Result) -> Figure:
    men = sorted(result.select("country_incidence_share", sex="male"), key=lambda item: -item["value"])
    women = [item["value"] for item in result.select("country_incidence_share", sex="female")]
    rows = [item for first in men for item in result.select("country_incidence_share", country=first["country"])]
    finding = _(
        "From {least:pct} to {most:pct} of men's new infections in couples would come from outside, and from "
        "{fewest:pct} to {highest:pct} of women's. As in the paper, this leaves out that ART protects within couples.",
        least=men[-1]["value"],
        most=men[0]["value"],
        fewest=min(women),
        highest=max(women),
    )
    axis, colours = (
        Axis(WORDS.label("country_incidence_share"), domain=(0, 1)),
        dict(zip(map(WORDS.label, SEXES), OTHER_COLOURS)),
    )
    return Figure(
        _("New infections in 2011, across countries"),
        f"{finding} {sources.reconstructed()}",
        rows,
        lambda: charts.bars(WORDS, rows, axis, WORDS.by("country"), WORDS.by("sex"), colours, dots=True),
    )


def _example(scenario: Routes, result: Result, sex: str) -> Figure:
    rows = result.select("example_risk", "epidemic_prevalence", sex=sex)
    total, national = result.one("example_total", sex=sex), WORDS.label("epidemic_prevalence")
    title = _("An example couple: his risk") if sex == "male" else _("An example couple: her risk")
    finding = _(
        "By {year}, the chance of being positive is {risk}, if both partners are still alive. A line falls as "
        "people infected long ago die. The upright line marks the year the couple formed.",
        year=total["year"],
        risk=WORDS.estimate(total),
    )
    return Figure(
        title,
        finding,
        rows,
        lambda: charts.lines(
            WORDS,
            rows,
            "year",
            Axis(_("Year"), "d", zero=False),
            Axis(WORDS.label("example_risk")),
            lambda item: WORDS.label(item["route"]) if "route" in item else national,
            route_colours(*ROUTES) | {national: GREY},
            rules={_("Year the couple formed"): scenario.formed},
        ),
    )


def story(scenario: Routes, result: Result) -> Story:
    figures = share_figures(result, sources.basis(scenario)) | {"countries": _comparison(result)}
    figures |= {"next_year": _next_year(result), "schematic": schematic.figure(result, sources.basis(scenario))}
    figures |= {f"example_{sex}": _example(scenario, result, sex) for sex in SEXES}
    method = [
        _(
            "The model follows a couple month by month from each partner's first sex to the survey. Risk from other "
            "partners follows the national epidemic, and people with HIV may die before they can be surveyed. Shares "
            "are worked out afresh for 512 draws of the six rates. Each is a median, so they need not add to exactly "
            "100%."
        ),
        _(
            "It assumes that everyone of one sex has the same rates, and that both partners report their dates "
            "correctly. These data cover {years} and {couples:int} couples.",
            years=sources.survey_years(result),
            couples=sum(item["value"] for item in result.select("surveyed_couples")),
        ),
        sources.study(scenario),
    ]
    lead = glance(sources.group_name(scenario), result)
    if len(new := result.select("incidence_share", route="extra", couples="any")) == len(SEXES):
        said = _(
            "Of new infections in couples in {year}, {men:pct} of men's and {women:pct} of women's would come from "
            "outside.",
            year=int(result.value("projected_year")),
            men=new[0]["value"],
            women=new[1]["value"],
        )
        lead = replace(lead, sentence=f"{lead.sentence} {said}")
    return Story.of(lead, figures, method)
