"""Infections and AIDS deaths in individual couples (Bellan 2018, figure 3).

There is no monthly loop: an infection falls in the month when a cumulative hazard passes the person's threshold.
A person's random numbers depend only on the seed and the couple's number, so two scenarios differ only where
their rates do.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from couplesim.couples.model.data import AGE_LIMITS, SURVIVAL_SHAPE, Assumptions, Couples, Epidemic, survival_scale
from couplesim.runtime.arrays import Floats, Ints
from couplesim.runtime.elementary import exp, log, nearest
from couplesim.runtime.jit import inline, kernel
from couplesim.runtime.lanes import (
    WIDTH,
    Bits,
    Lanes,
    anywhere,
    gather,
    load_whole,
    maximum,
    minimum,
    padded,
    spread,
    store_whole,
    where,
)
from couplesim.runtime.random_lanes import exponential, keys, normals

NEVER = 30_000
PRE, EXTRA, WITHIN = range(3)
# The places of a man's random numbers; the woman's follow his. Each attempt at life before the couple takes the next
# two pairs from _ATTEMPTS on.
_RISK, _OUTSIDE, _PARTNER, _LIFE, _ATTEMPTS = range(0, 10, 2)
_MOST_ATTEMPTS = 1000
_SCALE_BY_AGE = survival_scale(np.arange(150 * 12.0))

_Person: TypeAlias = tuple[Bits, Lanes, Lanes]
"""The couple's random key, and one partner's sex and month of birth."""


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


class Hazards(NamedTuple):
    """Each of shape (site, to men | to women | within couples, month)."""

    before: Floats
    """Hazard per unit of yearly rate before each month."""
    guide: Floats
    """A row's whole hazard is cut into as many equal parts as months. This is a month just before each part."""


_Curve: TypeAlias = tuple[Hazards, Lanes]
"""The hazards, and where in them each lane's row starts."""


def cumulative_hazards(epidemics: Sequence[Epidemic], assumptions: Assumptions, end: int) -> Hazards:
    before, guide = np.zeros((2, len(epidemics), 3, end + 2))
    for site, epidemic in enumerate(epidemics):
        epidemic = epidemic.through(end)
        within = epidemic.untreated(assumptions.effectiveness * assumptions.within_couple)
        curves = np.vstack([epidemic.exposure(assumptions.effectiveness), within])
        before[site, :, 1:] = np.cumsum(curves[:, : end + 1], axis=1) / 12
        for row, built in enumerate(before[site]):
            parts = built / (built[-1] or 1) * (end + 1)
            guide[site, row] = np.maximum(np.searchsorted(parts, np.arange(end + 2)), (built == 0).sum()) - 1
    return Hazards(before, guide)


@inline
def _before(curve: _Curve, month: Lanes) -> Lanes:
    hazards, row = curve
    return gather(hazards.before, row + minimum(maximum(month, 0.0), hazards.before.shape[2] - 1))


@inline
def _passes(curve: _Curve, stop: Lanes, target: Lanes) -> Lanes:
    """The month before ``stop`` during which the hazard passes a target, or NEVER."""
    hazards, row = curve
    happens, last = target < _before(curve, stop), hazards.before.shape[2] - 1
    if not anywhere(happens):
        return spread(NEVER)
    month = gather(hazards.guide, row + where(happens, target / _before(curve, spread(last)) * last, 0.0))
    while True:
        later = happens & (_before(curve, month + 1) <= target)
        if not anywhere(later):
            return where(happens, month, NEVER)
        month = where(later, month + 1, month)


@inline
def _death(person: _Person, infected: Lanes, place: Lanes, scales: Floats) -> Lanes:
    """A Weibull time after infection. With no ``scales``, nobody dies."""
    key, sex, birth = person
    if len(scales) == 0 or not anywhere(infected < NEVER):
        return spread(NEVER)
    scale = gather(scales, minimum(maximum(infected - birth, 0.0), len(scales) - 1))
    months = scale * exp(log(exponential(key, place + sex)) * (1 / SURVIVAL_SHAPE))
    return where(infected < NEVER, infected + nearest(months), NEVER)


