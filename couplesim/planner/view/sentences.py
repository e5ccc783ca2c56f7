"""Strategies and their results in words. Harm is said as harm, and a result never stands without its strategy."""

import itertools
from typing import Protocol

from couplesim.core.results import Result, Row, negated
from couplesim.epidemic.timeline import LAST_DECISION, TIMELINE
from couplesim.estimates.calibrations import Calibration
from couplesim.language.i18n import N_, _, listing, percent
from couplesim.planner.labels import WORDS, lever_name, strategy_name
from couplesim.planner.settings import Plan
from couplesim.presenting.keeping import keeping
from couplesim.presenting.story import Glance, Highlight, highlight, signed
from couplesim.programmes.levers import GROUPS, LEVERS, key_of
from couplesim.programmes.services import IN_A_SENTENCE, PREVENTION
from couplesim.programmes.settings import Strategy

LIKELY = 2 / 3
"""The chance from which something is called likely."""


class Place(Protocol):
    """A scenario that stands on the planner's model."""

    @property
    def country(self) -> str: ...

    @property
    def calibration(self) -> Calibration | None: ...


def place_name(scenario: Place) -> str:
    return scenario.calibration.name if scenario.calibration else _(scenario.country)


def source_name(scenario: Place) -> str:
    return _("“{name}”", name=scenario.calibration.source.name) if scenario.calibration else _("UNAIDS estimates")


def calibrated_to(scenario: Place, result: Result) -> str:
    return _(
        "The model follows children with HIV, and women and men by age: single, in couples, selling or buying "
        "sex, and men who have sex with men. It is calibrated to {source} up to {last}, and to couple surveys "
        "where there were any. The baseline then keeps ART coverage and behaviour as in {last}, so "
        "it does not know of any funding change since.",
        source=source_name(scenario),
        last=int(result.value("last_data_year")),
    )


def pairing() -> str:
    return _(
        "People with HIV pair with one another more than by chance, above all once they are on ART. How much more "
        "is largely assumed, and the ranges allow for that. Half of sex workers' clients are assumed to be in "
        "couples, and their infections by paid sex count as from outside the couple."
    )


def counted_to(scenario: Plan) -> str:
    return _(
        "Decisions act through {until}. DALYs, costs for each DALY and every ranking count what follows to the "
        "horizon, {horizon}.",
        until=LAST_DECISION,
        horizon=scenario.horizon,
    )


def contents(strategy: Strategy) -> str:
    """What a strategy is."""
    parts = []
    for (start, years), levers in itertools.groupby(strategy.levers, lambda lever: (lever.start, lever.scale_up)):
        named = [
            _("{lever} at {coverage:pct}", lever=lever_name(v.key), coverage=v.coverage)
            + (
                ""
                if v.efficacy in (None, LEVERS[v.kind].efficacy)
                else f" ({_('Efficacy')} {percent(v.efficacy or 0)})"
            )
            for v in levers
        ]
        parts.append(
            _(
                N_("{levers}, reached over {years:num} years from {start}")
                if years > 1
                else N_("{levers}, reached in {start}"),
                levers=", ".join(named),
                years=years,
                start=start,
            )
        )
    for (depth, start, end), cuts in itertools.groupby(strategy.all_cuts, lambda cut: cut[1:]):
        message = N_("{depth:pct} of {what} lost from {start:when} to {end:when}")
        if end >= TIMELINE.never:
            message = N_("{depth:pct} of {what} lost for good from {start:when}")
        parts.append(
            _(
                message,
                depth=depth,
                what=listing([_(IN_A_SENTENCE[cut.programme]) for cut in cuts]),
                start=start,
                end=end,
            )
        )
    return "; ".join(parts) or _("no change")


def described(strategy: Strategy) -> str:
    return _("“{name}”: {parts}.", name=strategy_name(strategy.name), parts=contents(strategy))


def _three(infections: Row, deaths: Row, cost: Row, cutting: bool) -> tuple[Highlight, ...]:
    """A cut leads with its deaths."""
    health = (
        signed(WORDS, infections, N_("fewer infections"), N_("more infections")),
        signed(WORDS, deaths, N_("fewer deaths"), N_("more deaths")),
    )
    money = highlight(WORDS, cost, _("extra cost"))
    if cost["value"] < 0:
        money = highlight(WORDS, negated(cost), _("not spent") if cutting else _("saved"))
    return (*health[:: -1 if deaths["value"] < 0 else 1], money)


def effect(result: Result, strategy: Strategy) -> str:
    name, share = strategy_name(strategy.name), result.one("averted_share", strategy=strategy.name)
    deaths, first = result.one("deaths_averted", strategy=strategy.name), result.one("total_infections")["year"]
    if deaths["value"] < 0 and share["value"] < 0:
        return _(
            "“{name}” means {deaths} more AIDS deaths from {first} to {until}, and {share} more adult infections.",
            first=first,
            until=LAST_DECISION,
            name=name,
            deaths=WORDS.middle(negated(deaths)),
            share=WORDS.estimate(negated(share)),
        )
    if share["value"] < 0:
        return _(
            "“{name}” adds {share} to all adult infections from {first} to {until}.",
            first=first,
            until=LAST_DECISION,
            name=name,
            share=WORDS.estimate(negated(share)),
        )
    return _(
        "“{name}” averts {share} of all adult infections from {first} to {until}.",
        first=first,
        until=LAST_DECISION,
        name=name,
        share=WORDS.estimate(share),
    )


