"""What calibration estimates, its priors, and the kernel's rates that follow."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from couplesim.planner.model import layout as L
from couplesim.planner.model.setting import REFERENCE_YEAR, Setting, along
from couplesim.planner.model.solver import World
from couplesim.runtime.arrays import Floats


class Prior(NamedTuple):
    """Normal in logs, or in log-odds for a ``share``."""

    centre: float
    sd: float
    share: bool = False

    @property
    def mean(self) -> float:
        return float(logit(self.centre) if self.share else np.log(self.centre))


PRIORS = {
    # The first seven are replaced by each country's own.
    "single_contact": Prior(0.2, 0.7),
    "womens_contact": Prior(1.4, 0.4),
    "mens_extra": Prior(0.5, 0.5),
    "womens_extra": Prior(0.25, 0.5),
    "mens_within": Prior(0.08, 0.4),
    "womens_within": Prior(0.08, 0.4),
    "seed": Prior(0.001, 1.5),
    "young_men": Prior(1, 0.5),
    "young_women": Prior(1, 0.5),
    "older": Prior(1, 0.5),
    "older_men": Prior(1, 0.5),
    "over_50": Prior(1, 0.7),
    "client_contact": Prior(0.05, 0.7),
    "sex_worker_contact": Prior(1, 1),
    "msm_contact": Prior(0.25, 0.7),
    "sex_trend": Prior(1, 0.2),
    "separation": Prior(0.025, 0.5),
    "progression": Prior(1, 0.1),
    "art_deaths": Prior(0.007, 0.5),
    "early_art_deaths": Prior(4, 0.7),
    "born_positive": Prior(1, 0.5),
    "child_risk": Prior(1, 0.5),
    "within_trend": Prior(0.25, 0.7, share=True),
    "key_trend": Prior(0.5, 0.7, share=True),
    "art_infectious": Prior(0.06, 0.25, share=True),
    "early_art_infectious": Prior(0.14, 0.4, share=True),
    "readiness": Prior(0.7, 0.4, share=True),
    "rationed_readiness": Prior(0.15, 0.7, share=True),
    "mothers_reached": Prior(0.4, 1, share=True),
}
_SHARES = np.array([[prior.share] for prior in PRIORS.values()])

_CONTACT_BY_AGE = np.array(
    [[0.30, 0.77, 1, 1, 0.89, 0.75, 0.60, 0.30, 0.08], [0.95, 1.11, 1, 0.83, 0.68, 0.55, 0.44, 0.20, 0.04]]
)
"""Where calibration starts from: under 50, Spectrum's default relative incidence, and over 50 an assumption."""
USUAL_INCIDENCE = _CONTACT_BY_AGE[:, : L.UNDER_50]
_YOUNG = np.array([1, 0.5, 0, 0, 0, 0, 0, 0, 0])[:, None]
_OLDER = np.array([0, 0, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.25])[:, None]
_OVER_50 = np.array([0, 0, 0, 0, 0, 0, 0, 1, 1])[:, None]
_SPEED_BY_AGE = (np.array([20, 23, 26, 29, 32, 35, 38, 44, 50])[:, None] / 27) ** 0.53
"""Survival shortens with the age at infection (Bellan 2013), which is some years below today's age."""
_ART_DEATHS = np.outer([1.25, 0.85], [0.8, 0.8, 0.8, 0.8, 0.9, 1, 1.1, 1.3, 1.6]).reshape(-1, 1)
"""By sex and age: an assumption."""


def natural(unknowns: Floats) -> dict[str, Floats]:
    """Each unknown in its own units, from an array of shape (unknown, draw). The trend's knots follow them there."""
    own = unknowns[: len(PRIORS)]
    return dict(zip(PRIORS, np.where(_SHARES, expit(own), np.exp(np.minimum(own, 10)))))


