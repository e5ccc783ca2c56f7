"""A funding path in one country: the money, the harm, what to keep, and what to ask for."""

from collections.abc import Mapping

import numpy as np

from couplesim.core import store
from couplesim.core.results import Result, Row, row
from couplesim.core.summaries import mean_rows, points
from couplesim.economics import lists, spending
from couplesim.economics.allocation import Allocation, by_programme
from couplesim.economics.envelope import Envelope, share
from couplesim.economics.evaluation import Evaluation
from couplesim.economics.funders import FUNDERS
from couplesim.economics.needs import Needs, part_of_the_country
from couplesim.economics.responses import Responses
from couplesim.economics.spending import PROGRAMMES
from couplesim.estimates.quality import held_down
from couplesim.funding import cautions, moves
from couplesim.funding.asks import ask_rows, step_keys
from couplesim.funding.responses import HARMS, baseline_of, responses_to
from couplesim.funding.served import people_served
from couplesim.funding.settings import Funding
from couplesim.programmes.thinning import ENDS_OF_95
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, heavy


def today_rows(scenario: Funding, needs: Needs) -> list[Row]:
    """Our estimate's range is one of disagreement between its sources, and not a 95% interval."""
    programmes, funders = list(PROGRAMMES), list(FUNDERS)
    dollars = np.array([list(needs.table.row(name).values()) for name in programmes])
    rows = [
        *points("spending_today", dollars, programme=programmes, funder=funders),
        *points("medicines_spending_today", np.array(list(needs.today["medicines"].values())), funder=funders),
        *points("monitoring_spending_today", np.array(list(needs.today["monitoring"].values())), funder=funders),
        *points("programme_spending_today", dollars.sum(axis=1), programme=programmes),
        *points("funder_spending_today", dollars.sum(axis=0), funder=funders),
        row("total_spending_today", float(dollars.sum())),
    ]
    if scenario.spending:
        return rows
    uncertainty = spending.about(scenario.country)["uncertainty"]
    return [item | {"lower": item["value"] / uncertainty, "upper": item["value"] * uncertainty} for item in rows]


def _money(envelope: Envelope) -> list[Row]:
    years = envelope.needs.years
    rows = [
        row("key_year", years[envelope.key_year]),
        *points("money_needed", envelope.total_need, year=years),
        *points("money_available", envelope.available, year=years),
        *points("funding_gap", envelope.gap, year=years),
    ]
    for name, dollars in by_programme(envelope.need).items():
        rows += points("programme_need", dollars, programme=name, year=years)
    for funder in FUNDERS:
        rows += points("funder_money", envelope.by_funder[funder], funder=funder, year=years)
    return rows


def _move_rows(responses: Responses) -> list[Row]:
    found = moves.moves(responses.envelope, responses.moved)
    keys = {"funder": list(FUNDERS), "year": responses.envelope.needs.years}
    return [
        *points("funder_programme_money", moves.in_programmes(found.paid), programme=list(PROGRAMMES), **keys),
        *points("money_moved", found.moved, programme=list(moves.LINES), **keys),
    ]


def _people_served(evaluation: Evaluation, kept: Mapping[str, Floats], response: str) -> list[Row]:
    return [
        item
        for name, people in people_served(evaluation, kept).items()
        for item in mean_rows("people_served", people.T, response=response, programme=name, year=evaluation.run.years)
    ]


def shares_kept(envelope: Envelope, allocation: Allocation) -> dict[str, float]:
    """Of each of today's programmes that has any money, in the key year."""
    need, year = envelope.need | {"treatment": envelope.need["medicines"]}, envelope.key_year
    kept = {**allocation.kept, "systems": np.minimum(share(allocation.spent["systems"], need["systems"]), 1)}
    return {name: round(float(own[year]), 9) for name, own in kept.items() if name in need and need[name].any()}


