"""The routes' shares, for comparing countries, studies and fits."""

from typing import Any

from couplesim.core.results import Result, Row
from couplesim.couples.labels import WORDS
from couplesim.couples.settings import Routes
from couplesim.couples.view import sources
from couplesim.language.i18n import N_, _
from couplesim.presenting.answers import Answers, Bars, Focus, Headline, Overlay, first_of
from couplesim.presenting.templates import PLAIN, Axis

_SHARES = {
    ("male", "extra"): N_("Infected outside the couple, of men with HIV"),
    ("female", "extra"): N_("Infected outside the couple, of women with HIV"),
    ("male", "within"): N_("Infected by their partner, of men with HIV"),
    ("female", "within"): N_("Infected by their partner, of women with HIV"),
}


def headlines(result: Result, focus: Focus) -> dict[str, Headline]:
    found: dict[str, Headline] = {}
    for (sex, route), label in _SHARES.items():
        if rows := result.select("observed_share", sex=sex, route=route, couples="any"):
            when = _("in couples surveyed in {years}", years=sources.survey_years(result))
            found |= first_of(rows, _(label), when, f"{sex}_{route}")
    return found


def overlays(result: Result, focus: Focus) -> dict[str, Overlay]:
    scenario: Any = result.scenario
    basis = sources.basis(scenario) if isinstance(scenario, Routes) else sources.own_fit(scenario)

    def bars(title: str, rows: list[Row], axis: Axis) -> Bars:
        return Bars(title, rows, axis, WORDS.by("sex", "route"), basis)

    shares, index = result.select("observed_share", couples="any"), result.select("index_share")
    return {
        "shares": bars(_("How partners with HIV were infected"), shares, Axis(WORDS.label("observed_share"))),
        "index": bars(_("Who brought HIV into the couple"), index, Axis(WORDS.label("index_share"))),
        "rates": bars(
            _("The six rates"), result.select("coefficient"), Axis(_("Transmission coefficient, per year"), PLAIN)
        ),
    }


ANSWERS = Answers(headlines, overlays)
