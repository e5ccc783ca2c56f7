import streamlit as st

from couplesim.dashboard import hypercube
from couplesim.dashboard.page import Page
from couplesim.language.i18n import N_, _
from couplesim.pairs import diagram
from couplesim.pairs.model.table import TABLE_1
from couplesim.pairs.settings import Dynamics
from couplesim.screen import text

page = Page(Dynamics, _("How do forming couples, parting and outside partners shape an epidemic?"))
page.listeners = hypercube.listeners(page.values)
section = page.section(
    {"run": _("One epidemic"), "samples": _("Many possible epidemics")}, hypercube.first_section(page.values)
)
page.varies = section == "run"

if section == "run":
    with page.answering(picture_next=True):
        page.controls("run_m", "run_delta")
    with page.beside("diagram"):
        page.controls("run_rho", "run_c_u", "run_c_w")
        page.advanced("run_mu", "run_alpha", "run_phi", "years")
        page.reset()
    with page.more(_("The equations, with these rates"), "equations") as opened:
        if opened and isinstance(page.scenario, Dynamics):
            lines, meaning = diagram.equations(page.scenario)
            for line in lines:
                st.latex(line)
            text.paragraph(meaning, "aside")
    page.figures("prevalence", "incidence")
    with page.more(_("The five groups, year by year"), "people") as opened:
        if opened:
            page.figures("people")
else:
    with page.answering("samples", picture_next=True):
        page.controls("growing_only")
    with page.beside("prevalences", "histograms"):
        page.controls("least_prevalence", "most_prevalence", "samples")
        page.presets({N_("The paper's Table 1"): TABLE_1, N_("Little outside contact"): TABLE_1 | {"rho": (0.01, 0.1)}})
        page.folded(_("Ranges to sample"), *TABLE_1)
        page.advanced("years", "seed", "elasticities")
        page.reset()
    with page.beside("scatter"):
        page.controls("across", "up")
        hypercube.sample_box(page.values)
    page.figures("matters", "shares")
    with page.more(_("Every correlation and elasticity"), "elasticities") as opened:
        if opened:
            page.figures("ranks", "discordance")
            page.figures("elasticity", "sensitivity")
            page.figures("discordance_elasticity")
page.finish()
