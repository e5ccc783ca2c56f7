"""What the columns beside a budget's names and amounts say of each row."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

from couplesim.files import names
from couplesim.files.columns import tidy
from couplesim.files.receipts import Several, quoted
from couplesim.funding.budgets import labels, periods
from couplesim.funding.budgets.columns import Column
from couplesim.funding.budgets.labels import Label
from couplesim.funding.budgets.questions import AMOUNT, IGNORE, LEAVE_OUT, TWIN_CHOICES, Remedy
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.rows import Row
from couplesim.language.messages import Note

_THE_WHOLE = re.compile(r"all(?: \w+)?|overall|national|nationwide|whole country|ensemble|tous|nacional|todos")


def take_units_and_years(rows: Sequence[Row], columns: Sequence[Column], reading: Reading) -> None:
    """Also each row's country. A note counts only if it is nothing but a unit."""
    for column in (column for column in columns if column.role in ("period", "unit", "note", "country")):
        if reading.answer(column) == IGNORE:
            continue
        for row in (row for row in rows if row.has_amounts and tidy(row.cells.get(column.place))):
            cell = labels.shown(row.cells[column.place])
            if column.role == "country":
                row.country = "" if labels.of_row(cell, reading.country).is_total else cell
                continue
            period, rest = periods.find(tidy(cell)) if column.role == "period" else (None, tidy(cell))
            units = labels.units_in(labels.without_status(rest) if period else rest, reading.country)
            if units is not None and (column.role != "note" or names.is_written_unit(rest)):
                row.units.append(units)
                row.period = periods.together(list(filter(None, [row.period, period])))
            elif column.role != "note" and not row.is_total and not labels.of_row(cell, reading.country).is_total:
                doubt = Note(
                    "“{words}” in the column “{name}” is not a unit or a year.", words=cell, name=column.written
                )
                reading.questions.ask(doubt, Remedy("lines", column.written, LEAVE_OUT))
            elif column.role == "period":
                row.labels[column.place] = labels.of_row(cell, reading.country)


def of_one_version(rows: Sequence[Row], columns: Sequence[Column], reading: Reading) -> list[Row]:
    """The rows that are left once the user has chosen, where a column tells a budget from its spending."""
    kept = list(rows)
    for column in (column for column in columns if column.role in ("other", "note", "period")):
        written = {tidy(cell): labels.shown(cell) for row in kept if (cell := row.cells.get(column.place))}
        versions = {name: words for name, words in written.items() if _is_a_version(name)}
        if column.role == "period":  # “2025” may be the same money as “2025 revised”
            versions = written if any(map(labels.STATUS.search, written)) else {}
        answers = {name: reading.answers.about("lines", name) for name in versions}
        kept = [row for row in kept if answers.get(tidy(row.cells.get(column.place))) != IGNORE]
        if ignored := [quoted(versions[name]) for name, answer in answers.items() if answer == IGNORE]:
            reading.left_out.append(Note("{line}, as you asked.", line=Several(ignored)))
        undecided = [name for name, answer in answers.items() if answer not in (IGNORE, AMOUNT)]
        if len(undecided) > 1 and _repeat_each_other(kept, column, undecided):
            doubt = Note(
                "The column “{name}” has rows for {versions}, which may hold the same money.",
                name=column.written,
                versions=Several([quoted(versions[name]) for name in undecided]),
            )
            reading.questions.ask(doubt, *(Remedy("lines", versions[name], TWIN_CHOICES) for name in undecided))
    return kept


def _is_a_version(name: str) -> bool:
    """The same money may be listed as a plan, as a budget and as spent."""
    return bool(name) and labels.without_status(name) in ("", "plan")


def _subject(row: Row) -> Hashable:
    return tuple(label.name for label in row.labels.values()), row.country, row.period and row.period[1:]


def _repeat_each_other(rows: Sequence[Row], column: Column, versions: Sequence[str]) -> bool:
    """One year's spending beside the next year's budget is no repeat."""
    found: defaultdict[Hashable, set[str]] = defaultdict(set)
    for row in rows:
        if (version := tidy(row.cells.get(column.place))) in versions:
            found[_subject(row)].add(version)
    return any(len(own) > 1 for own in found.values())


def mark_totals(rows: Sequence[Row], columns: Sequence[Column]) -> None:
    """A row for “All districts” or “National” is a total, if the same line also has rows for other places."""
    for column in (column for column in columns if column.role == "other"):
        wholes, in_parts = list[tuple[Row, str]](), set[Hashable]()
        for row in (row for row in rows if row.has_amounts and tidy(row.cells.get(column.place))):
            cell = labels.shown(row.cells[column.place])
            if _THE_WHOLE.fullmatch(tidy(cell)) or labels.says_total(cell):
                wholes.append((row, cell))
            else:
                in_parts.add(_subject(row))
        for row, cell in wholes:
            if _subject(row) in in_parts:
                row.labels[column.place] = Label(cell, is_total=True)
