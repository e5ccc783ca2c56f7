from couplesim.dashboard import less_money, own_estimates, own_prices
from couplesim.dashboard.page import Page
from couplesim.economics.settings import COSTS
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import _
from couplesim.planner import editor
from couplesim.planner.settings import SPENDING, Plan, no_search

question = _("What should we do next? From today's epidemic to {until}.", until=LAST_DECISION)
page = Page(Plan, question, own_estimates.calibrate_if_asked, less_money.hand_over)
values, place = page.values, editor.in_focus(page.values)
goal = "budget" if values["budget"] is not None else "target" if values["target"] is not None else None
asked = {"budget": goal or values["frontier"], "lenacapavir": values["paying_prices"]}
part = page.part_asked({"money": "strategies", "people": "epidemic", "fit": "epidemic"})
section = page.section(
    {
        "strategies": _("Strategies"),
        "budget": _("More money"),
        "lenacapavir": _("Lenacapavir"),
        "epidemic": _("The epidemic"),
    },
    next((name for name, is_asked in asked.items() if is_asked), "strategies"),
)
values["paying_prices"] = section == "lenacapavir"
page.varies = section == "strategies"

if section == "strategies":
    with page.answering(f"strategy_{place}" if values["strategies"] else "baseline", **no_search()):
        editor.main_setting(values)
    with page.beside("averted"):
        editor.edit_strategies(values)
        page.controls(*editor.thinning_settings(values))
        page.reset()
    with page.more(_("Year by year"), "years") as opened:
        if opened:
            page.figures("infections", "deaths")
            page.figures("children", "child_deaths")
            page.figures("prevalence", "coverage")
    with page.more(_("Totals, and each route"), "results") as opened:
        if opened:
            page.figures("totals")
            page.figures("value")
            page.figures("by_route")
    with page.more(_("Costs"), "costs", part == "money") as opened:
        if opened:
            with page.beside("costs", f"spending_{place}"):
                page.controls("threshold")
                page.folded(_("Unit costs"), *COSTS)
                own_prices.folded()
                page.folded(_("Today's spending (estimated)"), *SPENDING)
                page.advanced("horizon", "discount", "circumcised_now", "counselling_effect", "prep_now")
            page.figures("first")
            if values["rankings"]:  # an older link or file asks for this
                page.figures("dependence")

elif section == "budget":
    with page.answering(goal or "baseline", **no_search("budget", "target", "frontier")):
        page.controls("budget")
    hint = _("Enter a budget or a target, and the planner searches for the best mix of levers.")
    with page.beside("budget", "target", "frontier", empty=(_("Find the best mix"), hint)):
        page.controls("objective", "frontier")
        page.folded(_("A target for incidence"), "target", "target_year")
        editor.edit_ceilings(values)
        page.folded(_("Unit costs"), *COSTS)
        own_prices.folded()

elif section == "lenacapavir":
    with page.answering("paying", **no_search("paying_prices")):
        page.controls("cost_injectable")
    with page.beside("paying"):
        page.controls("threshold")

else:
    own = page.settings["calibration"]
    with page.answering("fit" if part == "fit" or own else "people", **no_search()):
        own_estimates.form()
    if own:
        own_estimates.keeping()
    people, couples, fit = ("groups", "ages"), ("couples", "discordance"), ("fit_prevalence", "fit_incidence")
    for pair in (fit, people, couples) if part == "fit" or own else (people, couples, fit):
        page.figures(*pair)
    with page.more(_("More on who is infected"), "people") as opened:
        if opened:
            page.figures("routes", "prevalence_by_age")
            page.figures("sexes", "young")
    with page.more(_("More on the fit"), "fit") as opened:
        if opened:
            page.figures("fit_with_hiv", "fit_aids_deaths")
            page.figures("fit_art_coverage", "fit_children_with_hiv")
            page.figures("fit_child_infections", "fit_child_deaths")
            page.figures("fit_on_art", "fit_womens_share")
    if not own:
        own_estimates.keeping()
page.finish()
