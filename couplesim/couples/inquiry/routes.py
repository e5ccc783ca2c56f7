"""What would change the routes' shares, of men and women together."""

from collections.abc import Collection
from functools import cache

import numpy as np

from couplesim.core.results import Result
from couplesim.couples.analysis.fitted import chosen_group, of_both_sexes
from couplesim.couples.analysis.routes import group_rows, survey_years
from couplesim.couples.inquiry import rates
from couplesim.couples.model.data import ROUTES
from couplesim.couples.settings import Routes
from couplesim.couples.view import sources
from couplesim.language.i18n import N_, _
from couplesim.presenting.answers import Focus
from couplesim.presenting.inquiries import (
    Conclusion,
    Figures,
    Inquiry,
    Measure,
    by_fifths,
    one_by_one,
    row_of,
    with_rival,
)
from couplesim.runtime.arrays import Floats, Ints

_LABELS = {
    "extra": N_("Infected outside the couple, of all with HIV in couples surveyed in {years}"),
    "pre": N_("Infected before the couple, of all with HIV in couples surveyed in {years}"),
    "within": N_("Infected by their partner, of all with HIV in couples surveyed in {years}"),
}
_IS_LARGEST = {
    "extra": N_("the largest route is outside the couple"),
    "pre": N_("the largest route is before the couple"),
    "within": N_("the largest route is within the couple"),
}
_OF_THE_EXAMPLE = ("formed", "male_age", "female_age", "male_debut", "female_debut")
_DRAWS = 512


def _shares(scenario: Routes) -> Figures:
    found = scenario.fit.result if scenario.fit else Result.of(group_rows(chosen_group(scenario)))
    return {item["route"]: item for item in found.select("route_share")}


def inquiry(scenario: Routes, focus: Focus) -> Inquiry:
    group, today = chosen_group(scenario), _shares(scenario)
    largest = max(ROUTES, key=lambda route: today[route]["value"] if route in today else 0)
    others = [route for route in ROUTES if route != largest]
    conclusion = Conclusion(largest, "rival", _(_IS_LARGEST[largest]), _("another route is the largest"))

    def figures(point: Routes, names: Collection[str], banded: bool) -> Figures:
        return with_rival(_shares(point), others)

    @cache
    def drawn() -> Floats:
        return of_both_sexes(group.route_totals(_DRAWS), group.counts)

    def among(chosen: Ints, names: Collection[str]) -> Figures:
        """A user's own shares come from real couples, so only the difference is taken from synthetic ones."""
        moved = dict(zip(ROUTES, (np.median(drawn()[chosen], axis=0) - np.median(drawn(), axis=0)).tolist()))
        return with_rival({route: {"value": item["value"] + moved[route]} for route, item in today.items()}, others)

    years = sources.survey_years(Result(survey_years(group)))
    return Inquiry(
        scenario,
        {
            route: Measure("route_share", _(label, years=years), row_of("route_share", route=route), conclusion)
            for route, label in _LABELS.items()
        },
        one_by_one(scenario, figures),
        untyped={
            name: by_fifths(rates.NAMES[name], draws, among)
            for name, draws in rates.by_meaning(group.draws[:_DRAWS]).items()
        },
        unset={"acute": scenario.fitted_acute},
        ignores=_OF_THE_EXAMPLE,
    )
