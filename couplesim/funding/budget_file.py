"""Reading a country's own budget. Every amount is understood, or left out and listed, or put to the user."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from couplesim.core.results import Result
from couplesim.economics.funders import FUNDERS
from couplesim.economics.needs import adults_on_art
from couplesim.economics.spending import estimate
from couplesim.files import currencies
from couplesim.files.exchange import Exchange, Rates, foreign
from couplesim.files.file import File
from couplesim.files.grids import Grid, read_grids
from couplesim.files.receipts import Receipt, Several, quoted
from couplesim.funding import analysis, responses
from couplesim.funding.budgets import columns, entries, labels, money, size, years
from couplesim.funding.budgets.entries import Entry
from couplesim.funding.budgets.questions import (
    AMOUNT,
    FUNDER_CHOICES,
    PROGRAMME_CHOICES,
    SOME_FUNDERS,
    Answers,
    OpenQuestions,
    ReadLine,
    Remedy,
)
from couplesim.funding.budgets.reading import Reading
from couplesim.funding.budgets.table import lay_out
from couplesim.funding.budgets.template import as_csv as template
from couplesim.funding.budgets.template import lines_of
from couplesim.funding.settings import LINES, Budget, Change, Funding
from couplesim.language.messages import InputError, Note
from couplesim.programmes.services import PARTS, PREVENTION
from couplesim.programmes.settings import FIRST_START
from couplesim.runtime.threads import Progress, silent

__all__ = ["Answers", "OpenQuestions", "OwnBudget", "lines_in", "lines_of", "read", "template"]
_MOST_SHOWN = 300
Dollars = dict[str, dict[str, float]]
"""By line and funder."""


class OwnBudget(NamedTuple):
    budget: Budget
    receipt: Receipt
    agreed: tuple[Change, ...] = ()
    """Each funder's amounts in the table's years that are still to come."""
    table: Sequence[ReadLine] = ()
    years: Sequence[int] = ()
    local_rate: float | None = None
    """The rate at which amounts in the country's own currency were read, which can serve to show them too."""

    def laid_over(self, changes: Sequence[Change]) -> tuple[Change, ...]:
        """A funder that the user has given a path keeps it."""
        return *changes, *(each for each in self.agreed if each.funder not in {own.funder for own in changes})


def lines_in(scenario: Funding) -> Dollars:
    """The table of today's spending that a scenario uses."""
    needs = responses.responses_to(scenario, responses.baseline_of(scenario).outlook).envelope.needs
    return lines_of(Result(analysis.today_rows(scenario, needs)))


def _chosen_grid(file: File, reading: Reading) -> Grid:
    score = partial(columns.header_score, country=reading.country)
    grids, left_out = read_grids(file, score, ("programme", *FUNDERS))
    grids = [each for each in grids if any(map(columns.is_number, _cells_of(each)))] or grids
    chosen = [each for each in grids if len(grids) == 1 or each.sheet.lower() == (reading.answers.sheet or "").lower()]
    if not chosen:
        choices = {each.sheet: each.sheet for each in grids}
        reading.questions.ask(
            Note("It has several such tables. Which sheet is the budget?"), Remedy("sheet", "", choices)
        )
        raise OpenQuestions(reading.file, list(reading.questions.open.values()))
    if others := [quoted(each.sheet) for each in grids if each is not chosen[0]]:
        reading.left_out.append(Note("the sheets {names}.", names=Several(others)))
    reading.left_out += [*left_out, *chosen[0].left_out]
    return chosen[0]


def _cells_of(grid: Grid) -> list[object]:
    return [cell for _number, cells in grid.rows[grid.header + 1 :][:100] for cell in cells.values()]


def _parts(programme: str, country: str) -> dict[str, float]:
    """Prevention as one line is shared out as in our estimate."""
    if programme != PREVENTION:
        return {programme: 1}
    ours = {name: estimate(country).total(name) for name in (*PARTS, "other_prevention")}
    return {name: float(dollars / sum(ours.values())) for name, dollars in ours.items() if dollars}


def _added_up(today: Sequence[Entry], country: str, exchange: Exchange) -> tuple[Dollars, list[Note]]:
    """With a note for each line, which says where its dollars came from."""
    groups: defaultdict[tuple[str, str], list[Entry]] = defaultdict(list)
    for entry in today:
        if entry.programme and entry.funder and entry.dollars:
            groups[entry.programme, entry.funder].append(entry)
    dollars: Dollars = {}
    origins: defaultdict[str, list[Note]] = defaultdict(list)
    for (programme, funder), own in groups.items():
        names = dict.fromkeys([*(entry.row.written for entry in own), *(entry.column.written for entry in own)])
        units = {tuple(entry.amount.facts.items()): entry.amount for entry in own}
        steps = dict.fromkeys(step for amount in units.values() for step in exchange.steps(amount))
        origin = Several([Several(list(map(quoted, names)), 4), *steps])
        for name, part in _parts(programme, country).items():
            amount, row = part * sum(entry.dollars for entry in own), dollars.setdefault(name, {})
            row[funder] = row.get(funder, 0) + amount
            origins[name].append(
                Note("{funder:text} {dollars:money} ({origin})", funder=FUNDERS[funder], dollars=amount, origin=origin)
            )
    notes = [
        Note("{programme:text}: {parts}.", programme=LINES[name], parts=Several(each)) for name, each in origins.items()
    ]
    return dollars, notes


