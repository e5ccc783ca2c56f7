"""What each country's calibration takes as given, and what it has to borrow from others."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from couplesim.core import published
from couplesim.core.countries import COUNTRIES, GROUPS, MAIN_ACUTE, canonical, group_of
from couplesim.couples.inputs import posterior_key
from couplesim.couples.precompute.archives import Archives
from couplesim.epidemic import structure as L
from couplesim.epidemic.assumptions import LATE_WEIGHT, STAGE_YEARS
from couplesim.epidemic.setting import Curve, Setting
from couplesim.estimates.fitting import Background, broken_line
from couplesim.estimates.reported import Reported
from couplesim.language.messages import InputError
from couplesim.runtime.arrays import Floats

FILES = (
    "unaids/wdi_art_coverage.csv",
    "key-populations/goals_results.csv",
    "surveys/circumcision-survey-data.csv",
    "surveys/ddf--entities--area.csv",
    "surveys/ddf--datapoints--proportion_of_males_circumcised_adults_15_49--by--area--year.csv",
)
_EARLY_YEARS = range(2000, 2011)
_MEDICAL_CIRCUMCISION_BEGAN, _MOTHERS_BEGAN, _CHILDREN_BEGAN = 2008, 2004, 2005
_CHRONIC_WEIGHT = float(np.average([1, 1, LATE_WEIGHT], weights=STAGE_YEARS))
"""The couple model has one rate for all of chronic infection, where the planner's is for its early stages."""


