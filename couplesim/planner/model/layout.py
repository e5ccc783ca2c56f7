"""Who is in the model, and where each number stands in the kernel's arrays.

A cohort is one sex at one age. Each has a row for every group and HIV state. In ``PARTNERED`` and ``FOUND`` the people
are negative and the state is their partner's, so couples take no more room than individuals do.
"""

import itertools
from collections.abc import Iterator

import numpy as np

FIRST_YEAR, LAST_YEAR = 1980, 2040
STEPS = 6
"""In a year."""

SEXES = ("male", "female")
MEN, WOMEN = range(2)
AGE_EDGES = (15, 20, 25, 30, 35, 40, 45, 50, 65, 80)
"""The last age is open; its upper edge serves only to say how its people are spread."""
AGES = len(AGE_EDGES) - 1
UNDER_50 = 7
COHORTS = 2 * AGES
BANDS = ("15-24", "25-49", "50+")
BAND_OF = (0, 0, 1, 1, 1, 1, 1, 2, 2)

STATES = 6
NEGATIVE, ACUTE, EARLY, MIDDLE, LATE, ON_ART = range(STATES)
SINGLE, HIGH_RISK, MSM, COUPLED, PARTNERED, FOUND, GROUPS = range(7)
"""``HIGH_RISK`` is sex workers among women and their clients among men. ``COUPLED`` is positive people in couples.
``FOUND`` is negative partners in the discordant couples that couples testing has found."""
PAUSED, WAITING, LAYERS = 0, 1, 3
"""The marks that a cut to ART needs: people on ART, by the stage at which they started and to which they would go back;
and for each of two cuts, the untreated who wait for a service that it has closed."""
DYING_OF_AIDS, AGEING_NEGATIVE, AGEING_POSITIVE, PEOPLE_ROWS = (COHORTS * (GROUPS * STATES + n) for n in range(4))
"""After the people comes what each cohort remembers from when the data ended: its AIDS deaths in a step as a share of
it, and how much faster than the whole its negative and its positive people grow older."""
AGE_MIDDLES = tuple((low + high) / 2 for low, high in itertools.pairwise(AGE_EDGES))

ROUTES = ("singles", "extra", "within")
EXPOSURES = 7
EXTRA, FROM_UNTREATED, FROM_TREATED, FROM_FOUND = range(3, EXPOSURES)
"""The ways to be infected that a lever can act on.

The first three are those of ``SINGLE``, ``HIGH_RISK`` and ``MSM``.
"""
RISKS = 2 * len(BANDS) * EXPOSURES

ACUTE_YEARS, ACUTE_WEIGHT, LATE_WEIGHT = 0.25, 5.0, 2.0
STAGE_YEARS = (5.2, 4.6, 2.7)
"""In the early, middle and late stages, at about age 27."""
STOPPING = 0.04
"""A year, with no cut."""
RETURNING = (0.50, 0.41, 0.09)
"""The stages that people go back to when they stop ART, if they started it before the data ended."""
MOST_STARTING = 0.8
"""The largest share of a stage that can start ART in one step."""
HIGH_RISK_YEARS = 8.0
MSM_CASUAL = 0.3
"""Their casual sex with women, against a single man's."""
COUPLE_TURNOVER, FASTEST_TESTING = 0.12, 3.0
"""A year: how fast found discordant couples give way to new ones, and the most that couples can be tested."""


def _rows(*sizes: int) -> Iterator[int]:
    return itertools.accumulate(sizes, initial=0)


# What differs between draws. Rates are per year.
(
    CONTACT,
    PROGRESSION,
    EXTRA_CONTACT,
    WITHIN_RATE,
    HIGH_RISK_CONTACT,
    MSM_CONTACT,
    WITHIN_TREND,
    KEY_TREND,
    SEX_TREND,
    SEPARATION,
    ART_DEATHS,
    EARLY_ART_DEATHS,
    ART_INFECTIOUS,
    EARLY_ART_INFECTIOUS,
    READINESS,
    RATIONED_READINESS,
    BORN_POSITIVE,
    RATE_ROWS,
) = _rows(COHORTS, AGES, 2, 2, 2, 1, 1, 1, 1, 1, COHORTS, 1, 1, 1, 1, 1, 1)

