"""The story of a year's infections in surveyed couples, at another ART coverage."""

from couplesim.core.results import Result, Row
from couplesim.couples.view import sources
from couplesim.couples.view.routes import route_bars
from couplesim.language.i18n import N_, _, percent
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, highlight
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import OTHER_COLOURS, route_colours
from couplesim.treatment.labels import WORDS
from couplesim.treatment.settings import Art


def _glance(scenario: Art, result: Result) -> Glance:
    own = result.one("study_coverage")
    said = {
        "name": sources.group_name(scenario),
        "own": own["value"],
        "year": own["year"],
        "coverage": scenario.coverage,
        "effect": scenario.effectiveness,
    }
    remark = _("This is for {year}, and is not a forecast for today.", **said)
    if not result.select("averted_share"):
        return Glance(
            _("{name}: with these settings, nobody in these couples is infected in {year}.", **said), (), remark
        )
    if scenario.within_couple:
        assumed = _("This assumes that ART cuts infectiousness by {effect:pct}, within couples and outside.", **said)
    else:
        assumed = _(
            "As in the 2013 paper, this leaves out that ART protects within couples, and assumes that it cuts "
            "infectiousness by {effect:pct} outside them.",
            **said,
        )
    label = N_("of HIV-negative partners infected in {year}, at {share:pct} coverage")
    figures = [highlight(WORDS, result.one("study_incidence"), _(label, share=own["value"], **said))]
    if scenario.coverage is None:
        sentence = _(
            "{name}: in {year}, {own:pct} of people with HIV were being treated. Move the slider to see what more "
            "would change.",
            **said,
        )
        return Glance(sentence, tuple(figures), f"{assumed} {remark}")
    figures.append(highlight(WORDS, result.one("incidence"), _(label, share=scenario.coverage, **said)))
    averted = result.value("averted_share")
    if averted >= 0:
        message = N_(
            "{name}: ART coverage of {coverage:pct} in {year}, in place of {own:pct}, would have averted {change:pct} "
            "of that year's infections in couples."
        )
    else:
        message = N_(
            "{name}: ART coverage of {coverage:pct} in {year}, in place of {own:pct}, would have added {change:pct} to "
            "that year's infections in couples."
        )
    if scenario.within_couple:
        remark = _("The change is arithmetic on that assumption, so it has no interval.") + f" {remark}"
    return Glance(f"{_(message, **said, change=abs(averted))} {assumed}", tuple(figures), remark)


def _strategies(result: Result, coverage: Axis, rules: dict[str, float]) -> Figure:
    rows = result.select("strategy_averted_share")
    high = result.select("strategy_averted_share", coverage=0.9)
    finding = ""
    if high:
        finding = _(
            "Treating 90% of positive partners in discordant couples would avert {couples} of the infections in "
            "couples in {year}; treating 90% of everyone with HIV, {everyone}. Here ART always protects within "
            "couples. Below zero, coverage is lower than in the study's year.",
            year=result.one("study_coverage")["year"],
            couples=WORDS.estimate(high[0]),
            everyone=WORDS.estimate(high[1]),
        )
    colours = dict(zip((WORDS.label("discordant_only"), WORDS.label("everyone")), OTHER_COLOURS))
    axis = Axis(WORDS.label("strategy_averted_share"))
    return Figure(
        _("Discordant couples only, or everyone?"),
        finding,
        rows,
        lambda: charts.lines(WORDS, rows, "coverage", coverage, axis, WORDS.by("treating"), colours, rules=rules),
    )


def story(scenario: Art, result: Result) -> Story:
    own, curve = result.one("study_coverage"), result.select("coverage_incidence")
    coverage, incidence = Axis(_("ART coverage"), domain=(0, 1)), Axis(_("HIV-negative partners infected in a year"))
    rules = {WORDS.label("study_coverage"): own["value"]}
    chosen = [
        r | {"coverage": own["value"] if scenario.coverage is None else scenario.coverage}
        for r in result.select("incidence")
    ]
    colours = {WORDS.label("coverage_incidence"): OTHER_COLOURS[1], _("Your choice"): OTHER_COLOURS[0]}
    protection = _("ART protects partners, in the couple and outside it.")
    if not scenario.within_couple:
        protection = _(
            "Effective ART does protect a partner. This setting leaves that out, as the 2013 paper did to simplify its "
            "model, so infections within couples remain even at 100%."
        )

    def series(item: Row) -> str:
        return _("Your choice") if item["quantity"] == "incidence" else WORDS.label("coverage_incidence")

    def when(item: Row) -> str:
        used = (
            own["value"]
            if item["quantity"] == "study_route_incidence" or scenario.coverage is None
            else scenario.coverage
        )
        return _(
            "{sex}, at {coverage}",
            sex=WORDS.label(item["sex"]),
            coverage=percent(used, 3 if used == scenario.coverage else 2),
        )

    compared = ("route_incidence",) if scenario.coverage is None else ("study_route_incidence", "route_incidence")
    by_route = [item for sex in ("male", "female") for item in result.select(*compared, sex=sex)]
    figures = {
        "curve": Figure(
            _("Infections in {year}, by ART coverage", year=own["year"]),
            " ".join(
                [
                    protection,
                    _("The upright line marks the coverage of {year}.", year=own["year"]),
                    sources.basis(scenario),
                ]
            ),
            chosen + curve,
            lambda: charts.lines(
                WORDS, curve, "coverage", coverage, incidence, series, colours, points=chosen, rules=rules
            ),
        ),
        "routes": Figure(
            _("By sex and route"),
            _("New infections in a year, among HIV-negative partners of each sex."),
            by_route + result.select("incidence_share"),
            lambda: charts.bars(WORDS, by_route, incidence, when, WORDS.by("route"), route_colours("extra", "within")),
        ),
        "strategies": _strategies(result, coverage, rules),
    }
    if scenario.coverage is not None:
        figures["averted"] = route_bars(
            _("Infections averted"),
            _("Against the coverage of {year}. A negative number means more infections.", year=own["year"]),
            result.select("averted_per_100000"),
            Axis(_("Infections averted in a year, per 100,000 couples"), ",~f"),
            "sex",
        )
    method = [
        _(
            "The projection starts from the couples that the surveys found, and steps through twelve months at the "
            "prevalence of {year}. ART lowers the share of people with HIV who can pass it on. Prevalence itself "
            "does not react within the year.",
            year=own["year"],
        ),
        _(
            "The fitted rates stay the same when you change how ART works, where the paper fitted them again. "
            "Treating only discordant couples assumes that all of them are known, and leaves the risk from outside "
            "partners as it was."
        ),
        sources.study(scenario),
    ]
    return Story.of(_glance(scenario, result), figures, method)
