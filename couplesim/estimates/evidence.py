"""What a calibration is fitted to, and how far a run misses it."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from couplesim.epidemic.assumptions import CONTACT_BY_AGE
from couplesim.epidemic.outcome import EVERY, OF_15_TO_49, YOUNG, Outcome, mid_year, summed
from couplesim.epidemic.structure import HIGH_RISK, KEY_POPULATIONS, MEN, MSM, STATUSES, UNDER_25, UNDER_50, WOMEN
from couplesim.epidemic.unknowns import PRIORS, Prior
from couplesim.runtime.arrays import Floats


class Measure(NamedTuple):
    tolerance: float
    """How closely, in logs, the model is asked to follow the reported values in the last years."""
    usual_sd: float
    """Their own uncertainty, where the source gives none."""
    kind: int
    """Measures of one kind are taken to err together: people with HIV, infections, deaths, and the rest."""
    of_people: bool = False
    """Whether it is a number of people, and so grows with the population."""


MEASURES = {
    "prevalence": Measure(0.02, 0.05, 0),
    "incidence": Measure(0.06, 0.15, 1),
    "with_hiv": Measure(0.035, 0.05, 0, of_people=True),
    "womens_share": Measure(0.025, 0, 3),
    "new_infections": Measure(0.08, 0.15, 1, of_people=True),
    "aids_deaths": Measure(0.1, 0.13, 2, of_people=True),
    "young_women": Measure(0.15, 0.05, 0),
    "young_men": Measure(0.2, 0.05, 0),
    "child_infections": Measure(0.15, 0.2, 1, of_people=True),
    "children_with_hiv": Measure(0.12, 0.15, 0, of_people=True),
    "child_deaths": Measure(0.2, 0.2, 2, of_people=True),
    "mothers": Measure(0.15, 0.12, 0, of_people=True),
}
_LIKENESS = 0.7
"""The correlation of misses in neighbouring years. Reported curves are smooth, so 35 years are not 35 measurements."""
_LOOSER = 2.5
"""Every projection starts from the last years, so those 25 years earlier are followed this much less closely."""
_START_TOLERANCE = 0.03
"""For the last incidence, which every count of infections averted is in proportion to."""
_KEY_TOLERANCE, _AGE_TOLERANCE = 0.4, 0.15
LEAST_MSM_RISK = 1.9
"""Against all men's, in prevalence and so in incidence. Surveys in eastern and southern Africa found this ratio, and
those elsewhere a higher one (Kloek and colleagues 2022). Goals's estimates are below it in some countries."""
_SURVEY_STATE_ERROR = 0.1
"""A couple survey's relative error in each state, on top of simple random sampling. It is clustered, and older tests
gave some false positives."""
_SURVEY_LEVEL_ERROR = 0.15
"""The relative error that a country's surveys share in all states. The 2018 study left out couples who were polygamous
or could not be dated, and its share with both positive differs by this much from that of all who were tested."""
_OF_KEY_POPULATIONS, _OF_AGES, _OF_SURVEYS = 4, 8, 10
"""Where each kind starts among the shifts. The first four are the kinds of ``Measure``."""
UN_POPULATION_DOUBT, OWN_POPULATION_DOUBT = 0.04, 0.005
"""In logs. Estimates rest on a country's own population, which can differ from the UN's by a few per cent."""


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

    def uncertainty(self, measure: Measure) -> Floats:
        """The standard deviation of each value's log."""
        return np.minimum(np.where(np.isnan(self.log_sd), measure.usual_sd, self.log_sd), 0.4)

    def errors(self, run: Outcome, modelled: Floats) -> Floats:
        """The mean's relative error in each year with a reported value."""
        return modelled[run.places(self.known.years)].mean(axis=1) / self.known.value - 1


