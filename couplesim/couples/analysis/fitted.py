"""What the analyses of a fitted group have in common."""

import numpy as np

from couplesim.core.results import Row
from couplesim.core.summaries import bands
from couplesim.couples import inputs as studies
from couplesim.couples.fits import Fit, SavedFit
from couplesim.couples.model.attribution import CONCORDANT, INDEX
from couplesim.couples.model.couple_model import route_shares
from couplesim.couples.model.data import BOTH_NEGATIVE, ROUTES, SEXES, Assumptions, Epidemic
from couplesim.couples.model.group import Group, Site, discordant_proportion
from couplesim.couples.model.histories import Histories
from couplesim.couples.settings import Fitted
from couplesim.language.messages import Note
from couplesim.runtime.arrays import Floats, ratio

FEW_INFECTED = 50


def _own_group(fit: SavedFit) -> Group:
    curves, counts, settings = (
        np.pad(fit.epidemic, ((0, 0), (fit.epidemic_start, 0))),
        np.array(fit.counts, float),
        fit.settings,
    )
    sdp = float(discordant_proportion(counts)) if counts[:BOTH_NEGATIVE].any() else None
    return Group(
        settings.name,
        np.array(fit.draws),
        assumptions_of(settings),
        Histories(np.array(fit.history_quantiles), np.array(fit.history_correlation)),
        (Site("", fit.month, 1.0, Epidemic(curves[:2], curves[2]), sdp, counts),),
        next_year=fit.month,
    )


def assumptions_of(settings: Fit) -> Assumptions:
    return Assumptions(settings.acute, settings.effectiveness, settings.within_couple, settings.survival)


def chosen_group(scenario: Fitted) -> Group:
    if scenario.fit is None:
        return studies.group(scenario.country, scenario.study, scenario.fitted_acute)
    if "group" not in scenario.fit.built:
        scenario.fit.built["group"] = _own_group(scenario.fit)
    return scenario.fit.built["group"]


def warnings(scenario: Fitted) -> list[Note]:
    """What was said of a user's own fit is said wherever it is used."""
    return list(scenario.fit.result.notes) if scenario.fit else thin_data(chosen_group(scenario).counts)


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
    return rows + bands("route_share", of_both_sexes(totals, counts), route=ROUTES)


def of_both_sexes(totals: Floats, counts: Floats) -> Floats:
    """Shares over men and women together.

    Given who was found positive, the pooled within-couple share is all but fixed. Its real uncertainty is which
    couples the survey happened to find, so the counts are resampled too.
    """
    found = np.maximum(counts[:BOTH_NEGATIVE], 1)
    both, men, women = np.random.default_rng(0).gamma(found, 1 / found, (len(totals), 3)).T[..., None]
    infections = both * totals[..., CONCORDANT:INDEX].sum(axis=1)
    infections[:, :2] += men * totals[:, 0, :CONCORDANT] + women * totals[:, 1, :CONCORDANT]
    return ratio(infections, infections.sum(axis=1, keepdims=True))
