"""A place as the model sees it: everything that calibration takes as given."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from couplesim.epidemic import assumptions as A
from couplesim.epidemic.kernel.records import Given, Path
from couplesim.epidemic.structure import AGE_EDGES, AGES, MEN, STEPS, UNDER_50, WOMEN
from couplesim.epidemic.timeline import REFERENCE_YEAR, TIMELINE, Timeline
from couplesim.runtime.arrays import Floats

Curve = tuple[list[float], list[float]]
"""Times and values, joined by straight lines and level beyond the ends."""

_WIDTHS = np.diff(AGE_EDGES)


def along(times: Floats, knots: list[float], values: Floats) -> Floats:
    """Straight lines through values whose first axis is the knots."""
    place = np.interp(times, knots, np.arange(len(knots)))
    weights = np.maximum(1 - np.abs(place[:, None] - np.arange(len(knots))), 0)
    return np.tensordot(weights, values, 1)


def step_ends(first: int, last: int) -> Floats:
    """The step boundaries from the start of one year to the end of another."""
    return first + np.arange((last + 1 - first) * STEPS + 1) / STEPS


def yearly(path: Floats) -> Floats:
    """The mean in each year of a path at the step boundaries, as a column."""
    return (path[:-1] + path[1:]).reshape(-1, STEPS).sum(axis=1, keepdims=True) / (2 * STEPS)


@dataclass(frozen=True, eq=False)
class Setting:
    last_data_year: int
    population: tuple[list[float], list[list[float]]]
    """Times, and the log of each cohort's size at each."""
    unions: tuple[list[float], list[list[float]]]
    """Times, and the share of women in a union at each age under 50."""
    fertility: tuple[list[float], list[list[float]]]
    """Times, and births a year to a woman of each age under 50."""
    life_expectancy: list[float]
    """The years left to each cohort."""
    art_coverage: Curve
    """In adults, as reported."""
    mens_gap: Curve
    """The share of men with HIV who are untreated, over that of women."""
    circumcised: Curve
    past_prevalence: Curve
    sex_workers: float
    msm: float
    """As shares of women and of men aged 15 to 49."""
    mothers_coverage: Curve
    """The share of pregnant women with HIV who take ART."""
    child_coverage: Curve
    stopping: float = A.STOPPING
    """The yearly rate at which adults drop out of ART, and out of its count."""
    timeline: Timeline = TIMELINE

    @property
    def facts(self) -> dict[str, Any]:
        """What describes the place, whatever years it is run for."""
        return {each.name: getattr(self, each.name) for each in fields(self) if each.name != "timeline"}

    @property
    def past(self) -> range:
        return range(self.timeline.first_year, self.last_data_year + 1)

    @property
    def future(self) -> range:
        return range(self.last_data_year + 1, self.timeline.end + 1)

    @property
    def reported_art(self) -> float:
        return self.art_coverage[1][-1]

    @property
    def circumcised_today(self) -> float:
        return self.circumcised[1][-1]

    def sizes(self, times: Floats) -> Floats:
        """Shape (time, sex, age)."""
        return np.exp(along(times, self.population[0], np.array(self.population[1]))).reshape(-1, 2, AGES)

    def scaled(self, times: float) -> "Setting":
        """With so many times the people. Every count in a run grows by as much, and no share changes."""
        return replace(
            self, population=(self.population[0], np.add(self.population[1], np.log(times)).round(5).tolist())
        )

    def given(self, years: range) -> Given:
        """Whatever ageing does not explain of a cohort's growth is put down to leaving."""
        ends, middles = self.sizes(np.arange(years.start, years.stop + 1)), np.array(years) + 0.5
        size = np.sqrt(ends[1:] * ends[:-1])
        density = size / _WIDTHS
        younger, older = density[..., :-1], density[..., 1:]
        crossing = younger * (older / younger) ** (_WIDTHS[:-1] / (_WIDTHS[:-1] + _WIDTHS[1:]))
        entering = density[..., :1] * np.sqrt(density[..., :1] / density[..., 1:2])

        given = Given.zeros(len(years))
        given.people, given.entering, given.entering_msm[:, MEN] = size, entering[..., 0], self.msm
        given.ageing[..., :-1] = crossing / size[..., :-1]
        growth = np.diff(np.log(ends), axis=0)
        given.leaving = np.concatenate([entering, crossing], axis=2) / size - given.ageing - growth
        # Men follow women five years later, and women over 50 are often widows.
        women = along(middles, self.unions[0], np.array(self.unions[1]))
        given.in_union[:, WOMEN] = np.hstack([women, women[:, -1:] * [0.85, 0.55]])
        given.in_union[:, MEN] = np.hstack([0.1 * women[:, :1], women[:, :3], *[women[:, 3:4]] * 5])
        shares = A.HIGH_RISK_BY_AGE * np.array([[A.CLIENTS], [self.sex_workers]])
        young = size[..., :UNDER_50].sum(axis=2, keepdims=True)
        given.at_high_risk = shares * young / (A.HIGH_RISK_BY_AGE * size).sum(axis=2, keepdims=True)
        clients, in_union = given.at_high_risk[:, MEN].copy(), given.in_union[:, MEN]
        usual = np.average(in_union, axis=1, weights=clients * size[:, MEN], keepdims=True)
        coupled = np.minimum(A.CLIENTS_IN_COUPLES * in_union / np.maximum(usual, 1e-9), A.MOST_CLIENTS_IN_COUPLES)
        given.at_high_risk[:, MEN] = clients * (1 - coupled)
        coupled_men = in_union * (1 - given.at_high_risk[:, MEN])
        given.coupled_clients = np.minimum(clients * coupled / np.maximum(coupled_men, 1e-9), 1)
        given.fertility[:, :UNDER_50] = along(middles, self.fertility[0], np.array(self.fertility[1]))
        return given

    def paths(self, years: range) -> Path:
        at = step_ends(years[0], years[-1])[1:]
        path, data = Path.zeros(len(at)), np.minimum(at, self.last_data_year + 1)
        path.coverage = np.interp(at, *self.art_coverage)
        # Before the sexes were reported apart, their gap shrinks with coverage. With no ART, there is none.
        known = max(np.interp(self.mens_gap[0][0], *self.art_coverage), 1e-3)
        grown = np.where(at < self.mens_gap[0][0], np.minimum(path.coverage / known, 1), 1)
        path.mens_gap = np.interp(at, *self.mens_gap) ** grown
        path.early_era, path.late_starts = np.interp(data, *A.EARLY_ERA), np.interp(data, *A.LATE_STARTS)
        path.rationing, path.early_counts = np.interp(data, *A.RATIONING), np.interp(data, *A.EARLY_COUNTS)
        # By the data's end the untreated share the AIDS deaths of those on ART, on top of their own. Otherwise
        # treating someone early would seem to bring their death forward.
        path.shared_deaths = np.interp(at, [self.last_data_year - 7, self.last_data_year + 1], [0, 1])
        exposed = 1 - A.CIRCUMCISION_EFFECT * np.interp([*at, REFERENCE_YEAR], *self.circumcised)
        path.uncircumcised = exposed[:-1] / exposed[-1]
        path.mothers_coverage = np.interp(data, *self.mothers_coverage)
        path.child_coverage, path.lifelong = np.interp(data, *self.child_coverage), np.interp(data, *A.LIFELONG)
        path.sex_era = (np.clip(data, 1985, 2025) - REFERENCE_YEAR) / 20
        path.stopping = self.stopping
        return path

    @cached_property
    def recorded(self) -> tuple[Given, Path]:
        """The past's, which a calibration runs many times."""
        return self.given(self.past), self.paths(self.past)
