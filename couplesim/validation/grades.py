"""How far each answer can be trusted. A grade follows from the checks by one rule."""

from functools import cache

import numpy as np

from couplesim.core.countries import WEST_AFRICA
from couplesim.core.results import Result, Row, row
from couplesim.core.running import run
from couplesim.core.scenarios import Scenario
from couplesim.language.i18n import N_, _
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.settings import Strategy
from couplesim.validation.questions import QUESTIONS, Check
from couplesim.validation.settings import Validate

GRADES = {1: N_("Rely on it"), 2: N_("A rough guide"), 3: N_("A range only")}
RELY, ROUGH, RANGE = GRADES
MOST = 0.8
"""A check's gap is the ratio that this share of its figures keep within."""
CLOSE, FAR = 1.25, 2.0


def rule() -> str:
    return _(
        "A check's gap is the ratio, larger over smaller, that {most:pct} of its figures keep within. A question takes "
        "the gap of its weakest check. Up to {close:num} is “Rely on it”, up to {far:num} is “A rough guide”, and more "
        "is “A range only”. An answer that rests on something unmeasured is at best a rough guide.",
        most=MOST,
        close=CLOSE,
        far=FAR,
    )


def _ratio(ours: float, theirs: float) -> float:
    if ours == theirs:
        return 1.0
    if ours * theirs <= 0:  # they do not even agree on the sign
        return 1000.0
    return max(ours / theirs, theirs / ours)


def _gap(check: Check, result: Result) -> float:
    if check.topic == "back_test":  # each country's mean error in the longer forecast
        ratios = [
            1 + item["value"] for item in result.select("forecast_error", measure="incidence") if "country" in item
        ]
    else:
        pairs = (item for item in result.rows if item["topic"] == check.topic and "published" in item)
        ratios = [_ratio(item["value"], item["published"]) for item in pairs if check.bears(item)]
    return float(np.quantile(ratios or [1], MOST, method="inverted_cdf"))


def grade_of(gap: float, unmeasured: bool) -> int:
    if gap > FAR:
        return RANGE
    return ROUGH if gap > CLOSE or unmeasured else RELY


def grade_rows(result: Result) -> list[Row]:
    """From the result of every check. Each row's ``topic`` is the question's weakest."""
    rows = []
    for name, question in QUESTIONS.items():
        gap, topic = max((_gap(check, result), check.topic) for check in question.checks)
        rows.append(row("grade", grade_of(gap, bool(question.unmeasured)), topic=topic, question=name))
        rows.append(row("question_gap", gap, topic=topic, question=name))
    return rows


@cache
def shipped() -> dict[str, int]:
    return {item["question"]: item["value"] for item in run(Validate()).select("grade")}


def _of_strategy(strategy: Strategy) -> str:
    """The least trusted of the questions that it raises."""
    raised = ["baseline"] if not strategy.levers else []
    for lever in strategy.levers:
        if lever.kind == "art":
            raised.append("art_today")
        elif LEVERS[lever.kind].finds_couples or lever.kind in ("prep_partner", "condoms_within"):
            raised.append("couples_levers")
        else:
            raised.append("prevention")
    if strategy.all_cuts:
        raised.append("art_today" if strategy.interruption else "funding")
    return max(raised, key=shipped().__getitem__)


_BY_GLANCE = {
    "enough": "couples_levers",
    "people": "routes_today",
    "baseline": "baseline",
    "fit": "baseline",
    "budget": "value",
    "target": "value",
    "paying": "value",
}


def question_for(scenario: Scenario, glance: str | None = None) -> str | None:
    """The question that a page's message answers. A lesson and this page have none of their own."""
    settings = dict(scenario)
    if glance in _BY_GLANCE:
        return _BY_GLANCE[glance]
    if settings.get("changes"):
        return "funding"
    if strategies := settings.get("strategies"):
        place = (glance or "").removeprefix("strategy_")
        return _of_strategy(strategies[int(place) if place.isdecimal() else 0])
    if scenario.analysis == "art":
        return "art_today" if settings["today"] else "art_study"
    if scenario.analysis == "overview":
        return "routes" if settings["country"] == WEST_AFRICA else "routes_today"
    if scenario.analysis == "funding":
        return "spending"
    return scenario.analysis if scenario.analysis in QUESTIONS else None
