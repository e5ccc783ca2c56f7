from couplesim.dashboard import agreements, own_budget, own_estimates, paths, protections, state
from couplesim.dashboard.page import Page
from couplesim.economics.settings import COSTS
from couplesim.funding.settings import Funding
from couplesim.language.i18n import _
from couplesim.programmes.settings import THINNING

page = Page(
    Funding,
    _("A funder is leaving. What happens, what do we keep, and what do we ask the Treasury for?"),
    own_estimates.calibrate_if_asked,
)
page.setters["changes"] = state.set_path
paths.ready_made()
with page.answering():
    paths.main_loss()
    page.controls("delay", "handover_loss")
with page.more(_("Agreed amounts, and other changes"), "path") as opened:
    if opened:
        agreements.grid()
        paths.edit()
        page.controls("cheaper")
with page.more(_("See or correct today's spending"), "today") as opened:
    if opened:
        own_budget.form()

with page.beside("keep", "move"):
    protections.choose()
    page.controls("buy_new")
    page.advanced("no_regret", "support_kept", "objective", "threshold", "horizon", "discount", "prep_now")
    page.folded(_("Assumed effects"), *THINNING)
    page.folded(_("Unit costs"), *COSTS)
with page.beside("ask"):
    page.controls("aim", "local_rate")
    page.folded(_("For the memo and its annex"), "health_spending", "annex_from", "annex_to")
    page.reset(then=state.follow_the_budget)
page.figures("harm")
page.figures("money", "served")
with page.more(_("Every ask, and the harm in full"), "asks") as opened:
    if opened:
        page.figures("aims")
        page.figures("asks")
        page.figures("harms")
        page.figures("league")
with page.more(_("Use your own estimates"), "estimates") as opened:
    if opened:
        own_estimates.form()
        own_estimates.keeping()
page.finish()
