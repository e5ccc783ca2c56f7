"""A budget's cells as US dollars. A unit may come from the cell, its row, its column, a title or the user."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from couplesim.files import amounts, currencies, limits
from couplesim.files.amounts import Amount
from couplesim.files.columns import Facts, Said, tidy
from couplesim.files.exchange import Exchange, NeedsRate, foreign
from couplesim.files.headings import Field
from couplesim.files.receipts import Several, quoted
from couplesim.funding.budgets import labels
from couplesim.funding.budgets.columns import Column
from couplesim.funding.budgets.questions import (
    IGNORE,
    LEAVE_OUT,
    SCALES,
    SHARE_CHOICES,
    SHARES,
    TOTAL_CHOICES,
    Remedy,
)
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.rows import Row
from couplesim.funding.budgets.table import Table
from couplesim.language.messages import InputError, Note
from couplesim.runtime.arrays import Floats

_AMOUNT = Field((), dict.fromkeys(labels.UNITS), Note("We need the whole spending in a year."), amount=True)
_LARGEST = 1e18
"""Far above any budget in any currency, and far below where sums overflow."""
_SCALES = dict(zip(SCALES, (1.0, 1e3, 1e6, 1e9)))
Place = tuple[int, int]
"""Among a table's rows and its columns."""


@dataclass
class Money:
    cells: dict[Place, Amount]
    """Only those that are given."""
    values: Floats
    """By row and column: dollars, or percentages in the ``shares``. NaN is not given."""
    shares: list[int]
    step: float
    """The dollars in the last digit of the finest figure."""


def currency_named(words: str, country: str) -> Said:
    said = (labels.units_in(tidy(words), country) or {}).get("currency")
    if said is None:
        raise InputError("“{words}” is not a currency. Give a code, such as USD or MWK.", words=words[:60])
    return said


def funder_words(row: Row, column: Column) -> str:
    """What to call the amounts that share a currency: their funder, or else their column."""
    named = [label for label in (*column.named, *row.path) if label.kind == "funder"] or column.named
    return named[0].subject if named else column.written


def _written(table: Table, reading: Reading) -> dict[Place, Amount]:
    """With what each cell, its row and its column say."""
    found, cells = {}, [[row.cells.get(column.place) for row in table.rows] for column in table.columns]
    marks = [amounts.decimal_marks(set(own)) for own in cells]
    of_table = set[str]().union(*marks) or set(amounts.DECIMAL_OF.get(table.separator, ""))
    everywhere = table.units | ({"scale": Said(1, "")} if reading.answers.scale not in (None, "ones") else {})

    def amount(row: Row, column: Column, cell: object, own_marks: set[str]) -> Amount | Note:
        said: Facts | Note = column.units
        for units in filter(None, row.units):
            said = said if isinstance(said, Note) else amounts.together(said, units)
        if isinstance(said, Note):
            return said
        text = currencies.with_own_code(tidy(cell), reading.country)
        text = re.sub(r"(\$.*\d) ?k$", r"\1 thousand", text)
        own = amounts.of_cell(text, cell, _AMOUNT, "money", everywhere | said, (own_marks, of_table))
        if isinstance(own, Note) or math.isnan(own.value):
            return own
        # Funders' own files have a few cents below zero, which are left over from rounding.
        is_in_ones = not (everywhere | said | own.facts).keys() & {"scale", "per"}
        if own.bound or own.value <= (-0.5 if is_in_ones else -1e-9):
            return Note("is a bound, and not an amount.") if own.bound else Note("is a negative amount.")
        if own.value > _LARGEST:
            return Note("is too large to be an amount.")
        facts = amounts.together(said, labels.in_own_currency(own.facts, reading.country))
        return facts if isinstance(facts, Note) else Amount(max(own.value, 0), facts)

    for down, row in enumerate(reading.tracked(table.rows, 0.35, 0.65)):
        for across, column in enumerate(table.columns):
            cell = cells[across][down]
            read = Amount(math.nan, {}) if cell is None else amount(row, column, cell, marks[across])
            if not isinstance(read, Note):
                found.update({} if math.isnan(read.value) else {(down, across): read})
            elif IGNORE not in (reading.answer(row), reading.answer(column)):
                doubt = Note(
                    "Row {row}, column {column}: “{value}” {cause}",
                    row=row.number,
                    column=column.written,
                    value=labels.shown(cell)[:40],
                    cause=read,
                )
                reading.questions.ask(doubt, Remedy("lines", row.address, LEAVE_OUT))
    return found


