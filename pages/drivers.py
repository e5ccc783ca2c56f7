from couplesim.comparisons.settings import Drivers
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _

page = Page(Drivers, _("Is HIV more common where people have more outside partners, or where it passes more easily?"))
page.answer_with("puzzle")

with page.beside("transmission", "extra"):
    page.controls("outcome", "acute")
    page.reset()
with page.more(_("Contact before the couple, and every regression"), "regressions") as opened:
    if opened:
        page.figures("pre_male", "pre_female")
        page.figures("models", "slopes")
        page.figures("sensitivity_peak", "sensitivity_survey")
page.finish()
