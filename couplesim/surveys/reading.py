"""Surveys and epidemics from files."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from couplesim.countries import canonical
from couplesim.couples.data import Epidemic
from couplesim.messages import InputError, Note
from couplesim.months import month_text
from couplesim.surveys import cells, dhs
from couplesim.surveys.files import File
from couplesim.surveys.sheets import Sheet, read_sheet
from couplesim.surveys.survey import Records, Survey, screen

OUR_COLUMNS = (
    "interview",
    "couple_formed",
    "male_debut",
    "female_debut",
    "male_birth",
    "female_birth",
    "male_hiv",
    "female_hiv",
)
AUTHORS_COLUMNS = ("tint", "tmar", "tms", "tfs", "mage", "fage", "ser")
EPIDEMIC_COLUMNS = ("date", "male_prevalence", "female_prevalence", "art_coverage")

Source = str | Path | File


def _ours(sheet: Sheet) -> Records:
    columns = [sheet[name] for name in OUR_COLUMNS]
    day_first = cells.day_comes_first(columns[:6])
    dates = np.array([cells.months(column, day_first) for column in columns[:6]])
    positive = np.array([cells.serostatus(column) for column in columns[6:]])
    return Records(sheet.rows, positive, dates[4:], dates[2:4], dates[1], dates[0])


def _authors(sheet: Sheet) -> Records:
    def status(text: str) -> float | Note:
        code = cells.number(text)
        return (
            code if isinstance(code, Note) or code in (1, 2, 3, 4) or np.isnan(code) else Note("is not 1, 2, 3 or 4.")
        )

    months = np.array([sheet[name].read(cells.count_of_months) for name in AUTHORS_COLUMNS[:6]])
    for name, ages in zip(AUTHORS_COLUMNS[4:6], months[4:]):
        if not (ages >= 100).any() and (ages < 100).any():
            raise sheet[name].refuse(
                int(np.argmax(ages < 100)), Note("looks like an age in years. Give ages in months.")
            )
    code = sheet["ser"].read(status)
    positive = np.where(np.isnan(code), np.nan, [code <= 2, code % 2 == 1])
    return Records(sheet.rows, positive, months[0] - months[4:], months[2:4], months[1], months[0])


def read_survey(file: Source, hiv: Source | None = None, country: str | None = None) -> Survey:
    """Read our layout, the authors' layout, or a DHS couples recode with its HIV file.

    ``country`` matters only for an Ethiopian recode that has lost its ``v000`` column.
    """
    layouts = (OUR_COLUMNS, AUTHORS_COLUMNS, dhs.COLUMNS)
    sheet = read_sheet(File.at(file), [name for layout in layouts for name in layout], OUR_COLUMNS)
    layout = max(layouts, key=lambda names: sum(map(sheet.has, names)) / len(names))
    if layout is not dhs.COLUMNS:
        if hiv is not None:
            raise InputError("“{file}” is not a DHS couples recode, so it takes no separate HIV file.", file=sheet.file)
        return screen((_ours if layout is OUR_COLUMNS else _authors)(sheet), sheet.notes)
    if hiv is None:
        raise InputError("“{file}” is a DHS couples recode. It needs the survey's HIV file too.", file=sheet.file)
    results = read_sheet(File.at(hiv), dhs.HIV_COLUMNS, dhs.HIV_COLUMNS)
    records, notes = dhs.records(sheet, results, country and canonical(country))
    return screen(records, sheet.notes + results.notes + notes)


@dataclass(frozen=True, eq=False)
class OwnEpidemic(Epidemic):
    notes: tuple[Note, ...] = ()


def read_epidemic(file: Source) -> OwnEpidemic:
    """Monthly or yearly rows, in any order, joined by straight lines. There is no HIV before the first."""
    sheet = read_sheet(File.at(file), (*EPIDEMIC_COLUMNS, "year", "month"), EPIDEMIC_COLUMNS)
    column = sheet[next((name for name in ("date", "year", "month") if sheet.has(name)), "date")]
    months = cells.months(column, cells.day_comes_first([column]), yearly=True)
    if not sheet.has("date") and sheet.has("year") and sheet.has("month"):
        months += sheet["month"].read(
            lambda text: (
                int(text) - 7 if text.isdecimal() and 1 <= int(text) <= 12 else Note("is not a month from 1 to 12.")
            )
        )
    if np.isnan(months).any():
        raise column.refuse(int(np.argmax(np.isnan(months))), Note("is not a date. Write it as in 2007-05."))
    order = np.argsort(months, kind="stable")
    values = np.array([cells.fractions(sheet[name]) for name in EPIDEMIC_COLUMNS[1:]])[:, order]
    months = months[order]
    if (clash := (np.diff(months) == 0) & np.diff(values).any(axis=0)).any():
        raise column.refuse(int(order[1 + np.argmax(clash)]), Note("repeats an earlier month with other values."))
    if not values[:2].any():
        raise InputError("“{file}” has no HIV in any month.", file=sheet.file)

    yearly = all(value.isdecimal() and len(value) == 4 and int(value) >= 1900 for value in column.values if value)
    last = int(months[-1]) + 5 * (yearly and np.diff(months).min(initial=12) >= 12)  # a year lasts to December
    curves = np.array([np.interp(np.arange(last + 1), months, row, left=0) for row in values])
    late = Note(
        "The epidemic file starts in {month} with prevalence already at {prevalence:pct}. No HIV is assumed before "
        "then, which overstates the rates.",
        month=month_text(months[0]),
        prevalence=float(values[:2, 0].max()),
    )
    return OwnEpidemic(curves[:2], curves[2], sheet.notes + (late,) * int(values[:2, 0].max() > 0.005))
