"""The pair-formation model of Champredon, Bellan and Dushoff (2013), equations 2 and 3.

A state is (X, Y, N, D, P): negative and positive singles, then couples with no, one and two positive partners.
Parameters come in the order of ``PARAMETERS``, with rates per year.
"""

from typing import TypeAlias

import numpy as np

from couplesim.pairs.model.table import TABLE_1
from couplesim.runtime.arrays import Floats
from couplesim.runtime.elementary import rough_exp
from couplesim.runtime.jit import inline, kernel
from couplesim.runtime.lanes import Lanes, making, padded, store, where
from couplesim.runtime.processor import WIDTHS
from couplesim.runtime.threads import share_out, slices

WIDTH = WIDTHS.wide
load, spread = making(WIDTH)

PARAMETERS = tuple(TABLE_1)
_TABLE = np.array(list(TABLE_1.values()))
SEED_PREVALENCE = 0.01

State: TypeAlias = tuple[Lanes, Lanes, Lanes, Lanes, Lanes]
Rates: TypeAlias = tuple[Lanes, ...]


@inline
def _slope(state: State, rates: Rates) -> State:
    """Written so that nearly every product fuses with a sum. What depends on the rates alone leaves the loop."""
    x, y, n, d, p = state
    mu, alpha, m, delta, c_u, c_w, c_e, phi = rates
    singles, coupled_negative, coupled_positive = x + y, d + 2.0 * n, d + 2.0 * p
    coupled = coupled_negative + coupled_positive
    slowing = rough_exp((y + coupled_positive) * (0.0 - phi) / (singles + coupled))
    pool = (c_u * y + c_e * coupled_positive) / (c_u * singles + (c_e * coupled + 1e-100)) * slowing
    pairing = m / singles

    single, extra = pool * (c_u * x), pool * c_e
    first, second, with_x = (extra + extra) * n, (extra + c_w) * d, pairing * x
    ends, dies = 2.0 * delta + mu, mu + alpha
    return (
        mu - (2.0 * m + mu) * x + ends * coupled_negative + alpha * d - single,
        ends * coupled_positive - (2.0 * m + dies) * y + (2.0 * alpha) * p + single,
        with_x * x - (ends + mu) * n - first,
        with_x * (y + y) - (ends + dies) * d + first - second,
        (pairing * y) * y - (ends + dies + alpha) * p + second,
    )


@inline
def _moved(state: State, slope: State, step: Lanes) -> State:
    return (
        state[0] + step * slope[0],
        state[1] + step * slope[1],
        state[2] + step * slope[2],
        state[3] + step * slope[3],
        state[4] + step * slope[4],
    )


@inline
def _step(state: State, rates: Rates, step: Lanes) -> State:
    """Classical Runge–Kutta."""
    slope = _slope(state, rates)
    total = _moved(state, slope, step * (1 / 6))
    slope = _slope(_moved(state, slope, step * 0.5), rates)
    total = _moved(total, slope, step * (1 / 3))
    slope = _slope(_moved(state, slope, step * 0.5), rates)
    total = _moved(total, slope, step * (1 / 3))
    return _moved(total, _slope(_moved(state, slope, step), rates), step * (1 / 6))


@kernel
def _advance(parameters: Floats, steps: Floats, years: float, states: Floats) -> None:
    """Move each sample's state on, in its own number of equal steps."""
    for at in range(0, states.shape[1], WIDTH):
        mu, alpha, m = load(parameters, (0, at)), load(parameters, (1, at)), load(parameters, (2, at))
        delta, c_u, c_w = load(parameters, (3, at)), load(parameters, (4, at)), load(parameters, (5, at))
        rates = mu, alpha, m, delta, c_u, c_w, c_w * load(parameters, (6, at)), load(parameters, (7, at))
        x, y = load(states, (0, at)), load(states, (1, at))
        state = x, y, load(states, (2, at)), load(states, (3, at)), load(states, (4, at))
        count = load(steps, (at,))
        for done in range(int(steps[at : at + WIDTH].max())):
            state = _step(state, rates, where(spread(done) < count, years / count, 0.0))
        for row, value in enumerate(state):
            store(states, (row, at), value)


def steps_for(parameters: Floats, years: float) -> Floats:
    """How many steps each sample needs, from the sum of its rates.

    Beyond Table 1, a share can be the ratio of two fast-vanishing terms, which takes six times the steps.
    """
    mu, alpha, m, delta, c_u, c_w, rho, phi = parameters
    turnover = years * (2 * (m + delta + mu) + alpha + c_w + (2 + 0.05 * phi) * np.maximum(c_u, rho * c_w))
    usual = ((parameters >= 0.99 * _TABLE[:, :1]) & (parameters <= 1.01 * _TABLE[:, 1:])).all(axis=0)
    return np.ceil(np.where(usual, 0.4 * turnover + 6, 3 * turnover + 24))


def start(parameters: Floats) -> Floats:
    """The disease-free equilibrium, with 1% infected at random."""
    mu, _, m, delta = parameters[:4]
    coupled, i = m / (m + delta + mu), SEED_PREVALENCE
    single, couples = 1 - coupled, coupled / 2
    return np.array([single * (1 - i), single * i, couples * (1 - i) ** 2, coupled * i * (1 - i), couples * i * i])


def solve(parameters: Floats, years: float, steps: Floats | None = None) -> Floats:
    """The state after so many years, of shape (5, sample), for parameters of shape (8, sample)."""
    counts = steps_for(parameters, years) if steps is None else steps
    # Neighbours in a set of lanes wait for the slowest, so samples go in order of their steps.
    order = np.argsort(counts.astype(np.uint16), kind="stable")
    out = np.empty((5, parameters.shape[1]))

    def run(part: slice) -> None:
        members = order[part]
        chosen = padded(parameters.take(members, axis=1), width=WIDTH)
        states = start(chosen)
        _advance(chosen, padded(counts[members], width=WIDTH), float(years), states)
        out[:, members] = states[:, : len(members)]

    share_out(run, slices(len(order), 2560))
    return out


def solve_as_a_run(parameters: Floats, years: float) -> Floats:
    """As ``solve``, with the steps that ``trajectory`` takes, and so with its numbers."""
    return solve(parameters, years, years * steps_for(parameters, 1))


def trajectory(parameters: Floats, years: int) -> Floats:
    """One run's state at the start and after each year. Shape (5, year)."""
    chosen = padded(parameters[:, None], width=WIDTH)
    states, steps = start(chosen), steps_for(chosen, 1)
    path = [states[:, 0].copy()]
    for _ in range(years):
        _advance(chosen, steps, 1.0, states)
        path.append(states[:, 0].copy())
    return np.array(path).T
