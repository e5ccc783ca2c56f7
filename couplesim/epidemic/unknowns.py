"""What calibration estimates, its priors, and the kernel's rates that follow."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.records import Rates
from couplesim.epidemic.structure import MEN, WOMEN
from couplesim.epidemic.timeline import REFERENCE_YEAR
from couplesim.runtime.arrays import Floats


class Prior(NamedTuple):
    """Normal in logs, or for a ``share``, in the log-odds of its part of the ``most`` that it can be."""

    centre: float
    sd: float
    share: bool = False
    most: float = 1

    @property
    def mean(self) -> float:
        return float(logit(self.centre / self.most) if self.share else np.log(self.centre))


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
    # How readily someone with HIV pairs with a negative person. It also stands for their couples' ending sooner. The
    # centre is about where the couple surveys put it, so that countries with no survey borrow from those with one.
    "pairing_with_hiv": Prior(0.45, 0.5),
    # The odds ratio of new partners' both having HIV. In KwaZulu-Natal, people with HIV took a positive partner at 2.4
    # (1.4 to 4.0) times the rate of others (Kim and colleagues 2020).
    "sorting": Prior(2, 0.6),
    # The share of matches with negative people that those in care give up, to seek one another. Nothing measures it.
    "sorting_in_care": Prior(0.5, 1.1, share=True),
    "progression": Prior(1, 0.1),
    "art_deaths": Prior(0.007, 0.5),
    "early_art_deaths": Prior(4, 0.7),
    "coverage_error": Prior(1, 0.02),
    "early_coverage_error": Prior(1, 0.07),
    "within_trend": Prior(0.25, 0.7, share=True),
    "key_trend": Prior(0.5, 0.7, share=True),
    # In Thembisa 5.0, 11% interrupt ART each year. A register counts them for some three months more, which gives 3%,
    # and those who have only just started add 1%. With no upper limit, a poor fit could make ART seem useless.
    "on_a_break": Prior(0.04, 0.9, share=True, most=0.25),
    "art_infectious": Prior(0.07, 0.45, share=True),  # replaced where suppression is reported
    "early_art_infectious": Prior(0.14, 0.4, share=True),
    "readiness": Prior(0.7, 0.4, share=True),
    "rationed_readiness": Prior(0.15, 0.7, share=True),
    "spared": Prior(0.4, 1, share=True),
    "hiv_fertility": Prior(0.9, 0.25),
    "mother_to_child": Prior(1, 0.2),
    "lapsing": Prior(0.15, 1, share=True),
    "young_child_deaths": Prior(1, 0.25),
    "older_child_deaths": Prior(1, 0.5),
    "child_art_deaths": Prior(0.007, 0.6),
    "children_spared": Prior(0.2, 1.5, share=True),
}
OF_PAIRING = ("pairing_with_hiv", "sorting", "sorting_in_care")
OF_CHILDREN = tuple(PRIORS)[tuple(PRIORS).index("hiv_fertility") :]
_SHARES = np.array([[prior.share] for prior in PRIORS.values()])
_MOST = np.array([[prior.most] for prior in PRIORS.values()])

_LEAST_ACCEPTED = 0.01

_YOUNG = np.array([1, 0.5, 0, 0, 0, 0, 0, 0, 0])[:, None]
_OLDER = np.array([0, 0, 0, 0.25, 0.5, 0.75, 1, 1.25, 1.25])[:, None]
_OVER_50 = np.array([0, 0, 0, 0, 0, 0, 0, 1, 1])[:, None]


def natural(unknowns: Floats) -> dict[str, Floats]:
    """Each unknown in its own units, from an array of shape (unknown, draw). The trend's knots follow them there."""
    own = unknowns[: len(PRIORS)]
    return dict(zip(PRIORS, np.where(_SHARES, _MOST * expit(own), np.exp(np.minimum(own, 10)))))


def trend_knots(last_year: int) -> list[float]:
    """About every two and a half years, to the middle of the last year with data."""
    early = np.arange(1990, REFERENCE_YEAR, 2.5).tolist()
    later = np.linspace(REFERENCE_YEAR, last_year + 0.5, 1 + max(round((last_year + 0.5 - REFERENCE_YEAR) / 2.5), 1))
    return [1985, *early, *later.tolist()]


def trend_at_knots(unknowns: Floats, knots: list[float]) -> Floats:
    return np.insert(unknowns[len(PRIORS) :], knots.index(REFERENCE_YEAR), 0, axis=0)


def rates_of(unknowns: Floats) -> Rates:
    u, rates = natural(unknowns), Rates.zeros(unknowns.shape[1])
    men, women = A.CONTACT_BY_AGE[..., None] * u["older"] ** _OLDER * u["over_50"] ** _OVER_50 * u["single_contact"]
    ratio = np.sqrt(u["womens_contact"])
    rates.contact[MEN] = men * u["young_men"] ** _YOUNG * u["older_men"] ** _OLDER / ratio
    rates.contact[WOMEN] = women * u["young_women"] ** _YOUNG * ratio
    rates.extra_contact = u["mens_extra"], u["womens_extra"]
    rates.within = u["mens_within"], u["womens_within"]
    rates.high_risk_contact = u["client_contact"], u["sex_worker_contact"]
    rates.msm_contact = u["msm_contact"] * ratio / u["single_contact"]
    rates.sex_trend = np.log(u["sex_trend"])
    rates.progression = np.minimum(A.SPEED_BY_AGE[:, None] * u["progression"], 5)
    rates.art_deaths = A.ART_DEATHS_BY_AGE[..., None] * np.minimum(u["art_deaths"], 0.1)
    rates.readiness, rates.rationed_readiness = np.maximum([u["readiness"], u["rationed_readiness"]], 0.01)
    rates.within_trend, rates.key_trend, rates.separation = u["within_trend"], u["key_trend"], u["separation"]
    pairing, accepted = u["pairing_with_hiv"], np.maximum(1 - u["sorting_in_care"], _LEAST_ACCEPTED)
    rates.affinity.negative_with_positive, rates.affinity.negative_with_in_care = pairing, pairing * accepted
    rates.affinity.both_positive = pairing**2 * u["sorting"]
    rates.affinity.both_in_care = rates.affinity.both_positive / accepted
    rates.art_infectious, rates.early_art_infectious = u["art_infectious"], u["early_art_infectious"]
    rates.early_art_deaths, rates.spared = u["early_art_deaths"], u["spared"]
    rates.coverage_error, rates.early_coverage_error = u["coverage_error"] - 1, u["early_coverage_error"] - 1
    rates.fertility, rates.child_risk = np.minimum([u["hiv_fertility"], u["mother_to_child"]], 2)
    rates.lapsing, rates.child_art_deaths = u["lapsing"], u["child_art_deaths"]
    rates.on_a_break, rates.children_spared = u["on_a_break"], u["children_spared"]
    rates.child_deaths = u["young_child_deaths"], u["older_child_deaths"]
    return rates
