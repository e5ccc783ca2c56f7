"""Which of a budget's amounts are today's, and what its later years agree."""

from collections import defaultdict
from collections.abc import Sequence

from couplesim.economics.funders import FUNDERS
from couplesim.epidemic.timeline import LAST_DECISION
from couplesim.files.columns import tidy
from couplesim.files.receipts import Several
from couplesim.funding.budgets import periods
from couplesim.funding.budgets.entries import Entry
from couplesim.funding.budgets.periods import Period
from couplesim.funding.budgets.questions import Remedy
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.table import Table
from couplesim.funding.settings import MOST_MILLIONS, Change
from couplesim.language.messages import InputError, Note
from couplesim.programmes.settings import FIRST_START

ByYear = dict[int | None, list[Entry]]
"""One year's dollars in each entry. Entries with no date are under None."""
_MOST_YEARS = 15
_SAY_WHICH = Remedy("period")


def period_given(text: str) -> Period:
    """The user's own word, in which “2024-2025” is two years."""
    if text.strip().isdecimal() and 1 <= int(text) <= _MOST_YEARS:
        return Period(text.strip(), years=int(text))
    period, rest = periods.find(tidy(text))
    is_years = period and not rest and period.kind in ("years", "doubtful") and (period.first or period.years > 1)
    if not period or not is_years or not 1 <= period.years <= _MOST_YEARS:
        raise InputError(
            "“{words}” is not a period. Give a number of years, or the years, as in 2024-2026.", words=text[:60]
        )
    return period._replace(kind="years")


def _period_of(entry: Entry, table: Table, reading: Reading, parts_add_up: bool) -> Period:
    """An entry's own years stand. The user's answer takes the place of a title's, and of any that is in doubt."""
    given = period_given(reading.answers.period) if reading.answers.period else None
    overall, own = given or table.period, entry.period
    if own and own.kind == "part" and parts_add_up:
        own = Period(own.words, own.first) if own.first else None
    if own and own.kind == "nth":
        first = own.first or (overall.first if overall else None)
        if first:
            return Period(own.words, first + own.number - 1)
        doubt = Note("Which year is “{words}”? Give the years of the whole table.", words=own.written)
        reading.questions.ask(doubt, _SAY_WHICH)
    elif own and own.kind == "years":
        if table.period and table.period.kind == "part" and not given and not parts_add_up:
            return _checked(table.period, reading)
        return own
    elif own and not given:
        return _checked(own, reading)
    elif overall:
        return _checked(overall, reading) if not (parts_add_up and overall.kind == "part") else Period("")
    elif table.is_grant:
        reading.questions.ask(Note("A grant's budget is usually for three years. Which years is this for?"), _SAY_WHICH)
    return Period("")


def _checked(period: Period, reading: Reading) -> Period:
    if period.kind == "part":
        doubt = Note(
            "“{words}” is part of a year, and we need a whole year's spending. If these amounts are a whole year's, "
            "say so.",
            words=period.written,
        )
    elif period.kind != "years":
        doubt = Note("How many years does “{words}” cover?", words=period.written)
    else:
        return period
    reading.questions.ask(doubt, _SAY_WHICH)
    return Period("")


def _are_whole_years(entries: Sequence[Entry]) -> bool:
    """Whether the parts of a year are all four quarters, or all twelve months."""
    given: defaultdict[tuple[int | None, int], set[int]] = defaultdict(set)
    for period in (entry.period for entry in entries if entry.period and entry.period.kind == "part"):
        given[period.first, period.in_a_year].add(period.number)
    if len({count for _year, count in given}) != 1:
        return False
    return all(numbers == set(range(1, count + 1)) for (_year, count), numbers in given.items())


def _with_years_missing(entries: Sequence[Entry]) -> set[str | None]:
    """The funders that have a programme both with a year and without, as where a title gives the first block's."""
    dated = {(entry.programme, entry.funder) for entry in entries if entry.period and entry.period.first}
    return {entry.funder for entry in entries if not entry.period and (entry.programme, entry.funder) in dated}


