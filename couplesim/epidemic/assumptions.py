"""The numbers that are assumed, and not calibrated. Rates are per year, and tables are by sex and then age."""

import numpy as np

from couplesim.epidemic.structure import AGE_EDGES, AGES, CHILD_AGES, UNDER_50, WOMEN
from couplesim.runtime.arrays import Floats

# Infection
ACUTE_WEIGHT, LATE_WEIGHT = 5.0, 2.0
"""How infectious those states are, against the early and middle stages."""
CIRCUMCISION_EFFECT = 0.58
CONTACT_BY_AGE = np.array(
    [[0.30, 0.77, 1, 1, 0.89, 0.75, 0.60, 0.30, 0.08], [0.95, 1.11, 1, 0.83, 0.68, 0.55, 0.44, 0.20, 0.04]]
)
"""Where calibration starts from. Under 50, it is Spectrum's default relative incidence."""
COUPLE_ACTIVITY = (1.0,) * UNDER_50 + (0.5, 0.15)
"""Within-couple risk by age."""

# The future
HALF_LIFE = 10
"""Beyond the last year of decisions, the years in which contact and AIDS death rates come half way back from their
wandering."""
INCIDENCE_CEILING = 1.5
"""Where a growing baseline levels off, against the last year with data."""
MOST_RESTRAINT = 3.0
"""On the log of contact."""

# Illness
ACUTE_YEARS = 0.25
STAGE_YEARS = (5.2, 4.6, 2.7)
"""In the early, middle and late stages, at about age 27."""
SPEED_BY_AGE = (np.array([20, 23, 26, 29, 32, 35, 38, 44, 50]) / 27) ** 0.53
"""Survival shortens with the age at infection (Bellan 2013), which is some years below today's age."""
TYPICAL_AGE = AGE_EDGES.index(35)
"""Of an untreated adult, where ages are not told apart."""
ART_DEATHS_BY_AGE = np.outer([1.25, 0.85], [0.8, 0.8, 0.8, 0.8, 0.9, 1, 1.1, 1.3, 1.6])

# Treatment
STOPPING = 0.04
"""Dropping out of ART and of its count: in children, and in adults where nothing says how many know their status."""
LEAST_STOPPING, MOST_STOPPING = 0.01, 0.11
"""The second is all interruptions in South Africa, as Thembisa 5.0 has them."""
RETURNING = (0.50, 0.41, 0.09)
"""The stages that people on ART would go back to if they stopped it, as the data end."""
VIRAEMIC_BY_AGE = np.outer([1.35, 0.8], [2, 2, 1.4, 1.4, 0.9, 0.9, 0.9, 0.6, 0.6])
"""How often people on ART are on a break or not suppressed, against the mean. The sexes' ratio is that of their time
away from ART in Thembisa 5.0, and the ages' is assumed."""
MOST_STARTING = 0.8
"""The largest share of a stage that can start ART in one step."""
COME_UNASKED = 0.5
"""The share of the sickest undiagnosed who come forward whether or not anyone is looking for them."""
COUPLE_TURNOVER, FASTEST_TESTING = 0.12, 3.0
"""How fast found discordant couples give way to new ones, and the most that couples can be tested."""
BRIDGE_YEARS, BRIDGE_INFECTIOUS = 0.5, 0.5
"""How long ART takes to suppress the virus, and how infectious people are meanwhile. That is part of the calibrated
mean for everyone on ART, and matters only to what PrEP for their partners can avert."""
EARLY_ERA = [2007, 2012, 2018, 2025], [1, 0.5, 0.17, 0]
LATE_STARTS = [2006, 2010, 2014, 2020], [1, 0.4, 0.1, 0]
RATIONING = [2009, 2017], [1, 0]
"""Years, and how much was left in each of ART's poorer suppression, of its starting in the very ill, and of its being
kept for them."""
EARLY_COUNTS = [2010, 2025], [1, 0]
"""Registers and estimates change, so the error in reported coverage moves from one unknown to another."""

# Key populations
CLIENTS = 0.08
"""The share of men aged 15 to 49 who are sex workers' clients."""
CLIENTS_IN_COUPLES, MOST_CLIENTS_IN_COUPLES = 0.5, 0.9
"""The share of them who are in couples; and the most at any one age, where it follows the share of men in a union."""
HIGH_RISK_BY_AGE = np.array([[0.4, 1.2, 1.3, 1.2, 1.1, 1.0, 0.9, 0, 0], [0.6, 1.4, 1.4, 1.1, 0.9, 0.6, 0.4, 0, 0]])
HIGH_RISK_YEARS = 8.0
MSM_CASUAL = 0.3
"""Their casual sex with women, against a single man's."""