@dataclass(frozen=True, eq=False)
class Evidence:
    series: dict[str, Series]
    """Some of the ``MEASURES``."""
    surveys: Floats = field(default_factory=lambda: np.zeros((0, 5)))
    """Each couple survey's year, and its couples in each of the ``STATUSES`` and with both negative."""
    key_populations: dict[str, float] = field(default_factory=dict)
    """Sex workers' and MSM's prevalence and share of infections, in the last year."""
    priors: dict[str, Prior] = field(default_factory=lambda: PRIORS)
    mid_year: bool = False
    """Whether the source counts people in the middle of each year, and not at its end."""
    on_art: float | None = None
    """The number of adults in the last year. The population is scaled to meet it, once the draws are found."""
    population_doubt: float = UN_POPULATION_DOUBT
    """How far that scaling is expected to go."""

    def through(self, year: int) -> "Evidence":
        series = {name: each.where(each.years <= year) for name, each in self.series.items()}
        on_art = self.on_art if year >= self.last_year else None
        return replace(self, series=series, surveys=self.surveys[self.surveys[:, 0] <= year], on_art=on_art)

    @cached_property
    def last_year(self) -> int:
        return int(self.series["prevalence"].years.max())

    @property
    def shifts(self) -> int:
        """How many kinds of value can err apart."""
        return _OF_SURVEYS + len(STATUSES) * len(self.surveys)

    @property
    def surveyed_couples(self) -> Floats:
        """Those with HIV, of shape (survey, status)."""
        return self.surveys[:, 1:-1]

    def modelled_couples(self, run: Outcome) -> Floats:
        """What surveys of those sizes and years would find in the model, of shape (survey, status, draw)."""
        sizes = self.surveys[:, 1:].sum(axis=1)
        return run.couple_shares[run.places(self.surveys[:, 0])] * sizes[:, None, None]

    def sdp(self, run: Outcome) -> dict[str, float]:
        """The discordant share of couples with HIV in all the surveys together, and the draws' mean for them."""
        if not len(self.surveys):
            return {}
        counts = {"observed": self.surveyed_couples, "modelled": self.modelled_couples(run).mean(axis=-1)}
        return {name: round(float(each[:, 1:].sum() / each.sum()), 4) for name, each in counts.items()}

    def _survey_misses(self, run: Outcome) -> Floats:
        """In square roots of counts, whose sampling variance is a quarter even where they are small (Anscombe)."""
        found = np.sqrt(self.surveyed_couples.ravel() + 3 / 8)
        expected = np.sqrt(self.modelled_couples(run) + 1 / 8).reshape(len(found), run.infections.shape[1])
        own = np.diag(1 + (_SURVEY_STATE_ERROR * found) ** 2)
        shared = _SURVEY_LEVEL_ERROR**2 * np.outer(found, found)
        return np.linalg.solve(np.linalg.cholesky((own + shared) / 4), expected - found[:, None])

    def modelled(self, run: Outcome) -> dict[str, Floats]:
        """Every measure, counted as the source counts it."""

        def people(census: Floats, ages: slice, sex: int | None = None) -> Floats:
            ends = summed(census, ages, sex)
            return mid_year(ends) if self.mid_year else ends[1:]

        def prevalence(ages: slice, sex: int | None = None) -> Floats:
            return people(run.census.positive, ages, sex) / people(run.census.everyone, ages, sex)

        with_hiv = people(run.census.positive, EVERY)
        return {
            "prevalence": prevalence(OF_15_TO_49),
            "incidence": run.incidence,
            "with_hiv": with_hiv,
            "womens_share": people(run.census.positive, EVERY, WOMEN) / with_hiv,
            "new_infections": run.infections,
            "aids_deaths": run.deaths,
            "young_women": prevalence(YOUNG, WOMEN),
            "young_men": prevalence(YOUNG, MEN),
            "child_infections": run.child_infections,
            "children_with_hiv": mid_year(run.census.children) if self.mid_year else run.counts.children,
            "child_deaths": run.child_deaths,
            "mothers": run.counts.mothers,
        }

    def modelled_key_populations(self, run: Outcome) -> dict[str, Floats]:
        counts, found = run.counts.at(run.places(self.last_year)), {}
        negative, everyone = (each[:, :-1].sum(axis=1) for each in (counts.group_negative, counts.group_everyone))
        for name, sex, group in (("sex_workers", WOMEN, HIGH_RISK), ("msm", MEN, MSM)):
            found[f"{name}_prevalence"] = 1 - negative[sex, group] / everyone[sex, group]
            found[f"{name}_infections"] = counts.key_infections[KEY_POPULATIONS.index(name)] / counts.by_route.sum(
                axis=0
            )
        return found

    def least_for_msm(self, run: Outcome) -> dict[str, Floats]:
        """The prevalence and the share of infections that ``LEAST_MSM_RISK`` gives them."""
        counts = run.counts.at(run.places(self.last_year))
        negative, everyone = (each[MEN, :-1].sum(axis=0) for each in (counts.group_negative, counts.group_everyone))
        prevalence = 1 - negative.sum(axis=0) / everyone.sum(axis=0)
        infections = counts.infections[MEN, OF_15_TO_49].sum(axis=0) * negative[MSM] / negative.sum(axis=0)
        return {
            "msm_prevalence": LEAST_MSM_RISK * prevalence,
            "msm_infections": LEAST_MSM_RISK * infections / counts.by_route.sum(axis=0),
        }

    def _log_scale(self, run: Outcome, shifts: Floats) -> Floats:
        """By how much each draw's population would have to grow to give the number on ART. That number moves with the
        draw's people with HIV, since coverage is a share of those."""
        if self.on_art is None:
            return np.zeros(run.on_art.shape[1])
        known, measure = self.series.get("with_hiv", self.series["prevalence"]).known, MEASURES["with_hiv"]
        sd = known.uncertainty(measure)[-1] if len(known.years) else measure.usual_sd
        reported = np.log(self.on_art) - sd**2 / 2 + sd * shifts[measure.kind]
        return reported - np.log(np.maximum(run.on_art[run.places(self.last_year)], 1e-12))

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
        modelled, scale = self.modelled(run), self._log_scale(run, shifts)
        parts = [scale / self.population_doubt]
        for name, series in self.series.items():
            logs, known, measure = np.log(np.maximum(modelled[name], 1e-12)), series.known, MEASURES[name]
            if measure.of_people:
                logs += scale
            sd = known.uncertainty(measure)
            reported = (np.log(known.value) - sd**2 / 2)[:, None] + sd[:, None] * shifts[measure.kind]
            bounded = series.where(np.isfinite(series.below))
            excess = np.maximum(logs[run.places(bounded.years)] - np.log(bounded.below)[:, None], 0)
            missed = logs[run.places(known.years)] - reported
            parts += [self._whitening[name] @ missed, excess / 0.3]
            if name == "incidence" and len(known.years):
                tolerance = np.hypot(_START_TOLERANCE, known.rounding[-1] / known.value[-1] / 12**0.5)
                parts.append(missed[-1:] / tolerance)
        parts.append(self._survey_misses(run) - shifts[_OF_SURVEYS:])
        found, least = self.modelled_key_populations(run), self.least_for_msm(run)
        for place, (name, value) in enumerate(self.key_populations.items(), _OF_KEY_POPULATIONS):
            target = np.maximum(value, least.get(name, 0))
            parts.append(np.log(np.maximum(found[name], 1e-12) / target) / _KEY_TOLERANCE - shifts[place])
        parts.append(_older_than_usual(run) / _AGE_TOLERANCE - shifts[_OF_AGES:_OF_SURVEYS])
        return np.vstack(parts)


def _older_than_usual(run: Outcome) -> Floats:
    """Each sex's incidence at 30 to 49 against 25 to 29 since 1990, over Spectrum's default, in logs.

    The default cannot serve as a prior for contact alone: older people's partners more often have HIV.
    """
    counts, ages = run.since(1990).counts, slice(UNDER_25, UNDER_50)
    incidence = counts.infections[:, :, ages] / (counts.everyone[:, :, ages] - counts.positive[:, :, ages])
    logs = np.log(incidence.sum(axis=0) / CONTACT_BY_AGE[:, ages, None])
    return logs[:, 1:].mean(axis=1) - logs[:, 0]
