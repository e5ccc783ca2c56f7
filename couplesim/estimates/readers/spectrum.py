"""A country's or a province's estimates, from the five-year blocks of its Spectrum projection."""

import datetime
import math
import re

import numpy as np

from couplesim.core.countries import COUNTRIES
from couplesim.epidemic import structure as L
from couplesim.estimates.evidence import Series
from couplesim.estimates.readers import projections
from couplesim.estimates.readers.projections import Blocks
from couplesim.estimates.reported import Estimates, Reported
from couplesim.files.file import File
from couplesim.language.messages import InputError, Note
from couplesim.runtime.arrays import Floats

_FIRST_FITTED = 1990
_YEAR_END_SINCE = 6.2
_AGES = 17
"""0–4 to 80 and over. Each block has a row for all ages before them."""
_CHILDREN, _YOUNG, _UNDER_50, _ADULTS = slice(3), slice(3, 5), slice(3, 10), slice(3, None)
_SWITCH_WITHIN = 5
"""Longer before the file was saved, a change from numbers to percentages is only a way of entering the data."""
_RESULTS = [
    f"{block} MV{version}"
    for block in ("ANCTestingValues", "HIVTesting", "ViralSuppressionInput")
    for version in (*range(9, 1, -1), "")
]
_RESULTS_WITHIN = 8
"""Results that end longer before are a block that was given up."""


def _years(results: Blocks) -> range:
    first, final = (results.number(f"{end}Year MV2", f"{end}Year MV") for end in ("First", "Final"))
    if not 1950 <= first < final <= 2150:
        raise results.damaged("FinalYear MV2" if 1950 <= first <= 2150 else "FirstYear MV2")
    return range(int(first), int(final) + 1)


def _by_sex_and_age(results: Blocks, tag: str, years: range) -> Floats:
    """Shape (sex, age, year). A block lists both sexes, men and women at each age, or else men and then women."""
    rows = results.yearly(tag, years)
    if len(rows) == 3 * (_AGES + 1):
        found = rows.reshape(_AGES + 1, 3, -1).swapaxes(0, 1)[1:]
    elif len(rows) == 2 * (_AGES + 1):
        found = rows.reshape(2, _AGES + 1, -1)
    else:
        raise results.damaged(tag)
    # Rows in another order would not add up to the rows for all ages.
    if found[:, 0].any() and not np.allclose(found[:, 1:].sum(axis=1), found[:, 0], rtol=0.02, atol=2):
        raise results.damaged(tag)
    return found[:, 1:]


def _population(results: Blocks, years: range) -> Floats:
    """From single ages. Version 2 of the block follows each sex's total with its urban and rural parts."""
    for tag in ("BigPop MV3", "BigPop MV2", "BigPop MV"):
        if len(rows := results.yearly(tag, years)):
            if len(rows) not in (2 * 81, 6 * 81):
                raise results.damaged(tag)
            return np.add.reduceat(rows.reshape(2, -1, len(years))[:, :81], range(0, 81, 5), axis=1)
    raise results.damaged("BigPop MV3")


def _by_saving(results: Blocks, years: range) -> int:
    """Programme data end before the file was saved, and before targets take over."""
    serial, clues = results.number("ValidDate MV"), [years[-1], datetime.date.today().year - 1]
    if 36526 < serial < 73050:
        clues.append((datetime.date(1899, 12, 30) + datetime.timedelta(serial)).year - 1)
    saved = min(clues)
    treated, as_percent = (results.yearly(f"HAARTBySex{kind} MV", years)[-2:] for kind in ("", "PerNum"))
    if len(treated) == len(as_percent) == 2 and treated.any():
        counted = np.flatnonzero(((as_percent == 0) & (treated > 0)).any(axis=0))
        clues += [years[place] for place in counted[-1:] if years[place] >= saved - _SWITCH_WITHIN]
        changed = np.flatnonzero(np.diff(treated).any(axis=0)) + 1
        clues += [years[place] for place in changed[-1:] if years[place] >= saved - _SWITCH_WITHIN]
    return min(clues)


def _by_results(results: Blocks, years: range, saved: int) -> int | None:
    """The last year with new results of tests, which are not entered as targets. The first block that has any
    counts."""
    for tag in _RESULTS:
        rows = (projections.numbers(row, years) for row in results.rows(tag))
        changes = (
            year
            for values in rows
            if values != list(years)
            for year, value, before in zip(years, values, [0, *values])
            if 0 < value != before
        )
        if (last := max(changes, default=0)) >= saved - _RESULTS_WITHIN:
            return last
    return None


def _last_data_year(results: Blocks, years: range) -> tuple[int, tuple[Note, ...]]:
    """Spectrum does not record it. The earlier of two signs is taken, since targets would pass for data."""
    saved = _by_saving(results, years)
    tested = _by_results(results, years, saved)
    if tested is not None and tested < saved:
        note = Note(
            "The file's test results end in {last}, but its date and its ART numbers "
            "suggest {later}. The years after {last} are taken for projections, and are not used.",
            last=tested,
            later=saved,
        )
        return tested, (note,)
    note = Note(
        "The file's data seem to end in {last}; its later years, to {final}, are Spectrum's projections and are not "
        "used.",
        last=saved,
        final=years[-1],
    )
    return saved, (note,) * (saved < years[-1])


def _words(about: Blocks, *tags: str) -> list[str]:
    return [row[3].strip() for tag in tags for row in about.rows(tag) if len(row) > 3 and row[3].strip()]