def _strategy(scenario: Plan, result: Result, strategy: Strategy) -> Glance:
    infections, deaths, cost = (
        result.one(q, strategy=strategy.name) for q in ("infections_averted", "deaths_averted", "extra_cost")
    )
    figures = _three(infections, deaths, cost, cutting=bool(result.select("unspent", strategy=strategy.name)))
    return Glance(
        _("{place}: {said}", place=place_name(scenario), said=effect(result, strategy)), figures, described(strategy)
    )


def _mix(result: Result, goal: str) -> tuple[Highlight, ...]:
    infections, deaths, cost = (result.one(q, goal=goal) for q in ("mix_averted", "mix_deaths_averted", "mix_cost"))
    return _three(infections, deaths, cost, cutting=goal.endswith("cut"))


def depths(result: Result, **keys: str) -> list[Row]:
    """What a cut takes, with prevention in its parts."""
    return [
        item for item in result.select("mix_depth", "mix_part_depth", **keys) if item.get("programme") != PREVENTION
    ]


def programme_of(item: Row) -> str:
    return WORDS.by("part" if "part" in item else "programme")(item)


def mix_contents(result: Result, goal: str) -> str:
    levers = [
        _(
            "{lever} at {coverage:pct}",
            lever=lever_name(key_of(r["lever"], r.get("group"))),
            coverage=r["value"],
        )
        for r in result.select("mix_coverage", goal=goal)
    ]
    return ", ".join(levers) or _("no change")


def _cut(scenario: Plan, result: Result) -> Glance:
    even, best = (negated(result.one("mix_deaths_averted", goal=goal)) for goal in ("even_cut", "best_cut"))
    sentence = _(
        "{place}: losing {cut:pct} of HIV funding for good from {start} means {even} more adult AIDS deaths by "
        "{until} if every programme is cut alike, and {best} with the least harmful cut.",
        until=LAST_DECISION,
        place=place_name(scenario),
        cut=scenario.cut,
        start=max(scenario.cut_start, int(result.value("last_data_year")) + 1),
        even=WORDS.middle(even),
        best=WORDS.middle(best),
    )
    figures = (
        highlight(WORDS, even, _("more deaths, with an even cut"), harm=True),
        highlight(WORDS, best, _("more deaths, with the least harmful cut"), harm=True),
        signed(
            WORDS, result.one("mix_averted", goal="best_cut"), N_("fewer infections"), N_("more infections, even so")
        ),
    )
    kept = {item.get("part") or item["programme"]: 1 - item["value"] for item in depths(result, goal="best_cut")}
    return Glance(sentence, figures, keeping({IN_A_SENTENCE[name]: share for name, share in kept.items()}))


def _budget(scenario: Plan, result: Result) -> Glance:
    measure = {"deaths": "mix_deaths_averted", "dalys": "mix_dalys_averted"}.get(
        scenario.objective or "", "mix_averted"
    )
    message = {
        "mix_averted": N_("{place}: an extra {budget:money} to {until}, best spent, averts {gain} adult infections."),
        "mix_deaths_averted": N_("{place}: an extra {budget:money} to {until}, best spent, averts {gain} AIDS deaths."),
        "mix_dalys_averted": N_(
            "{place}: an extra {budget:money} to {until}, best spent, averts {gain} DALYs by {horizon}."
        ),
    }[measure]
    gain = WORDS.estimate(result.one(measure, goal="budget"))
    budget, spent = 1e6 * (scenario.budget or 0), max(result.value("mix_cost", goal="budget"), 0)
    is_spent = spent >= 0.95 * budget
    sentence = _(
        message,
        place=place_name(scenario),
        budget=budget if is_spent else float(f"{spent:.2g}"),
        gain=gain,
        until=LAST_DECISION,
        horizon=scenario.horizon,
    )
    if not is_spent:
        sentence += " " + _("The rest of your {budget:money} is not spent: these levers can do no more.", budget=budget)
    return Glance(sentence, _mix(result, "budget"), _("It buys: {parts}.", parts=mix_contents(result, "budget")))


def needs_nothing_new(result: Result, goal: str) -> bool:
    """Whether today's programmes already meet a target."""
    return goal == "target" and not result.select("mix_coverage", goal=goal)


