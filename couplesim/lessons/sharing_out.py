"""A learner's own budget, beside the two responses to the same loss."""

import numpy as np

from couplesim.core.results import Row, row
from couplesim.core.summaries import mean_rows
from couplesim.economics.envelope import Envelope, share
from couplesim.economics.handover import roughly
from couplesim.economics.pouring import Step, pour, whole_costs
from couplesim.economics.responses import Responses
from couplesim.economics.spending import UNVALUED
from couplesim.funding.analysis import response_rows
from couplesim.funding.responses import HARMS, baseline_of, responses_to
from couplesim.funding.settings import Funding
from couplesim.language.messages import InputError
from couplesim.lessons.settings import SHARED_OUT, Lesson
from couplesim.planner.analysis.searches import cut_rows
from couplesim.programmes.services import SERVICES

_TREATMENT = ("treatment", "monitoring", "retention")
"""These have whatever is left, in this order."""
_NOT_SHARED_OUT = ("prep", *UNVALUED)
"""These keep what their funders still pay."""


def _responses(source: Funding) -> Responses:
    return responses_to(source, baseline_of(source).outlook)


def _purse(lesson: Lesson, envelope: Envelope) -> tuple[dict[str, float], dict[str, float]]:
    """What each service needs in the loss's first year, with its systems, and what the learner gives it."""
    year = envelope.key_year
    wholes = {name: float(cost[year]) for name, cost in whole_costs(envelope, np.ones(len(envelope.gap))).items()}
    set_aside = sum(wholes[name] * share(envelope.left[name], envelope.need[name])[year] for name in _NOT_SHARED_OUT)
    pool, given = float(envelope.available[year] - set_aside), {}
    for name in SHARED_OUT:
        millions = getattr(lesson, f"give_{name}")
        if millions is None:
            given[name] = wholes[name] * (1 - getattr(lesson, f"cut_{SERVICES[name].part_of or name}"))
        elif 1e6 * millions > 1.01 * wholes[name]:
            raise InputError(
                "{programme:text} needs only {need:money} a year.", programme=SERVICES[name].title, need=wholes[name]
            )
        else:
            given[name] = min(1e6 * millions, wholes[name])
    if (shared := sum(given.values())) > pool:
        raise InputError("You have shared out {given:money}, and have only {pool:money}.", given=shared, pool=pool)
    need = {"treatment": sum(wholes[part] for part in _TREATMENT)} | {name: wholes[name] for name in SHARED_OUT}
    return need, {"treatment": pool - shared} | given


def _steps(lesson: Lesson, envelope: Envelope) -> list[Step]:
    """The learner's budget as a list. Each service keeps the share that it has in the loss's first year."""
    need, given = _purse(lesson, envelope)
    steps = [Step(name, 0, share(envelope.left[name], envelope.need[name])) for name in _NOT_SHARED_OUT]
    steps += [
        Step(name, 0, np.where(envelope.gap > 0, given[name] / need[name], 1)) for name in SHARED_OUT if need[name]
    ]
    return steps + [Step(part, 0, 1) for part in _TREATMENT]


def purse(lesson: Lesson, source: Funding) -> list[Row]:
    need, given = _purse(lesson, _responses(source).envelope)
    return [
        row(quantity, dollars[name], programme=name)
        for quantity, dollars in (("lesson_need", need), ("lesson_given", given))
        for name in need
        if need[name]
    ]


def compared(lesson: Lesson, source: Funding) -> list[Row]:
    """With the rows of a plan's cut too, which programs ask for by name."""
    responses, rows = _responses(source), []
    envelope = responses.envelope
    own = pour(envelope, _steps(lesson, envelope))
    for response, goal, allocation in (
        ("as_it_falls", "even_cut", responses.unmoved),
        ("own", "own_cut", own),
        ("reallocated", "best_cut", responses.moved),
    ):
        rows += response_rows(envelope, allocation, response) + cut_rows(envelope, allocation, goal)
    for response, allocation in (("own_rough", roughly(envelope, own, responses.handover)), ("rough", responses.rough)):
        for quantity, measure in HARMS.items():
            rows += mean_rows(quantity, allocation.harm(measure), response=response)
    return rows
