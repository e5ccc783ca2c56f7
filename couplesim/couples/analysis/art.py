"""Next year's infections in couples, at the study's own ART coverage and at another."""

from typing import Any

import numpy as np

from couplesim.core.months import year_of
from couplesim.core.results import Result, Row, row
from couplesim.core.scenarios import steps
from couplesim.core.summaries import bands
from couplesim.couples.analysis.fitted import chosen_group, warnings
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.model.projection import new_infections
from couplesim.couples.settings import Art
from couplesim.language.messages import Note
from couplesim.runtime.arrays import Floats, ratio
from couplesim.runtime.threads import Progress

COVERAGES = steps(0, 1, 0.05)
STRATEGIES = ("discordant_only", "everyone")
_CURVE_DRAWS = 512
_COUPLED_ROUTES = ROUTES[1:]


@remembered(1)
def _next_year(group: Group) -> list[tuple[Floats, Floats, Floats]]:
    """For each country in the group: its couples, the prevalence that each sex meets, and its own coverage."""
    months, found = slice(group.next_year, group.next_year + 12), []
    for country in dict.fromkeys(site.country for site in group.sites):
        sites = [site for site in group.sites if site.country == country]
        epidemic = sites[0].epidemic.through(months.stop)
        counts = np.sum([site.counts for site in sites], axis=0)
        found.append((counts, epidemic.prevalence[::-1, months], epidemic.art_coverage[months]))
    return found


def infections(
    group: Group, draws: Floats, effectiveness: float, within: bool, discordant: float | None, others: float | None
) -> Floats:
    """Infections (draw, start, sex, route) at one coverage in today's discordant couples and another in the rest."""
    found = []
    for counts, prevalence, own in _next_year(group):
        untreated = 1 - effectiveness * np.array([own if c is None else np.full(12, c) for c in (discordant, others)])
        protection = untreated if within else np.ones_like(untreated)
        found.append(new_infections(draws, counts, prevalence * untreated[1], protection, group.assumptions.acute))
    return np.sum(found, axis=0)


def year_projected(group: Group) -> int:
    return int(year_of(group.next_year + 6))


def partners_share(group: Group) -> Floats:
    """Each draw's share of the year's infections that come from the partner, where ART protects partners too."""
    outside, within = infections(group, group.draws, 1.0, True, None, None).sum(axis=(1, 2)).T
    return ratio(within, outside + within)


def incidence_shares(found: Floats) -> list[Row]:
    """Of each sex's new ``infections``, by route."""
    rows = []
    for couples, own in (("any", found.sum(axis=1)), ("discordant", found[:, 0])):
        shares = ratio(own, own.sum(axis=2, keepdims=True))
        rows += bands("incidence_share", shares, sex=SEXES, route=_COUPLED_ROUTES, couples=couples)
    return rows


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


def analyse(scenario: Art, progress: Progress) -> Result:
    group = chosen_group(scenario)
    assumed = group, group.draws, scenario.effectiveness, scenario.within_couple
    own, chosen = infections(*assumed, None, None), infections(*assumed, scenario.coverage, scenario.coverage)
    at_risk = _at_risk(group)
    by_route: dict[str, Any] = {"sex": SEXES, "route": _COUPLED_ROUTES}

    rows = bands("incidence", ratio(_total(chosen), at_risk.sum()))
    rows += bands("study_incidence", ratio(_total(own), at_risk.sum()))
    rows += bands("averted_share", 1 - ratio(_total(chosen), _total(own)))
    rows += bands("route_incidence", ratio(chosen.sum(axis=1), at_risk[:, None]), **by_route)
    rows += bands("study_route_incidence", ratio(own.sum(axis=1), at_risk[:, None]), **by_route)
    rows += bands("averted_per_100000", ratio(1e5 * (own - chosen).sum(axis=1), group.counts.sum()), **by_route)
    rows += incidence_shares(chosen)

    couples_and_coverage = np.array([(counts.sum(), own.mean()) for counts, _, own in _next_year(group)]).T
    own_coverage = float(np.average(couples_and_coverage[1], weights=couples_and_coverage[0]))
    rows.append(row("study_coverage", own_coverage, year=year_projected(group)))
    rows += map(dict, _curves(group, scenario.effectiveness, scenario.within_couple))
    notes = warnings(scenario)
    if not _total(chosen).any():
        notes.append(Note("With these settings nobody is infected, so there are no shares by route."))
    return Result.of(rows, notes)
