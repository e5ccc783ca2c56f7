from couplesim.dashboard import strategies
from couplesim.dashboard.page import Page
from couplesim.i18n import _
from couplesim.scenarios.plan import COSTS, Plan

page = Page(Plan, _("What should we do next, and what would a cut cost? From today's epidemic to 2040."))
page.answer()

with page.beside("averted", "infections"):
    strategies.edit_strategies()
    page.reset()
page.figures("deaths", "prevalence")
page.figures("by_route", "coverage")

with page.beside("costs"):
    page.folded(_("Unit costs (illustrative)"), *COSTS)
    page.advanced("discount", "circumcised_now")
page.figures("first", "dependence")

hint = _("Enter a budget or a target, and the planner searches for the best mix of levers.")
with page.beside("budget", "target", empty=(_("Find the best mix"), hint)):
    page.controls("budget", "target", "target_year")
    strategies.edit_ceilings()

page.figures("fit_prevalence", "fit_incidence")
page.figures("routes")
page.finish()
