from couplesim.couples.fits import Fit
from couplesim.couples.view.fit import people_figures
from couplesim.dashboard import fitting
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.screen import text

page = Page(Fit, _("Estimate the three routes from your own survey of couples, in seconds."), fitting.fit_if_asked)
page.instead = fitting.settings_shown()
page.shows_own_fit = bool(page.instead)
page.country = fitting.country_shown()
page.after_undoing = fitting.fit_again
page.answer(using=fitting.result)
if people := fitting.people():
    page.story.figures.update(people_figures(people))

text.paragraph(
    _(
        "These records hold people's HIV status. They stay in the server's memory for your visit only: never on "
        "disk, in a log, in a link or in a shared cache. DHS data need the DHS Program's approval, whose terms may "
        "not allow uploading them to someone else's server."
    ),
    "aside",
)
fitting.survey_form()

needed = _(
    "One row a couple: the months of the interview, the start of the union, and each partner's birth and first sex, "
    "with both HIV results. CSV, Excel, Stata, SPSS and R files all work. A DHS couples recode needs its HIV file "
    "too. With no epidemic file, the country above supplies the epidemic."
)
with page.beside("shares", "convergence", "counts", empty=(_("What the file needs"), needed)):
    page.controls("name", "sensitivity")
    page.advanced("acute", "effectiveness", "within_couple", "survival", "seed")
    fitting.saved_fit_form()
page.figures("status", "index")
page.figures("people_male", "people_female")
page.figures("sensitivity_male", "sensitivity_female")
page.finish()
