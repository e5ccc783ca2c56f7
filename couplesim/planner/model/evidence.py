"""What a calibration is fitted to, and how far a run misses it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from couplesim.planner.model import layout as L
from couplesim.planner.model.outcome import Outcome
from couplesim.planner.model.unknowns import PRIORS, USUAL_INCIDENCE, Prior
from couplesim.runtime.arrays import Floats


class Measure(NamedTuple):
    tolerance: float
    """How closely, in logs, the model is asked to follow the reported values in the last years."""
    usual_sd: float
    """Their own uncertainty, where the source gives none."""
    kind: int
    """Measures of one kind are taken to err together: people with HIV, infections, deaths, and the rest."""


MEASURES = {
    "prevalence": Measure(0.02, 0.05, 0),
    "incidence": Measure(0.06, 0.15, 1),
    "with_hiv": Measure(0.035, 0.05, 0),
    "womens_share": Measure(0.025, 0, 3),
    "new_infections": Measure(0.08, 0.15, 1),
    "aids_deaths": Measure(0.1, 0.13, 2),
    "young_women": Measure(0.15, 0.05, 0),
    "young_men": Measure(0.2, 0.05, 0),
    "child_infections": Measure(0.2, 0.2, 1),
}
_LIKENESS = 0.7
"""The correlation of misses in neighbouring years. Reported curves are smooth, so 35 years are not 35 measurements."""
_LOOSER = 2.5
"""Every projection starts from the last years, so those 25 years earlier are followed this much less closely."""
_START_TOLERANCE = 0.03
"""For the last incidence, which every count of infections averted is in proportion to."""
_KEY_TOLERANCE, _AGE_TOLERANCE = 0.4, 0.15


@dataclass(frozen=True, eq=False)
class Series:
    """Reported yearly estimates. Where only "less than" is reported, ``value`` is NaN and ``below`` is the bound."""

    years: Floats
    value: Floats
    log_sd: Floats
    """NaN where the source gives no interval."""
    rounding: Floats
    """The unit of the last reported digit."""
    below: Floats

    @classmethod
    def exact(cls, years: Floats, value: Floats) -> "Series":
        unknown = np.full(len(years), np.nan)
        return cls(np.asarray(years), np.where(value > 0, value, np.nan), unknown, np.zeros(len(years)), unknown)

    def where(self, chosen: Any) -> "Series":
        return Series(*(column[chosen] for column in (self.years, self.value, self.log_sd, self.rounding, self.below)))

    @cached_property
    def known(self) -> "Series":
        return self.where(np.isfinite(self.value))

    def pick(self, modelled: Floats) -> Floats:
        return modelled[self.years.astype(int) - L.FIRST_YEAR]

    def errors(self, modelled: Floats) -> Floats:
        """The mean's relative error in each year with a reported value."""
        return self.known.pick(modelled).mean(axis=1) / self.known.value - 1


