from couplesim.couples.settings import Routes
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _

page = Page(Routes, _("Were people in couples infected before the couple formed, outside it, or within it?"))
with page.answering():
    page.controls("study")

with page.beside("shares"):
    page.advanced("acute")
    page.reset()
page.figures("schematic", "next_year")

with page.more(_("Past infections, across countries"), "countries") as opened:
    if opened:
        with page.beside("countries"):
            page.controls("compare")
with page.more(_("By the partner's status, and the first infection"), "status") as opened:
    if opened:
        page.figures("status", "index")
        page.figures("rates")
with page.more(_("An example couple"), "example") as opened:
    if opened:
        with page.beside("example_male", "example_female"):
            page.controls("formed", "male_age", "female_age", "male_debut", "female_debut")
page.finish()
