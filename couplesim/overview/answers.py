"""The partners' share and the verdict, for comparing countries."""

from couplesim.core.results import Result
from couplesim.couples.view import sources
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.language.i18n import N_, _
from couplesim.overview.labels import WORDS
from couplesim.overview.settings import Overview
from couplesim.overview.view import QUANTITIES
from couplesim.planner.view import people
from couplesim.presenting.answers import Answers, Bars, Curve, Focus, Headline, Overlay, first_of, in_year, in_years
from couplesim.presenting.templates import Axis

_FROM_THE_PARTNER = {
    "in_everyone": N_("From the partner, of all new infections"),
    "in_couples": N_("From the partner, of new infections in couples"),
    "in_discordant": N_("From the partner, of new infections in discordant couples"),
}
_AVERTED = {
    "none_within_couples": N_("Share of all adult infections averted if nobody infected a partner"),
    "discordant_couples": N_("Share of all adult infections averted by finding and treating discordant couples"),
}


def _headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    assert isinstance(result.scenario, Overview)
    if not result.select("last_data_year"):
        when = _("in couples surveyed in {years}", years=sources.survey_years(result))
        return first_of(result.select("route_share", route="within"), _("From the partner, of all with HIV"), when)
    whose, last = result.scenario.denominator, result.value("last_data_year")
    shares = result.select(QUANTITIES[whose], route="within", year=last)
    found = first_of(shares, _(_FROM_THE_PARTNER[whose]), in_year(last))
    for name, label in _AVERTED.items():
        found |= first_of(
            result.select("averted_share", strategy=name), _(label), in_years(last + 1, LAST_DECISION), name
        )
    return found


def _overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    assert isinstance(result.scenario, Overview)
    whose = result.scenario.denominator
    return {
        "over_time": Curve(
            _("New infections that come from the partner"),
            result.select(QUANTITIES[whose], route="within"),
            "year",
            people.years(),
            Axis(_(_FROM_THE_PARTNER[whose]), domain=(0, 1)),
        ),
        "enough": Bars(
            _("Is treating discordant couples enough?"),
            result.select("averted_share"),
            Axis(_("Share of all adult infections averted by {until}", until=LAST_DECISION)),
            WORDS.by("strategy"),
        ),
        "routes": Bars(
            _("How partners with HIV were infected"),
            result.select("route_share"),
            Axis(WORDS.label("route_share")),
            WORDS.by("route"),
            sources.reconstructed(),
        ),
    }


ANSWERS = Answers(_headlines, _overlays)