@inline
def _from_others(
    person: _Person, curve: _Curve, dates: tuple[Lanes, ...], pre_rate: Lanes, extra_rate: Lanes, scales: Floats
) -> tuple[Lanes, Lanes]:
    """Infection and death if the partner were harmless. Whoever would die before the couple forms is drawn again."""
    (key, sex, _), (debut, formed, stop) = person, dates
    at_debut, at_formation = _before(curve, debut), _before(curve, formed)
    outside = at_formation + exponential(key, _OUTSIDE + sex) / extra_rate
    attempt, infected, dies = spread(_ATTEMPTS), spread(NEVER), spread(NEVER)
    for _attempt in range(_MOST_ATTEMPTS):
        before = at_debut + exponential(key, attempt + sex) / pre_rate
        early = before < at_formation
        infected = _passes(curve, where(early, formed, stop), where(early, before, outside))
        dies = _death(person, infected, where(early, attempt + 2, _LIFE), scales)
        again = early & (dies <= formed)
        if not anywhere(again):
            break
        attempt = where(again, attempt + 4, attempt)
    return infected, dies


@inline
def _from_partner(curve: _Curve, since: Lanes, formed: Lanes, stop: Lanes, acute: float, more: Lanes) -> Lanes:
    start = maximum(formed, since + 1)
    at_start, at_chronic = _before(curve, start), _before(curve, maximum(start, since + 3))
    while_acute = acute * (at_chronic - at_start)
    return _passes(curve, stop, where(more < while_acute, at_start + more / acute, at_chronic + (more - while_acute)))


@inline
def _multipliers(key: Bits, sd: float, correlation: float) -> tuple[Lanes, Lanes]:
    if sd == 0:
        return spread(1.0), spread(1.0)
    his, other = normals(key, _RISK)
    hers = correlation * his + math.sqrt(1 - correlation**2) * other
    return exp(sd * (his - sd / 2)), exp(sd * (hers - sd / 2))


@kernel
def _simulate(
    cohort: Cohort, hazards: Hazards, rates: Floats, shape: tuple[float, ...], scales: Floats, seed: int, out: Ints
) -> None:
    acute, sd, correlation, varies_within = shape
    width = hazards.before.shape[2]
    for at in range(0, len(cohort.formed), WIDTH):
        key, formed = keys(seed, load_whole(cohort.number, (at,))), load_whole(cohort.formed, (at,))
        site, risk = load_whole(cohort.site, (at,)) * (3 * width), _multipliers(key, sd, correlation)
        birth = load_whole(cohort.birth, (0, at)), load_whole(cohort.birth, (1, at))
        stop = minimum(minimum(birth[0] + AGE_LIMITS[0], birth[1] + AGE_LIMITS[1]), width - 1)
        for sex in range(2):
            person, curve = (key, spread(sex), birth[sex]), (hazards, site + sex * width)
            dates = load_whole(cohort.debut, (sex, at)), formed, stop
            infected, dies = _from_others(
                person, curve, dates, rates[sex] * risk[sex], rates[2 + sex] * risk[sex], scales
            )
            for row, value in enumerate((infected, dies, where(infected < formed, PRE, EXTRA))):
                store_whole(out, (row, sex, at), value)

        # The second partner is at risk until the first one dies. Within a month the partner transmits first.
        his, hers = load_whole(out, (0, 0, at)), load_whole(out, (0, 1, at))
        she_first = hers < his
        second = where(she_first, 0.0, 1.0)
        stop = minimum(stop, where(she_first, load_whole(out, (1, 1, at)), load_whole(out, (1, 0, at))) + 1)
        otherwise = where(maximum(his, hers) < stop, maximum(his, hers), NEVER)
        rate = where(she_first, rates[4], rates[5]) * (where(she_first, *risk) if varies_within else spread(1.0))
        more = exponential(key, _PARTNER + second) / rate
        curve = hazards, site + 2 * width
        caught = _from_partner(curve, minimum(his, hers), formed, minimum(stop, otherwise + 1), acute, more)
        infected = minimum(caught, otherwise)
        dies = _death((key, second, where(she_first, *birth)), infected, spread(_LIFE), scales)
        for sex in range(2):
            changed = (second <= sex) & (sex <= second) & (formed <= maximum(his, hers))
            for row, value in enumerate((infected, dies, where(caught < NEVER, WITHIN, EXTRA))):
                store_whole(out, (row, sex, at), where(changed, value, load_whole(out, (row, sex, at))))


