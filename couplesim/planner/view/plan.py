"""The story of a plan: what each strategy buys."""

from dataclasses import replace

from couplesim.core.results import Result, Row, negated
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import _
from couplesim.planner.labels import WORDS
from couplesim.planner.settings import BASELINE, Plan
from couplesim.planner.view import money, people, sentences
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Story
from couplesim.presenting.tables import side_by_side
from couplesim.presenting.templates import Axis
from couplesim.presenting.vocabulary import route_colours
from couplesim.programmes.levers import COUNSELLING, KEY_POPULATION_SERVICES, LEVERS
from couplesim.programmes.services import PARTS, PREVENTION, WHOLES
from couplesim.programmes.treatment_parts import TREATMENT_PARTS


def _over_time(scenario: Plan, result: Result, quantity: str, finding: str) -> Figure:
    first = result.one("total_infections")["year"]
    rows = [item for item in result.select(quantity) if item["year"] >= first - 5]
    axis, colours = people.axis_of(quantity), money.strategy_colours(scenario)
    return Figure(
        WORDS.label(quantity),
        finding,
        rows,
        lambda: charts.lines(WORDS, rows, "year", people.years(), axis, WORDS.by("strategy"), colours, banded=1),
    )


def _changes(rows: list[Row], quantity: str = "infections_change") -> list[Row]:
    return [negated(item) | {"quantity": quantity} for item in rows]


def _efficacies(scenario: Plan, result: Result) -> list[str]:
    searched = scenario.ceilings if result.select("mix_coverage") else ()
    kinds = dict.fromkeys(lever.kind for lever in (*(v for s in scenario.strategies for v in s.levers), *searched))
    kinds |= dict.fromkeys(["prep_injectable"] * scenario.paying_prices)
    circumcised = _("In {year}, {value:pct} of men were circumcised.", **result.one("circumcised_share"))
    return [
        *dict.fromkeys(_(LEVERS[kind].source) for kind in kinds),
        *[_(COUNSELLING.source)] * any(LEVERS[kind].finds_couples for kind in kinds),
        *[circumcised] * ("circumcision" in kinds),
    ]


def _of_cuts(scenario: Plan) -> list[str]:
    """What is assumed of the programmes that are cut."""
    cut = {cut.programme for strategy in scenario.strategies for cut in strategy.cuts}
    if scenario.cut is not None:
        cut |= set(WHOLES)
    said = []
    if "testing" in cut:
        said.append(
            _(
                "A cut to testing slows first diagnoses alone, since people who come back to ART need no test. The "
                "tests that find least are assumed to go first: losing half of testing slows diagnoses by a quarter."
            )
        )
    if cut & {PREVENTION, *PARTS}:
        said.append(
            _(
                "Today's prevention is assumed, since no source at hand counts it: programmes' condoms protect 5% to "
                "25% of casual sex, services reach half of sex workers, their clients and men who have sex with men, "
                "and boys are circumcised at today's level."
            )
        )
        said.append(_(KEY_POPULATION_SERVICES.source))
    if cut & TREATMENT_PARTS.keys():
        said.append(
            _(
                "Monitoring is assumed to cost $24 a patient, and retention has the treatment money that prices do not "
                "explain. The first half of retention's money is assumed to give three quarters of its effect."
            )
        )
    return said


def assumptions(scenario: Plan, result: Result) -> list[str]:
    return [
        sentences.calibrated_to(scenario, result),
        sentences.pairing(),
        _(
            "Of adults on ART, {dropping:pct} drop out each year, and {resting:pct} are on a break that the count does "
            "not show. Neither is measured: both are inferred from the estimates. So that the model has the reported "
            "number on ART, its population is multiplied by {times:num}.",
            dropping=result.value("dropout_rate"),
            resting=result.value("break_share"),
            times=round(result.value("population_scale"), 2),
        ),
        _(
            "Prevalence and incidence are for ages 15 to 49, and counts for 15 and over unless they are children's. "
            "Ranges are 95% intervals. They allow for the reported values' own uncertainty, for future changes in "
            "behaviour and in AIDS death rates, and for efficacies and prices, with the same draws for every "
            "strategy."
        ),
        _(
            "Strategies, budgets and cuts act through {until}. Today's programmes then return, and the health and "
            "costs that follow are counted to {horizon}. A death counts all the years of life that it takes. The next "
            "person reached costs more as coverage nears an assumed limit.",
            until=LAST_DECISION,
            horizon=scenario.horizon,
        ),
        *_of_cuts(scenario),
    ]


