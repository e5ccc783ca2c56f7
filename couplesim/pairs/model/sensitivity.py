"""Latin hypercube samples, and how strongly an outcome depends on each parameter."""

from collections.abc import Callable

import numpy as np

from couplesim.pairs.model.equations import PARAMETERS, solve, steps_for
from couplesim.runtime.arrays import Floats

_NUDGE = 1e-6
CONTACT_RATES = ("c_u", "c_e", "c_w")


def hypercube(ranges: Floats, samples: int, seed: int) -> Floats:
    """Samples of shape (parameter, sample), log-uniform in ranges of shape (parameter, 2).

    A range that starts at zero has no logarithm, and is sampled uniformly.
    """
    from scipy.stats import qmc

    points = np.ascontiguousarray(qmc.LatinHypercube(len(ranges), rng=seed).random(samples).T)
    for row, (low, high) in zip(points, ranges):
        row[:] = low * (high / low) ** row if low > 0 else high * row
    return points


def elasticities(
    parameters: Floats, years: float, outcome: Callable[[Floats], Floats], base: Floats
) -> dict[str, Floats]:
    """Proportional change in outcomes of the final state for a proportional change in each parameter.

    As in the paper, the extra-couple rate c_e = ρ c_w is a parameter of its own, held still while c_w moves.
    """
    steps, found = steps_for(parameters, years), {}
    for row, name in enumerate(PARAMETERS):
        nudged = parameters.copy()
        nudged[row] *= 1 + _NUDGE
        if name == "c_w":
            nudged[PARAMETERS.index("rho")] /= 1 + _NUDGE
        found["c_e" if name == "rho" else name] = (outcome(solve(nudged, years, steps)) / base - 1) / _NUDGE
    return found


def _ranks(values: Floats) -> Floats:
    ranks = np.empty_like(values)
    for out, row in zip(ranks, values):
        out[np.argsort(row)] = np.arange(len(row))
    return ranks


def rank_correlation(first: Floats, second: Floats) -> float:
    """Spearman's, or NaN where either does not vary."""
    if len(first) < 3 or min(np.ptp(each) - 1e-12 * np.abs(each).max() for each in (first, second)) <= 0:
        return np.nan
    return float(np.corrcoef(_ranks(np.array([first, second])))[0, 1])


def partial_rank_correlations(inputs: Floats, outputs: Floats) -> Floats:
    """Each input's rank correlation with each output, given the other inputs.

    Returns (output, input, estimate | lower | upper), with 95% intervals from Fisher's z. Values must not tie.
    """
    count = len(inputs)
    ranks = _ranks(np.vstack([inputs, outputs]))
    ranks -= ranks.mean(axis=1, keepdims=True)
    products, found = ranks @ ranks.T, []
    for output in range(count, len(ranks)):
        chosen = [*range(count), output]
        block = products[np.ix_(chosen, chosen)] / products[0, 0]
        precision = np.linalg.inv(block + 1e-12 * np.eye(count + 1))
        found.append(-precision[-1, :-1] / np.sqrt(precision[-1, -1] * np.diag(precision)[:-1]))
    z = np.arctanh(np.clip(found, -1 + 1e-12, 1 - 1e-12))
    return np.tanh(z[..., None] + np.array([0, -1.96, 1.96]) / np.sqrt(inputs.shape[1] - count - 2))
