import streamlit as st

from couplesim.couples.settings import ART_VARIANTS
from couplesim.dashboard.navigation import page_for
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.treatment.labels import WORDS
from couplesim.treatment.settings import OF_THE_STUDY, Art

page = Page(Art, _("What would more antiretroviral treatment (ART), or less, change?"))
page.pills("today", {True: _("From today"), False: _("In the study's year")})
if page.values["today"]:
    page.instead = {name: Art().usual(name) for name in OF_THE_STUDY} | {"within_couple": True}
else:
    page.instead = {"calibration": None}
with page.answering():
    unchanged = page.result.select("coverage_today", "study_coverage")
    page.controls("coverage", unset_at=sum(item["value"] for item in unchanged))

if page.values["today"]:
    page.figures("infections", "deaths")
    st.page_link(page_for("plan"), label=_("Add other levers in the policy planner"), icon=":material/arrow_forward:")
    page.reset()
else:
    with page.beside("curve"):
        page.controls("effectiveness", "within_couple")
        page.presets({WORDS.labels[name]: values | {"coverage": None} for name, values in ART_VARIANTS.items()})
        page.advanced("study", "acute")
        page.reset()
    page.figures("routes", "averted")
    page.figures("strategies")
page.finish()
