"""The table of grades, in words."""

from couplesim.core.results import Result, Row
from couplesim.language.i18n import _
from couplesim.presenting.story import Figure, Glance, Highlight
from couplesim.presenting.tables import Table
from couplesim.presenting.vocabulary import Vocabulary
from couplesim.validation.grades import FAR, GRADES, RANGE, rule
from couplesim.validation.labels import WORDS
from couplesim.validation.questions import QUESTIONS


def _in_words(gap: float) -> str:
    if gap > FAR:
        return _("some figures differ by a factor of {gap:num}", gap=float(f"{gap:.2g}"))
    return _("most figures agree to within {gap:pct}", gap=max(round(gap - 1, 2), 0.01))


def reason(gap: Row) -> str:
    """From a question's ``question_gap``."""
    said = {"check": WORDS.label(gap["topic"]), "gap": _in_words(gap["value"])}
    if unmeasured := QUESTIONS[gap["question"]].unmeasured:
        return _(
            "It rests on {what:text}, and in its weakest check, “{check}”, {gap}.",
            what=unmeasured,
            **said,
        )
    return _("In its weakest check, “{check}”, {gap}.", **said)


def lines(rows: list[Row]) -> dict[str, list[str]]:
    """For each question: its words, its grade and the reason."""
    graded = Result(rows)
    return {
        name: [
            _(question.text),
            _(GRADES[int(graded.value("grade", question=name))]),
            reason(graded.one("question_gap", question=name)),
        ]
        for name, question in QUESTIONS.items()
    }


def headings() -> list[str]:
    return [_("Question"), _("Grade"), _("Why")]


def _table(words: Vocabulary, rows: list[Row]) -> Table:
    return Table(headings(), list(lines(rows).values()), 0)


def figure(result: Result) -> Figure:
    return Figure(_("What you can trust"), rule(), result.select("grade", "question_gap"), table=_table)


def weakest(result: Result) -> Row:
    return max(result.select("question_gap"), key=lambda item: item["value"])


def glance(result: Result) -> Glance:
    grades, worst = [item["value"] for item in result.select("grade")], weakest(result)
    sentence = _(
        "It depends on the question. The weakest of our {count:int} answers is to “{question}”, where another study's "
        "figure can differ from ours by a factor of {gap:num} or more.",
        count=len(grades),
        question=_(QUESTIONS[worst["question"]].text),
        gap=float(f"{worst['value']:.2g}"),
    )
    counts = tuple(Highlight(str(grades.count(grade)), _(name), harm=grade == RANGE) for grade, name in GRADES.items())
    remark = _(
        "Agreeing with a paper shows that we run its model rightly, and not that its assumptions hold in your country "
        "today. Other models are not the truth either."
    )
    return Glance(sentence, counts, remark)