def lines(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def covered(name: str) -> str | None:
    try:
        return canonical(name)
    except InputError:
        return None


def _early_art(sources: Path) -> dict[str, Floats]:
    """Coverage from 2000 to 2010, as shares of the last."""
    found: dict[str, dict[int, float]] = {}
    for line in lines(sources / FILES[0]):
        if (name := covered(line["geo"])) and line["sh_hiv_artc_zs"]:
            found.setdefault(name, {})[int(line["time"])] = float(line["sh_hiv_artc_zs"])
    return {name: np.array([own[year] for year in _EARLY_YEARS]) / own[_EARLY_YEARS[-1]] for name, own in found.items()}


def _circumcised(sources: Path) -> dict[str, Curve]:
    """Among men aged 15 to 49. It rises from the surveys before medical circumcision to the latest one."""
    names, found = {line["area"]: covered(line["name"]) for line in lines(sources / FILES[3])}, dict[str, Any]()
    for line in lines(sources / FILES[4]):
        surveyed, area, share = line.values()
        if name := names[area]:
            found.setdefault(name, {})[int(surveyed)] = float(share) / 100
    counts: dict[tuple[str, int], Floats] = {}
    for line in lines(sources / FILES[2]):
        if int(line["age_min"]) >= 15 and int(line["age_max"]) <= 49 and line["num_circumcised"]:
            men = np.array([line["num_circumcised"], line["num_uncircumcised"]], float)
            key = canonical(line["ISO_Alpha_3"]), int(line["year"])
            counts[key] = counts.get(key, 0) + men
    for (name, year), men in counts.items():
        found.setdefault(name, {})[year] = men[0] / men.sum()
    curves = {}
    for name, own in found.items():
        first, last = min(own), max(own)
        points = {max(first, _MEDICAL_CIRCUMCISION_BEGAN) if last > _MEDICAL_CIRCUMCISION_BEGAN else first: own[first]}
        curves[name] = broken_line({float(year): share for year, share in (points | {last: own[last]}).items()}, 1, 3)
    return curves


def _usual_coverage(reported: list[dict[float, float]], begun: int) -> Curve:
    """The median of the countries that report it, from nothing at the start of a year."""
    times = sorted({time for own in reported for time in own})
    medians = [round(float(np.median([own[time] for own in reported if time in own])), 2) for time in times]
    early = np.arange(begun, times[0] - 0.75)
    return [*early.tolist(), *times], [
        *np.interp(early, [begun, times[0]], [0, medians[0]]).round(3).tolist(),
        *medians,
    ]


def _couple_priors(rates: Floats) -> dict[str, tuple[float, float]]:
    """From draws of the couple model's six rates. The extra spread allows for the models' different structure."""
    pre, extra, within = np.log(rates).reshape(-1, 3, 2).transpose(1, 2, 0)
    logs = {
        "single_contact": (pre.mean(axis=0), 0.7),
        "womens_contact": (pre[1] - pre[0], 0.4),
        "mens_extra": (extra[0] - pre[0], 0.3),
        "womens_extra": (extra[1] - pre[1], 0.3),
        "mens_within": (within[0] - np.log(_CHRONIC_WEIGHT), 0),
        "womens_within": (within[1] - np.log(_CHRONIC_WEIGHT), 0),
    }
    return {
        name: (float(f"{np.exp(np.median(draws)):.3g}"), round(float(np.hypot(draws.std(), spread)), 3))
        for name, (draws, spread) in logs.items()
    }


def _couple_surveys(sources: Path) -> dict[str, list[list[int]]]:
    """Each country's, as ``Evidence`` has them: the 2018 study's, and then the DHS Program's published later ones."""
    archives, found = Archives(sources), dict[str, list[list[int]]]()
    for group in GROUPS[2018]:
        for country, year, counts in archives.survey_counts(group):
            found.setdefault(country, []).append([year, *counts])
    for survey in published.table("later-couple-surveys"):
        size = int(survey["couples"])
        with_hiv = [round(size * float(survey[status])) for status in L.STATUSES]
        found[survey["country"]].append([int(survey["year"]), *with_hiv, size - sum(with_hiv)])
    return found


def _key_populations(line: dict[str, str], young: Floats, infections: float) -> tuple[Floats, dict[str, float]]:
    """Sex workers' and MSM's shares of their sex, and the loose targets for them."""
    targets = {}
    for name, code in (("sex_workers", "fsw"), ("msm", "msm")):
        targets[f"{name}_prevalence"] = float(line[f"{code}-prev"] or 0)
        targets[f"{name}_infections"] = float(line[f"{code}-new_inf"] or 0) / infections
    shares = np.array([float(line["fsw-pse"]), float(line["msm-pse"])]) / young[::-1]
    return np.clip(shares, 0.001, 0.06), {
        name: float(f"{value:.2g}") for name, value in targets.items() if 0 < value < 0.6
    }


def read(
    sources: Path, folder: Path, people: dict[str, dict[str, Any]], reported: dict[str, Reported]
) -> dict[str, Background]:
    """``folder`` holds the couple model's files, and ``people`` is each country's demography."""
    early, circumcised = _early_art(sources), _circumcised(sources)
    key = {line["iso3"]: line for line in lines(sources / FILES[1])}
    surveys = _couple_surveys(sources)
    with np.load(folder / "posteriors.npz") as posteriors:
        rates = {group: posteriors[posterior_key(group, 2018, MAIN_ACUTE[2018])] for group in GROUPS[2018]}
    unions = [own["unions"] for own in people.values() if "unions" in own]
    usual_unions: Any = unions[0][0], np.median([shares for _, shares in unions], axis=0).round(3).tolist()
    west = np.median([circumcised[name][1][-1] for name, country in COUNTRIES.items() if country.pooled])
    mothers = _usual_coverage([own.mothers_coverage for own in reported.values()], _MOTHERS_BEGAN)
    children = _usual_coverage([own.child_coverage for own in reported.values()], _CHILDREN_BEGAN)

    found = {}
    for name, country in COUNTRIES.items():
        times, logs = people[name]["population"]
        young = np.exp([np.interp(2025, times, column) for column in np.transpose(logs)]).reshape(2, -1)[
            :, : L.UNDER_50
        ]
        infections = reported[name].series["new_infections"].value[-1]
        shares, targets = _key_populations(key[country.iso3], young.sum(axis=1), infections)
        scale_up = early.get(name, np.median(list(early.values()), axis=0))
        neighbours = circumcised["Uganda"] if name == "South Sudan" else ([2010.0], [round(float(west), 2)])
        setting = Setting(
            **{"unions": usual_unions} | people[name],
            last_data_year=reported[name].last_year,
            art_coverage=([year + 1.0 for year in _EARLY_YEARS], scale_up.tolist()),
            mens_gap=([2010.0], [1.0]),
            circumcised=circumcised.get(name, neighbours),
            past_prevalence=([2010.0], [0.0]),
            mothers_coverage=mothers,
            child_coverage=children,
            sex_workers=float(f"{shares[0]:.2g}"),
            msm=float(f"{shares[1]:.2g}"),
        )
        borrowed = {
            "couples": not country.studied,
            "west_africa": country.pooled,
            "early_art": name not in early,
            "circumcision": name not in circumcised,
            "children": not (reported[name].mothers_coverage and reported[name].child_coverage),
            "suppression": not reported[name].recent_suppression,
            "unions": "unions" not in people[name],
        }
        found[name] = Background(
            setting,
            _couple_priors(rates[group_of(name)] if country.studied else np.vstack(list(rates.values()))),
            surveys.get(name, []),
            targets,
            [input for input, is_borrowed in borrowed.items() if is_borrowed],
        )
    return found
