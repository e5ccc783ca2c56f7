"""A budget laid out: its columns of amounts, its rows, and what its titles say of them all."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from couplesim.files import amounts
from couplesim.files.columns import Facts, tidy
from couplesim.files.grids import Grid
from couplesim.files.layout import Spills, columns_left_out
from couplesim.files.receipts import Several, quoted, row_named
from couplesim.files.tables import Spread
from couplesim.funding.budgets import asides, labels, periods
from couplesim.funding.budgets import columns as header
from couplesim.funding.budgets import rows as body
from couplesim.funding.budgets.columns import Column
from couplesim.funding.budgets.periods import Period
from couplesim.funding.budgets.questions import (
    AMOUNT,
    COLUMN_CHOICES,
    IGNORE,
    LEAVE_OUT,
    SCALES,
    Remedy,
)
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.rows import Row
from couplesim.funding.classifications import LINE_OF_BUDGET_CODE
from couplesim.language.messages import InputError, Note

_MOST_REMARKS = 120
_GRANT = re.compile(r"\b(?:gc ?[678]\b|nfm|grant cycle|global fund.* grant)")


@dataclass
class Table:
    columns: list[Column]
    rows: list[Row]
    separator: str
    units: Facts = field(default_factory=dict)
    period: Period | None = None
    is_grant: bool = False
    """A grant's budget is usually for several years."""
    has_other_countries: bool = False


def _take_title(table: Table, reading: Reading, number: int, text: str, where: str) -> None:
    """``where`` is ``above``, ``among`` or ``below`` the rows. Among them, a unit may head only some."""
    title, row = labels.of_title(text, reading.country), row_named(number, text)
    if reading.answers.about("lines", f"row {number}", text) == IGNORE:
        return
    leave_out = Remedy("lines", f"row {number}", LEAVE_OUT)
    if where == "above" and title.country not in (None, reading.country):
        cause = Note("is for another country than {country:text}.", country=reading.country)
        raise InputError("“{file}”, {row} {cause}", file=reading.file, row=row, cause=cause)
    loose, is_used = list(title.loose), False
    for units in filter(None, title.units):
        if where == "among" or isinstance(merged := amounts.together(table.units, units), Note):
            loose += [said.words for said in units.values()]
        else:
            table.units, is_used = merged, True
    if loose and not reading.answers.scale:
        doubt = Note("“{words}” in {row} may or may not be the unit of the amounts.", words=loose[0], row=row)
        reading.questions.ask(doubt, Remedy("scale", "", SCALES), leave_out)
    if title.period and where == "above":
        table.period, is_used = periods.together(list(filter(None, [table.period, title.period]))), True
    elif (
        title.period
        and where == "below"
        and not table.period
        and (title.period.years > 1 or title.period.kind == "part")
    ):
        table.period = Period(title.period.words, kind="doubtful")
    if not is_used:
        reading.left_out.append(Note("the titles and remarks in {rows}.", rows=row))


def _of_this_country(table: Table, reading: Reading) -> None:
    def is_ours(row: Row) -> bool:
        return not row.country or labels.country_in(row.country) == reading.country

    if others := [row_named(row.number, row.country) for row in table.rows if row.has_amounts and not is_ours(row)]:
        table.rows, table.has_other_countries = list(filter(is_ours, table.rows)), True
        if not any(row.has_amounts and not row.is_total for row in table.rows):
            cause = Note("is for another country than {country:text}.", country=reading.country)
            raise InputError("“{file}”, {row} {cause}", file=reading.file, row=others[0], cause=cause)
        reading.left_out.append(Note("other countries: {rows}.", rows=Several(others, 10)))


