from functools import partial

import streamlit as st

from couplesim.dashboard import tasks
from couplesim.dashboard.figures import download
from couplesim.dashboard.own import visitor
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.settings import Lesson
from couplesim.lessons.view import verdict
from couplesim.screen import text, widgets

page = Page(Lesson, _("Predict, then run the model, then explain what you saw."), tasks.catch_up)
page.setters["lesson"] = tasks.choose_lesson
page.controls("lesson")
with st.container():
    if finished := tasks.finished():
        text.paragraph(_("Finished: {titles}", titles=" · ".join(map(_, finished))), "aside")
page.answer()

name, done = page.values["lesson"], page.values["rounds"]
course = LESSONS[name]
for number, part in enumerate(course.rounds[: done + 1], 1):
    st.header(_("Question {number} of 2", number=number), anchor=False)
    revealed, guess = number <= done, visitor.learnt(name).guesses[number - 1]
    if part.choices:
        choices, change = [_(label) for label in part.choices.labels], partial(tasks.guess, name, number)
        widgets.radio(_(part.question), choices, f"guess-{name}-{number}", guess, change, revealed)
    else:
        text.paragraph(_(part.question))
        with page.beside("purse"):
            tasks.share_out(page.values, page.result, revealed)
    if not revealed:
        st.button(_("Run the model"), type="primary", on_click=tasks.reveal, args=(page.values, number))
    elif isinstance(page.scenario, Lesson):
        text.paragraph(verdict(page.scenario, page.result, number, guess), "answer")
        page.figures(*["harms"] * (not part.choices), f"round_{number}")
        st.button(_("Open these controls"), key=f"open-{number}", on_click=tasks.open_controls, args=(name, number))

if done == len(course.rounds):
    st.header(_("Try it, and discuss"), anchor=False)
    text.paragraph(_(course.discussion))
with st.container(horizontal=True):
    if done:
        st.button(_("Start this lesson again"), on_click=tasks.restart, args=(page.values,))
    if isinstance(page.scenario, Lesson):
        download(_("Worksheet (PDF)"), f"couplesim-{name}.pdf", partial(tasks.worksheet, page.scenario))
page.finish()
