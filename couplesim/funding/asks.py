"""What to ask for: the essentials, or the next steps down the list. What it buys is counted under each handover."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from couplesim.core.results import Row, row
from couplesim.core.shared_settings import WHOLE
from couplesim.core.summaries import mean_rows, points
from couplesim.economics.envelope import share
from couplesim.economics.pouring import Step
from couplesim.economics.responses import Responses
from couplesim.economics.spending import PROGRAMMES
from couplesim.funding.grants import Grant, grants_for, unpaid
from couplesim.funding.served import people_served
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from couplesim.runtime.arrays import Floats

_AVOIDED = {
    "ask_infections_avoided": "all_infections",
    "ask_child_infections_avoided": "child_infections",
    "ask_deaths_avoided": "all_deaths",
    "ask_dalys_avoided": "dalys",
}


def step_keys(steps: list[Step]) -> list[dict[str, str | int]]:
    """A step is named for its programme, with a number where that has several."""
    counts, seen, keys = Counter(step.programme for step in steps), Counter[str](), list[dict[str, str | int]]()
    for rank, step in enumerate(steps, 1):
        seen[step.programme] += 1
        name = f"{step.programme}_{seen[step.programme]}" if counts[step.programme] > 1 else step.programme
        keys.append({"step": name, "rank": rank})
    return keys


def _people_by_step(responses: Responses) -> dict[int, Floats]:
    """Those whom the rest of each step would serve, by year. Retention and monitoring serve everyone on ART."""
    usual = {
        name: people.mean(axis=1)
        for name, people in people_served(responses.envelope.needs.evaluator.baseline, {}).items()
    }
    usual |= dict.fromkeys(TREATMENT_PARTS, usual["treatment"])
    found = {}
    for place, (step, lacking) in enumerate(zip(responses.steps, unpaid(responses))):
        if (whole := usual.get(step.programme, step.yearly_people)) is not None:
            found[place] = whole * (step.high - step.low) * lacking
    return found


def _unfunded_rows(responses: Responses, averted: Mapping[str, Floats]) -> list[Row]:
    lacking, people = unpaid(responses) * np.array(responses.poured.step_costs), _people_by_step(responses)
    rows = []
    for place, keys in enumerate(step_keys(responses.steps)):
        if lacking[place].max() >= 1 and responses.steps[place].cost_per_daly is not None:
            rows += points("step_people_unserved", people[place], **keys, year=responses.envelope.needs.years)
            rows += [row(f"step_{measure}_averted", float(each[place]), **keys) for measure, each in averted.items()]
    return rows


def _step_rows(responses: Responses, grant: Grant, aim: str) -> list[Row]:
    """For the key year, or the ask's largest if it has nothing then."""
    envelope, ask = responses.envelope, grant.ask
    year = envelope.key_year if ask[envelope.key_year] else int(ask.argmax())
    lacking = grant.paid * np.array(grant.smooth.step_costs)
    dollars = ask[year] * lacking[:, year] / (lacking[:, year].sum() or 1)
    rows = []
    for place, keys in enumerate(step_keys(responses.steps)):
        if lacking[place].max() >= 1:
            rows.append(row("ask_for_step", float(dollars[place]), aim=aim, **keys, year=envelope.needs.years[year]))
            if responses.steps[place].cost_per_daly is not None:
                rows.append(row("ask_step_deaths_avoided", float(grant.deaths[place]), aim=aim, **keys))
    return rows


def bought_rows(responses: Responses, grant: Grant, aim: str) -> list[Row]:
    """Under each handover. A cost for each DALY is net of the care that is saved, as a step's is."""
    rows, cost = [], responses.envelope.needs.evaluator.worth(grant.ask)
    for response, ending, without, granted in (
        ("reallocated", "", responses.moved.evaluation, grant.smooth.evaluation),
        ("rough", "_if_rough", responses.rough.evaluation, grant.rough.evaluation),
    ):
        for quantity, measure in _AVOIDED.items():
            rows += mean_rows(quantity + ending, without.total(measure) - granted.total(measure), aim=aim)
        dalys = (without.total("dalys") - granted.total("dalys")).mean()
        if grant.ask.any() and dalys > 0:
            net = cost + (granted.care_costs() - without.care_costs()).mean()
            rows.append(row("ask_cost_per_daly", float(max(net, 0) / dalys), aim=aim, response=response))
    return rows


def ask_rows(responses: Responses, inhabitants: float, health_spending: float) -> list[Row]:
    envelope, without = responses.envelope, responses.moved
    years, evaluator = envelope.needs.years, envelope.needs.evaluator
    grants, averted = grants_for(responses)
    rows = _unfunded_rows(responses, averted)
    lost = np.array(list(envelope.essentials_withdrawn.values()))
    parts = envelope.essentials * share(lost, lost.sum(axis=0))
    rows += points("ask_for_essentials", parts, programme=list(envelope.essentials_withdrawn), year=years)
    for aim, grant in grants.items():
        ask, granted, reach = grant.ask, grant.smooth, grant.reach
        first = int((ask > 0).argmax())
        evaluation, peak = granted.evaluation, int(ask.argmax())
        # Prevention can lower the cost of treatment. That saving makes the ask smaller, and is no ask below zero.
        more = np.maximum([granted.spent[name] - responses.poured.spent[name] for name in PROGRAMMES], 0)
        rows += points("ask", ask, aim=aim, year=years)
        rows += points(
            "ask_for_programme", more * share(ask, more.sum(axis=0)), aim=aim, programme=list(PROGRAMMES), year=years
        )
        rows += [
            row("ask_reaches", reach, aim=aim),
            row("largest_ask", float(ask[peak]), aim=aim, year=years[peak]),
            row("ask_over_five_years", float(ask[first : first + 5].sum()), aim=aim, year=years[first]),
            row("ask_share_of_health_spending", float(ask[peak] / health_spending), aim=aim),
            row("ask_per_inhabitant", float(ask[peak] / inhabitants), aim=aim),
            row(
                "ask_against_government", float(ask[peak] / (envelope.by_funder["government"][peak] or np.nan)), aim=aim
            ),
        ]
        listed = {step.programme for step in responses.steps}
        partly = {step.programme for step in responses.steps[reach:]}
        whole = [name for name, kept in granted.kept.items() if name in listed - partly and kept.min() >= WHOLE]
        rows += [row("ask_covers", 1.0, aim=aim, programme=name) for name in whole]
        rows += bought_rows(responses, grant, aim)
        later = without.evaluation.care_costs(evaluator.decided) - evaluation.care_costs(evaluator.decided)
        rows += mean_rows("ask_later_costs_avoided", later, aim=aim)
        rows += mean_rows(
            "deaths_with_ask", (evaluation.run.deaths + evaluation.run.child_deaths).T, aim=aim, year=years
        )
        for name, people in people_served(evaluation, granted.kept).items():
            rows += points("people_served_with_ask", people.mean(axis=1), aim=aim, programme=name, year=years)
        if ask.any():
            rows += _step_rows(responses, grant, aim)
    return rows
