"""Infections and AIDS deaths in individual couples (Bellan 2018, figure 3).

There is no monthly loop: an infection falls in the month when a cumulative hazard passes the person's threshold.
A person's random numbers depend only on the seed and the couple's number, so two scenarios differ only where
their rates do.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from couplesim.arrays import Floats, Ints
from couplesim.couples.data import AGE_LIMITS, SURVIVAL_SHAPE, Assumptions, Couples, Epidemic, survival_scale
from couplesim.runtime.jit import inline, kernel

NEVER = 30_000
PRE, EXTRA, WITHIN = range(3)
# A person's random numbers. Each new attempt at life before the couple takes the next pair from _ATTEMPTS on.
_RISK, _OUTSIDE, _PARTNER, _LIFE, _ATTEMPTS = range(5)
_MOST_ATTEMPTS = 1000
_SCALE_BY_AGE = survival_scale(np.arange(150 * 12.0))


@dataclass(frozen=True)
class Variation:
    """How far people differ: each has a lifelong multiplier exp(σz − σ²/2) on their own risk."""

    sd: float = 0.0
    correlation: float = 0.0
    """Between partners' z."""
    within: bool = True
    """Whether the multiplier applies to the partner's route too."""


class Cohort(NamedTuple):
    birth: Ints
    debut: Ints
    formed: Ints
    site: Ints
    """Which epidemic each couple lives in."""
    number: Ints
    """With the seed, this fixes a couple's random numbers."""

    @classmethod
    def of(cls, couples: Couples, site: Ints | int = 0, first: int = 0) -> "Cohort":
        count = len(couples)
        columns = couples.birth, couples.debut, couples.formed, np.broadcast_to(site, count), first + np.arange(count)
        return cls(*(np.array(column, dtype=np.int32, order="C") for column in columns))

    def only(self, index: Ints | slice) -> "Cohort":
        return Cohort(*(np.ascontiguousarray(column[..., index]) for column in self))


class Events(NamedTuple):
    """Each of shape (sex, couple). A month is NEVER where the event does not happen."""

    infected: Ints
    dies: Ints
    route: Ints


def cumulative_hazards(epidemics: Sequence[Epidemic], assumptions: Assumptions, end: int) -> Floats:
    """Hazard per unit of yearly rate before each month, for (site, to men | to women | within couples, month)."""
    out = np.zeros((len(epidemics), 3, end + 2))
    for hazards, epidemic in zip(out, epidemics):
        epidemic = epidemic.through(end)
        within = epidemic.untreated(assumptions.effectiveness * assumptions.within_couple)
        curves = np.vstack([epidemic.exposure(assumptions.effectiveness), within])
        hazards[:, 1:] = np.cumsum(curves[:, : end + 1], axis=1) / 12
    return out


@inline
def _mix(value: np.uint64) -> np.uint64:
    """The finaliser of SplitMix64 (Steele, Lea and Flood 2014)."""
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return value ^ (value >> np.uint64(31))


