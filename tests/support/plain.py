"""Slow, plain versions of the kernels, written from the papers' equations and sharing no code with them."""

import math
from collections import defaultdict

import numpy as np
from scipy.integrate import solve_ivp


def survives(months, age_months):
    return math.exp(-((months / (2000 / (2.3 * (max(age_months, 1) / 12) ** 0.53))) ** 2.3))


def couple_outcomes(couples, index, epidemic, assumptions, rates):
    """Enumerate one couple's histories: {(his infection, hers): chance}, an infection being None or (route, month)."""
    debut, formed, interview = couples.debut[:, index], couples.formed[index], couples.interview[index]
    epidemic = epidemic.through(interview)
    states = {(None, None): 1.0}
    for month in range(debut.min(), interview):
        untreated = 1 - assumptions.effectiveness * epidemic.art_coverage[month]
        following = defaultdict(float)
        for state, chance in states.items():
            options = []
            for sex in (0, 1):
                if state[sex] or month < debut[sex]:
                    options.append([(state[sex], 1.0)])
                    continue
                route, partner, within = "pre" if month < formed else "extra", state[1 - sex], 0.0
                rate = rates[sex if route == "pre" else 2 + sex] / 12
                outside = -math.expm1(-rate * epidemic.prevalence[1 - sex, month] * untreated)
                if partner and month >= formed:
                    hazard = rates[4 + sex] / 12 * (assumptions.acute if month - partner[1] <= 2 else 1)
                    within = -math.expm1(-hazard * (untreated if assumptions.within_couple else 1))
                escaped = 1 - within
                options.append(
                    [(("within", month), within), ((route, month), escaped * outside), (None, escaped * (1 - outside))]
                )
            for his, p in options[0]:
                for hers, q in options[1]:
                    if p * q:
                        following[his, hers] += chance * p * q
        states = following
    return states


def alive(couples, index, state):
    interview = couples.interview[index]
    return math.prod(survives(interview - e[1], e[1] - couples.birth[s, index]) for s, e in enumerate(state) if e)


def monthly_simulation(couples, epidemic, assumptions, rates, risk, end, random):
    """Months of infection and death by tossing a coin for each person each month."""
    infected, dies = np.full((2, len(couples)), np.inf), np.full((2, len(couples)), np.inf)
    exposure, rates = epidemic.exposure(), np.reshape(rates, (3, 2, 1)) / 12

    def expose(hazard, month):
        new = np.isinf(infected) & (random.random(infected.shape) < 1 - np.exp(-hazard * risk))
        scale = 2000 / (2.3 * ((month - couples.birth[new]) / 12) ** 0.53)
        infected[new], dies[new] = month, month + np.rint(scale * random.weibull(2.3, new.sum()))

    again = np.ones(infected.shape, bool)
    while again.any():
        infected[again] = dies[again] = np.inf
        for month in range(900, couples.formed.max()):
            expose(again * (couples.debut <= month) * (month < couples.formed) * rates[0] * exposure[:, [month]], month)
        again = dies <= couples.formed
    last = np.minimum(couples.birth[0] + 720, couples.birth[1] + 600)
    for month in range(couples.formed.min(), end + 1):
        on, since = (couples.formed <= month) & (month < last) & (month <= dies.min(axis=0)), month - infected[::-1]
        partner = rates[2] * np.select([since > 2, since > 0], [1, assumptions.acute])
        expose(on * (partner + rates[1] * exposure[:, [month]]), month)
    return infected, dies


def pair_slope(state, mu, alpha, m, delta, c_u, c_w, rho, phi):
    """Equation 3 of Champredon 2013, one flow at a time."""
    x, y, n, d, p = state
    slowing = math.exp(-phi * (y + d + 2 * p) / (x + y + 2 * (n + d + p)))
    single, extra = c_u * slowing, rho * c_w * slowing
    contacts = single * (x + y) + 2 * extra * (n + d + p)
    pool = (single * y + extra * (d + 2 * p)) / contacts if contacts else 0
    flows = [
        (mu - mu * x, (1, 0, 0, 0, 0)),
        ((mu + alpha) * y, (0, -1, 0, 0, 0)),
        (pool * single * x, (-1, 1, 0, 0, 0)),
        (m * x * x / (x + y), (-2, 0, 1, 0, 0)),
        (2 * m * x * y / (x + y), (-1, -1, 0, 1, 0)),
        (m * y * y / (x + y), (0, -2, 0, 0, 1)),
        (2 * delta * n, (2, 0, -1, 0, 0)),
        (2 * delta * d, (1, 1, 0, -1, 0)),
        (2 * delta * p, (0, 2, 0, 0, -1)),
        (2 * mu * n, (1, 0, -1, 0, 0)),
        (mu * d, (0, 1, 0, -1, 0)),
        ((mu + alpha) * d, (1, 0, 0, -1, 0)),
        (2 * (mu + alpha) * p, (0, 1, 0, 0, -1)),
        (2 * pool * extra * n, (0, 0, -1, 1, 0)),
        ((pool * extra + c_w) * d, (0, 0, 0, -1, 1)),
    ]
    return np.array([rate for rate, _ in flows]) @ np.array([change for _, change in flows])


def pair_start(parameters, infected=0.01):
    coupled, i = parameters[2] / (parameters[0] + parameters[2] + parameters[3]), infected
    return np.array([1 - i, i, (1 - i) ** 2 / 2, i * (1 - i), i * i / 2]) * ([1 - coupled] * 2 + [coupled] * 3)


def pair_solve(parameters, years):
    found = solve_ivp(
        lambda _, state: pair_slope(state, *parameters),
        (0, years),
        pair_start(parameters),
        "DOP853",
        rtol=1e-9,
        atol=1e-200,
    )
    return found.y[:, -1]


def exponential(seed, owner, place):
    """The simulator's random number, in Python's own integers."""

    def mixed(value):
        for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            value = (value ^ value >> shift) * factor % 2**64
        return value

    bits = mixed((mixed(mixed(seed + 1) ^ owner) + (place + 1) * 0x9E3779B97F4A7C15) % 2**64)
    return -np.log1p(-(bits >> 12) / 2**52)
