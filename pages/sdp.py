from couplesim.couples.settings import Sdp
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _

page = Page(
    Sdp, _("In a discordant couple, one partner has HIV and the other does not. What makes that common or rare?")
)
page.listeners["lives"] = lambda moved: page.values.update(year=int(moved["at"]))
with page.answering(picture_next=True):
    page.controls("scale_transmission")

shown = {"sdp": _("Discordance over time"), "lives": _("A hundred couples' lives")}
with page.beside(page.section(shown, "sdp")):
    page.controls("scale_pre", "scale_extra", "mortality", "risk_sd", "risk_correlation")
    page.advanced("acute_multiplier", "year", "study", "acute", "couples", "seed", "band")
    page.reset()

with page.more(_("Couples with HIV, and every country's what-ifs"), "factors") as opened:
    if opened:
        page.figures("infected")
        with page.beside("factors"):
            page.controls("factor")
page.finish()
