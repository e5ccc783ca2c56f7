"""Serodiscordance, for comparing what-ifs."""

from couplesim.core.results import Result
from couplesim.couples.labels import WORDS
from couplesim.couples.settings import Sdp
from couplesim.couples.view import sources
from couplesim.couples.view.sdp import first_drawn, reported_year
from couplesim.language.i18n import _
from couplesim.presenting.answers import Answers, Curve, Focus, Headline, Overlay, first_of, in_year
from couplesim.presenting.templates import Axis


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    assert isinstance(result.scenario, Sdp)
    year = reported_year(result.scenario, result)
    found: dict[str, Headline] = {}
    for quantity in ("sdp", "infected_couples"):
        found |= first_of(result.select(quantity, year=year), WORDS.label(quantity), in_year(year))
    return found


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    scenario = result.scenario
    assert isinstance(scenario, Sdp)
    first, years = first_drawn(scenario, result), Axis(_("Year"), "d", zero=False)
    sdp, infected = [item for item in result.select("sdp") if item["year"] >= first], result.select("infected_couples")
    remark = _("The national epidemic stays as observed: it does not react to your what-if.")
    remark += f" {sources.basis(scenario)}"
    return {
        "sdp": Curve(
            _("Discordant couples over time"), sdp, "year", years, Axis(WORDS.label("sdp"), domain=(0, 1)), remark
        ),
        "infected": Curve(
            _("Couples with HIV over time"), infected, "year", years, Axis(WORDS.label("infected_couples")), remark
        ),
    }


ANSWERS = Answers(_headlines, _overlays)
