from functools import partial

from couplesim.dashboard import paths, planning, state
from couplesim.dashboard.page import Page
from couplesim.language.i18n import _
from couplesim.planner import editor
from couplesim.planner.settings import PRESETS
from couplesim.region.settings import PATH_SETTINGS, Region

page = Page(Region, _("What would a loss of funding, or one strategy, mean across sub-Saharan Africa?"))
values = page.values
section = page.section(
    {"funding": _("A funder leaves"), "strategies": _("A strategy")}, "funding" if values["changes"] else "strategies"
)

if section == "funding":
    paths.ready_made(in_dollars=False)
    page.instead = {name: state.funding()[name] for name in PATH_SETTINGS} | {"strategies": ()}
    page.setters = {name: partial(state.funding().__setitem__, name) for name in PATH_SETTINGS}
    key = "funding"
else:
    first = PRESETS["Test and treat everyone"]
    page.usual = {"changes": (), "strategies": (first,)}
    values["strategies"] = values["strategies"] or state.built(Region).get("strategies") or (first.model_dump(),)
    page.instead, key = {"changes": ()}, f"strategy_{editor.in_focus(values)}"
    editor.main_setting(values)
page.answer_with(f"ranking_{key}", key)

with page.beside(f"map_{key}"):
    page.controls("measure")
    planning.choose_countries(values)
    if section == "funding":
        paths.handover()
        page.controls("reallocate")
    else:
        editor.edit_strategies(values)
        page.controls(*editor.thinning_settings(values))
    page.reset()
if section == "funding":
    with page.more(_("Change the funding path"), "path") as opened:
        if opened:
            paths.edit(in_dollars=False)
page.figures("harms", "totals")
page.finish()
