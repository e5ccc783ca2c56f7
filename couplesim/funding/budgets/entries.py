"""From a table's cells to its entries: dollars that no other entry holds, each with its programme and its funder."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from couplesim.economics.funders import FUNDERS
from couplesim.files.amounts import Amount
from couplesim.files.columns import tidy
from couplesim.files.receipts import Several, quoted, row_named
from couplesim.funding import words
from couplesim.funding.budgets.columns import Column
from couplesim.funding.budgets.levels import Levels, Line
from couplesim.funding.budgets.money import Money, is_a_whole
from couplesim.funding.budgets.periods import Period
from couplesim.funding.budgets.questions import (
    AMOUNT,
    FUNDER_CHOICES,
    IGNORE,
    LEAVE_OUT,
    PROGRAMME_CHOICES,
    SHARE_CHOICES,
    SHARES,
    TWIN_CHOICES,
    Remedy,
)
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.rows import Row
from couplesim.funding.budgets.table import Table
from couplesim.funding.classifications import NOT_HIV
from couplesim.funding.words import Payer
from couplesim.language.messages import InputError, Note
from couplesim.runtime.arrays import Floats

_FOR_HIV = re.compile(r"\b(?:hiv|aids|vih|sida)\b")
_CHOICES = {"programme": PROGRAMME_CHOICES, "funder": FUNDER_CHOICES}


class Entry(NamedTuple):
    row: Row
    column: Column
    programme: str | None
    funder: str | None
    """Either is None until its question is answered."""
    period: Period | None
    dollars: float
    amount: Amount


def _settle_names(table: Table) -> None:
    """An unknown heading names whatever the rows do not. Beside a US agency, “State” is the Department of State."""
    kinds = {label.kind for row in table.rows for label in row.path}
    missing = "funder" if "funder" not in kinds else "programme" if "programme" not in kinds else ""
    if any(label.payer for column in table.columns for label in column.headings):
        missing = "funder"
    for column in table.columns:
        column.headings = [
            replace(label, kind=missing) if not label.kind or (label.name, missing) == ("other", "programme") else label
            for label in column.headings
        ]
    paths = [*(row.path for row in table.rows), *(column.headings for column in table.columns)]
    agency = Payer(("us",), is_agency=True)
    if any(label.payer == agency for path in paths for label in path):
        for path in paths:
            path[:] = [replace(label, payer=agency) if label.name == "state" else label for label in path]


def _is_total(column: Column, others: Sequence[Column]) -> bool:
    """“Total PEPFAR” with no other column of PEPFAR's is simply its amount. “Budget” beside funders is their total."""
    payer = next((label.payer for label in reversed(column.headings) if label.payer), None)
    if not any(label.is_total for label in column.headings):
        return not column.named and any(label.kind for other in others for label in other.named)
    parts = [other for other in others if not any(label.is_total for label in other.headings)]
    if not column.period:
        parts += [other for other in others if other.period]  # as “Total 2026” is a part of “Grand total”
    if payer and len(payer.funders) == 1:
        return any(label.payer and label.payer.funders == payer.funders for other in parts for label in other.headings)
    return bool(parts)


def _ask_about_twins(columns: Sequence[Column], reading: Reading) -> None:
    """A budget beside its expenditure, or the same amounts in two currencies, must not be added."""
    seen: dict[object, Column] = {}
    for column in columns:
        names = tuple(
            label.payer if label.payer and not label.payer.is_agency else label.name for label in column.named
        )
        first = seen.setdefault((names, column.years), column)
        if first is not column and AMOUNT not in (reading.answer(first), reading.answer(column)):
            doubt = Note(
                "The columns “{one}” and “{other}” may hold the same money.", one=first.written, other=column.written
            )
            reading.questions.ask(
                doubt, Remedy("lines", first.address, LEAVE_OUT), Remedy("lines", column.address, TWIN_CHOICES)
            )


