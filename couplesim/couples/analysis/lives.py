"""A hundred of the simulation's own couples, followed one by one."""

from typing import Any

import numpy as np

from couplesim.core.months import month_code, year_of
from couplesim.core.results import Row
from couplesim.couples.analysis.experiments import experiment_for
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.model.simulation import NEVER, Cohort, ageing_out
from couplesim.couples.settings import LIVES, LIVES_WITH_HIV, Sdp

_FORMED_BEFORE_THE_END = (27, 7)
"""In years."""


@remembered(4)
def _picked(group: Group, couples: int, seed: int) -> tuple[Cohort, int]:
    """By how they fare as fitted, so that no what-if changes who they are. None grows too old for a survey.

    They come in order of forming, with the number who have HIV as fitted.
    """
    experiment, _scale = experiment_for(group, Sdp(couples=couples, seed=seed))
    earliest, latest = (month_code(experiment.years[-1] - years) for years in _FORMED_BEFORE_THE_END)
    candidates, infected = [], np.zeros(0, bool)
    for part in experiment.parts[:8]:
        cohort = experiment.cohort(part)
        can_be_found = (
            (earliest <= cohort.formed)
            & (cohort.formed < latest)
            & (ageing_out(cohort) > month_code(experiment.years[-1]))
        )
        candidates.append(cohort.only(np.flatnonzero(can_be_found)))
        events = experiment.events(candidates[-1], group.medians)
        infected = np.append(infected, (events.infected < NEVER).any(axis=0))
        if infected.sum() >= LIVES_WITH_HIV:
            break
    with_hiv = np.flatnonzero(infected)[:LIVES_WITH_HIV]
    chosen = np.concatenate([with_hiv, np.flatnonzero(~infected)[: LIVES - len(with_hiv)]])
    pool = Cohort(*(np.concatenate(columns, axis=-1) for columns in zip(*candidates)))
    return pool.only(chosen[np.argsort(pool.formed[chosen], kind="stable")]), len(with_hiv)


def life_rows(group: Group, scenario: Sdp) -> list[Row]:
    """The year of each event in each life, with its fraction. Couples have their numbers in the simulation, from 1."""
    cohort, with_hiv = _picked(group, scenario.couples, scenario.seed)
    experiment, scale = experiment_for(group, scenario)
    events, end = experiment.events(cohort, group.medians * scale), month_code(experiment.years[-1], 12)
    rows: list[Row] = [{"quantity": "lives_picked_with_hiv", "value": with_hiv}]
    for place, number in enumerate(cohort.number.tolist()):
        couple = {"quantity": "life_event", "couple": number + 1}
        rows.append(couple | {"event": "formed", "value": _year(cohort.formed[place])})
        for own, sex in enumerate(SEXES):
            rows.append(couple | {"sex": sex, "event": "first_sex", "value": _year(cohort.debut[own, place])})
            if (month := events.infected[own, place]) <= end:
                rows.append(
                    couple
                    | {
                        "sex": sex,
                        "event": "infected",
                        "route": ROUTES[events.route[own, place]],
                        "value": _year(month),
                    }
                )
            if (month := events.dies[own, place]) <= end:
                rows.append(couple | {"sex": sex, "event": "died", "value": _year(month)})
    return rows


def every_couple(group: Group, scenario: Sdp, year: int) -> dict[str, Any]:
    """Columns with a row for each simulated couple. A ``status`` is as a survey in that January would find it."""
    experiment, scale = experiment_for(group, scenario)
    cohort = Cohort(*(np.concatenate(each, axis=-1) for each in zip(*map(experiment.cohort, experiment.parts))))
    events, end = experiment.events(cohort, group.medians * scale), month_code(experiment.years[-1], 12)

    def years(months: Any) -> Any:
        return np.where(months <= end, year_of(months), np.nan)

    columns = {"couple": cohort.number + 1, "formed": years(cohort.formed)}
    for own, sex in enumerate(SEXES):
        routes = [
            ROUTES[route] if month <= end else None for route, month in zip(events.route[own], events.infected[own])
        ]
        columns |= {
            f"{sex}_first_sex": years(cohort.debut[own]),
            f"{sex}_infected": years(events.infected[own]),
            f"{sex}_route": routes,
            f"{sex}_died": years(events.dies[own]),
        }
    survey = month_code(year)
    absent = [cohort.formed > survey, ageing_out(cohort) <= survey, events.dies.min(axis=0) <= survey]
    found = np.array(["both_negative", "discordant", "both_positive"])[(events.infected <= survey).sum(axis=0)]
    return columns | {"year": year, "status": np.select(absent, ["not_formed", "too_old", "missed"], found)}


def _year(month: np.integer) -> float:
    return round(float(year_of(int(month))), 2)