@dataclass(frozen=True, eq=False)
class Evidence:
    series: dict[str, Series]
    """Some of the ``MEASURES``."""
    surveys: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    """Each couple survey's year, SDP and number of couples with an infection."""
    key_populations: dict[str, float] = field(default_factory=dict)
    """Sex workers' and MSM's prevalence and share of infections, in the last year."""
    priors: dict[str, Prior] = field(default_factory=lambda: PRIORS)
    mid_year: bool = False
    """Whether the source counts people in the middle of each year, and not at its end."""

    def through(self, year: int) -> "Evidence":
        series = {name: each.where(each.years <= year) for name, each in self.series.items()}
        return replace(self, series=series, surveys=self.surveys[self.surveys[:, 0] <= year])

    @cached_property
    def last_year(self) -> int:
        return int(self.series["prevalence"].years.max())

    @property
    def observed_sdp(self) -> float:
        return float(np.average(self.surveys[:, 1], weights=self.surveys[:, 2]))

    def modelled_sdp(self, run: Outcome) -> Floats:
        return np.average(run.sdp[self.surveys[:, 0].astype(int) - L.FIRST_YEAR], axis=0, weights=self.surveys[:, 2])

    def modelled(self, run: Outcome) -> dict[str, Floats]:
        """Every measure, counted as the source counts it."""

        def people(first: int, ages: slice, sexes: slice = slice(None)) -> Floats:
            ends = run.people(first, ages, sexes)
            return (ends[1:] + ends[:-1]) / 2 if self.mid_year else ends[1:]

        def prevalence(ages: slice, sexes: slice = slice(None)) -> Floats:
            return people(L.POSITIVE, ages, sexes) / people(L.EVERYONE, ages, sexes)

        men, women, with_hiv = slice(1), slice(1, 2), people(L.POSITIVE, slice(None))
        return {
            "prevalence": prevalence(slice(L.UNDER_50)),
            "incidence": run.incidence,
            "with_hiv": with_hiv,
            "womens_share": people(L.POSITIVE, slice(None), women) / with_hiv,
            "new_infections": run.infections,
            "aids_deaths": run.deaths,
            "young_women": prevalence(slice(2), women),
            "young_men": prevalence(slice(2), men),
            "child_infections": run.child_infections,
        }

    def modelled_key_populations(self, run: Outcome) -> dict[str, Floats]:
        year, found = self.last_year - L.FIRST_YEAR, {}
        negative, everyone = (
            run.counter(row, 2, 3, 4)[year, :, :2].sum(axis=1) for row in (L.GROUP_NEGATIVE, L.GROUP_EVERYONE)
        )
        shares = run.counter(L.KEY_INFECTIONS, 3)[year] / run.infections[year]
        for name, sex, group, row in (("sex_workers", L.WOMEN, L.HIGH_RISK, 1), ("msm", L.MEN, L.MSM, 2)):
            found[f"{name}_prevalence"] = 1 - negative[sex, group] / everyone[sex, group]
            found[f"{name}_infections"] = shares[row]
        return found

    @cached_property
    def _whitening(self) -> dict[str, Floats]:
        found = {}
        for name, series in self.series.items():
            s = series.known
            sd = MEASURES[name].tolerance * np.interp(self.last_year - s.years, [0, 25], [1, _LOOSER])
            # Early in an epidemic, a small slip in time is a large relative miss.
            sd = sd * np.sqrt(np.maximum(0.3 * s.value.max(initial=0) / s.value, 1) ** (s.years < 2000))
            shared = np.outer(sd, sd) * _LIKENESS ** np.abs(s.years[:, None] - s.years)
            own = (s.rounding / s.value) ** 2 / 12 + (0.3 * sd) ** 2
            found[name] = np.linalg.inv(np.linalg.cholesky(shared + np.diag(own)))
        return found

    def misses(self, run: Outcome, shifts: Floats) -> Floats:
        """Residuals of shape (residual, draw), which would be independent and standard normal.

        ``shifts`` moves the reported values of each kind by so many of their own standard deviations, for each draw.
        """
        parts, modelled = [], self.modelled(run)
        for name, series in self.series.items():
            logs, known, measure = np.log(np.maximum(modelled[name], 1e-12)), series.known, MEASURES[name]
            sd = np.minimum(np.where(np.isnan(known.log_sd), measure.usual_sd, known.log_sd), 0.4)
            reported = (np.log(known.value) - sd**2 / 2)[:, None] + sd[:, None] * shifts[measure.kind]
            bounded = series.where(np.isfinite(series.below))
            excess = np.maximum(bounded.pick(logs) - np.log(bounded.below)[:, None], 0)
            parts += [self._whitening[name] @ (known.pick(logs) - reported), excess / 0.3]
            if name == "incidence" and len(known.years):
                tolerance = np.hypot(_START_TOLERANCE, known.rounding[-1] / known.value[-1] / 12**0.5)
                parts.append((known.pick(logs) - reported)[-1:] / tolerance)
        if len(self.surveys):
            sdp = self.observed_sdp
            sd = np.sqrt(sdp * (1 - sdp) / self.surveys[:, 2].sum() + 0.01**2)
            parts.append((self.modelled_sdp(run) - sdp) / sd - shifts[4])
        found = self.modelled_key_populations(run)
        for place, (name, value) in enumerate(self.key_populations.items(), 5):
            parts.append(np.log(np.maximum(found[name], 1e-12) / value) / _KEY_TOLERANCE - shifts[place])
        parts.append(_older_than_usual(run) / _AGE_TOLERANCE - shifts[9:])
        return np.vstack(parts)


def _older_than_usual(run: Outcome) -> Floats:
    """Each sex's incidence at 30 to 49 against 25 to 29 since 1990, over Spectrum's default, in logs.

    The default cannot serve as a prior for contact alone: older people's partners more often have HIV.
    """
    infections, everyone, positive = (
        run.counter(row, 2, L.AGES)[1990 - L.FIRST_YEAR :, :, 2 : L.UNDER_50]
        for row in (L.INFECTIONS, L.EVERYONE, L.POSITIVE)
    )
    logs = np.log((infections / (everyone - positive)).sum(axis=0) / USUAL_INCIDENCE[:, 2:, None])
    return logs[:, 1:].mean(axis=1) - logs[:, 0]


SHIFTS = 11