def story(scenario: Plan, result: Result) -> Story:
    own, colours = scenario.calibration, money.strategy_colours(scenario)
    source = sentences.source_name(scenario)
    changes, by_route = _changes(result.select("averted_share")), _changes(result.select("route_averted_share"))
    totals = result.select("infections_averted", "deaths_averted", "child_infections_averted", "extra_cost")
    totals = [item for item in totals if item["strategy"] != BASELINE]
    value = [
        item
        for item in result.select("dalys_averted", "lifetime_cost", "cost_per_daly")
        if item["strategy"] != BASELINE
    ]
    meanings = " ".join(map(sentences.described, scenario.strategies))
    axis = Axis(WORDS.label("infections_change"), "~%")
    band = _("The band is the baseline's.")
    figures = {
        "averted": Figure(
            _("Every strategy, side by side"),
            meanings,
            changes + totals,
            lambda: charts.bars(WORDS, changes, axis, WORDS.by("strategy"), WORDS.by("strategy"), colours),
        ),
        "totals": Figure(
            _("What each strategy buys by {until}", until=LAST_DECISION),
            meanings,
            totals,
            table=lambda words, rows: side_by_side(words, rows, "strategy"),
        ),
        "value": Figure(
            _("Value for money, to {horizon}", horizon=scenario.horizon),
            _(
                "A strategy is worth its cost below the threshold of {threshold:money} for each DALY averted.",
                threshold=scenario.threshold,
            )
            + f" {sentences.counted_to(scenario)}",
            value,
            table=lambda words, rows: side_by_side(words, rows, "strategy"),
        ),
        "infections": _over_time(scenario, result, "new_infections", _("In adults.") + " " + band),
        "deaths": _over_time(scenario, result, "aids_deaths", _("In adults.") + " " + band),
        "children": _over_time(
            scenario, result, "child_infections", _("Through pregnancy and breastfeeding.") + " " + band
        ),
        "child_deaths": _over_time(scenario, result, "child_deaths", _("Under age 15.") + " " + band),
        "prevalence": _over_time(
            scenario,
            result,
            "prevalence",
            _("Treatment keeps people with HIV alive, so prevalence falls slowly even when a strategy works."),
        ),
        "coverage": _over_time(
            scenario, result, "art_coverage", _("What each strategy achieves, at the end of each year.")
        ),
        "by_route": Figure(
            _("The change in each route"),
            _("A programme for one route also spares the people whom its beneficiaries would have infected."),
            result.select("route_infections_averted", "route_averted_share"),
            lambda: charts.bars(
                WORDS,
                by_route,
                axis,
                WORDS.by("strategy"),
                WORDS.by("route"),
                route_colours("singles", "extra", "within"),
                dots=True,
            ),
        ),
        **people.figures(result, source),
        **money.figures(scenario, result),
    }
    figures = {key: figure for key, figure in figures.items() if figure.rows}
    glances = sentences.glances(scenario, result)
    if {"budget", "target"} <= glances.keys():  # the page opens with the budget's answer
        figures["target"] = replace(figures["target"], led=True)
    paragraphs = [
        *map(sentences.described, scenario.strategies),
        *([own.origin] if own else []),
        *assumptions(scenario, result),
        *_efficacies(scenario, result),
        *money.prices(scenario),
    ]
    searched: tuple[str, ...] = tuple(key for key in ("cut", "budget", "target", "paying") if key in glances)
    said = searched or tuple(key for key in glances if key.startswith("strategy")) or ("baseline",)
    asked = [key for key in ("cut_harm", "budget", "target", "paying", "frontier") if key in figures]
    tabled = tuple(asked[:2]) or ("totals", "value")
    return Story(glances[said[0]].sentence, figures, paragraphs, glances, (*said, *["fit"] * bool(own)), tabled)