def _own_amounts(table: Table, money: Money, reading: Reading) -> tuple[Floats, set[int], set[int]]:
    """The amounts that no other cell holds, and the rows and the columns that are totals."""
    places = [place for place in range(len(table.columns)) if place not in money.shares]
    columns, lines = [table.columns[place] for place in places], []
    for column in columns:
        answer = reading.answer(column)
        is_total = _is_total(column, columns) and answer in (None, IGNORE)
        lines.append(Line(column.address, column.written, column.headings, column.period, is_total, answer))
    across = Levels(lines, money.values[:, places].T, money.step, reading)
    across.of_funders()
    across.of_programmes()
    across.of_one_total([row_named(row.number, row.written) for row in table.rows])
    across.of_totals()
    counted = [column for at, column in enumerate(columns) if at not in across.totals and lines[at].answer != IGNORE]
    _ask_about_twins(counted, reading)

    at_row, lines = {row: place for place, row in enumerate(table.rows)}, []
    for row in table.rows:
        answer = reading.answer(row)
        is_total = row.is_total and reading.answers.about("lines", row.address, row.written) in (None, IGNORE)
        is_unnamed = not row.path and not row.parent and answer is None
        is_total = is_total or (is_unnamed and row is table.rows[-1] and len(table.rows) > 2)
        parent = at_row.get(row.parent) if row.parent else None
        lines.append(Line(row.address, row.written, row.path, row.period, is_total, answer, parent))
    down = Levels(lines, across.own.T, money.step, reading)
    down.of_parents()
    down.of_funders()
    down.of_programmes()
    down.of_totals(strictly=not table.has_other_countries)
    if checked := across.checked + down.checked:
        reading.left_out.append(Note("totals that add up to their parts: {count:int}.", count=checked))
    own = money.values.copy()
    own[:, places] = down.own
    return own, down.totals, {places[at] for at in across.totals}


def _share_out(table: Table, money: Money, own: Floats, totals: set[int], reading: Reading) -> None:
    """Each funder's percentage of a total becomes dollars. Beside amounts of their own, percentages are left out."""
    columns = table.columns
    others = [place for place in range(len(columns)) if place not in (*money.shares, *totals)]
    if not others:
        raise InputError("“{file}” says “%”, and gives no total for those to be shares of.", file=reading.file)
    unused = list(money.shares)
    for whole in others:
        alike = [at for at in others if columns[at].years == columns[whole].years]
        beside = [at for at in unused if len(others) == 1 or columns[at].years == columns[whole].years]
        beside = [at for at in beside if not any(label.is_total for label in columns[at].headings)]
        if len(alike) > 1 or columns[whole].named:
            continue
        if shares := [at for at in beside if any(label.kind for label in columns[at].named)]:
            _share_across(table, money, own, whole, shares, reading)
            totals.add(whole)
            unused = [at for at in unused if at not in shares]
        elif len(beside) == 1:
            _share_down(table, own, whole, beside[0], reading)
    own[:, unused] = np.nan
    totals.update(unused)
    if unused:
        reading.left_out.append(
            Note("the columns {names}.", names=Several([quoted(columns[at].written) for at in unused]))
        )


def _check_shares(row: Row, added: float, count: int, reading: Reading) -> None:
    if not is_a_whole(added, count) and reading.answer(row) != IGNORE:
        doubt = Note("The shares in row {row} come to {sum:exact}%, and not 100%.", row=row.number, sum=round(added, 1))
        reading.questions.ask(doubt, Remedy("lines", row.address, LEAVE_OUT))


def _share_across(table: Table, money: Money, own: Floats, whole: int, shares: list[int], reading: Reading) -> None:
    """A column of totals, and a column of percentages for each funder."""
    for down, row in enumerate(table.rows):
        added = float(np.nansum(own[down, shares]))
        if own[down, whole] > 0:
            _check_shares(row, added, len(shares), reading)
        own[down, shares] *= own[down, whole] / (added or 1)
        own[down, whole] = np.nan
        if (down, whole) in money.cells:
            money.cells.update({(down, at): money.cells[down, whole] for at in shares})
    for at in shares:
        table.columns[at].period = table.columns[at].period or table.columns[whole].period


def _share_down(table: Table, own: Floats, whole: int, share: int, reading: Reading) -> None:
    """A row for each funder. The same amount beside different percentages may be the total of those rows."""
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    for down, row in enumerate(table.rows):
        if own[down, whole] > 0 and not np.isnan(own[down, share]):
            names = tuple(label.name for label in row.path if label.kind == "programme")
            groups[names, row.period, own[down, whole]].append(down)
    column = table.columns[whole]
    if reading.answers.about("totals", column.address, column.written) == SHARES:
        for rows in groups.values():
            added = float(own[rows, share].sum())
            _check_shares(table.rows[rows[0]], added, len(rows), reading)
            own[rows, whole] *= own[rows, share] / (added or 1)
    elif reading.answer(table.columns[share]) != IGNORE and any(np.ptp(own[rows, share]) for rows in groups.values()):
        names_asked = quoted(table.columns[share].written)
        doubt = Note("Are the numbers under {names} percentages of “{total}”?", names=names_asked, total=column.written)
        leave_out = Remedy("lines", table.columns[share].address, LEAVE_OUT)
        reading.questions.ask(doubt, Remedy("totals", column.address, SHARE_CHOICES), leave_out)