# What is given for each year and cohort.
SIZE, ENTERING, AGEING, LEAVING, IN_UNION, AT_HIGH_RISK, ENTERING_MSM, FERTILITY, GIVEN_ROWS = range(9)

# What is given for each step.
COVERAGE, MENS_GAP, EARLY_ERA, LATE_STARTS, SHARED_DEATHS, RATIONING, UNCIRCUMCISED, PERINATAL, SEX_ERA = range(9)

# What a strategy does: each is a course over time, times an amount for each draw. Changes of risk follow them.
MORE_ART, LESS_ART, INTERRUPTED, LESS_FINDING, FOUND_SHARE, FOUND_STARTING, ART_EFFECT_SET, ART_EFFECT, ACTIONS = range(
    9
)

# The treatment programme, for each step and sex: solved for in one run, and held in the next. The shares of
# services that close and open have a row for each cut.
STARTING, STOPPED, REACHED, CLOSING, OPENING, PROGRAMME_ROWS = _rows(1, 1, 1, 2, 2)
FOR_NOTHING, FOR_STARTS, FOR_CUT = range(3)

# What is counted for each year: events, then years lived, then people at its end.
(
    INFECTIONS,
    DEATHS,
    BY_ROUTE,
    KEY_INFECTIONS,
    YOUNG_SEX_WORKERS,
    LEFT,
    COUPLES_TESTED,
    EFFORT,
    LIVED,
    LIVED_FOUND,
    MOTHERS,
    POSITIVE,
    EVERYONE,
    TREATED,
    GROUP_NEGATIVE,
    GROUP_EVERYONE,
    DISCORDANT,
    COUNTER_ROWS,
) = _rows(COHORTS, COHORTS, 3, 3, 1, 2, 1, 6, 2 * STATES, 1, 2, COHORTS, COHORTS, 2, 24, 24, 6)


def _mixing(gap: float) -> np.ndarray:
    """Each cohort's partners at four neighbouring ages, where men are older by ``gap`` years, give or take five."""
    weights = np.zeros((COHORTS, 4))
    for cohort, place in np.ndindex(weights.shape):
        sex, age = divmod(cohort, AGES)
        other = FIRST_PARTNER[cohort] % AGES + place
        own, theirs = (np.arange(AGE_EDGES[each], AGE_EDGES[each + 1]) for each in (age, other))
        older = (theirs - own[:, None]) * (1 if sex == WOMEN else -1)
        weights[cohort, place] = np.exp(-0.5 * ((older - gap) / 5) ** 2).sum() / len(theirs)
    return weights / weights.sum(axis=1, keepdims=True)


FIRST_PARTNER = (*(AGES + min(max(a - 3, 0), AGES - 4) for a in range(AGES)), *(min(a, AGES - 4) for a in range(AGES)))
USUAL_PARTNER = (*(AGES + max(a - 1, 0) for a in range(AGES)), *(min(a + 1, AGES - 1) for a in range(AGES)))
CASUAL_MIXING, COUPLE_MIXING = _mixing(4), _mixing(6)
COUPLE_ACTIVITY = (1.0,) * UNDER_50 + (0.5, 0.15)
"""Within-couple risk by age: an assumption."""
WIDOWED = (
    0.003,
    0.003,
    0.004,
    0.004,
    0.005,
    0.006,
    0.007,
    0.012,
    0.03,
    0.005,
    0.006,
    0.007,
    0.008,
    0.01,
    0.013,
    0.018,
    0.035,
    0.08,
)
"""A partner's yearly chance of dying of anything but AIDS, for each cohort: an assumption."""
