"""The story of a funding path, or of a strategy, across the region."""

from couplesim.core.results import Result, Row, negated
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.labels import HANDOVERS, RESPONSES
from couplesim.funding.settings import Funding
from couplesim.funding.view import handovers
from couplesim.funding.view.sentences import path
from couplesim.language.i18n import N_, _
from couplesim.planner.labels import strategy_name
from couplesim.planner.view.sentences import described
from couplesim.presenting import charts
from couplesim.presenting.story import Chart, Figure, Glance, Story, added, signed
from couplesim.presenting.tables import side_by_side
from couplesim.presenting.templates import PLAIN, Axis
from couplesim.presenting.vocabulary import OTHER_COLOURS
from couplesim.programmes.settings import Strategy
from couplesim.region.labels import WORDS
from couplesim.region.settings import Region

_RANKED, _RANKED_TWICE = 12, 10
"""How many countries a chart has, with one bar each and with two."""
_AXES = {
    ("deaths", False): N_("Fewer AIDS deaths by {until}", until=LAST_DECISION),
    ("deaths", True): N_("More AIDS deaths by {until}", until=LAST_DECISION),
    ("infections", False): N_("Fewer adult infections by {until}", until=LAST_DECISION),
    ("infections", True): N_("More adult infections by {until}", until=LAST_DECISION),
}


def _place(scenario: Region) -> str:
    return _(scenario.covered[0]) if len(scenario.covered) == 1 else _("{count} countries", count=len(scenario.covered))


def _country(item: Row) -> str:
    return _(item["country"])


def _ranking(rows: list[Row], axis: str, colour: str) -> Chart:
    shown = rows[:_RANKED]
    names = dict.fromkeys(map(_country, shown), colour)
    return charts.bars(WORDS, shown, Axis(axis, PLAIN), _country, _country, names, compact=True)


def _new_services(scenario: Region) -> str:
    """The harm is net of what they avert."""
    if scenario.buy_new:
        return _(handovers.BETTER_BUYS)
    if scenario.cheaper or any(change.add or change.amounts for change in scenario.changes):
        return _("Any money to spare buys new services.")
    return ""


def _funding_glance(scenario: Region, result: Result) -> Glance:
    if not path(scenario.changes):
        return Glance(_("{place}: with no change in funding, today's programmes are paid for.", place=_place(scenario)))
    said = {"place": _place(scenario), "path": path(scenario.changes), "until": LAST_DECISION}
    remark = _("That is on our estimate of who pays for what, and on assumed effects of a thinner service.")
    if scenario.reallocate:
        harm, ends = handovers.both_ends(*(result.one("region_deaths_added", response=each) for each in HANDOVERS))
        loss = _("{place}: suppose that {path}, and that each country moves the money that is left.", **said)
        sentence = " ".join(filter(None, (loss, _new_services(scenario), harm)))
        return Glance(sentence, ends, f"{handovers.explained(scenario.delay, scenario.handover_loss)} {remark}")
    deaths = added(WORDS, result.one("region_deaths_added"), N_("more deaths"), N_("fewer deaths"))
    infections = added(WORDS, result.one("region_infections_added"), N_("more infections"), N_("fewer infections"))
    sentence = _(
        "{place}: if {path}, and no money is moved, there are {deaths} and {infections} by {until}.",
        deaths=f"{deaths.value} {deaths.label}",
        infections=f"{infections.value} {infections.label}",
        **said,
    )
    return Glance(sentence, (deaths, infections), remark)


def _responses_shown(scenario: Region) -> tuple[str, ...]:
    """The last is the worst, by which the countries are ranked."""
    return tuple(HANDOVERS) if scenario.reallocate else ("as_it_falls",)


def _funding_figures(scenario: Region, result: Result) -> dict[str, Figure]:
    """A country with no money from the funder is left out, and named."""
    quantity, shown = f"{scenario.measure}_added", _responses_shown(scenario)
    response = shown[-1]
    without = sorted((item["country"] for item in result.select("no_money_from_funder")), key=_)

    def with_money(name: str, **keys: str) -> list[Row]:
        return [item for item in result.select(name, **keys) if item["country"] not in without]

    ranked = sorted(with_money(quantity, response=response), key=lambda item: -item["value"])
    shares = {item["country"]: item for item in with_money(f"{quantity}_share", response=response)}
    rows = [result.one(quantity, country=item["country"], response=each) for item in ranked for each in shown]
    totals = result.select("region_deaths_added", "region_infections_added", "region_child_infections_added")

    def chart() -> Chart:
        colours = dict(zip(map(WORDS.label, shown), reversed(OTHER_COLOURS[: len(shown)])))
        axis, drawn = Axis(WORDS.label(quantity), PLAIN), rows[: _RANKED_TWICE * len(shown)]
        return charts.bars(WORDS, drawn, axis, _country, WORDS.by("response"), colours, compact=True, tappable=True)

    blank = _("Our table has no money from this funder in {countries:and}.", countries=without) if without else ""
    return {
        "ranking_funding": Figure(
            _("Where the most is at stake"),
            _(
                "At all ages. Tap a country to open its funding page. A total's range takes all countries to err in "
                "the same direction."
            ),
            rows,
            chart,
            table=lambda words, rows: side_by_side(words, rows, "country", "response"),
            opens=Funding.analysis,
        ),
        "map_funding": Figure(
            WORDS.label(f"{quantity}_share"),
            " ".join(
                [f"{_(RESPONSES[response])}.", _("Each change is against the country's own baseline."), blank]
            ).strip(),
            list(shares.values()) or result.select("no_money_from_funder"),
            lambda: charts.tile_map(WORDS, shares, (), OTHER_COLOURS[0], _("Size of the change"), tappable=True),
            opens=Funding.analysis,
        ),
        "harms": Figure(
            _("Totals by {until}", until=LAST_DECISION),
            "",
            [item for item in totals if item["response"] in shown],
            table=lambda words, rows: side_by_side(words, rows, None, "response"),
        ),
    }


