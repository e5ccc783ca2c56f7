"""Checks of a calibration that need the source files: later years held out, and surveys that it never saw."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from couplesim.core.results import VALUES, Row
from couplesim.epidemic import structure as L
from couplesim.epidemic import uncertainty
from couplesim.epidemic.assumptions import STOPPING
from couplesim.epidemic.history import history
from couplesim.epidemic.outcome import Outcome
from couplesim.epidemic.unknowns import PRIORS, trend_knots
from couplesim.estimates.couples import LAST_STUDIED_YEAR, couple_rows
from couplesim.estimates.fitting import Background, evidence_for, setting_for
from couplesim.estimates.precompute.backgrounds import covered, lines
from couplesim.estimates.reported import Reported
from couplesim.estimates.sampler import DRAWS, calibrate
from couplesim.runtime.arrays import Floats

FILES = ("surveys/prev_agesex_nat.csv", "surveys/PHIA_90s_20210513.csv")
BACK_TEST_YEARS = (2013, 2018)
_PRECISE = 0.2
"""A survey's figure counts as precise where its standard error is under this share of it."""
_AGES = [f"{age}-{age + 4}" for age in L.AGE_EDGES[: L.UNDER_50]]


def back_test(background: Background, reported: Reported, through: int) -> dict[str, Any]:
    """Fit the early years, and predict the rest from the reported coverage of adults, mothers and children."""
    # Key populations' estimates, viral suppression and the rate of dropping out come only from later years.
    setting = replace(setting_for(background, reported), stopping=STOPPING)
    evidence = evidence_for(background, reported)
    priors = evidence.priors | {"art_infectious": PRIORS["art_infectious"]}
    early = replace(evidence.through(through), key_populations={}, priors=priors)
    drift = uncertainty.drift(setting.past, through, setting.timeline.last_decision, DRAWS)
    run = history(setting, calibrate(setting, early), trend_knots(through), drift)[0]
    modelled, found = evidence.modelled(run), {}
    for measure in ("prevalence", "incidence", "aids_deaths"):
        series = evidence.series[measure].known
        held, before = series.where(series.years > through), early.series[measure].known.value
        if len(held.years) and len(before):
            lower, upper = np.quantile(modelled[measure][run.places(held.years)], [0.025, 0.975], axis=1)
            # A reported value is rounded, and counts as held if the band meets what it could stand for.
            inside = (lower <= held.value + held.rounding / 2) & (held.value - held.rounding / 2 <= upper)
            found[measure] = {
                "years": len(held.years),
                "covered": int(inside.sum()),
                "error": round(float(np.abs(held.errors(run, modelled[measure])).mean()), 4),
                "carried_forward_error": round(float(np.abs(before[-1] / held.value - 1).mean()), 4),
            }
    return found


def later_couples(background: Background, reported: Reported) -> list[Row]:
    """The couples in the years of a country's later surveys, from a fit to everything but those surveys."""
    earlier = [survey for survey in background.surveys if survey[0] <= LAST_STUDIED_YEAR]
    years = [survey[0] for survey in background.surveys if survey not in earlier]
    if not years:
        return []
    setting, evidence = setting_for(background, reported), evidence_for(replace(background, surveys=earlier), reported)
    run = history(setting, calibrate(setting, evidence), trend_knots(reported.last_year))[0]
    rows = couple_rows(run.couple_shares[run.places(years)], years)
    return [item | {part: round(item[part], 4) for part in VALUES} for item in rows]


def read_surveys(sources: Path) -> dict[str, Floats]:
    """For each country, rows of year, sex, age, prevalence and its standard error."""
    found: dict[str, list[list[float]]] = {}
    for line in lines(sources / FILES[0]):
        if line["agegr"] in _AGES and (name := covered(line["country"])):
            cell = [
                float(line["year"]),
                L.SEXES.index(line["sex"]),
                _AGES.index(line["agegr"]),
                *(float(line[name]) for name in ("prev", "se")),
            ]
            found.setdefault(name, []).append(cell)
    return {name: np.array(cells) for name, cells in found.items()}


def art_coverage(sources: Path, modelled: dict[str, dict[int, float]]) -> dict[str, list[float]]:
    """The year in which each survey began, our coverage at its end, and the share that it found on ART at 15 to 49."""
    found, wanted = {}, ("Overall", "On treatment", "Total", "15-49 years", "No stratification")
    for line in lines(sources / FILES[1]):
        about = tuple(
            line[name] for name in ("Indicator_Type", "Subindicator", "Gender", "Age_Range", "Stratification_Category")
        )
        if about == wanted and "Laboratory" in line["Indicator"] and (name := covered(line["Country"])):
            ours, year = modelled[name], int(line["Year"])
            found[name] = [
                year,
                round(ours[year], 3),
                round(float(line["Value"]) / 100, 2),
            ]
    return found


def against_surveys(run: Outcome, cells: Floats) -> Floats:
    """The surveys' rows, each with our prevalence after it."""
    positive, everyone = run.counts.positive.mean(axis=-1), run.counts.everyone.mean(axis=-1)
    year, sex, age = cells[:, :3].astype(int).T
    return np.column_stack([cells, (positive / everyone)[run.places(year), sex, age]])


def survey_summary(compared: dict[str, Floats]) -> dict[str, Any]:
    """Median errors, leaving out ages at which a survey found nobody with HIV; and means over all the surveys."""

    def error(rows: Floats) -> float:
        found = rows[rows[:, 3] > 0]
        return round(float(np.median(np.abs(found[:, 5] / found[:, 3] - 1))), 4)

    every = np.vstack(list(compared.values()))
    means = {
        sex: {
            age: every[(every[:, 1] == s) & (every[:, 2] == a), 3::2].mean(axis=0).round(4).tolist()
            for a, age in enumerate(_AGES)
        }
        for s, sex in enumerate(L.SEXES)
    }
    seen = every[every[:, 3] > 0]
    return {
        "error": error(every),
        "precise_error": error(seen[seen[:, 4] < _PRECISE * seen[:, 3]]),
        "sampling_error": round(float(np.median(0.6745 * seen[:, 4] / seen[:, 3])), 4),
        "countries": {name: error(rows) for name, rows in compared.items()},
        "means": means,
    }
