"""Equation 3 as flows of people between its five compartments."""

import numpy as np

from couplesim.pairs.model.outcomes import outcomes
from couplesim.runtime.arrays import Floats

COMPARTMENTS = ("single_negative", "single_positive", "both_negative", "discordant", "both_positive")
OUTSIDE = "outside"
PEOPLE_IN = np.array([[1], [1], [2], [2], [2]])
"""For each of a state's singles or couples."""


def flows(parameters: Floats, states: Floats) -> dict[tuple[str, str, str], Floats]:
    """People a year, as shares of the population, by source, target and process.

    An infection in a couple moves both partners to another compartment, and so counts twice.
    """
    mu, alpha, m, delta, _, c_w, _, _ = parameters
    x, y, n, d, p = states
    negative, positive, neither, one, both = COMPARTMENTS
    found, at_risk = outcomes(parameters, states), x + 2 * n + d
    outside_risk = found["extra_incidence"] * at_risk / (2 * n + d)
    forming = 2 * m / (x + y)
    people = {
        (OUTSIDE, negative, "arriving"): mu * np.ones_like(x),
        (negative, positive, "singles"): found["singles_incidence"] * at_risk,
        (neither, one, "extra"): 2 * outside_risk * 2 * n,
        (one, both, "extra"): 2 * outside_risk * d,
        (one, both, "within"): 2 * c_w * d,
        (negative, neither, "forming"): forming * x * x,
        (negative, one, "forming"): forming * x * y,
        (positive, one, "forming"): forming * x * y,
        (positive, both, "forming"): forming * y * y,
        (neither, negative, "parting"): 4 * delta * n,
        (one, negative, "parting"): 2 * delta * d,
        (one, positive, "parting"): 2 * delta * d,
        (both, positive, "parting"): 4 * delta * p,
        (neither, negative, "widowed"): 2 * mu * n,
        (one, negative, "widowed"): (mu + alpha) * d,
        (one, positive, "widowed"): mu * d,
        (both, positive, "widowed"): 2 * (mu + alpha) * p,
        (negative, OUTSIDE, "dying"): mu * x,
        (positive, OUTSIDE, "dying"): (mu + alpha) * y,
        (neither, OUTSIDE, "dying"): 2 * mu * n,
        (one, OUTSIDE, "dying"): (2 * mu + alpha) * d,
        (both, OUTSIDE, "dying"): 2 * (mu + alpha) * p,
    }
    population = (states * PEOPLE_IN).sum(axis=0)
    return {key: each / population for key, each in people.items()}