def _answer(kind: str, reading: Reading, *names: str) -> str | None:
    answers = (reading.answers.about("lines", name) for name in names)
    return next((answer for answer in answers if answer in _CHOICES[kind]), None)


def _programme(row: Row, column: Column, is_a_total: bool, reading: Reading) -> str | None:
    """An answer for a name also stands for the unknown names under it. In a total, only the rest is left to count."""
    if answer := _answer("programme", reading, row.address, column.address):
        return answer
    path = [label for label in (*row.path, *column.headings) if label.kind == "programme" and label.name]
    found, parent, unknown, is_answered = None, None, None, False
    for label in path:
        if answer := _answer("programme", reading, label.written, label.name):
            found, unknown, is_answered = answer, None, True
        elif label.programme and (found is None or words.refines(found, label.programme)):
            found, parent = label.programme, label
        elif found and not (is_answered or label.programme or words.keeps_its_parent(label.name)):
            unknown = unknown or label
    if found and parent and unknown and words.has_parts(found):
        doubt = Note(
            "We do not know “{line}”, under “{parent}”. Say what it is, or answer for “{parent}” to count all unknown "
            "names under it there.",
            line=unknown.subject,
            parent=parent.subject,
        )
        for_all = Remedy("lines", parent.subject, {found: PROGRAMME_CHOICES[found]})
        reading.questions.ask(doubt, Remedy("lines", unknown.subject, PROGRAMME_CHOICES), for_all)
        return None
    if found:
        return found
    if is_a_total:
        subject = f"rest of {column.address}"
        if answer := _answer("programme", reading, subject):
            return answer
        doubt = Note("Which programme is the part of “{name}” that no other column holds?", name=column.written)
    elif path:
        subject, doubt = path[0].subject, Note("We do not know the programme “{line}”.", line=path[0].subject)
    else:
        subject, doubt = row.address, Note("Row {row} names no programme.", row=row.number)
    reading.questions.ask(doubt, Remedy("lines", subject, PROGRAMME_CHOICES))
    return None


def _funder(row: Row, column: Column, reading: Reading) -> str | None:
    path = [label for label in column.named if label.kind == "funder"]
    path = path or [label for label in row.path if label.kind == "funder" and label.name]
    spelt = (name for label in reversed(path) for name in (label.written, label.name))
    if answer := _answer("funder", reading, row.address, column.address, *spelt):
        return answer
    doubted = next((label for label in path if not label.payer), None)
    for label in path:
        if label.payer and (len(label.payer.funders) == 1 or label is path[-1]):
            if label.payer.funder:
                return label.payer.funder
            doubted = label
            break
    if doubted:
        doubt = Note("We do not know the funder “{line}”.", line=doubted.subject)
        reading.questions.ask(doubt, Remedy("lines", doubted.subject, FUNDER_CHOICES))
    elif reading.answers.funder:
        return reading.answers.funder
    else:
        doubt = Note("Row {row} names no funder. Whose money is it?", row=row.number)
        reading.questions.ask(doubt, Remedy("funder", "", FUNDERS))
    return None


def _is_shared(entry: Entry, reading: Reading) -> bool:
    """Whether it is for systems, and neither the table nor the user says that it is all HIV's."""
    if entry.programme != "systems" or "systems" in (reading.answer(entry.row), reading.answer(entry.column)):
        return False
    said = *entry.row.cells.values(), *(label.written for label in entry.row.path), entry.column.written
    return not _FOR_HIV.search(tidy(" ".join(map(str, said))))


def _with_hivs_share(found: Sequence[Entry], other_diseases: Sequence[Entry], reading: Reading) -> Iterator[Entry]:
    """As in our estimate, systems are divided between the diseases in proportion to a funder's other money."""

    def purse(entry: Entry) -> Hashable:
        return entry.funder, entry.period and entry.period[1:]

    hiv, others = defaultdict[Hashable, float](float), defaultdict[Hashable, float](float)
    shares: defaultdict[float, dict[str, None]] = defaultdict(dict)
    for entry in other_diseases:
        others[purse(entry)] += entry.dollars
    is_shared = [bool(others[purse(entry)]) and _is_shared(entry, reading) for entry in found]
    for entry, shared in zip(found, is_shared):
        hiv[purse(entry)] += 0 if shared else entry.dollars
    for entry, shared in zip(found, is_shared):
        share = hiv[purse(entry)] / (hiv[purse(entry)] + others[purse(entry)]) if shared else 1
        if shared and entry.dollars:
            shares[round(100 * share, 1)][entry.row.written] = None
        yield entry._replace(dollars=share * entry.dollars)
    for percent, names in shares.items():
        note = Note(
            "Shared with other diseases: {names}. Only HIV's share is counted, {percent:exact}%, in proportion to the "
            "funder's other lines. If a line is all for HIV, put “HIV” in its name.",
            names=Several(list(map(quoted, names)), 6),
            percent=percent,
        )
        reading.notes.append(note)