def _ask_about_bare_shares(cells: dict[Place, Amount], table: Table, reading: Reading) -> None:
    """With no “%” anywhere, the columns beside a total may still come to 100, or to 1, in a row that it does not."""
    for whole, total in enumerate(table.columns):
        parts = [at for at, each in enumerate(table.columns) if each.named and each.years == total.years]
        if total.named or not parts or any("per" in table.columns[at].units for at in (whole, *parts)):
            continue
        own = {place: amount for place, amount in cells.items() if place[1] in parts}
        if any("per" in amount.facts for amount in own.values()):
            continue
        sums = defaultdict[int, float](float)
        for (down, _across), amount in own.items():
            sums[down] += amount.value
        unequal = [
            added
            for down, added in sums.items()
            if added and (down, whole) in cells and not math.isclose(added, cells[down, whole].value, rel_tol=0.02)
        ]
        answer = reading.answers.about("totals", total.address, total.written)
        if answer == SHARES:
            cells.update({place: amount._replace(facts=labels.PERCENT) for place, amount in own.items()})
        elif not answer and unequal and all(is_a_whole(added, len(parts)) for added in unequal):
            names = Several([quoted(table.columns[at].written) for at in parts], 6)
            doubt = Note(
                "“{total}” does not add up: its parts come to {sum:exact}. Are the numbers under {names} percentages?",
                total=total.written,
                sum=round(unequal[0], 2),
                names=names,
            )
            reading.questions.ask(doubt, Remedy("totals", total.address, SHARE_CHOICES | TOTAL_CHOICES))


def is_a_whole(added: float, count: int) -> bool:
    """Whether so many rounded percentages, or fractions, come to all of something."""
    return abs(added - 100) <= count / 2 or abs(added - 1) <= 0.02


def _with_defaults(cells: dict[Place, Amount], table: Table, reading: Reading, exchange: Exchange) -> None:
    """The user's answers, and then the titles, speak for the amounts that say nothing themselves."""
    answers, own = reading.answers, currencies.of_country(reading.country)
    given = {name: currency_named(code, reading.country) for name, code in answers.currencies.items()}
    defaults = table.units | ({"currency": given[""]} if "" in given else {})
    if answers.scale:
        defaults["scale"] = Said(_SCALES[answers.scale], answers.scale)
    names_another = any(map(foreign, [*cells.values(), Amount(0, table.units)]))
    has_own_rate = any(not name or own in currencies.spellings()[tidy(name)] for name in exchange.rates)
    dollar_is_own = own in given[""].meaning if "" in given else has_own_rate and not names_another
    for (down, across), amount in cells.items():
        row, column, facts = table.rows[down], table.columns[across], defaults | amount.facts
        subject = funder_words(row, column)
        if chosen := answers.about("currencies", column.address, column.written, subject):
            facts["currency"] = currency_named(chosen, reading.country)
        elif "currency" in facts and dollar_is_own and own in facts["currency"].meaning:
            facts["currency"] = Said(frozenset([own]), own)  # “$” in Namibia
        is_bare = amount.value and not facts.keys() & {"currency", "per"}
        if is_bare and names_another and IGNORE not in (reading.answer(row), reading.answer(column)):
            doubt = Note("“{name}” names no currency, and might not be in US dollars.", name=subject)
            reading.questions.ask(doubt, Remedy("currencies", subject))
        cells[down, across] = amount._replace(facts=facts)


def _share_columns(cells: dict[Place, Amount], table: Table, reading: Reading) -> list[int]:
    """Those that hold mostly percentages. A row of percentages under amounts, such as “% of total”, is left out."""
    votes: Counter[int] = Counter()
    for (_down, across), amount in cells.items():
        if amount.value:
            votes[across] += 1 if "per" in amount.facts else -1
    headed = {across for across, column in enumerate(table.columns) if "per" in column.units}
    shares = headed | {across for across, count in votes.items() if count > 0}
    for down, across in [place for place, amount in cells.items() if ("per" in amount.facts) != (place[1] in shares)]:
        row, amount = table.rows[down], cells.pop((down, across))
        if re.search(r"%|share|percent|pourcent|\bpart\b", row.written.lower()):
            note = Note("what is not spending: {rows}.", rows=quoted(row.written))
            if note not in reading.left_out:
                reading.left_out.append(note)
        elif amount.value and IGNORE not in (reading.answer(row), reading.answer(table.columns[across])):
            doubt = Note("Row {row} mixes percentages and amounts in one column.", row=row.number)
            reading.questions.ask(doubt, Remedy("lines", row.address, LEAVE_OUT))
    return sorted(shares)


def _last_digit(value: float) -> float:
    digits, power = f"{value:.11e}".split("e")
    return 10.0 ** (int(power) - len(digits.rstrip("0")) + 2)


def convert(table: Table, reading: Reading, exchange: Exchange) -> Money:
    """An amount whose rate is still to be given is left in its own currency."""
    limits.check_budget(reading.file, len(table.rows), len(table.rows) * len(table.columns))
    cells = _written(table, reading)
    _ask_about_bare_shares(cells, table, reading)
    _with_defaults(cells, table, reading, exchange)
    values, step = np.full((len(table.rows), len(table.columns)), np.nan), math.inf
    shares = _share_columns(cells, table, reading)
    for place, amount in cells.items():
        if place[1] in shares or not amount.value:
            values[place] = amount.value
            continue
        try:
            values[place] = exchange.dollars(amount)
        except NeedsRate as asked:
            values[place] = amount.plain
            doubt = Note("It has amounts in {currency}. How many make one US dollar?", currency=asked.currency)
            reading.questions.ask(doubt, Remedy("rates", asked.currency))
        step = min(step, _last_digit(amount.value) * values[place] / amount.value)
    return Money(cells, values, shares, step if cells and math.isfinite(step) else 0)