@inline
def _uniform(key: np.uint64, sex: int, which: int) -> float:
    bits = _mix(key + np.uint64(2 * which + sex + 1) * np.uint64(0x9E3779B97F4A7C15))
    return float(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inline
def _passes(hazards: Floats, site: int, row: int, start: int, stop: int, more: float) -> int:
    """The month in [start, stop) during which so much more hazard has built up, or NEVER."""
    if start >= stop or hazards[site, row, stop] - hazards[site, row, start] <= more:
        return NEVER
    target, length = hazards[site, row, start] + more, stop - start
    while length > 1:
        half = length >> 1
        start += half * (hazards[site, row, start + half] <= target)
        length -= half
    return start


@inline
def _from_outside(hazards: Floats, site: int, sex: int, start: int, stop: int, rate: float, uniform: float) -> int:
    # The threshold −log(1 − u) is at least u, so most people need no logarithm.
    if start >= stop or uniform >= rate * (hazards[site, sex, stop] - hazards[site, sex, start]):
        return NEVER
    return _passes(hazards, site, sex, start, stop, -math.log(1 - uniform) / rate)


@inline
def _from_partner(hazards: Floats, site: int, since: int, start: int, stop: int, acute: float, more: float) -> int:
    start = max(start, since + 1)
    while start < stop and start <= since + 2:
        more -= acute * (hazards[site, 2, start + 1] - hazards[site, 2, start])
        if more < 0:
            return start
        start += 1
    return _passes(hazards, site, 2, start, stop, more)


@inline
def _death(infected: int, birth: int, uniform: float, scales: Floats) -> int:
    if infected == NEVER or len(scales) == 0:
        return NEVER
    scale = scales[min(max(infected - birth, 0), len(scales) - 1)]
    return infected + int(scale * (-math.log(1 - uniform)) ** (1 / SURVIVAL_SHAPE) + 0.5)


@inline
def _multipliers(key: np.uint64, sd: float, correlation: float) -> tuple[float, float]:
    if sd == 0:
        return 1.0, 1.0
    radius, angle = math.sqrt(-2 * math.log(1 - _uniform(key, 0, _RISK))), 2 * math.pi * _uniform(key, 1, _RISK)
    his, other = radius * math.cos(angle), radius * math.sin(angle)
    hers = correlation * his + math.sqrt(1 - correlation**2) * other
    return math.exp(sd * (his - sd / 2)), math.exp(sd * (hers - sd / 2))


@inline
def _ages_out(cohort: Cohort, couple: int) -> int:
    return min(cohort.birth[0, couple] + AGE_LIMITS[0], cohort.birth[1, couple] + AGE_LIMITS[1])


@kernel
def _simulate(
    cohort: Cohort, hazards: Floats, rates: Floats, shape: tuple[float, ...], scales: Floats, seed: int, out: Events
) -> None:
    acute, sd, correlation, varies_within = shape
    infected, dies, route = out
    end, stream = hazards.shape[2] - 1, _mix(np.uint64(seed) + np.uint64(1))
    for couple in range(len(cohort.formed)):
        key = _mix(stream ^ np.uint64(cohort.number[couple]))
        site, formed, risk = cohort.site[couple], cohort.formed[couple], _multipliers(key, sd, correlation)
        stop = min(_ages_out(cohort, couple), end)

        # Each partner alone: before the couple, drawn again if dead by then, and afterwards from outside it.
        for sex in range(2):
            birth, debut = cohort.birth[sex, couple], max(cohort.debut[sex, couple], 0)
            month = death = NEVER
            for attempt in range(_ATTEMPTS, _ATTEMPTS + 2 * _MOST_ATTEMPTS, 2):
                uniform = _uniform(key, sex, attempt)
                month = _from_outside(hazards, site, sex, debut, min(formed, end), rates[sex] * risk[sex], uniform)
                death = NEVER if month == NEVER else _death(month, birth, _uniform(key, sex, attempt + 1), scales)
                if death > formed:
                    break
            route[sex, couple] = PRE
            if month == NEVER:
                uniform = _uniform(key, sex, _OUTSIDE)
                month = _from_outside(hazards, site, sex, formed, stop, rates[2 + sex] * risk[sex], uniform)
                route[sex, couple] = EXTRA
            infected[sex, couple], dies[sex, couple] = month, death

        first = int(infected[1, couple] < infected[0, couple])
        since, second = infected[first, couple], 1 - first
        if since == NEVER or infected[second, couple] < formed:
            continue
        if since >= formed:
            dies[first, couple] = _death(since, cohort.birth[first, couple], _uniform(key, first, _LIFE), scales)

        # The other partner is at risk until the first one dies. Within a month the partner transmits first.
        stop = min(stop, dies[first, couple] + 1)
        month = infected[second, couple] if infected[second, couple] < stop else NEVER
        rate = rates[4 + second] * (risk[second] if varies_within else 1.0)
        if rate > 0:
            threshold = -math.log(1 - _uniform(key, second, _PARTNER)) / rate
            by_partner = _from_partner(hazards, site, since, formed, min(stop, month + 1), acute, threshold)
            if by_partner != NEVER:
                month, route[second, couple] = by_partner, WITHIN
        infected[second, couple] = month
        dies[second, couple] = _death(month, cohort.birth[second, couple], _uniform(key, second, _LIFE), scales)


def simulate(
    cohort: Cohort, hazards: Floats, rates: Floats, assumptions: Assumptions, variation: Variation, seed: int
) -> Events:
    """Follow each couple to the end of the hazards. Without ``assumptions.survival`` nobody dies of AIDS."""
    events = Events(*np.empty((3, 2, len(cohort.formed)), dtype=np.int32))
    shape = tuple(map(float, (assumptions.acute, variation.sd, variation.correlation, variation.within)))
    scales = _SCALE_BY_AGE if assumptions.survival else _SCALE_BY_AGE[:0]
    _simulate(cohort, hazards, np.array(rates, dtype=float), shape, scales, seed, events)
    return events


@kernel
def tally(cohort: Cohort, events: Events, first: int, years: int) -> Ints:
    """Couples with no, one and two positive partners in a month and in its anniversaries. Shape (3, year)."""
    changes = np.zeros((3, years + 1), np.int64)
    for couple in range(len(cohort.formed)):
        start = cohort.formed[couple]
        stop = min(_ages_out(cohort, couple), events.dies[0, couple], events.dies[1, couple])
        his, hers = events.infected[0, couple], events.infected[1, couple]
        for state, ends in enumerate((min(his, hers, stop), min(max(his, hers), stop), stop)):
            if ends > start:
                changes[state, min(max(start - first + 11, 0) // 12, years)] += 1
                changes[state, min(max(ends - first + 11, 0) // 12, years)] -= 1
                start = ends
    for year in range(1, years):
        for state in range(3):
            changes[state, year] += changes[state, year - 1]
    return changes[:, :years]
