"""Calibrating the model to one place's estimates, and saying how well it fits them."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from couplesim.epidemic.assumptions import LEAST_STOPPING, MOST_STOPPING
from couplesim.epidemic.history import history
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.setting import Curve, Setting
from couplesim.epidemic.unknowns import PRIORS, Prior, trend_knots
from couplesim.estimates.evidence import OWN_POPULATION_DOUBT, UN_POPULATION_DOUBT, Evidence, Series
from couplesim.estimates.reported import Reported
from couplesim.estimates.sampler import calibrate
from couplesim.runtime.arrays import Floats
from couplesim.runtime.threads import Progress, silent

_NO_COVERAGE = 1e-3
_SUPPRESSED_RISK, _SUPPRESSION_DOUBT = 0.01, 0.4
"""Those on ART whose virus is not suppressed are taken to be as infectious as the untreated. The report covers only the
tested, so the doubt is wide."""
_WIDEST_GAP = 3
"""Where women's coverage is reported as over 98%, the ratio of the sexes' gaps is mostly rounding."""


@dataclass(frozen=True)
class Background:
    """What is known of a country apart from its HIV estimates."""

    setting: Setting
    """Its curves of ART serve for the years before the estimates have any."""
    priors: dict[str, tuple[float, float]]
    surveys: list[list[int]]
    """As in ``Evidence``."""
    key_populations: dict[str, float]
    borrowed: list[str] = field(default_factory=list)
    """The inputs that are not the country's own."""
    own_population: bool = False
    """Whether the population is the very one that the estimates were made with."""


def entry_of(background: Background, summary: dict[str, Any]) -> dict[str, Any]:
    """A calibration as plain values, without its draws."""
    known = {name: getattr(background, name) for name in ("priors", "surveys", "key_populations", "borrowed")}
    return {"setting": background.setting.facts} | known | summary


def broken_line(points: dict[float, float], every: float, digits: int = 4) -> Curve:
    """A least-squares line with a knot every so many years, which ends exactly at the last point."""
    at, values = np.array(sorted(points.items())).T
    knots = [at[-1]]
    for time in at[::-1]:
        if knots[-1] - time >= every or time == at[0] != knots[-1]:
            knots.append(time)
    times = np.array(knots[::-1])
    hats = np.transpose([np.interp(at, times, times == knot) for knot in times])
    inner = np.linalg.lstsq(hats[:, :-1], values - hats[:, -1] * values[-1], rcond=None)[0]
    return times.tolist(), np.maximum([*inner, values[-1]], 0).round(digits).tolist()


def _coverage(reported: dict[float, float], usual: Curve) -> Curve:
    """Before the first reported year, the usual curve is scaled to meet it. Until there was any ART, it is zero."""
    if not any(reported.values()):
        return usual
    first = min(reported)
    scale = reported[first] / max(np.interp(first, *usual), 1e-3)
    points = {time: scale * share for time, share in zip(*usual) if time < first} | reported
    begun = min(time for time, share in points.items() if share >= min(_NO_COVERAGE, max(points.values())))
    times, shares = broken_line({time: share for time, share in points.items() if time >= begun}, 2)
    return [times[0] - 1, *times], [0.0, *np.minimum(shares, 0.99).tolist()]


def _past_prevalence(reported: Series, usual: Curve) -> dict[float, float]:
    """Where estimates start after 1990, the usual curve is scaled to meet them."""
    own = dict(zip(reported.years + 1.0, reported.value))
    scale = reported.value[0] / max(np.interp(min(own), *usual), 1e-4)
    return {time: min(scale * share, 0.6) for time, share in zip(*usual) if share and 1991 <= time < min(own)} | own


def stopping_in(reported: Reported) -> float | None:
    """The yearly rate of dropping out that leaves the reported share of the untreated knowing their status.

    New infections feed the undiagnosed, and dropping out feeds the diagnosed who are off ART. Both come forward at one
    rate, so the two flows are in the ratio of the two numbers. It is the mean of the last three years.
    """
    if not reported.series.keys() >= {"new_infections", "with_hiv"}:
        return None
    infections, with_hiv = (
        dict(zip(known.years.tolist(), known.value.tolist()))
        for known in (reported.series["new_infections"].known, reported.series["with_hiv"].known)
    )
    rates = []
    for year in range(reported.last_year - 2, reported.last_year + 1):
        coverage, diagnosed = reported.art_coverage.get(year + 1.0), reported.diagnosed.get(year)
        if coverage and diagnosed and year in infections and year in with_hiv:
            rates.append((diagnosed - coverage) / (1 - diagnosed) * infections[year] / (coverage * with_hiv[year]))
    return round(float(np.clip(np.mean(rates), LEAST_STOPPING, MOST_STOPPING)), 3) if rates else None