def response_rows(envelope: Envelope, allocation: Allocation, response: str) -> list[Row]:
    evaluator = envelope.needs.evaluator
    run = allocation.evaluation.run
    usual = evaluator.baseline.run
    keys = {"response": response, "year": envelope.needs.years}
    children = run.child_infections - usual.child_infections
    rows = [
        *points("money_spent", allocation.total, **keys),
        *points("programme_money", np.transpose(list(allocation.spent.values())), **keys, programme=list(PROGRAMMES)),
        *mean_rows("extra_infections", (run.infections - usual.infections + children).T, **keys),
        *mean_rows("extra_child_infections", children.T, **keys),
        *mean_rows("extra_deaths", (run.deaths - usual.deaths + run.child_deaths - usual.child_deaths).T, **keys),
        *mean_rows("deaths_with_response", (run.deaths + run.child_deaths).T, **keys),
        *_people_served(allocation.evaluation, allocation.kept, response),
    ]
    for name, kept in shares_kept(envelope, allocation).items():
        rows.append(row("share_kept", kept, response=response, programme=name))
    for quantity, measure in HARMS.items():
        rows += mean_rows(quantity, allocation.harm(measure), paired=True, response=response)
    return rows


def _step_rows(responses: Responses) -> list[Row]:
    rows, years, poured = [], responses.envelope.needs.years, responses.poured
    for step, keys, cost, funded in zip(
        responses.steps, step_keys(responses.steps), poured.step_costs, poured.step_funded
    ):
        rows += points("step_cost", cost, **keys, year=years) + points("step_funded", funded, **keys, year=years)
        rows.append(row("step_tier", step.tier, **keys))
        if step.cost_per_daly is not None:
            rows.append(row("step_cost_per_daly", step.cost_per_daly, **keys))
    return rows


@heavy()
def analyse(scenario: Funding, progress: Progress) -> Result:
    baseline = baseline_of(scenario)
    responses = responses_to(scenario, baseline.outlook)
    envelope, needs = responses.envelope, responses.envelope.needs
    usual, part = needs.evaluator.baseline, part_of_the_country(baseline.outlook, scenario.country)
    progress(0.1)
    rows = [
        *today_rows(scenario, needs),
        *_money(envelope),
        *mean_rows("deaths_with_no_loss", (usual.run.deaths + usual.run.child_deaths).T, year=needs.years),
        *_people_served(usual, {}, "no_loss"),
        *lists.league(needs, scenario.objective),
    ]
    progress(0.6)
    rows += response_rows(envelope, responses.unmoved, "as_it_falls")
    rows += response_rows(envelope, responses.moved, "reallocated")
    rows += response_rows(envelope, responses.rough, "rough")
    rows += mean_rows("deaths_from_a_years_delay", responses.deaths_from_a_years_delay)
    rows += _move_rows(responses)
    for end, score in {"low": -ENDS_OF_95, "high": ENDS_OF_95}.items():
        rows.append(row("deaths_added_at_end", responses.moved.deaths_added_at(score), response="reallocated", end=end))
    rows += [row("protection_shortfall", most, programme=name) for name, most in responses.shortfalls.items()]
    economy = store.document("economy")
    inhabitants = economy["inhabitants"][scenario.country] * (part or 1)
    year, for_health = economy["health_spending"][scenario.country]
    if scenario.health_spending:
        rows.append(row("health_spending", 1e6 * scenario.health_spending))
    else:
        rows.append(row("health_spending", for_health * (part or 1), year=year))
    rows += _step_rows(responses) + ask_rows(responses, inhabitants, rows[-1]["value"])
    if not scenario.no_regret:
        for quantity, measure in HARMS.items():
            lifted = responses.moved.harm(measure) - responses.with_no_regret[1].harm(measure)
            rows += mean_rows("added_by_lifting_the_rule", lifted, measure=quantity)
    notes = [
        *cautions.of_the_question(scenario, envelope, baseline),
        *held_down(baseline.outlook),
        *responses.cautions,
        *responses.moved.evaluation.cautions,
    ]
    return Result.of(rows, notes + (scenario.calibration.cautions if scenario.calibration else []))
