"""The story of serodiscordance under a what-if."""

from couplesim.core.results import Result, Row
from couplesim.couples.labels import WORDS
from couplesim.couples.settings import FACTORS, LEAST_INFECTED, Sdp
from couplesim.couples.view import lives, sources
from couplesim.language.i18n import N_, _, number
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import GREY, OTHER_COLOURS


def _changed(scenario: Sdp) -> bool:
    return any(getattr(scenario, name) != Sdp.model_fields[name].default for name in FACTORS)


def reported_year(scenario: Sdp, result: Result) -> int:
    return scenario.year or int(result.value("reported_year"))


def first_drawn(scenario: Sdp, result: Result) -> int:
    """Before 1990, a share of a handful of couples would draw a spike with no band around it."""
    enough = [item["year"] for item in result.select("simulated_infected") if item["value"] >= LEAST_INFECTED]
    return min(*enough, 1990, scenario.year or 1990)


def _glance(scenario: Sdp, result: Result) -> Glance:
    year = reported_year(scenario, result)
    said = {"name": sources.group_name(scenario), "year": year}
    if not result.select("sdp_change", year=year):
        return Glance(_("{name}: too few simulated couples have HIV in {year} to give a discordant share.", **said))
    fitted, changed = (result.one(quantity, year=year) for quantity in ("fitted_sdp", "sdp"))
    figures = (
        highlight(WORDS, changed, _("discordant, in your what-if")),
        highlight(WORDS, fitted, _("discordant, as fitted")),
    )
    if _changed(scenario):
        message = N_("{name}: under your what-if, {sdp:pct} of couples with HIV would be discordant in {year}.")
        return Glance(_(message, **said, sdp=changed["value"]), figures)
    message = N_(
        "{name}: in {year}, {sdp:pct} of simulated couples with HIV are discordant, with only one partner positive."
    )
    return Glance(_(message, **said, sdp=fitted["value"]), figures[1:])


def _factor(scenario: Sdp, result: Result) -> Figure:
    rows, name = result.select("factor_sdp"), _(scenario.country)
    own = [] if scenario.fit else result.select("factor_sdp", country=scenario.country)
    finding = _("Each grey line is a country in the 2018 study, with everything else as fitted. Your fit is not drawn.")
    if own:
        finding = _(
            "Each grey line is a country in the 2018 study, with everything else as fitted. For {name}, the discordant "
            "share goes from {first:pct} at {low} to {last:pct} at {high}.",
            name=name,
            first=own[0]["value"],
            low=number(own[0]["level"]),
            last=own[-1]["value"],
            high=number(own[-1]["level"]),
        )
    colours = {name: OTHER_COLOURS[0]} if own else {}
    extra = {"risk_correlation": _("Here the spread in risk is 2."), "mortality": _("0 is no and 1 is yes.")}.get(
        scenario.factor, ""
    )
    scaled = scenario.factor.startswith("scale")
    x = Axis(_(FACTORS[scenario.factor]), PLAIN, scale="log" if scaled else "linear")
    y = Axis(WORDS.label("factor_sdp"), domain=(0, 1))
    return Figure(
        _("One factor at a time, across countries"),
        f"{finding} {extra}",
        rows,
        lambda: charts.lines(WORDS, own, "level", x, y, WORDS.by("country"), colours, context=rows),
    )


def story(scenario: Sdp, result: Result) -> Story:
    names = {"fitted_sdp": _("As fitted"), "sdp": _("Your what-if"), "observed_sdp": _("Surveys")}
    if not _changed(scenario):
        del names["sdp"]
    palette = {"fitted_sdp": GREY, "sdp": OTHER_COLOURS[0], "observed_sdp": OTHER_COLOURS[1]}
    colours = {name: palette[quantity] for quantity, name in names.items()}
    first, surveys = first_drawn(scenario, result), result.select("observed_sdp")
    curves = [item for item in result.select(*list(names)[:-1]) if item["year"] >= first]
    years, infected = Axis(_("Year"), "d", zero=False), result.select("infected_couples")

    def series(item: Row) -> str:
        return names[item["quantity"]]

    figures = {
        "sdp": Figure(
            _("Discordant couples over time"),
            _("The national epidemic stays as observed: it does not react to your what-if.")
            + " "
            + sources.basis(scenario),
            curves + surveys,
            lambda: charts.lines(
                WORDS, curves, "year", years, Axis(WORDS.label("sdp"), domain=(0, 1)), series, colours, points=surveys
            ),
        ),
        "infected": Figure(
            _("Couples with HIV over time"),
            _("The share of all simulated couples with at least one positive partner, under your settings."),
            infected,
            lambda: charts.lines(
                WORDS,
                infected,
                "year",
                years,
                Axis(WORDS.label("infected_couples")),
                WORDS.by("quantity"),
                {WORDS.label("infected_couples"): OTHER_COLOURS[0]},
            ),
        ),
        "lives": lives.figure(scenario, result, reported_year(scenario, result)),
        "factors": _factor(scenario, result),
    }
    method = [
        _(
            "{couples:int} synthetic couples form in equal monthly cohorts from 1965. Each person may be infected "
            "before the couple forms, by the partner or from outside. A couple counts until a partner dies, he "
            "turns 60 or she turns 50.",
            couples=scenario.couples,
        ),
        _(
            "Lines use the median rates, and bands 96 draws of them. Each person keeps the same random numbers in "
            "every scenario, so a difference comes from your change and not from chance. Early years rest on few "
            "infections."
        ),
        sources.study(scenario),
    ]
    return Story.of(_glance(scenario, result), figures, method)
