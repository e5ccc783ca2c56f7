"""A year's infections in surveyed couples, at the study's own ART coverage and at another."""

from typing import Any

import numpy as np

from couplesim.core.results import Result, Row, row
from couplesim.core.scenarios import steps
from couplesim.core.summaries import bands
from couplesim.couples.analysis.fitted import chosen_group, warnings
from couplesim.couples.analysis.next_year import (
    COUPLED_ROUTES,
    countries_of,
    incidence_shares,
    infections,
    year_projected,
)
from couplesim.couples.model.data import SEXES
from couplesim.couples.model.group import Group, remembered
from couplesim.language.messages import Note
from couplesim.runtime.arrays import Floats, ratio
from couplesim.treatment.settings import Art

COVERAGES = steps(0, 1, 0.05)
STRATEGIES = ("discordant_only", "everyone")
_CURVE_DRAWS = 512


def _at_risk(group: Group) -> Floats:
    """Negative men and negative women."""
    return group.counts[3] + group.counts[[2, 1]]


def _total(found: Floats) -> Floats:
    return found.sum(axis=(1, 2, 3))


@remembered(8)
def _curves(group: Group, effectiveness: float, within: bool) -> list[Row]:
    """Incidence, and the two ways of aiming treatment, from no coverage to full coverage."""

    def total(protects: bool, discordant: float | None, others: float | None) -> Floats:
        return _total(infections(group, group.draws[:_CURVE_DRAWS], effectiveness, protects, discordant, others))

    everyone = np.array([total(True, coverage, coverage) for coverage in COVERAGES])
    chosen = everyone if within else np.array([total(False, coverage, coverage) for coverage in COVERAGES])
    aimed = np.array([[total(True, coverage, None) for coverage in COVERAGES], everyone])
    averted = np.moveaxis(1 - ratio(aimed, total(True, None, None)), -1, 0)
    return [
        *bands("coverage_incidence", ratio(chosen.T, _at_risk(group).sum()), coverage=COVERAGES),
        *bands("strategy_averted_share", averted, treating=STRATEGIES, coverage=COVERAGES),
    ]


def in_each_draw(scenario: Art) -> dict[str, Floats]:
    """Only its ``incidence`` and its ``averted_share``."""
    group = chosen_group(scenario)
    assumed = group, group.draws, scenario.effectiveness, scenario.within_couple
    own, chosen = (_total(infections(*assumed, coverage, coverage)) for coverage in (None, scenario.coverage))
    return _headlines(group, own, chosen)


def _headlines(group: Group, own: Floats, chosen: Floats) -> dict[str, Floats]:
    return {"incidence": ratio(chosen, _at_risk(group).sum()), "averted_share": 1 - ratio(chosen, own)}


def treating_only_the_discordant(scenario: Art, coverage: float) -> Floats:
    """The share averted in the draws of the page's curve, where ART always protects within couples."""
    group = chosen_group(scenario)
    assumed = group, group.draws[:_CURVE_DRAWS], scenario.effectiveness, True
    return 1 - ratio(_total(infections(*assumed, coverage, None)), _total(infections(*assumed, None, None)))


def analyse(scenario: Art) -> Result:
    group = chosen_group(scenario)
    assumed = group, group.draws, scenario.effectiveness, scenario.within_couple
    own, chosen = infections(*assumed, None, None), infections(*assumed, scenario.coverage, scenario.coverage)
    at_risk = _at_risk(group)
    by_route: dict[str, Any] = {"sex": SEXES, "route": COUPLED_ROUTES}

    headlines = _headlines(group, _total(own), _total(chosen))
    rows = bands("incidence", headlines["incidence"], paired=True)
    rows += bands("study_incidence", ratio(_total(own), at_risk.sum()))
    rows += bands("averted_share", headlines["averted_share"], paired=True)
    rows += bands("route_incidence", ratio(chosen.sum(axis=1), at_risk[:, None]), **by_route)
    rows += bands("study_route_incidence", ratio(own.sum(axis=1), at_risk[:, None]), **by_route)
    rows += bands("averted_per_100000", ratio(1e5 * (own - chosen).sum(axis=1), group.counts.sum()), **by_route)
    rows += incidence_shares(chosen)

    couples_and_coverage = np.array([(counts.sum(), own.mean()) for counts, _, own in countries_of(group)]).T
    own_coverage = float(np.average(couples_and_coverage[1], weights=couples_and_coverage[0]))
    rows.append(row("study_coverage", own_coverage, year=year_projected(group)))
    rows += map(dict, _curves(group, scenario.effectiveness, scenario.within_couple))
    notes = warnings(scenario)
    if not _total(chosen).any():
        notes.append(Note("With these settings nobody is infected, so there are no shares by route."))
    return Result.of(rows, notes)