def _glance(scenario: Region, result: Result, strategy: Strategy) -> Glance:
    infections, deaths, children = (
        result.one(f"region_{measure}_averted", strategy=strategy.name)
        for measure in ("infections", "deaths", "child_infections")
    )
    figures = (
        signed(WORDS, deaths, N_("fewer deaths"), N_("more deaths")),
        signed(WORDS, infections, N_("fewer infections"), N_("more infections")),
        signed(WORDS, children, N_("fewer children infected"), N_("more children infected")),
    )
    sentence = _(
        "{place}: by {until}, “{name}” means {deaths} {of_deaths} and {infections} {of_infections} in adults.",
        until=LAST_DECISION,
        place=_place(scenario),
        name=strategy_name(strategy.name),
        deaths=figures[0].value,
        of_deaths=figures[0].label,
        infections=figures[1].value,
        of_infections=figures[1].label,
    )
    return Glance(sentence, figures, described(strategy))


def _figures(scenario: Region, result: Result, strategy: Strategy) -> dict[str, Figure]:
    measure, own = scenario.measure, {"strategy": strategy.name}
    total, apart = (result.one(f"{kind}_{measure}_averted", **own) for kind in ("region", "independent"))
    harm = total["value"] < 0
    shares = result.select("averted_share" if measure == "infections" else "deaths_averted_share", **own)
    changes = {item["country"]: negated(item) | {"quantity": f"{measure}_change"} for item in shares}
    ranked = sorted(result.select(f"{measure}_averted", **own), key=lambda item: -abs(item["value"]))
    drawn = [negated(item) if harm else item for item in ranked[:_RANKED]]
    title, colour = _(_AXES[measure, harm]), OTHER_COLOURS[0 if harm else 1]

    return {
        "map": Figure(
            WORDS.label(f"{measure}_change"),
            described(strategy) + " " + _("Each change is against the country's own baseline."),
            shares,
            lambda: charts.tile_map(WORDS, changes, (), colour, _("Size of the change")),
        ),
        "ranking": Figure(
            _("Where the most is at stake"),
            _(
                "The table has every country. The total is {total}. That range takes all countries to err in the same "
                "direction, since they share one model, one set of efficacies and UNAIDS's methods. If their errors "
                "were independent, it would be {apart}.",
                total=WORDS.estimate(total),
                apart=WORDS.interval(WORDS.rounded(apart)),
            ),
            ranked,
            lambda: _ranking(drawn, title, colour),
        ),
    }


def story(scenario: Region, result: Result) -> Story:
    figures, glances = dict[str, Figure](), {}
    if scenario.changes:
        glances["funding"], figures = _funding_glance(scenario, result), _funding_figures(scenario, result)
    for place, strategy in enumerate(scenario.strategies):
        glances[f"strategy_{place}"] = _glance(scenario, result, strategy)
        figures |= {f"{key}_strategy_{place}": figure for key, figure in _figures(scenario, result, strategy).items()}
    figures["totals"] = Figure(
        _("Totals by {until}", until=LAST_DECISION),
        " ".join(map(described, scenario.strategies)),
        result.select("region_deaths_averted", "region_infections_averted", "region_child_infections_averted"),
        table=lambda words, rows: side_by_side(words, rows, "strategy"),
    )
    method = [
        _(
            "Each country is projected by the planner from its own calibration to UNAIDS estimates, and its baseline "
            "keeps today's programmes. A funding path follows each country's own funders, and a strategy's cut takes "
            "the same share everywhere."
            " No infection crosses a border, and nobody changes their behaviour in answer to a cut. Ranges are "
            "95% intervals."
        )
    ]
    answer = next((glance.sentence for glance in glances.values()), _("Add a strategy to see what it would change."))
    first = next(iter(glances), "")
    return Story(
        answer,
        figures,
        method,
        glances,
        tuple(glances),
        ("harms" if scenario.changes else "totals", f"ranking_{first}"),
    )