# Couples
WIDOWED = np.array(
    [
        [0.003, 0.003, 0.004, 0.004, 0.005, 0.006, 0.007, 0.012, 0.03],
        [0.005, 0.006, 0.007, 0.008, 0.01, 0.013, 0.018, 0.035, 0.08],
    ]
)
"""A partner's chance of dying of anything but AIDS."""
PARTNER_AGES = 4
FIRST_PARTNER = np.clip(np.arange(AGES) - [[3], [0]], 0, AGES - PARTNER_AGES)
"""Partners come from so many neighbouring ages, of which this is the youngest."""
USUAL_PARTNER = np.clip(np.arange(AGES) + np.array([[-1], [1]]), 0, AGES - 1)


def _mixing(gap: float) -> Floats:
    """The weights of those ages, where men are older by ``gap`` years, give or take five."""
    weights = np.zeros((2, AGES, PARTNER_AGES))
    for sex, age, place in np.ndindex(weights.shape):
        own, theirs = (np.arange(*AGE_EDGES[each : each + 2]) for each in (age, FIRST_PARTNER[sex, age] + place))
        older = (theirs - own[:, None]) * (1 if sex == WOMEN else -1)
        weights[sex, age, place] = np.exp(-0.5 * ((older - gap) / 5) ** 2).sum() / len(theirs)
    return weights / weights.sum(axis=2, keepdims=True)


CASUAL_MIXING, COUPLE_MIXING = _mixing(4), _mixing(6)

# Mothers. A child's risks are Spectrum's defaults, at birth and then over all of breastfeeding.
_MONTHS_BREASTFED = 15


def _risks(at_birth: float, monthly: float) -> tuple[float, float]:
    return at_birth, (1 - at_birth) * (1 - (1 - monthly) ** _MONTHS_BREASTFED)


FROM_UNTREATED = np.array([_risks(0.15, 0.0051), _risks(0.27, 0.0081), _risks(0.37, 0.0089)])
"""By the mother's stage."""
FROM_ON_ART = _risks(0.0026, 0.00023)
FROM_STARTED_EARLY, FROM_STARTED_LATE = _risks(0.0112, 0.0011), _risks(0.041, 0.002)
FROM_NEWLY_INFECTED = (0.181 * 0.75, 0.269 * _MONTHS_BREASTFED / 12)
"""The risk, times the years for which it lasts."""
STARTING_EARLY = 0.85
"""The share of mothers who start more than four weeks before the birth."""
LIFELONG = [2011, 2016], [0, 1]
"""Before this, pregnant women had a short course of drugs, which is taken to work as a late start does."""
MOTHERS_STAYING = 0.75
"""The share of those who start ART in pregnancy who stay on it."""
YEARS_OF_A_MOTHERS_PLACE = (6 + _MONTHS_BREASTFED) / 12
"""Where ART is rationed, a birth needs it for six months of pregnancy and all of breastfeeding."""
MOST_STARTS_IN_PREGNANCY = 0.5
"""As a share of all women's starts, in the baseline."""
LEAST_REACH, MOST_REACH = 0.6, 0.95
"""Services start at most this second share of untreated pregnant women, and at least the first share times their
reported coverage. Without that floor, an error in adults' coverage could make them seem to do nothing."""


# Children
def _dying(*surviving: float) -> Floats:
    """The chance of dying by the year's end at each age, from survival to 1, 2 and 5. After that, 8% die each year."""
    logs = np.log([1, *surviving, surviving[-1] * 0.92**10])
    return 1 - np.exp(np.diff(np.interp(np.arange(CHILD_AGES) + 0.5, [0, 1, 2, 5, 15], logs), prepend=0))


CHILD_DEATHS = np.array([_dying(0.67, 0.45, 0.25), _dying(0.80, 0.64, 0.46)])
"""Untreated, by how the child was infected: Spectrum's defaults."""
CHILD_ART_DEATHS = np.array([4, 4, 2, 1.5, 1.5, *[1] * (CHILD_AGES - 5)])
"""Against those of school age."""
OTHER_CHILD_DEATHS = np.array([0.02, 0.015, 0.008, 0.005, 0.004, *[0.0015] * (CHILD_AGES - 5)])
INFANT_AGES, YOUNG_CHILD_AGES = 2, 5
"""Infants are diagnosed through the services for pregnant women."""