def _with_other_funders(dollars: Dollars, scenario: Funding, reading: Reading) -> None:
    others = [funder for funder in FUNDERS if not any(funder in row for row in dollars.values())]
    for line, row in lines_in(scenario.but(spending=None)).items():
        dollars.setdefault(line, {}).update({funder: row[funder] for funder in others})
    reading.notes.append(
        Note("From our estimate, and not from the file: {names:and}.", names=[FUNDERS[each] for each in others])
    )


def _as_read(by_year: years.ByYear, has_rates: bool = True) -> list[ReadLine]:
    found = sorted(
        ((entry, year) for year, own in by_year.items() for entry in own), key=lambda each: each[0].row.number
    )
    return [
        ReadLine(
            entry.row.number,
            f"{entry.row.written}; {entry.column.written}",
            labels.shown(entry.row.cells.get(entry.column.place, "")),
            entry.programme,
            entry.funder,
            str(year or ""),
            entry.dollars if has_rates or not foreign(entry.amount) else None,
        )
        for entry, year in found[:_MOST_SHOWN]
    ]


def _local_rate(found: Sequence[Entry], country: str, exchange: Exchange) -> float | None:
    own = currencies.of_country(country)
    named = filter(None, (foreign(entry.amount) for entry in found if entry.dollars))
    return next((exchange.rate(currency) for currency in named if own in currency.meaning), None)


def _require_known(answers: Answers) -> None:
    known = [*(PROGRAMME_CHOICES | FUNDER_CHOICES), AMOUNT]
    for answer in (answer for answer in answers.lines.values() if answer not in known):
        raise InputError(
            "A line cannot be “{name}”. It can be one of {known}.", name=answer[:60], known=", ".join(known)
        )


def read(
    file: File,
    country: str,
    rates: Rates = MappingProxyType({}),
    answers: Answers | Mapping[str, str] = MappingProxyType({}),
    scenario: Funding | None = None,
    progress: Progress = silent,
) -> OwnBudget:
    """Raises ``OpenQuestions`` for all that it cannot tell. A plain mapping of ``answers`` says what lines are.

    The ``scenario`` that the budget is for gives the number on ART, by which a budget is found to be too small.
    """
    answers = answers if isinstance(answers, Answers) else Answers(answers)
    reading = Reading(file.unpacked().name, country, answers, progress=progress)
    _require_known(reading.answers)
    questions, exchange = reading.questions, Exchange(reading.file, rates)
    outlook = responses.baseline_of(scenario).outlook if scenario else None
    on_art, data_end = (adults_on_art(outlook), outlook.setting.last_data_year) if outlook else (None, FIRST_START - 1)

    table = lay_out(_chosen_grid(file, reading), reading)
    cells = money.convert(table, reading, exchange)
    found = entries.find(table, cells, reading)
    by_year = years.by_year(found, table, reading)
    first, today = years.today(by_year, data_end, reading)
    if not questions.on("rates", "currencies", "scale"):
        size.check_scales(today, reading)
        if not questions.on("period"):
            size.check_ceiling(
                [today, *(own for year, own in by_year.items() if first and year and year > first)], reading, on_art
            )
    if exchange.rates.unused and not questions.on("rates", "currencies"):
        doubt = Note("An exchange rate is given and not used. Name the currency of the amounts, or leave the rate out.")
        questions.ask(doubt, Remedy("currencies"))
    if not questions.open:
        dollars, taken = _added_up(today, country, exchange)
        if not dollars:
            raise InputError("“{file}” gives no spending for any programme.", file=reading.file)
        if reading.answers.size == SOME_FUNDERS:
            _with_other_funders(dollars, scenario or Funding(country=country), reading)
        name = "".join(filter(str.isprintable, reading.file)).strip()[-60:] or "budget"
        budget = Budget.from_lines(name, country, dollars, years.year_to_come(today, first, data_end))
        size.check_floor(budget.spending_table.total("treatment"), on_art or 0, reading)
    if questions.open:
        raise OpenQuestions(reading.file, list(questions.open.values()), _as_read(by_year, not questions.on("rates")))
    entries.note_treatment_beside_parts(today, reading)
    agreed = years.agreed(by_year, first, reading)
    if budget.year is None:
        years.note_year_to_come(today, agreed, data_end, reading)
    for change in agreed:
        amounts = Several(
            [
                Note("{dollars:money} in {year}", dollars=1e6 * each, year=year)
                for year, each in enumerate(change.amounts, change.start)
            ]
        )
        reading.notes.append(
            Note(
                "Agreed amounts, unless you give this funder a path. {funder:text}: {amounts}.",
                funder=FUNDERS[change.funder],
                amounts=amounts,
            )
        )
    receipt = Receipt(reading.file, (*taken, *dict.fromkeys(reading.notes)), tuple(reading.left_out))
    dated = sorted(year for year in by_year if year)
    return OwnBudget(budget, receipt, agreed, _as_read(by_year), dated, _local_rate(found, country, exchange))
