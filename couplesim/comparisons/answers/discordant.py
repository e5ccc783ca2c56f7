"""Discordant couples' share, for comparing countries and what-ifs."""

from couplesim.comparisons.labels import WORDS
from couplesim.comparisons.settings import Discordant
from couplesim.core import published
from couplesim.core.results import Result, Row
from couplesim.language.i18n import _
from couplesim.presenting.answers import Answers, Bars, Focus, Headline, Overlay, first_of, in_year
from couplesim.presenting.templates import Axis


def _own(result: Result) -> list[Row]:
    assert isinstance(result.scenario, Discordant)
    return result.select("identifiable_share", country=result.scenario.country)


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    found: dict[str, Headline] = {}
    if own := _own(result):
        year = published.chemaitelly_years()[own[0]["country"]]
        found |= first_of(own, WORDS.label("identifiable_share"), in_year(year))
    return found | first_of(result.select("mean_identifiable_share"), WORDS.label("mean_identifiable_share"))


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    remark = _("This uses surveys of 2003 to 2010. All new infections are held fixed, whatever you change.")
    axis = Axis(WORDS.label("identifiable_share"))
    return {"countries": Bars(_("Discordant couples' share"), WORDS.possible(_own(result)), axis, None, remark)}


ANSWERS = Answers(_headlines, _overlays)