def _spending_columns(columns: list[Column], rows: Sequence[Row], reading: Reading) -> list[Column]:
    """Those of the columns of numbers that hold spending. A heading's name never keeps our own country's."""
    found = [column for column in columns if column.role == "amount"]
    found = [each for each in found if not any(labels.is_a_covered_country(label.name) for label in each.named)]
    coded = [each for each in found if any(label.name in LINE_OF_BUDGET_CODE for label in each.headings)]
    if len(coded) > 2:
        # PEPFAR's other columns cut the same money in other ways. Its total may hold money that has no code.
        return [each for each in found if each in coded or not each.named]
    if any(each.period and each.period.kind != "part" for each in found):
        found = [each for each in found if not each.period or each.period.kind != "part"]
    kinds = {label.kind for row in rows for label in row.labels.values()}
    unknown = [each for each in found if each.named and not any(label.kind for label in each.named)]
    if len(kinds) < 2 or (len(unknown) == len(found) and len({each.named[0].name for each in unknown}) == 1):
        return found
    for column in unknown:
        if (answer := reading.answer(column)) is None:
            doubt = Note("Is the column “{name}” spending, to be added to the rest?", name=column.written)
            reading.questions.ask(doubt, Remedy("lines", column.written, COLUMN_CHOICES))
        if answer != AMOUNT:
            found.remove(column)
    return found


def _check_commas(grid: Grid, start: int, columns: Sequence[Column]) -> None:
    numbered = [column.place for column in columns if column.role == "amount"]
    free = {column.place for column in columns if column.role == "note"}
    spills = Spills(
        grid.rows[start - 1][1], [place for place in numbered if place + 1 in free and grid.separator == ","]
    )
    for number, cells in grid.rows[start:] if spills.suspects else ():
        spills.look(number, cells)
    spills.check(grid.file)


def lay_out(grid: Grid, reading: Reading) -> Table:
    country, heading = reading.country, header.header_rows(grid, reading.country)
    top = [grid.rows[place][1] for place in heading]
    below = [(number, cells) for number, cells in grid.rows[heading.stop :] if cells not in top]
    columns = header.find(top, [cells for _, cells in below], country)
    _check_commas(grid, heading.stop, columns)
    rows = list(body.read(reading.tracked(below, 0.05, 0.3), columns, country))
    funders_across = any(label.payer for column in columns if column.role == "amount" for label in column.headings)
    if not funders_across and not any(column.role in ("funder", "agency") for column in columns):
        body.share_one_column(rows)
    asides.take_units_and_years(rows, columns, reading)
    rows = asides.of_one_version(rows, columns, reading)
    body.link(rows, country)
    asides.mark_totals(rows, columns)

    table = Table(_spending_columns(columns, rows, reading), rows, grid.separator)
    named = [*(label for row in rows for label in row.path), *(label for each in columns for label in each.headings)]
    table.is_grant = any(column.role == "grant" for column in columns)
    table.is_grant |= any(_GRANT.match(label.name) for label in named)
    for number, cells in grid.rows[: heading.start]:
        text = " ".join(labels.shown(cell) for cell in cells.values() if not isinstance(cell, Spread))
        _take_title(table, reading, number, text, "above")
        table.is_grant |= bool(_GRANT.search(tidy(text)))
    for label in (label for column in columns if column.role in header.LABELLING for label in column.headings):
        table.units = table.units | label.units
        table.period = table.period or label.period
    _take_remarks(table, reading)
    _of_this_country(table, reading)
    if not_spending := [row for row in table.rows if any(label.is_not_spending for label in row.path)]:
        table.rows = [row for row in table.rows if not any(label.is_not_spending for label in row.path)]
        listed = [quoted(row.written) for row in not_spending]
        reading.left_out.append(Note("what is not spending: {rows}.", rows=Several(listed, 10)))
    used = (*header.LABELLING, "period", "unit", "country", "number", "level")
    reading.left_out += columns_left_out(
        each.written for each in columns if each.role not in used and each not in table.columns
    )
    return table


def _take_remarks(table: Table, reading: Reading) -> None:
    """A remark has no amounts, no known name, and no rows under it."""
    parents = {row.parent for row in table.rows}
    last = max((row.number for row in table.rows if row.has_amounts), default=0)
    kept, count = [], 0
    for row in table.rows:
        is_known = any(label.programme or label.payer for label in row.labels.values())
        if row.has_amounts or is_known or row in parents or len(row.cells) > 1:
            kept.append(row)
        elif (count := count + 1) <= _MOST_REMARKS:
            text = " ".join(map(labels.shown, row.cells.values()))
            _take_title(table, reading, row.number, text, "below" if row.number > last else "among")
    table.rows = kept
