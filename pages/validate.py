from functools import partial

import streamlit as st

from couplesim.dashboard import state
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.screen import text
from couplesim.validation import trust
from couplesim.validation.questions import QUESTIONS
from couplesim.validation.settings import Validate

page = Page(Validate, _("Each question that couplesim answers, graded by how it does against published figures."))
page.answer()

if grades := page.story.figures.get("grades"):
    opened, show = state.sections().get("validate"), partial(state.sections().__setitem__, "validate")
    for name, (question, grade, reason) in trust.lines(grades.rows).items():
        with st.container(key=f"graded-{name}"):
            cells = st.columns([3, 1.6, 5, 1.5], gap="small")
            for cell, words, look in zip(cells, (question, grade, reason), ("plain", "strong", "aside")):
                with cell:
                    text.paragraph(words, look)
            label, then = (_("Close"), "") if name == opened else (_("Evidence"), name)
            cells[-1].button(label, key=f"evidence-{name}", on_click=show, args=(then,))
            if name == opened:
                topics = [check.topic for check in QUESTIONS[name].checks]
                for first in range(0, len(topics), 2):
                    page.figures(*topics[first : first + 2])
                text.script(f"document.querySelector('.st-key-graded-{name}')?.scrollIntoView({{block: 'start'}});")
    text.paragraph(grades.finding, "aside")
else:
    page.figures(*page.story.figures)
page.controls("topic")
page.finish()
