"""Equal monthly cohorts of simulated couples, counted by serostatus each January."""

from dataclasses import dataclass, replace

import numpy as np

from couplesim.core.months import month_code
from couplesim.couples.model.data import Assumptions
from couplesim.couples.model.group import Group, remembered
from couplesim.couples.model.simulation import (
    NEVER,
    Cohort,
    Events,
    Hazards,
    Variation,
    cumulative_hazards,
    simulate,
    tally,
    tally_missed,
)
from couplesim.runtime.arrays import Floats, Ints
from couplesim.runtime.threads import share_out, slices

FIRST_FORMED = month_code(1965)
FIRST_YEAR = 1985
_CHUNK = 12_500
_KEPT_CHUNKS = 8
_BAND_DRAWS, _BAND_COUPLES = 96, 8000


def last_year(group: Group) -> int:
    """2012 for the published studies, and later for a later survey."""
    return max(2012, 1900 + (max(site.month for site in group.sites) - 1) // 12)


def _end(group: Group) -> int:
    return month_code(last_year(group), 12)


def _draw_chunk(group: Group, seed: int, chunk: int) -> Cohort:
    random, first = np.random.default_rng([seed, chunk]), chunk * _CHUNK
    # A prime stride visits every month in turn, and spreads even a small sample over the years.
    formed = FIRST_FORMED + (first + np.arange(_CHUNK)) * 7919 % (_end(group) + 1 - FIRST_FORMED)
    shares = np.array([site.share for site in group.sites])
    site = random.choice(len(shares), _CHUNK, p=shares / shares.sum())
    return Cohort.of(group.histories.cohort(formed, _end(group), random), site, first)


_remembered_chunk = remembered(_KEPT_CHUNKS)(_draw_chunk)


@dataclass(frozen=True, eq=False)
class Experiment:
    """A group's couples under one set of assumptions. Memory does not grow with the number of couples."""

    group: Group
    couples: int
    seed: int
    assumptions: Assumptions
    variation: Variation

    @property
    def years(self) -> range:
        return range(FIRST_YEAR, last_year(self.group) + 1)

    def _hazards(self) -> Hazards:
        return cumulative_hazards([site.epidemic for site in self.group.sites], self.assumptions, _end(self.group))

    def cohort(self, part: slice) -> Cohort:
        """One chunk of couples. The first few are remembered, because sliders reuse them."""
        chunk = part.start // _CHUNK
        draw = _remembered_chunk if chunk < _KEPT_CHUNKS else _draw_chunk
        return draw(self.group, self.seed, chunk).only(slice(part.stop - part.start))

    def events(self, cohort: Cohort, rates: Floats) -> Events:
        return simulate(cohort, self._hazards(), rates, self.assumptions, self.variation, self.seed)

    def _count(self, cohort: Cohort, hazards: Hazards, rates: Floats, with_missed: bool = False) -> Ints:
        events = simulate(cohort, hazards, rates, self.assumptions, self.variation, self.seed)
        counted = cohort, events, month_code(FIRST_YEAR), len(self.years)
        return np.vstack([tally(*counted), tally_missed(*counted)]) if with_missed else tally(*counted)

    def counts(self, rates: Floats, with_missed: bool = False) -> Ints:
        """Couples with no, one and two positive partners each January. Shape (3, year).

        ``with_missed`` adds the two rows of ``tally_missed``.
        """
        hazards, parts = self._hazards(), self.parts
        return np.sum(
            share_out(lambda part: self._count(self.cohort(part), hazards, rates, with_missed), parts), axis=0
        )

    @property
    def parts(self) -> list[slice]:
        return slices(self.couples, _CHUNK)

    def sample_counts(self, medians: Floats, draws: Floats) -> Ints:
        """Counts in a subsample, at the medians and then at each draw. Shape (1 + draw, 3, year).

        A couple that no draw could infect is simulated once, so the work goes to the couples that move the answer.
        """
        rates, hazards = np.vstack([medians, draws[:_BAND_DRAWS]]), self._hazards()
        immortal = replace(self.assumptions, survival=False)
        candidates, fixed = [], np.zeros((3, len(self.years)), np.int64)
        for part in slices(min(self.couples, _CHUNK * _KEPT_CHUNKS), _CHUNK):
            cohort = self.cohort(part)
            worst = simulate(cohort, hazards, rates.max(axis=0), immortal, self.variation, self.seed)
            touched = (worst.infected != NEVER).any(axis=0)
            candidates.append(cohort.only(np.flatnonzero(touched)))
            fixed += self._count(cohort.only(np.flatnonzero(~touched)), hazards, medians)
            if sum(len(chunk.formed) for chunk in candidates) >= _BAND_COUPLES:
                break
        cohort = Cohort(*(np.concatenate(columns, axis=-1) for columns in zip(*candidates)))
        return fixed + np.array(share_out(lambda row: self._count(cohort, hazards, row), list(rates)))