def by_year(entries: Sequence[Entry], table: Table, reading: Reading) -> ByYear:
    """A total for several years is spread evenly over them. An amount “per year” or “per month” is no total."""
    parts_add_up = _are_whole_years(entries)
    found: ByYear = defaultdict(list)
    settled: dict[Period | None, Period] = {}
    spread: list[Period] = []
    need_a_year = _with_years_missing(entries)
    for entry in entries:
        if entry.period not in settled:
            settled[entry.period] = _period_of(entry, table, reading, parts_add_up)
        period = settled[entry.period]
        yearly = entry._replace(period=period)
        if period.years > 1 and "period" not in entry.amount.facts:
            yearly = yearly._replace(dollars=entry.dollars / period.years)
            spread.append(period)
        is_dated = period.first is not None and (entry.period is not None or entry.funder in need_a_year)
        if not is_dated and not entry.period and entry.funder in need_a_year:
            doubt = Note(
                "Row {row} has an amount with no year, and others have one. Which year is it?", row=entry.row.number
            )
            reading.questions.ask(doubt, _SAY_WHICH)
        for year in range(period.first or 0, (period.first or 0) + period.years) if is_dated else [None]:
            found[year].append(yearly)
    for period in dict.fromkeys(spread):
        reading.notes.append(
            Note(
                "The total for “{words}” was spread evenly over {count:int} years.",
                words=period.written,
                count=period.years,
            )
        )
    return dict(found)


def today(years: ByYear, data_end: int, reading: Reading) -> tuple[int | None, list[Entry]]:
    """The year nearest to the last year of our data, unless the user chooses. Where each funder has just one period,
    each is taken as today's."""
    dated, chosen = sorted(year for year in years if year), reading.answers.year
    undated = years.get(None, [])
    if chosen and chosen not in dated:
        named = {
            entry.period.first + each
            for entry in undated
            if entry.period and entry.period.first
            for each in range(entry.period.years)
        }
        if dated or chosen not in named:
            raise InputError("“{file}” has no amounts for {year}.", file=reading.file, year=chosen)
    if len(dated) < 2:
        return None, [entry for entries in years.values() for entry in entries]
    spans = defaultdict(set)
    for entry in (entry for year in dated for entry in years[year]):
        spans[entry.funder].add(entry.period)
    if not chosen and all(len(own) == 1 for own in spans.values()):
        firsts = [entry for year in dated for entry in years[year] if entry.period and entry.period.first == year]
        if len(set.union(*spans.values())) > 1:
            reading.notes.append(Note("The funders' amounts are for different years. Each is taken as today's."))
        return None, undated + firsts
    year = chosen or min(dated, key=lambda each: (abs(each - data_end), -each))
    if not chosen and (absent := spans.keys() - {entry.funder for entry in years[year]} - {None}):
        doubt = Note(
            "{funder:text} has no amounts in {year}. Which year is today?",
            funder=FUNDERS[min(map(str, absent))],
            year=year,
        )
        reading.questions.ask(doubt, Remedy("year", "", {str(each): str(each) for each in dated}))
    reading.notes.append(Note("{year} is taken as today.", year=year))
    return year, undated + years[year]


def agreed(years: ByYear, first: int | None, reading: Reading) -> tuple[Change, ...]:
    """The path of each funder that has later years. A year that it leaves out keeps the amount before it.

    If the year that is taken as today is still to come, the path begins with it.
    """
    coming = sorted(year for year in years if year and first and max(first, FIRST_START) <= year <= LAST_DECISION)
    if unused := sorted(year for year in years if year and first and year != first and year not in coming):
        reading.left_out.append(Note("the years {years}.", years=Several(unused)))
    with_later_years = {entry.funder for year in coming if year != first for entry in years[year]}
    millions: defaultdict[str, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    for year in coming:
        paying = with_later_years & {entry.funder for entry in years[year]}
        for entry in (*years[year], *years.get(None, ())):
            if entry.funder and entry.funder in paying:
                millions[entry.funder][year] += entry.dollars / 1e6
    changes = []
    for funder, given in millions.items():
        amounts = [given[max(each for each in given if each <= year)] for year in range(min(given), max(given) + 1)]
        changes.append(
            Change(
                funder=funder, start=min(given), amounts=tuple(round(min(each, MOST_MILLIONS), 6) for each in amounts)
            )
        )
    return tuple(changes)


def year_to_come(today: Sequence[Entry], first: int | None, data_end: int) -> int | None:
    """The one year that today's amounts are for, if it is after the first projected year."""
    named = {first} if first else {entry.period.first for entry in today if entry.period and entry.period.first}
    if len(named) == 1 and data_end + 1 < min(named) <= LAST_DECISION:
        return min(named)
    return None


def note_year_to_come(today: Sequence[Entry], paths: Sequence[Change], data_end: int, reading: Reading) -> None:
    """Where funders' amounts are for different years, all are booked in the first projected one."""
    with_a_path = {change.funder for change in paths}
    firsts = {entry.period.first for entry in today if entry.period and entry.funder not in with_a_path}
    for year in sorted(year for year in firsts if year and year > data_end + 1):
        note = Note(
            "The amounts for {year} are taken as those of {first}, the model's first year, and then follow the need. "
            "So the results for {year} may differ from the file.",
            year=year,
            first=data_end + 1,
        )
        reading.notes.append(note)
