import streamlit as st

from couplesim.dashboard import (
    agreements,
    fitting,
    own_budget,
    own_estimates,
    own_page,
    own_prices,
    sharing,
    state,
    uploads,
)
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.figures import NUMBERS
from couplesim.dashboard.own_page import folded, part
from couplesim.economics.settings import COSTS
from couplesim.funding.view import sentences
from couplesim.language.i18n import _
from couplesim.screen import text

own_page.begin()
own_estimates.calibrate_if_asked()
own_page.lead()

if state.country() == state.one_country():  # West Africa can have only survey fits
    with part(_("Estimates of the epidemic"), _("UNAIDS's are used."), "estimates"):
        own_estimates.form()
        own_estimates.keeping(with_privacy=False)

    with part(_("Budget"), _("Our estimate of today's spending is used."), "budget"):
        own_budget.upload_form(_("Upload your budget"))
        with folded(_("See or correct today's spending"), "spending") as opened:
            if opened:
                own_budget.table()

    with part(_("Exchange rate"), _("Amounts are shown in US dollars."), "rate"):
        own_page.numbers("local_rate")

    with part(_("The government's health spending"), _("WHO's figure is used."), "health"):
        own_page.numbers("health_spending")

    with part(_("Agreed amounts"), _("No funder has agreed amounts."), "agreed"):
        text.paragraph(sentences.agreed(visitor.own(state.country()).amounts))
        with folded(_("Enter or change them"), "agreed") as opened:
            if opened:
                agreements.grid()

    with part(
        _("Prices and threshold"), _("Our usual ones for this country are used."), "prices", "threshold", "programmes"
    ):
        with folded(_("Enter or change them"), "prices") as opened:
            if opened:
                own_page.numbers("threshold", *COSTS, *NUMBERS["programmes"])
        own_prices.form()

with part(_("Survey fits"), _("The published studies are used."), "fit"):
    own_page.fits()
    fitting.file_box()

sharing.file_box()
text.paragraph(uploads.privacy(), "aside")
if visitor.has_given_anything():
    st.button(_("Forget all my figures"), on_click=visitor.forget, icon=":material/delete:")