def _note_gaps(table: Table, money: Money, skipped_rows: set[int], skipped_columns: set[int], reading: Reading) -> None:
    gaps = [
        Note(
            "{line} under {column}", line=quoted(table.rows[down].written), column=quoted(table.columns[across].written)
        )
        for down, across in np.argwhere(np.isnan(money.values))
        if down not in skipped_rows and across not in skipped_columns
    ]
    if gaps:
        reading.left_out.append(Note("what is not given, and so counts as nothing: {cells}.", cells=Several(gaps, 12)))
    rows = Counter(
        tuple((place, tidy(cell)) for place, cell in row.cells.items())
        for row in table.rows
        if not row.parent and row.has_amounts
    )
    if repeats := sum(rows.values()) - len(rows):
        reading.notes.append(
            Note("Rows that repeat an earlier one exactly, and are counted again: {count:int}.", count=repeats)
        )


def note_treatment_beside_parts(today: Sequence[Entry], reading: Reading) -> None:
    """Budgets list treatment beside its medicines both ways. With no sign that it holds them, both are counted."""
    alone = [entry for entry in today if len(entry.row.labels) == len(entry.row.path) and entry.dollars]
    parts = {entry.funder for entry in alone if entry.programme in ("medicines", "monitoring")}
    holders = (entry for entry in alone if entry.programme == "treatment" and entry.funder in parts)
    for entry in holders:
        named = [label for label in (*entry.row.path, *entry.column.named) if label.kind == "programme"]
        if len(named) == 1 and not words.is_the_rest_of_treatment(named[0].name):
            note = Note(
                "“{name}” is added to the lines for medicines and laboratories. If it already holds them, begin "
                "their names with “of which”.",
                name=named[0].subject,
            )
            reading.notes.append(note)
            return


def find(table: Table, money: Money, reading: Reading) -> list[Entry]:
    _settle_names(table)
    own, total_rows, total_columns = _own_amounts(table, money, reading)
    if money.shares:
        _share_out(table, money, own, total_columns, reading)
    _note_gaps(table, money, total_rows, total_columns, reading)
    ignored, not_hiv, found, other_diseases = dict[str, None](), dict[str, None](), list[Entry](), list[Entry]()
    unheard = Reading(reading.file, reading.country, reading.answers)
    for down, across in reading.tracked(np.argwhere(~np.isnan(own)).tolist(), 0.8, 0.95):
        row, column, dollars = table.rows[down], table.columns[across], float(own[down, across])
        if IGNORE in (reading.answer(row), reading.answer(column)):
            ignored[row.written if reading.answer(row) == IGNORE else column.written] = None
            continue
        asking = reading if dollars else unheard  # nothing rests on a zero
        is_other_disease = any(label.programme == NOT_HIV for label in column.headings)
        programme = NOT_HIV if is_other_disease else _programme(row, column, across in total_columns, asking)
        funder = _funder(row, column, unheard if programme in (NOT_HIV, IGNORE) else asking)
        amount = money.cells.get((down, across), Amount(0, {}))
        entry = Entry(row, column, programme, funder, column.period or row.period, dollars, amount)
        if programme == NOT_HIV:
            not_hiv[column.written if is_other_disease or not row.path else row.path[0].written] = None
            if "covid" not in row.written.lower():  # its money came apart from the three diseases' grants
                other_diseases.append(entry)
        elif IGNORE in (programme, funder):
            ignored[f"{row.written}; {column.written}"] = None
        else:
            found.append(entry)
    if ignored:
        reading.left_out.append(Note("{line}, as you asked.", line=Several(list(map(quoted, ignored)))))
    if not_hiv:
        reading.left_out.append(Note("what is not for HIV: {rows}.", rows=Several(list(map(quoted, not_hiv)), 10)))
    return list(_with_hivs_share(found, other_diseases, reading))
