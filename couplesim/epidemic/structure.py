"""Who is in the model. A cohort is one sex at one age, and each has people in every group and HIV state."""

import itertools
from functools import cache
from typing import NamedTuple

import numpy as np

from couplesim.runtime.arrays import Floats

STEPS = 6
"""In a year."""
DT = 1 / STEPS

SEXES = ("male", "female")
MEN, WOMEN = range(2)
AGE_EDGES = (15, 20, 25, 30, 35, 40, 45, 50, 65, 80)
"""The last age is open; its upper edge serves only to say how its people are spread."""
AGE_MIDDLES = tuple((low + high) / 2 for low, high in itertools.pairwise(AGE_EDGES))
AGES = len(AGE_EDGES) - 1
UNDER_25, UNDER_50 = AGE_EDGES.index(25), AGE_EDGES.index(50)
BANDS = ("15-24", "25-49", "50+")
"""The ages that a programme can tell apart."""
BAND_OF = tuple((age >= UNDER_25) + (age >= UNDER_50) for age in range(AGES))

STATES, STAGES = 6, 3
"""The stages are the states of chronic, untreated infection: early, middle and late."""
NEGATIVE, ACUTE, EARLY, MIDDLE, LATE, ON_ART = range(STATES)

OWN_GROUPS = ("single", "high_risk", "msm", "coupled")
"""``high_risk`` is sex workers among women and their single clients among men."""
SINGLE, HIGH_RISK, MSM, COUPLED, PARTNERED, FOUND, GROUPS = range(7)
"""The kernel keeps only positive people in ``COUPLED``. The negative are in ``PARTNERED``, or in ``FOUND`` if testing
has shown that their couple is discordant. In those two the state is the partner's, so couples take no more room than
individuals do."""

CHILD_AGES = AGE_EDGES[0]
"""Children with HIV are followed by single years."""
CHILD_BANDS = CHILD_AGES // 5

ROUTES = ("singles", "extra", "within")
STATUSES = ("both_positive", "male_positive", "female_positive")
"""Of couples with HIV."""
KEY_POPULATIONS = ("clients", "sex_workers", "msm")


class Cohort(NamedTuple):
    sex: int
    age: int


class People(NamedTuple):
    """Whom something applies to. Unless their ages are given, they are under 50."""

    sexes: tuple[str, ...] = SEXES
    ages: tuple[str, ...] = BANDS[:2]
    groups: tuple[str, ...] = OWN_GROUPS


SINGLES, IN_COUPLES = People(groups=OWN_GROUPS[:COUPLED]), People(groups=("coupled",))
ALL_COUPLES = IN_COUPLES._replace(ages=BANDS)
SINGLE_CLIENTS, MEN_IN_COUPLES = People(("male",), groups=("high_risk",)), People(("male",), groups=("coupled",))
SEX_WORKERS, MEN_WITH_MEN = People(("female",), groups=("high_risk",)), People(("male",), groups=("msm",))


@cache
def among(people: People) -> Floats:
    """Ones and zeros, of shape (sex, band of ages, own group)."""
    sexes, ages, groups = (np.isin(every, chosen) for every, chosen in zip((SEXES, BANDS, OWN_GROUPS), people))
    return (sexes[:, None, None] & ages[:, None] & groups).astype(float)