def setting_for(background: Background, reported: Reported) -> Setting:
    usual, prevalence = background.setting, reported.series["prevalence"].known
    gaps = {time: min(max(gap, 1 / _WIDEST_GAP), _WIDEST_GAP) for time, gap in reported.mens_gap.items()}
    times, values = broken_line(_past_prevalence(prevalence, usual.past_prevalence), 4)
    return replace(
        usual,
        last_data_year=reported.last_year,
        art_coverage=_coverage(reported.art_coverage, usual.art_coverage),
        mothers_coverage=_coverage(reported.mothers_coverage, usual.mothers_coverage),
        child_coverage=_coverage(reported.child_coverage, usual.child_coverage),
        mens_gap=broken_line(gaps, 5, 2) if gaps else usual.mens_gap,
        stopping=stopping_in(reported) or usual.stopping,
        past_prevalence=([times[0] - 10, *times], [0.0, *values]),
    )


def evidence_for(background: Background, reported: Reported) -> Evidence:
    first = reported.series["prevalence"]
    seed = np.nan_to_num(np.fmax(first.value[0], first.below[0]), nan=0.01) / 30
    if first.years[0] > 1990:
        earlier = _past_prevalence(first.known, background.setting.past_prevalence)
        seed = earlier[min(earlier)] / 30
    priors = (
        PRIORS
        | {name: PRIORS[name]._replace(centre=centre, sd=sd) for name, (centre, sd) in background.priors.items()}
        | {"seed": Prior(seed, 1.5)}
    )
    if recent := reported.recent_suppression:
        priors["art_infectious"] = Prior(1 - float(np.mean(recent)) + _SUPPRESSED_RISK, _SUPPRESSION_DOUBT, share=True)
    surveys = np.reshape(background.surveys, (-1, 5))
    doubt = OWN_POPULATION_DOUBT if background.own_population else UN_POPULATION_DOUBT
    evidence = Evidence(
        reported.series, surveys, background.key_populations, priors, reported.mid_year, reported.last_on_art, doubt
    )
    return evidence.through(reported.last_year)


def errors_of(evidence: Evidence, run: Outcome) -> tuple[dict[str, float], dict[str, float]]:
    """Each measure's mean relative error, and its error in the last year."""
    modelled, overall, last = evidence.modelled(run), {}, {}
    for name, series in evidence.series.items():
        if len(errors := series.errors(run, modelled[name])):
            overall[name] = round(float(np.abs(errors).mean()), 4)
            if series.known.years[-1] == evidence.last_year:
                last[name] = round(float(errors[-1]), 4)
    return overall, last


def meeting_the_number_on_art(setting: Setting, evidence: Evidence, draws: Floats) -> tuple[Setting, Outcome, float]:
    """The setting in which the draws' mean has the reported number on ART, its past, and its population's scale."""
    knots = trend_knots(evidence.last_year)
    run = history(setting, draws, knots)[0]
    if evidence.on_art is None:
        return setting, run, 1.0
    scale = evidence.on_art / float(run.on_art[-1].mean())
    setting = setting.scaled(scale)
    return setting, history(setting, draws, knots)[0], round(scale, 3)


def _raises_msm(evidence: Evidence, run: Outcome) -> bool:
    """Whether their risk is fitted to the least that surveys allow, and not to Goals's estimates."""
    least = evidence.least_for_msm(run)
    return any(evidence.key_populations.get(name, np.inf) < draws.mean() for name, draws in least.items())


def fit(
    background: Background, reported: Reported, quoted_every: int, progress: Progress = silent
) -> tuple[Setting, Floats, dict[str, Any]]:
    """The setting, the draws, and a summary that quotes the reported values every so many years."""
    setting, evidence = setting_for(background, reported), evidence_for(background, reported)
    draws = calibrate(setting, evidence, progress=progress).astype(np.float32).astype(float)
    setting, run, scale = meeting_the_number_on_art(setting, evidence, draws)
    values = {name: dict(zip(s.known.years.tolist(), s.known.value.tolist())) for name, s in evidence.series.items()}
    values["art_coverage"] = {math.ceil(time) - 1: share for time, share in reported.art_coverage.items()}
    quoted = {
        name: {
            str(year): float(f"{value:.9g}")
            for year, value in yearly.items()
            if (reported.last_year - year) % quoted_every == 0
        }
        for name, yearly in (values | reported.others).items()
    }
    errors, last_errors = errors_of(evidence, run)
    summary: dict[str, Any] = {"errors": errors, "last_errors": last_errors, "reported": quoted}
    summary |= {"sdp": evidence.sdp(run), "population_scale": scale, "msm_raised": _raises_msm(evidence, run)}
    return setting, draws, summary
