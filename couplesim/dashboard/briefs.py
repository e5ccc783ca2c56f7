"""The buttons that download a brief. It holds what the visitor is looking at, and nothing else."""

import re
from functools import partial
from typing import NamedTuple

from couplesim.catalogue import PAGES
from couplesim.core.countries import unaccented
from couplesim.core.scenarios import Scenario
from couplesim.dashboard import state
from couplesim.dashboard.figures import download
from couplesim.exploring.sensitivity.asking import Asked
from couplesim.exploring.side_by_side import SideBySide
from couplesim.exports.formats import FORMATS
from couplesim.language.i18n import _
from couplesim.planner.settings import Plan, no_search
from couplesim.presenting.settings import place_of
from couplesim.region.settings import Region

_SEARCHED_TOGETHER = ("budget", "target")


class Seen(NamedTuple):
    """What the visitor is looking at, apart from the scenario."""

    glance: str | None
    comparison: SideBySide | None
    varied: Asked | None


def _written(form: str, country: str, scenario: Scenario, seen: Seen) -> str | bytes:
    from couplesim.exports import contents

    glance = seen.glance
    if isinstance(scenario, Plan):
        shown = (
            _SEARCHED_TOGETHER if glance in _SEARCHED_TOGETHER else ["paying_prices" if glance == "paying" else None]
        )
        scenario = scenario.but(**no_search(*shown))
    if isinstance(scenario, Region):
        found = contents.for_region(scenario, glance)
    else:
        found = contents.contents(country, scenario, focus=glance)
    if seen.varied:
        found = contents.with_tornado(found, seen.varied)
    if seen.comparison:
        found = contents.with_comparison(found, seen.comparison)
    return FORMATS[form].write(found)


def buttons(scenario: Scenario, seen: Seen, in_toolbar: bool) -> None:
    """Each format has one button: in the toolbar, or else under “Share and keep”."""
    entry = PAGES[scenario.analysis]
    if not entry.briefed:
        return
    place = _("Region") if isinstance(scenario, Region) else _(state.country())
    if scenario.private or not scenario.controls().keys() & {"country", "countries"}:
        place = place_of(scenario) or _(scenario.title)
    stem = "-".join(["couplesim", *re.findall(r"[a-z0-9]+", unaccented(place).lower())])
    for form, each in FORMATS.items():
        if each.is_signed and entry.is_invented:
            continue
        if in_toolbar == (each.in_toolbar or (each.for_funding and entry.brief_for_funding)):
            written = partial(_written, form, state.country(), scenario, seen)
            download(_(each.label), f"{stem}.{form}", written, main=form == "pdf")