def trend_knots(last_year: int) -> list[float]:
    """About every two and a half years, to the middle of the last year with data."""
    early = np.arange(1990, REFERENCE_YEAR, 2.5).tolist()
    later = np.linspace(REFERENCE_YEAR, last_year + 0.5, 1 + max(round((last_year + 0.5 - REFERENCE_YEAR) / 2.5), 1))
    return [1985, *early, *later.tolist()]


def trend_at_knots(unknowns: Floats, knots: list[float]) -> Floats:
    return np.insert(unknowns[len(PRIORS) :], knots.index(REFERENCE_YEAR), 0, axis=0)


def rates(unknowns: Floats) -> Floats:
    u = natural(unknowns)
    ages = _CONTACT_BY_AGE[..., None] * u["older"] ** _OLDER * u["over_50"] ** _OVER_50
    men, women = ages[0] * u["young_men"] ** _YOUNG * u["older_men"] ** _OLDER, ages[1] * u["young_women"] ** _YOUNG
    ratio = np.sqrt(u["womens_contact"])
    return np.vstack(
        [
            men * u["single_contact"] / ratio,
            women * u["single_contact"] * ratio,
            np.minimum(_SPEED_BY_AGE * u["progression"], 5),
            u["mens_extra"],
            u["womens_extra"],
            u["mens_within"],
            u["womens_within"],
            u["client_contact"],
            u["sex_worker_contact"],
            u["msm_contact"] * ratio / u["single_contact"],
            u["within_trend"],
            u["key_trend"],
            np.log(u["sex_trend"]),
            u["separation"],
            _ART_DEATHS * np.minimum(u["art_deaths"], 0.1),
            u["early_art_deaths"],
            u["art_infectious"],
            u["early_art_infectious"],
            np.maximum(u["readiness"], 0.01),
            np.maximum(u["rationed_readiness"], 0.01),
            u["born_positive"],
        ]
    )


def _seeded(setting: Setting, seed: Floats) -> Floats:
    """The first year's people. HIV starts among those under 50, and is commoner in key populations."""
    given, people = setting.given[0], np.zeros((L.COHORTS, L.GROUPS, L.STATES, len(seed)))
    size = setting.sizes[0].ravel()
    msm = size * given[:, L.ENTERING_MSM]
    high = (size - msm) * given[:, L.AT_HIGH_RISK]
    coupled = (size - msm - high) * given[:, L.IN_UNION]
    ages = np.tile(_CONTACT_BY_AGE.mean(axis=0), 2)[:, None]
    for group, count, times in ((L.SINGLE, size - msm - high - coupled, 1), (L.HIGH_RISK, high, 4), (L.MSM, msm, 4)):
        share = np.minimum(times * ages * seed, 0.5)
        people[:, group, L.NEGATIVE], people[:, group, L.EARLY] = count[:, None] * (1 - share), count[:, None] * share
    share = np.minimum(0.5 * ages * seed, 0.3)
    people[:, L.COUPLED, L.EARLY] = people[:, L.PARTNERED, L.EARLY] = coupled[:, None] * share
    people[:, L.PARTNERED, L.NEGATIVE] = coupled[:, None] * (1 - 2 * share)
    return np.vstack(
        [people.reshape(-1, len(seed)), np.zeros((L.COHORTS, len(seed))), np.ones((2 * L.COHORTS, len(seed)))]
    )


def past_world(
    setting: Setting, unknowns: Floats, knots: list[float], drift: tuple[Floats, Floats] | None = None
) -> World:
    """From the seeding of the epidemic to the end of the data. ``drift`` is added to contact and mortality."""
    years = setting.last_data_year + 1 - L.FIRST_YEAR
    trend = along(L.FIRST_YEAR + np.arange(years + 1), knots, trend_at_knots(unknowns, knots))
    contact, mortality = drift or np.zeros((2, years + 1, 1))
    people = _seeded(setting, natural(unknowns)["seed"])
    given, paths = setting.given[:years], setting.paths[: years * L.STEPS]
    return World(people, rates(unknowns), np.clip(trend + contact, -10, 10), mortality, given, paths)
