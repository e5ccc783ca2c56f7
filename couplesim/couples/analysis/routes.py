"""Where infections come from: a group's rates and route shares, the other groups', and one example couple."""

from functools import lru_cache

import numpy as np

from couplesim.core import store
from couplesim.core.countries import GROUPS
from couplesim.core.months import month_code, year_of
from couplesim.core.results import Result, Row, row, without
from couplesim.core.summaries import bands, points
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.fitted import chosen_group, share_rows, warnings
from couplesim.couples.analysis.next_year import incidence_shares, infections, year_projected
from couplesim.couples.model.attribution import CONCORDANT, DISCORDANT, INDEX
from couplesim.couples.model.couple_model import CoupleModel
from couplesim.couples.model.data import ROUTES, SEXES, STATUSES, Couples
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.settings import Routes
from couplesim.runtime.threads import Progress

_EXAMPLE_DRAWS = 256
_OWN = ("coefficient", "index_share", "observed_share", "route_share", "surveyed_couples", "survey_year")


@remembered(1)
def group_rows(group: Group) -> list[Row]:
    """A group's rates, shares and surveys."""
    rows = bands("coefficient", group.draws, route=ROUTES, sex=SEXES) + share_rows(group.route_totals(), group.counts)
    rows += points("surveyed_couples", group.counts.round(), status=STATUSES)
    return rows + survey_years(group)


@remembered(1)
def _new_infections(group: Group) -> list[Row]:
    """In the year after the surveys, as in the papers' main analysis."""
    shares = incidence_shares(infections(group, group.draws, 1.0, False, None, None))
    return [*shares, row("projected_year", year_projected(group))]


def survey_years(group: Group) -> list[Row]:
    months = [site.month for site in group.sites]
    return points("survey_year", np.floor(year_of(np.array([min(months), max(months)]))), end=("first", "last"))


def comparison(study: int, acute: int, sex: str) -> list[Row]:
    """Every group's shares. ``couplesim precompute`` works them out with ``group_rows``."""
    table = store.document("comparison")[f"{study}-{acute}"]
    return [
        {"quantity": "country_share", "country": name, "route": route, "value": value, "lower": lower, "upper": upper}
        for name, shares in table.items()
        for route, (value, lower, upper) in zip(ROUTES, shares[sex])
    ]


@lru_cache(maxsize=16)
def _next_year_everywhere(study: int, acute: int) -> list[Row]:
    """Each group's share from outside the couple (the 2013 paper's figure 4)."""
    rows = []
    for name in GROUPS[study]:
        for item in Result.of(_new_infections(studies.group(name, study, acute))).select(
            "incidence_share", route="extra", couples="any"
        ):
            rows.append(
                {"quantity": "country_incidence_share", "country": name} | without(item, "quantity", "route", "couples")
            )
    return rows


def _example(group: Group, scenario: Routes) -> list[Row]:
    """The couple as a survey would have found it each January, had both partners lived."""
    formed = month_code(scenario.formed)
    birth = formed - 12 * np.array([[scenario.male_age], [scenario.female_age]])
    debut = birth + 12 * np.array([[scenario.male_debut], [scenario.female_debut]])
    years = range(
        max(int(year_of(debut.min())), 1975), max(int(year_of(group.epidemic.last_month + 1)), scenario.formed + 1) + 1
    )
    seen = month_code(np.array(years))
    visits = Couples(np.repeat(birth, len(seen), axis=1), np.minimum(debut, seen), np.minimum(formed, seen), seen)

    chances = CoupleModel(visits, group.epidemic, group.assumptions).route_probabilities(group.draws[:_EXAMPLE_DRAWS])
    risk = chances[:, :, CONCORDANT:INDEX].copy()
    risk[:, :, :2] += chances[:, :, DISCORDANT:CONCORDANT]
    prevalence = group.epidemic.through(seen[-1]).prevalence[:, seen]
    return [
        *bands("example_risk", risk, sex=SEXES, route=ROUTES, year=years),
        *bands("example_total", risk[..., -1].sum(axis=2), sex=SEXES, year=years[-1]),
        *points("epidemic_prevalence", prevalence, sex=SEXES, year=years),
    ]


def analyse(scenario: Routes, progress: Progress) -> Result:
    group = chosen_group(scenario)
    study = (2018, 5) if scenario.fit else (scenario.study, scenario.fitted_acute)
    others = [*comparison(*study, scenario.compare), *map(dict, _next_year_everywhere(*study))]
    # A user's own fit has shares from its real couples, which are better than any from synthetic ones.
    rows = scenario.fit.result.select(*_OWN) if scenario.fit else group_rows(group)
    return Result.of(
        [*map(dict, rows + _new_infections(group)), *others, *_example(group, scenario)], warnings(scenario)
    )
