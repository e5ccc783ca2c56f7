"""The serodiscordant proportion in simulated couples, as fitted and under a what-if."""

import numpy as np

from couplesim.core import store
from couplesim.core.months import year_of
from couplesim.core.results import Result, Row, row
from couplesim.core.summaries import bands, points
from couplesim.couples.analysis.experiments import experiment_for
from couplesim.couples.analysis.fitted import chosen_group, warnings
from couplesim.couples.analysis.lives import life_rows
from couplesim.couples.model.cohorts import FIRST_YEAR, last_year
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.settings import FACTORS, LEAST_INFECTED, Sdp
from couplesim.language.messages import InputError, Note
from couplesim.runtime.arrays import Floats, Ints, ratio
from couplesim.runtime.threads import Progress

COMPARED_YEAR = 2008
_WITH_HIV = ("discordant", "both_positive")


def _measures(counts: Ints) -> Floats:
    """SDP and the share of couples with an infection, from counts whose last two axes are state and year."""
    negative, discordant, concordant = np.moveaxis(counts, -2, 0)[:3]
    infected = discordant + concordant
    return np.stack([ratio(discordant, infected), ratio(infected, infected + negative)], axis=-2)


def _simulated(group: Group, scenario: Sdp, with_missed: bool = False) -> tuple[Ints, Floats | None]:
    """Counts at the posterior medians, and both measures at each draw."""
    experiment, scale = experiment_for(group, scenario)
    counts = experiment.counts(group.medians * scale, with_missed)
    if not scenario.band:
        return counts, None
    sample = _measures(experiment.sample_counts(group.medians * scale, group.draws * scale))
    return counts, np.clip(_measures(counts) + sample[1:] - sample[0], 0, 1)


_remembered = remembered(4)(_simulated)


def in_one_year(group: Group, scenario: Sdp, year: int) -> list[Row]:
    """Only its ``sdp`` and ``infected_couples``."""
    counts, draws = _simulated(group, scenario)
    rows, at = [], year - FIRST_YEAR
    for place, quantity in enumerate(("sdp", "infected_couples")):
        value = _measures(counts)[place, at]
        rows += points(quantity, value) if draws is None else bands(quantity, draws[:, place, at], value)
    return rows


def reported_year(group: Group, scenario: Sdp) -> int:
    """The one that is asked for, or else that of the last survey."""
    surveyed = [
        round(round(year_of(site.month), 1)) for site in (*group.unfitted, *group.sites) if site.sdp is not None
    ]
    year = scenario.year or min(max(surveyed, default=last_year(group)), last_year(group))
    if year > last_year(group):
        raise InputError("The data end in {last}, so there is no result for {year}.", last=last_year(group), year=year)
    return year


def simulated_sdp(group: Group, scenario: Sdp, year: int) -> float:
    """SDP in one January, at the posterior medians."""
    return float(_measures(_simulated(group, scenario)[0])[0, year - FIRST_YEAR])


def analyse(scenario: Sdp, progress: Progress) -> Result:
    group = chosen_group(scenario)
    years = list(range(FIRST_YEAR, last_year(group) + 1))
    reported = row("reported_year", reported_year(group, scenario))

    as_fitted = Sdp(couples=scenario.couples, seed=scenario.seed, band=scenario.band)
    fitted_counts, fitted_draws = _remembered(group, as_fitted, True)
    counts, draws = _remembered(group, as_fitted.but(**{name: getattr(scenario, name) for name in FACTORS}), True)
    (sdp, infected), fitted = _measures(counts), _measures(fitted_counts)[0]
    values = {"sdp": sdp, "infected_couples": infected, "fitted_sdp": fitted, "sdp_change": sdp - fitted}

    if draws is None or fitted_draws is None:
        rows = [item for quantity, value in values.items() for item in points(quantity, value, year=years)]
    else:
        spreads = draws[:, 0], draws[:, 1], fitted_draws[:, 0], draws[:, 0] - fitted_draws[:, 0]
        rows = []
        for (quantity, value), spread in zip(values.items(), spreads):
            rows += bands(quantity, spread, value, paired=quantity in ("sdp", "infected_couples"), year=years)
    rows += points("simulated_infected", counts[1:3].sum(axis=0), year=years)
    rows += points("couples_found", counts[1:3], status=_WITH_HIV, year=years)
    rows += points("couples_missed", counts[3:], status=_WITH_HIV, year=years)
    rows = [*(item for item in rows if scenario.year in (None, item["year"])), reported, *life_rows(group, scenario)]

    for site in (*group.unfitted, *group.sites):
        if site.sdp is not None:
            rows.append(row("observed_sdp", site.sdp, country=site.country, time=round(year_of(site.month), 1)))
    for country, levels in store.document("factors")[scenario.factor].items():
        rows += [row("factor_sdp", value, country=country, level=level) for level, value in levels]

    notes, most = warnings(scenario), max(r["value"] for r in rows if r["quantity"] == "simulated_infected")
    if most == 0:
        notes.append(Note("No simulated couple has an infection, so there is no discordant proportion to give."))
    elif most < LEAST_INFECTED:
        notes.append(Note("Only {count:int} simulated couples have an infection. Simulate more couples.", count=most))
    return Result.of(rows, notes)
