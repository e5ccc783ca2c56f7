from functools import partial

import streamlit as st

from couplesim.dashboard import tasks
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.settings import Lesson
from couplesim.lessons.view import explanation
from couplesim.screen import text, widgets

page = Page(Lesson, _("Predict, then run the model, then explain what you saw."))
page.setters["lesson"] = tasks.choose_lesson
page.controls("lesson")
page.answer()

name, done = page.values["lesson"], page.values["rounds"]
course, guesses = LESSONS[name], tasks.guesses(name)
for number, part in enumerate(course.rounds[: done + 1], 1):
    st.header(_("Question {number} of 2", number=number), anchor=False)
    revealed, verdict = number <= done, ""
    if part.choices:
        choices, guess = [_(label) for label in part.choices.labels], guesses.get(number)
        change = partial(guesses.__setitem__, number)
        widgets.radio(_(part.question), choices, f"guess-{name}-{number}", guess, change, revealed)
        for right in page.result.select("right_choice", round=number):
            said = {"choice": choices[right["value"] - 1]}
            verdict = _("The model's answer: “{choice}”.", **said)
            if guess == right["value"] - 1:
                verdict = _("You predicted it: “{choice}”.", **said)
    else:
        text.paragraph(_(part.question))
        with page.beside("purse"):
            tasks.share_out(page.values, page.result, revealed)
    if not revealed:
        st.button(_("Run the model"), type="primary", on_click=tasks.reveal, args=(page.values, number))
    elif isinstance(page.scenario, Lesson):
        text.paragraph(f"{verdict} {explanation(page.scenario, page.result, number)}".strip(), "answer")
        page.figures(*["harms"] * (not part.choices), f"round_{number}")
        st.button(_("Open these controls"), key=f"open-{number}", on_click=tasks.open_controls, args=(name, number))

if done == len(course.rounds):
    st.header(_("Try it, and discuss"), anchor=False)
    text.paragraph(_(course.discussion))
if done:
    st.button(_("Start this lesson again"), on_click=tasks.restart, args=(page.values,))
page.finish()
