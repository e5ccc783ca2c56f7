from couplesim.couples.settings import Sdp
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _

page = Page(
    Sdp, _("In a discordant couple, one partner has HIV and the other does not. What makes that common or rare?")
)
with page.answering():
    page.controls("scale_transmission")

with page.beside("sdp"):
    page.controls("scale_pre", "scale_extra", "mortality", "risk_sd", "risk_correlation")
    page.advanced("acute_multiplier", "year", "study", "acute", "couples", "seed", "band")
    page.reset()
page.figures("infected")

with page.beside("factors"):
    page.controls("factor")
page.finish()