def simulate(
    cohort: Cohort, hazards: Hazards, rates: Floats, assumptions: Assumptions, variation: Variation, seed: int
) -> Events:
    """Follow each couple to the end of the hazards. Without ``assumptions.survival`` nobody dies of AIDS."""
    filled = Cohort(*(padded(column, np.int32) for column in cohort)) if len(cohort.formed) % WIDTH else cohort
    out = np.empty((3, 2, len(filled.formed)), dtype=np.int32)
    shape = tuple(map(float, (assumptions.acute, variation.sd, variation.correlation, variation.within)))
    scales = _SCALE_BY_AGE if assumptions.survival else _SCALE_BY_AGE[:0]
    _simulate(filled, hazards, np.array(rates, dtype=float), shape, scales, seed, out)
    return Events(*np.ascontiguousarray(out[..., : len(cohort.formed)]))


def ageing_out(cohort: Cohort) -> Ints:
    """The month from which a survey would find one partner too old."""
    return (cohort.birth + np.array(AGE_LIMITS)[:, None]).min(axis=0)


def tally_missed(cohort: Cohort, events: Events, first: int, years: int) -> Ints:
    """Couples that ``tally`` would count but for an AIDS death, by whether one partner or both were positive at that
    death. Shape (2, year)."""
    ended = np.flatnonzero(np.minimum(*events.dies) < NEVER)
    death, limit = events.dies[:, ended].min(axis=0), ageing_out(cohort.only(ended))
    were_both = events.infected[:, ended].max(axis=0) <= death
    missed_from, missed_until = (
        np.clip((month - first + 11) // 12, 0, years) for month in (np.minimum(death, limit), limit)
    )
    changes = [
        np.bincount(missed_from[own], minlength=years + 1) - np.bincount(missed_until[own], minlength=years + 1)
        for own in (~were_both, were_both)
    ]
    return np.cumsum(changes, axis=1)[:, :years]


@kernel
def tally(cohort: Cohort, events: Events, first: int, years: int) -> Ints:
    """Couples with no, one and two positive partners in a month and in its anniversaries. Shape (3, year)."""
    # How many couples have passed each milestone: forming, a first infection, a second, and ending.
    passed = np.zeros((4, years + 1), np.int64)
    for couple in range(len(cohort.formed)):
        formed, his, hers = cohort.formed[couple], events.infected[0, couple], events.infected[1, couple]
        ages_out = min(cohort.birth[0, couple] + AGE_LIMITS[0], cohort.birth[1, couple] + AGE_LIMITS[1])
        ends = min(ages_out, events.dies[0, couple], events.dies[1, couple])
        for milestone, month in enumerate((formed, min(his, hers), max(his, hers), np.int32(NEVER))):
            since = max(min(month, ends), formed) - first + 11
            passed[milestone, np.uint32(min(max(since, 0), 12 * years)) // np.uint32(12)] += 1
    counts = np.empty((3, years), np.int64)
    for state in range(3):
        total = 0
        for year in range(years):
            counts[state, year] = total = total + passed[state, year] - passed[state + 1, year]
    return counts
