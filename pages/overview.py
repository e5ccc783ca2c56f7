import streamlit as st

from couplesim.dashboard.navigation import language_buttons, page_for
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.overview.settings import Overview


def ask(question: str, page: str, **settings: str) -> None:
    st.page_link(page_for(page), label=question, icon=":material/arrow_forward:", query_params=settings or None)


page = Page(
    Overview,
    _("Where do new HIV infections come from: before a couple forms, within it, or outside it?"),
    language_buttons,
)
with page.answering_beside("over_time") as (controls, right):
    if "over_time" in page.story.figures:
        with controls:
            page.pills("denominator")
        with right:
            page.figures("enough")
            page.grade("enough")

with page.beside("map"):
    page.pills("map")
    page.controls("route")
if page.values["map"] == "surveys" or "over_time" not in page.story.figures:
    page.figures("routes")

models, built_on_them = st.columns(2, gap="medium")
with models, st.container(border=True, gap="xsmall"):
    st.header(_("The papers' models"), anchor=False)
    ask(_("How were men and women in couples infected? The country posteriors"), "routes")
    ask(_("What would more ART change?"), "art")
    ask(_("Why are couples discordant? The what-ifs"), "sdp")
    ask(_("How does pairing shape an epidemic? The pair-formation ODE"), "dynamics")
    ask(_("Learn in eight short lessons"), "lesson")
with built_on_them, st.container(border=True, gap="xsmall"):
    st.header(_("Built on them"), anchor=False)
    ask(_("What should we do next?"), "plan", show="strategies")
    ask(_("Who is being infected now?"), "plan", show="people")
    ask(_("Is lenacapavir worth its price?"), "plan", show="lenacapavir")
    ask(_("A funder is leaving. What do we keep, and what do we ask for?"), "funding")
    ask(_("What would a cut do to the region?"), "region")
    ask(_("Can I use our own Spectrum file?"), "plan", show="fit")
page.finish()
