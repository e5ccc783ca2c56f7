"""The start page's story."""

from couplesim.core.countries import COUNTRIES, WEST_AFRICA, group_of
from couplesim.core.results import Result, Row
from couplesim.couples.model.data import ROUTES
from couplesim.couples.view import sources
from couplesim.language.i18n import N_, _
from couplesim.overview import verdict
from couplesim.overview.labels import WORDS
from couplesim.overview.settings import Overview
from couplesim.planner.view import people, sentences
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Highlight, Story, highlight
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import ROUTE_COLOURS, route_colours

QUANTITIES = {
    "in_everyone": "new_infection_share",
    "in_couples": "coupled_infection_share",
    "in_discordant": "discordant_infection_share",
}
_SENTENCES = {
    "in_couples": N_(
        "{place}: of the people in couples who were infected in {year}, {within:pct} were infected by their own "
        "partner."
    ),
    "in_discordant": N_(
        "{place}: of the people who were infected in {year} while their partner had HIV, {within:pct} were infected by "
        "that partner."
    ),
}


def _by_route(shares: list[Row]) -> tuple[Highlight, ...]:
    return tuple(highlight(WORDS, item, WORDS.label(item["route"])) for item in shares)


def _borrowing(country: str) -> str:
    if not COUNTRIES[country].studied:
        return _(
            "{country:text} had no couple survey, so its couples are borrowed from other countries.", country=country
        )
    if COUNTRIES[country].pooled:
        return _("{country:text}'s rates within and outside couples are borrowed from West Africa.", country=country)
    return ""


def _today(scenario: Overview, result: Result) -> Glance:
    last = int(result.value("last_data_year"))
    shares = result.select(QUANTITIES[scenario.denominator], year=last)
    if scenario.denominator == "in_everyone":
        sentence = sentences.routes_today(scenario, result).sentence
    else:
        place = sentences.place_name(scenario)
        sentence = _(_SENTENCES[scenario.denominator], place=place, year=last, within=shares[-1]["value"])
    return Glance(sentence, _by_route(shares), _borrowing(scenario.country))


def _surveyed(scenario: Overview, result: Result) -> Glance:
    shares = result.select("route_share")
    sentence = _(
        "{country:text}: in couples surveyed in {years}, {within:pct} of partners with HIV were infected by their own "
        "partner. The rest were infected before the couple formed, or outside it.",
        country=group_of(scenario.country),
        years=sources.survey_years(result),
        within=shares[2]["value"],
    )
    return Glance(sentence, _by_route(shares))


def _about_papers(scenario: Overview, papers: list[Row]) -> str:
    names = {item["paper"] for item in papers}
    if not names:
        return _("No paper has an estimate for this country with this denominator.")
    said = [_("Dots are the papers' estimates. They differ mostly in whose infections they count.")]
    if "champredon" in names:
        said.append(_("Champredon's is for no country or year."))
    if "chemaitelly" in names:
        said.append(_("Chemaitelly's, for couples already discordant, is recomputed."))
    if "bellan_2018" in names:
        said.append(_("Bellan's are reconstructed, and leave out that ART protects partners."))
        if group_of(scenario.country) == WEST_AFRICA:
            said.append(_("They are for all of West Africa."))
    return " ".join(said)


def _over_time(scenario: Overview, result: Result) -> Figure:
    quantity, last = QUANTITIES[scenario.denominator], int(result.value("last_data_year"))
    rows = result.select(quantity)
    papers = WORDS.possible(result.select("paper_share", denominator=scenario.denominator))
    axis = Axis(WORDS.label(quantity), domain=(0, 1))
    colours = route_colours(*dict.fromkeys(item["route"] for item in rows))
    future = _("After {year}, today's programmes continue.", year=last)
    return Figure(
        _("Where new infections come from"),
        f"{_about_papers(scenario, papers)} {future}",
        papers + rows,
        lambda: charts.lines(
            WORDS,
            rows,
            "year",
            people.years(),
            axis,
            WORDS.by("route"),
            colours,
            points=papers,
            rules={WORDS.label("last_data_year"): last},
            names=WORDS.by("paper"),
        ),
    )


def _map(scenario: Overview, result: Result) -> Figure:
    if scenario.map == "today":
        route = "singles" if scenario.route == "pre" else scenario.route
        rows = result.select("country_infection_share", route=route)
        tiles, title = {item["country"]: item for item in rows}, _("Share of all new infections in {year}", **rows[0])
        starred = [name for name, country in COUNTRIES.items() if country.pooled or not country.studied]
        about = _("Countries marked * borrow their couples, from West Africa or from all surveyed countries.")
        if scenario.calibration:
            about += " " + _("The map does not use your estimates.")
    else:
        route, rows = scenario.route, result.select("country_share", route=scenario.route)
        tiles = {name: item for name in COUNTRIES for item in rows if item["country"] == group_of(name)}
        title, starred = WORDS.label("country_share"), [name for name, country in COUNTRIES.items() if country.pooled]
        about = _("Countries marked * share one estimate, for West Africa, and blank ones had no survey.")
    least, most = (pick(rows, key=lambda item: item["value"]) for pick in (min, max))
    spread = _(
        "{route}: from {least:pct} ({first:text}) to {most:pct} ({second:text}).",
        route=WORDS.label(route),
        least=least["value"],
        first=least["country"],
        most=most["value"],
        second=most["country"],
    )
    chosen = [name for name in COUNTRIES if scenario.country in (name, group_of(name))]
    return Figure(
        _("All countries side by side"),
        f"{spread} {about} {_('Tap a tile to choose that country.')}",
        rows,
        lambda: charts.tile_map(WORDS, tiles, chosen, ROUTE_COLOURS[route], title, starred=starred),
    )


def _in_the_surveys(scenario: Overview, result: Result) -> Figure:
    shares, axis = result.select("route_share"), Axis(WORDS.label("route_share"))
    return Figure(
        _("How partners with HIV were infected"),
        f"{_surveyed(scenario, result).sentence} {sources.reconstructed()}",
        shares,
        lambda: charts.bars(WORDS, shares, axis, WORDS.by("route"), WORDS.by("route"), route_colours(*ROUTES)),
    )


def story(scenario: Overview, result: Result) -> Story:
    figures = {"map": _map(scenario, result)}
    if result.select("route_share"):
        figures["routes"] = _in_the_surveys(scenario, result)
    of_the_surveys = _(
        "The surveys' shares count people in stable couples who were alive at the survey, whenever they were infected. "
        "Source: the authors' archived fit behind Bellan and colleagues, Scientific Reports 2018."
    )
    if scenario.country == WEST_AFRICA:
        return Story.of(_surveyed(scenario, result), dict(reversed(figures.items())), [of_the_surveys])
    figures = {"over_time": _over_time(scenario, result), "enough": verdict.figure(result)} | figures
    glances = {"answer": _today(scenario, result), "enough": verdict.glance(result)}
    method = [
        _(
            "Today's figures come from the policy planner. Ranges are 95% intervals. An infection counts as within the "
            "couple if it comes from a steady partner."
        ),
        sentences.calibrated_to(scenario, result),
        sentences.pairing(),
        of_the_surveys,
    ]
    return Story(
        glances["answer"].sentence,
        figures,
        method,
        glances,
        tuple(glances),
        ("enough",),
        briefed=("over_time", "enough"),
    )