def _target(scenario: Plan, result: Result, goal: str) -> Glance:
    said = {
        "place": place_name(scenario),
        "target": scenario.target,
        "year": scenario.target_year,
        "chance": result.value("chance_of_target", goal=goal),
        "cut": WORDS.estimate(result.one("mix_cut", goal=goal)),
    }
    if needs_nothing_new(result, goal):
        message = N_(
            "{place}: if today's programmes continue, incidence falls by {cut} by {year}. So your target of "
            "{target:pct} needs nothing new, and the chance of meeting it is {chance:pct}."
        )
        return Glance(_(message, **said))
    if goal == "out_of_reach":
        message = N_(
            "{place}: no mix is expected to cut incidence by {target:pct} by {year}. Every lever at its ceiling cuts "
            "it by {cut}."
        )
    else:
        message = N_(
            "{place}: the cheapest mix that cuts incidence by {target:pct} by {year}, on average, has a {chance:pct} "
            "chance of reaching that target."
        )
    return Glance(_(message, **said), _mix(result, goal), _("It buys: {parts}.", parts=mix_contents(result, goal)))


def _paying(scenario: Plan, result: Result) -> Glance:
    prices = sorted(result.select("paying_price"), key=lambda item: -item["value"])
    likely, uncertain = [], []
    for item in prices:
        chance = result.value("chance_it_pays", group=item["group"])
        named = _("{group:text} (a chance of {chance:pct})", group=GROUPS[item["group"]].title, chance=chance)
        pays_on_average = item["value"] >= scenario.cost_injectable
        if pays_on_average and chance >= LIKELY:
            likely.append(named)
        elif pays_on_average or chance > 1 - LIKELY:
            uncertain.append(named)
    if likely:
        message = N_("{place}: at {price:money} a year, lenacapavir is likely to be worth buying for {groups}.")
    elif uncertain:
        message = N_("{place}: at {price:money} a year, lenacapavir is not clearly worth buying for any group.")
    else:
        message = N_("{place}: at {price:money} a year, lenacapavir is unlikely to be worth buying for any group.")
    sentence = _(message, place=place_name(scenario), price=scenario.cost_injectable, groups=listing(likely))
    if uncertain:
        sentence += " " + _("It could go either way for {groups}.", groups=listing(uncertain))
    figures = tuple(
        highlight(WORDS, item, _("at most, for {group:text}", group=GROUPS[item["group"]].title))
        for item in prices[:3]
        if item["value"] > 0
    )
    return Glance(
        sentence,
        figures,
        _(
            "Prices are for one person for a year, with delivery. Worth buying means that a DALY is averted for "
            "{threshold:money} or less, counting health and costs to {horizon}.",
            horizon=scenario.horizon,
            threshold=scenario.threshold,
        ),
    )


def routes_today(scenario: Place, result: Result) -> Glance:
    last = int(result.value("last_data_year"))
    shares = result.select("new_infection_share", year=last)
    sentence = _(
        "{place}: about {count} adults were infected in {year}, {within:pct} of them by their own partner.",
        place=place_name(scenario),
        count=WORDS.middle(result.one("new_infections", strategy="baseline", year=last)),
        year=last,
        within=result.value("new_infection_share", route="within", year=last),
    )
    return Glance(sentence, tuple(highlight(WORDS, item, WORDS.label(item["route"])) for item in shares))


def _fit(scenario: Plan, result: Result) -> Glance:
    names = {
        "prevalence": N_("off in prevalence"),
        "incidence": N_("off in incidence"),
        "aids_deaths": N_("off in deaths"),
    }
    own, errors = scenario.calibration, [r for name in names for r in result.select("fit_error", measure=name)]
    sentence = _(
        "{place}: the planner is calibrated to {source} up to {last}. On average, it is this far from the yearly "
        "values.",
        place=place_name(scenario),
        source=source_name(scenario),
        last=int(result.value("last_data_year")),
    )
    figures = tuple(highlight(WORDS, item, _(names[item["measure"]])) for item in errors)
    return Glance(sentence, figures, own.origin if own else "")


def _baseline(scenario: Plan, result: Result) -> Glance:
    total, deaths = result.one("total_infections"), result.one("total_deaths")
    coverage = result.one("art_coverage", strategy="baseline", year=total["year"] - 1)
    sentence = _(
        "{place}: with today's programmes, about {total} adults would be infected from {first} to {until}.",
        until=LAST_DECISION,
        place=place_name(scenario),
        total=WORDS.middle(total),
        first=total["year"],
    )
    return Glance(
        sentence,
        (
            highlight(WORDS, total, _("infections to {until}", until=LAST_DECISION)),
            highlight(WORDS, deaths, _("AIDS deaths to {until}", until=LAST_DECISION)),
            highlight(WORDS, coverage, _("on ART in {year}", year=coverage["year"])),
        ),
    )


def glances(scenario: Plan, result: Result) -> dict[str, Glance]:
    """The decision that was asked for comes first."""
    goals, found = [item["goal"] for item in result.select("mix_cost")], {}
    if "best_cut" in goals:
        found["cut"] = _cut(scenario, result)
    if "budget" in goals:
        found["budget"] = _budget(scenario, result)
    for goal in {"target", "out_of_reach"} & set(goals):
        found["target"] = _target(scenario, result, goal)
    if result.select("paying_price"):
        found["paying"] = _paying(scenario, result)
    found |= {f"strategy_{place}": _strategy(scenario, result, each) for place, each in enumerate(scenario.strategies)}
    return found | {
        "baseline": _baseline(scenario, result),
        "people": routes_today(scenario, result),
        "fit": _fit(scenario, result),
    }
