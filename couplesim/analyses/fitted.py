"""What the analyses of a fitted group have in common."""

import numpy as np

from couplesim.analyses.summaries import bands
from couplesim.arrays import Floats, ratio
from couplesim.couples.attribution import CONCORDANT, INDEX
from couplesim.couples.data import BOTH_NEGATIVE, ROUTES, SEXES
from couplesim.couples.group import Group
from couplesim.couples.model import route_shares
from couplesim.inputs import studies
from couplesim.messages import Note
from couplesim.results import Row
from couplesim.scenarios.couples import Fitted

FEW_INFECTED = 50


def chosen_group(scenario: Fitted) -> Group:
    return studies.group(scenario.country, scenario.study, scenario.fitted_acute)


def thin_data(counts: Floats) -> list[Note]:
    """A warning where few couples have an infection."""
    infected = round(counts[:BOTH_NEGATIVE].sum())
    if infected >= FEW_INFECTED:
        return []
    return [
        Note(
            "Only {count:int} couples in these data have an infection, too few to tell the routes apart well. "
            "Read the intervals, not the middle values.",
            count=infected,
        )
    ]


def share_rows(totals: Floats, counts: Floats) -> list[Row]:
    """Route shares from draws of ``CoupleModel.route_totals``."""
    shares = route_shares(totals)
    rows = bands("index_share", shares["index"][..., :2], sex=SEXES, route=ROUTES[:2])
    for couples in ("any", "discordant", "concordant"):
        routes = ROUTES[:2] if couples == "discordant" else ROUTES
        rows += bands("observed_share", shares[couples][..., : len(routes)], sex=SEXES, route=routes, couples=couples)
    return rows + bands("route_share", _both_sexes(totals, counts), route=ROUTES)


def _both_sexes(totals: Floats, counts: Floats) -> Floats:
    """Shares over men and women together.

    Given who was found positive, the pooled within-couple share is all but fixed. Its real uncertainty is which
    couples the survey happened to find, so the counts are resampled too.
    """
    found = np.maximum(counts[:BOTH_NEGATIVE], 1)
    both, men, women = np.random.default_rng(0).gamma(found, 1 / found, (len(totals), 3)).T[..., None]
    infections = both * totals[..., CONCORDANT:INDEX].sum(axis=1)
    infections[:, :2] += men * totals[:, 0, :CONCORDANT] + women * totals[:, 1, :CONCORDANT]
    return ratio(infections, infections.sum(axis=1, keepdims=True))
