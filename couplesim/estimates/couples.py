"""Couples as rows: their states in the model and in the surveys, and the routes of new infections."""

from collections.abc import Sequence

import numpy as np

from couplesim.core.results import Row
from couplesim.core.summaries import mean_rows, share_rows
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.structure import ROUTES, STATUSES
from couplesim.runtime.arrays import Floats

LAST_STUDIED_YEAR = 2012
"""The couple studies have no later survey."""
_Z = 1.96


def couple_rows(shares: Floats, years: Sequence[int]) -> list[Row]:
    """From an ``Outcome``'s ``couple_shares`` in some years."""
    discordant, with_hiv = shares[:, 1:].sum(axis=1).T, shares.sum(axis=1).T
    return [
        *mean_rows("couple_share", shares.T, status=STATUSES, year=years),
        *share_rows("couple_sdp", discordant, with_hiv, year=years),
    ]


def route_rows(run: Outcome) -> list[Row]:
    """Each route's share of all adults' new infections."""
    by_route = run.counts.by_route.T
    return share_rows("new_infection_share", by_route, run.infections.T[:, None], route=ROUTES, year=run.years)


def couples_route_rows(run: Outcome) -> list[Row]:
    """The same for people in couples, and for the negative partners in discordant couples."""
    _singles, outside, within = run.counts.by_route.swapaxes(0, 1)
    rows = []
    for quantity, from_outside in (
        ("coupled_infection_share", outside),
        ("discordant_infection_share", run.counts.outside_discordant),
    ):
        by_route = np.stack([from_outside, within], axis=1).T
        rows += share_rows(quantity, by_route, by_route.sum(axis=1, keepdims=True), route=ROUTES[1:], year=run.years)
    return rows


def sampled_share(count: float, size: float) -> Row:
    """With Wilson's 95% interval, as if the survey were a simple random sample."""
    middle, half = count + _Z**2 / 2, _Z * float(np.sqrt(count * (size - count) / size + _Z**2 / 4))
    lower, upper = ((middle + side * half) / (size + _Z**2) for side in (-1, 1))
    return {"value": count / size, "lower": max(lower, 0), "upper": upper}


def survey_rows(surveys: Sequence[Sequence[int]]) -> list[Row]:
    """From surveys as ``Evidence`` has them."""
    rows = []
    for year, *with_hiv, both_negative in surveys:
        for status, count in zip(STATUSES, with_hiv):
            share = sampled_share(count, sum(with_hiv) + both_negative)
            rows.append({"quantity": "reported_couple_share", "status": status, "year": year, **share})
        rows.append(
            {"quantity": "reported_couple_sdp", "year": year, **sampled_share(sum(with_hiv[1:]), sum(with_hiv))}
        )
    return rows
