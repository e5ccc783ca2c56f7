"""The planner's files in ``precomputed/``."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from couplesim.core.countries import COUNTRIES
from couplesim.core.rebuilding import Rebuild
from couplesim.core.results import Row
from couplesim.epidemic.history import history
from couplesim.epidemic.outcome import OF_15_TO_49, Outcome, summed
from couplesim.epidemic.setting import Setting
from couplesim.epidemic.unknowns import trend_knots
from couplesim.estimates import fitting
from couplesim.estimates.couples import route_rows
from couplesim.estimates.precompute import backgrounds, checks, demography
from couplesim.estimates.readers import unaids
from couplesim.estimates.reported import Reported
from couplesim.files.file import File
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats

METHODS = {
    "baselines.json": "The planner's fitted inputs, errors and back-tests, and UNAIDS values for every fifth year",
    "baselines.npz": "The planner's posterior draws, calibrated to the UNAIDS estimates",
    "national.json": "The last year with estimates, and adults' ART coverage in it, quoted from UNAIDS",
    "recent-curves.json": "The planner's prevalence by sex, and reported ART coverage, each year, for survey fits",
    "routes-today.json": "The planner's shares of new infections by route in the last year, for the map",
    "survey-check.json": "The planner beside household surveys' prevalence by sex and age, ART coverage, and couples",
}
_QUOTED_EVERY = 5


def workbook_in(sources: Path) -> Path:
    books = sorted(path for path in sources.glob("unaids/*.xlsx") if not path.name.startswith(("~", ".")))
    if len(books) != 1:
        raise InputError(
            "The unaids folder must hold one workbook, and holds {count}. Name one with --unaids.", count=len(books)
        )
    return books[0]


def needs(job: Rebuild) -> list[Path]:
    names = (*demography.FILES, *backgrounds.FILES, *checks.FILES)
    return [*(job.sources / name for name in names), job.workbook or workbook_in(job.sources)]


def _curves(past: Outcome, setting: Setting) -> list[list[float]]:
    """Years, and then men's and women's prevalence at 15 to 49 and adults' reported ART coverage."""
    counts = past.counts
    by_sex = (summed(counts.positive, OF_15_TO_49, sex) / summed(counts.everyone, OF_15_TO_49, sex) for sex in range(2))
    means = [each.mean(axis=1).round(6).tolist() for each in by_sex]
    return [list(past.years), *means, np.interp(np.add(past.years, 1), *setting.art_coverage).round(6).tolist()]


def rebuild_baseline(
    background: fitting.Background, reported: Reported, surveys: Floats | None
) -> tuple[dict[str, Any], Floats, Floats | None, list[list[float]], dict[int, float]]:
    """A country's entry in ``baselines.json``, its draws, its household surveys beside it, its curves, and its true ART
    coverage."""
    setting, draws, summary = fitting.fit(background, reported, _QUOTED_EVERY)
    years = [year for year in checks.BACK_TEST_YEARS if year < reported.last_year]
    entry = fitting.entry_of(replace(background, setting=setting), summary)
    entry["back_tests"] = {year: checks.back_test(background, reported, year) for year in years}
    past = history(setting, draws, trend_knots(reported.last_year))[0]
    compared = None if surveys is None else checks.against_surveys(past, surveys[surveys[:, 0] <= reported.last_year])
    return (
        entry,
        draws,
        compared,
        _curves(past, setting),
        dict(zip(past.years, past.art_coverage.mean(axis=1).tolist())),
    )


def routes_today(entry: dict[str, Any], draws: Floats) -> list[Row]:
    setting = Setting(**entry["setting"])
    past = history(setting, draws, trend_knots(setting.last_data_year))[0]
    return route_rows(past.since(setting.last_data_year))


def rebuild(job: Rebuild) -> None:
    reported, surveys = unaids.read(File.at(needs(job)[-1]), COUNTRIES), checks.read_surveys(job.sources)
    people = demography.read(job.sources, lambda done: job.progress(0.1 * done))
    known = backgrounds.read(job.sources, job.folder, people, reported)
    calibrating = replace(job, progress=lambda done: job.progress(0.1 + 0.9 * done))
    jobs = [(known[name], figures, surveys.get(name)) for name, figures in reported.items()]
    entries, draws, compared, curves, on_art = (
        dict(zip(reported, part)) for part in zip(*calibrating.all(rebuild_baseline, jobs))
    )
    job.document("baselines", entries)
    job.document("recent-curves", curves)
    job.document("routes-today", {name: routes_today(entries[name], draws[name]) for name in reported})
    job.document(
        "national", {name: [own.last_year, own.art_coverage[max(own.art_coverage)]] for name, own in reported.items()}
    )
    by_age = checks.survey_summary({name: rows for name, rows in compared.items() if rows is not None})
    later = {name: rows for name, own in reported.items() if (rows := checks.later_couples(known[name], own))}
    coverage = checks.art_coverage(job.sources, on_art)
    job.document("survey-check", by_age | {"art_coverage": coverage, "later_couples": later})
    np.savez(job.folder / "baselines.npz", **{name: own.astype(np.float32) for name, own in draws.items()})
