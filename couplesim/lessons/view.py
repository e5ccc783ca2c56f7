"""The story of a lesson: each round that has been run, with the figure from the page that it comes from."""

from dataclasses import replace

from couplesim.core.results import Result, Row, without
from couplesim.core.running import run
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.funding.view.figures import kept_figure
from couplesim.language.i18n import _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.labels import WORDS
from couplesim.lessons.settings import Lesson
from couplesim.presenting.story import Figure, Glance, Story, tell
from couplesim.presenting.tables import side_by_side


def explanation(scenario: Lesson, result: Result, number: int) -> str:
    found = next(item for item in result.rows if item["round"] == number)
    compared = {item["response"]: WORDS.estimate(item) for item in result.select("compared_deaths_added")}
    message = LESSONS[scenario.lesson].rounds[number - 1].explanation
    return _(message, value=WORDS.estimate(found), until=LAST_DECISION, **compared)


def _without_round(rows: list[Row]) -> list[Row]:
    return [without(item, "round") for item in rows]


def _sharing_out(result: Result) -> dict[str, Figure]:
    purse = result.select("lesson_need", "lesson_given")
    have, need = (
        sum(item["value"] for item in result.select(quantity)) for quantity in ("lesson_given", "lesson_need")
    )
    return {
        "purse": Figure(
            _("You have {have:money} a year, and need {need:money}", have=have, need=need),
            _("On our estimate of today's spending. Each programme includes its share of management and systems."),
            _without_round(purse),
            table=lambda words, rows: side_by_side(words, rows, "programme"),
        ),
        "harms": Figure(
            _("The harm by {until}", until=LAST_DECISION),
            "",
            _without_round(result.select("compared_deaths_added", "compared_infections_added")),
            table=lambda words, rows: side_by_side(words, rows, "response"),
        ),
    }


def story(scenario: Lesson, result: Result) -> Story:
    course, figures, method = LESSONS[scenario.lesson], {}, []
    for number, part in enumerate(course.rounds[: scenario.rounds], 1):
        source = scenario.source(number)
        told = tell(source, run(source))
        borrowed = replace(told.figures[part.figure], scenario=source, led=False)
        figures[f"round_{number}"] = (
            borrowed if part.choices else kept_figure(_without_round(result.select("share_kept")), WORDS)
        )
        method += told.method
    figures |= {key: figure for key, figure in _sharing_out(result).items() if figure.rows}
    said = {
        f"round_{n}": Glance(f"{_(course.rounds[n - 1].question)} {explanation(scenario, result, n)}")
        for n in range(1, scenario.rounds + 1)
    }
    glances = {"answer": Glance(_(course.opening))} | said
    return Story(_(course.opening), figures, list(dict.fromkeys(method)), glances, tuple(glances))
