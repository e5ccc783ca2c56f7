"""The story of a lesson: each round that has been run, with the figure from the page that it comes from."""

from dataclasses import replace

from couplesim.core.results import Result, Row, without
from couplesim.core.running import run
from couplesim.core.scenarios import Scenario
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.exploring.sensitivity.figures import curve
from couplesim.exploring.sensitivity.library import Varied
from couplesim.funding.view.figures import kept_figure
from couplesim.language.i18n import _
from couplesim.lessons.analysis import result_of
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.labels import WORDS
from couplesim.lessons.rounds import Round
from couplesim.lessons.settings import Lesson
from couplesim.presenting import charts
from couplesim.presenting.story import Figure, Glance, Story, tell
from couplesim.presenting.tables import side_by_side


def answer_to(result: Result, number: int) -> Row:
    """The row that settles a question."""
    return next(item for item in result.rows if item["round"] == number)


def right_choice(scenario: Lesson, result: Result, number: int) -> str:
    """In words, or nothing where the question has no choices."""
    choices = LESSONS[scenario.lesson].rounds[number - 1].choices
    return _(choices.labels[int(result.value("right_choice", round=number)) - 1]) if choices else ""


def verdict(scenario: Lesson, result: Result, number: int, guess: float | None = None) -> str:
    """What is said once the model has run. The ``guess`` is the place of a choice."""
    said = ""
    if choice := right_choice(scenario, result, number):
        said = _("The model's answer: “{choice}”.", choice=choice)
        if guess == result.value("right_choice", round=number) - 1:
            said = _("You predicted it: “{choice}”.", choice=choice)
    return f"{said} {explanation(scenario, result, number)}".strip()


def explanation(scenario: Lesson, result: Result, number: int) -> str:
    found = answer_to(result, number)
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


def _borrowed(part: Round, source: Scenario) -> tuple[Figure, list[str]]:
    """A question's picture, and the method behind it."""
    whole = run(source)
    told = tell(source, replace(whole, rows=[item for item in whole.rows if not part.hides(item)]))
    if isinstance(varied := result_of(part, source) if part.varied else None, Varied) and varied.question:
        return replace(curve(varied.question, varied, part.figure), scenario=source), told.method
    figure = told.figure(part.figure)
    assert figure and figure.chart
    if part.marked_by:
        answer, plain = part.measure(whole), figure.chart
        point = answer[part.marked_by], answer["value"], WORDS.middle(answer)
        figure = replace(figure, chart=lambda: charts.marked(plain(), *point))
    return replace(figure, scenario=source, led=False), told.method


def story(scenario: Lesson, result: Result) -> Story:
    course, figures, method = LESSONS[scenario.lesson], {}, []
    for number, part in enumerate(course.rounds[: scenario.rounds], 1):
        borrowed, its_method = _borrowed(part, scenario.source(number))
        figures[f"round_{number}"] = (
            borrowed if part.choices else kept_figure(_without_round(result.select("share_kept")), WORDS)
        )
        method += its_method
    figures |= {key: figure for key, figure in _sharing_out(result).items() if figure.rows}
    said = {
        f"round_{n}": Glance(f"{_(course.rounds[n - 1].question)} {explanation(scenario, result, n)}")
        for n in range(1, scenario.rounds + 1)
    }
    glances = {"answer": Glance(_(course.opening))} | said
    return Story(_(course.opening), figures, list(dict.fromkeys(method)), glances, tuple(glances))