def _counts_mid_year(about: Blocks, results: Blocks) -> bool:
    for text in _words(about, "Projection Version Details", "Projection General"):
        if version := re.match(r"(\d+)[.,](\d+)", text):
            return float(f"{version[1]}.{version[2]}") < _YEAR_END_SINCE
    return results.number("ValidDate MV") < 44866  # version 6.2 came out in November 2022


def _country(about: Blocks, chosen: str | None, fallback: str | None) -> tuple[str, bool]:
    """Whose other inputs to use, and whether the file is that country's."""
    code = about.number("Projection Parameters")
    own = next((name for name, country in COUNTRIES.items() if country.number == code), None)
    if own and chosen not in (None, own):
        raise InputError("“{file}” is for {own:text}, not {chosen:text}.", file=about.file, own=own, chosen=chosen)
    if not (country := own or chosen or fallback):
        raise InputError(
            "“{file}” is not for a country that couplesim covers (its country code: {code}). Choose a country whose "
            "other inputs it can borrow.",
            file=about.file,
            code=f"{code:.0f}" if math.isfinite(code) else "?",
        )
    return country, bool(own)


def _reported(results: Blocks, years: range, people: Floats, mid_year: bool) -> Reported:
    tags = "HIV MV", "NewInfections MV", "AIDSDeaths MV2", "OnART MV"
    positive, infected, died, treated = (_by_sex_and_age(results, tag, years) for tag in tags)
    if not positive.any():
        raise InputError(
            "“{file}” holds no HIV results. Run the projection in Spectrum, and save it.", file=results.file
        )
    for tag, part, whole in ((tags[0], positive, people), (tags[3], treated, positive)):
        if (part[:, _ADULTS].sum(axis=1) > 1.01 * whole[:, _ADULTS].sum(axis=1) + 1).any():
            raise results.damaged(tag)

    def total(counts: Floats, ages: slice = _ADULTS, sex: int | slice = slice(None)) -> Floats:
        return counts[sex, ages].reshape(-1, len(years)).sum(axis=0)

    def share(part: Floats, whole: Floats, ages: slice = _ADULTS, sex: int | slice = slice(None)) -> Floats:
        return total(part, ages, sex) / np.maximum(total(whole, ages, sex), 1e-9)

    at_risk = np.concatenate([(people - positive)[..., :1], (people - positive)[..., :-1]], axis=2)
    measures = {
        "prevalence": share(positive, people, _UNDER_50),
        "incidence": share(infected, at_risk, _UNDER_50),  # as Spectrum has it: over last year's negative people
        "with_hiv": total(positive),
        "womens_share": total(positive, sex=L.WOMEN) / np.maximum(total(positive), 1e-9),
        "new_infections": total(infected),
        "aids_deaths": total(died),
        "young_women": share(positive, people, _YOUNG, L.WOMEN),
        "young_men": share(positive, people, _YOUNG, L.MEN),
        "child_infections": total(infected, _CHILDREN),
        "children_with_hiv": total(positive, _CHILDREN),
        "child_deaths": total(died, _CHILDREN),
    }
    mothers = results.yearly("ChildNeedPMTCT MV", years)[:1]
    # As UNAIDS reports it. The block ChildOnPMTCT also counts single doses of nevirapine.
    served = results.yearly("PMTCTEffReg MV", years)[:1]
    mothers_coverage = {}
    if mothers.any() and served.any():
        measures["mothers"] = mothers[0]
        mothers_coverage = dict(
            zip(np.add(years, 0.5).tolist(), np.minimum(served / np.maximum(mothers, 1), 1)[0].tolist())
        )
    others = {"on_art": total(treated)} | {
        name: share(positive, people, _UNDER_50, sex) for sex, name in enumerate(("men_prevalence", "women_prevalence"))
    }
    fitted, coverage = np.array(years) >= _FIRST_FITTED, share(treated, positive)
    kept, times = np.array(years)[fitted], (np.array(years) + (0.5 if mid_year else 1.0)).tolist()
    men, women = (1 - share(treated, positive, sex=sex) for sex in range(2))
    begun = int(np.argmax(coverage > 1e-3))
    return Reported(
        {name: Series.exact(kept, values[fitted]) for name, values in measures.items()},
        dict(list(zip(times, coverage.tolist()))[max(begun - 1, 0) :]),
        dict(list(zip(times, (men / np.maximum(women, 0.01)).tolist()))[begun:]),
        {name: dict(zip(kept.tolist(), values[fitted].tolist())) for name, values in others.items()},
        mid_year,
        mothers_coverage,
        dict(zip(times, np.minimum(share(treated, positive, _CHILDREN), 1).tolist()))
        if treated[:, _CHILDREN].any()
        else {},
    )


def read(
    file: File, country: str | None = None, projection: str | None = None, fallback: str | None = None
) -> Estimates:
    """``fallback`` lends its other inputs only to a file from a country that we do not cover."""
    results, about = projections.opened(file, projection)
    years, mid_year = _years(results), _counts_mid_year(about, results)
    people = _population(results, years)
    cohorts = np.add.reduceat(people, [age // 5 for age in L.AGE_EDGES[:-1]], axis=1).reshape(2 * L.AGES, -1).T
    if cohorts.min() <= 0:
        raise results.damaged("BigPop MV3")
    reported, (last, notes) = _reported(results, years, people, mid_year), _last_data_year(results, years)
    country, its_own = _country(about, country, fallback)
    region = [
        text for text in _words(about, "Projection Parameters - Subnational Region Name2") if not text.isdecimal()
    ]
    names = region or ([] if its_own else [*_words(about, "Projection Name"), file.name])
    times = np.array(years) + (0.5 if mid_year else 1.0)
    place = names[0].replace("_", " ") if names else None
    return Estimates(country, reported, last, place, (times, cohorts), notes)
