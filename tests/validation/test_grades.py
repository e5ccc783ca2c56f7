import pytest

from couplesim import Art, Funding, Plan, Validate, brief, run
from couplesim.catalogue import default_views
from couplesim.core.results import Result
from couplesim.planner.settings import PRESETS
from couplesim.presenting.story import tell
from couplesim.validation import grades, trust
from couplesim.validation.questions import QUESTIONS
from couplesim.validation.topics import TOPICS


def test_every_check_is_evidence_for_some_question():
    assert {check.topic for question in QUESTIONS.values() for check in question.checks} == set(TOPICS)


@pytest.mark.parametrize(("times", "grade"), [(1.1, 1), (1 / 1.5, 2), (1.9, 2), (3, 3), (-1, 3)])
def test_a_grade_falls_as_its_weakest_check_does(times, grade):
    rows = [
        item | {"value": times * item["published"]} if item["topic"] == "posterior" and "published" in item else item
        for item in run(Validate()).rows
    ]
    graded = Result(grades.grade_rows(Result(rows)))
    assert graded.one("grade", question="fit") == {
        "quantity": "grade",
        "topic": "posterior",
        "question": "fit",
        "value": grade,
    }


def test_what_rests_on_the_unmeasured_is_never_to_be_relied_on():
    result = run(Validate())
    assert result.value("question_gap", question="drivers") < 1.05
    for name, question in QUESTIONS.items():
        assert result.value("grade", question=name) > 1 or not question.unmeasured


def test_every_page_with_an_answer_has_its_question():
    found = {view.analysis: grades.question_for(view) for view in default_views()}
    assert {name for name, question in found.items() if question not in QUESTIONS} == {"lesson", "validate"}
    plan = Plan(strategies=[PRESETS[name] for name in ("Prevention for singles", "Test and treat everyone")])
    asked = [grades.question_for(plan, glance) for glance in ("strategy_0", "strategy_1", "people", "paying")]
    assert asked == ["prevention", "art_today", "routes_today", "value"]
    assert [grades.question_for(each) for each in (Art(), Funding(changes=()))] == ["art_study", "spending"]


def test_the_brief_holds_every_grade_and_the_weakest_result():
    result, page = run(Validate()), brief("Zambia", Validate())
    weakest = trust.weakest(result)
    assert weakest["value"] == max(item["value"] for item in result.select("question_gap")) > 2
    assert tell(Validate(), result).figures[weakest["topic"]].title in page
    assert page.count("A range only") > len([item for item in result.select("grade") if item["value"] == 3]) - 1
