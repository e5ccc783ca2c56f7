"""Infections in a group's couples in the year after its surveys."""

import numpy as np

from couplesim.core.months import year_of
from couplesim.core.results import Row
from couplesim.core.summaries import bands
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.model.projection import new_infections
from couplesim.runtime.arrays import Floats, ratio

COUPLED_ROUTES = ROUTES[1:]


@remembered(1)
def countries_of(group: Group) -> list[tuple[Floats, Floats, Floats]]:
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
    for counts, prevalence, own in countries_of(group):
        untreated = 1 - effectiveness * np.array([own if c is None else np.full(12, c) for c in (discordant, others)])
        protection = untreated if within else np.ones_like(untreated)
        found.append(new_infections(draws, counts, prevalence * untreated[1], protection, group.assumptions.acute))
    return np.sum(found, axis=0)


def year_projected(group: Group) -> int:
    return int(year_of(group.next_year + 6))


def partners_shares(group: Group, within: bool = False) -> dict[str, Floats]:
    """Each draw's share of the year's infections that come from the partner, in discordant couples and in all.

    The papers' main analysis leaves out that ART protects ``within`` couples.
    """
    found = infections(group, group.draws, 1.0, within, None, None).sum(axis=2)
    by_route = {"in_discordant": found[:, 0], "in_couples": found.sum(axis=1)}
    return {name: ratio(each[:, 1], each.sum(axis=1)) for name, each in by_route.items()}


def incidence_shares(found: Floats) -> list[Row]:
    """Of each sex's new ``infections``, by route."""
    rows = []
    for couples, own in (("any", found.sum(axis=1)), ("discordant", found[:, 0])):
        shares = ratio(own, own.sum(axis=2, keepdims=True))
        rows += bands("incidence_share", shares, sex=SEXES, route=COUPLED_ROUTES, couples=couples)
    return rows
