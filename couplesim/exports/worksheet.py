"""A lesson's worksheet: one page for the learner, and one with the model's answers for the teacher."""

import json
from pathlib import Path
from typing import Any

from couplesim.core.running import run
from couplesim.exports import letters
from couplesim.exports.pdf import picture_for
from couplesim.language.i18n import _, language
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.labels import WORDS
from couplesim.lessons.settings import OWN_MONEY, Lesson
from couplesim.lessons.view import verdict
from couplesim.presenting import caveats
from couplesim.presenting.story import tell


def worksheet(lesson: Lesson, /) -> bytes:
    """As a PDF, in the current language."""
    import typst

    lesson = lesson.but(rounds=2, **dict.fromkeys(OWN_MONEY))
    course, result = LESSONS[lesson.lesson], run(lesson)
    story, questions = tell(lesson, result), []
    for number, part in enumerate(course.rounds, 1):
        figure = story.figures[f"round_{number}" if part.choices else "harms"]
        question: dict[str, Any] = {
            "heading": _("Question {number} of 2", number=number),
            "text": _(part.question),
            "choices": [_(label) for label in part.choices.labels] if part.choices else [],
            "answer": verdict(lesson, result, number),
            "title": figure.title,
            "finding": figure.finding,
            "purse": [],
            "harms": [],
        }
        if not part.choices:
            needs = [[WORDS.by("programme")(item), WORDS.amount(item), ""] for item in result.select("lesson_need")]
            question["purse"] = [[_("Programme"), WORDS.label("lesson_need"), WORDS.label("lesson_given")], *needs]
            question["text"] += f" {story.figures['purse'].title}. {story.figures['purse'].finding}"
            harms = figure.table(WORDS, figure.rows)
            question["harms"] = [harms.headings, *harms.cells]
            question["answer"] = (
                f"{_('As an example, take the budget that the lesson opens with.')} {question['answer']}"
            )
        questions.append(question | picture_for(figure, wide=False) if figure.chart else question)
    place = getattr(lesson.source(1), "country", "") if lesson.takes_country(dict(lesson)) else ""
    data = {
        "language": language.get(),
        "title": _(course.title) + (f" ({_(place)})" if place else ""),
        "opening": _(course.opening),
        "questions": questions,
        "discussion": _(course.discussion),
        "closing": caveats.purpose(None, lesson.lesson != "funding"),
        "translated": caveats.translated(),
        "words": {
            "first": _("First guess"),
            "second": _("After discussion"),
            "why": _("What did the model say, and why?"),
            "discuss": _("Try it, and discuss"),
            "answers": _("For the teacher: the model's answers"),
        },
    }
    template = Path(__file__).with_name("worksheet.typ").read_bytes()
    pdf: Any = typst.compile(template, sys_inputs={"sheet": json.dumps(data)}, font_paths=letters.font_paths())
    return pdf
