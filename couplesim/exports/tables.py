"""A figure's or a brief's rows as CSV and Excel, with their units and assumptions. Text stays text in both."""

import csv
import io
import re
import textwrap
from typing import Any

import xlsxwriter

from couplesim.core.results import VALUES, Row
from couplesim.core.scenarios import Scenario
from couplesim.exports import annex, budget_sheets
from couplesim.exports.basis import settings_of
from couplesim.exports.budget_sheets import Amount
from couplesim.exports.contents import Contents
from couplesim.funding.settings import Funding
from couplesim.language.i18n import _, language, symbols
from couplesim.presenting.settings import described
from couplesim.presenting.story import Figure
from couplesim.presenting.tables import key_columns
from couplesim.presenting.vocabulary import Vocabulary, words_for
from couplesim.version import __version__

_PROSE_WIDTH = 100
"""In letters."""


def _grid(words: Vocabulary, rows: list[Row]) -> list[list[Any]]:
    keys = key_columns(rows)
    headings = [*(_(words.columns[key]) for key in keys), _("Value"), _("Lower end"), _("Upper end"), _("Unit")]

    def cell(item: Row, key: str) -> Any:
        value = item.get(key, "")
        return words.key_text(key, value) if isinstance(value, str) and value else value

    return [
        headings,
        *(
            [*(cell(item, key) for key in (*keys, *VALUES)), _(words.quantities[item["quantity"]].unit)]
            for item in rows
        ),
    ]


def _assumptions(figure: Figure, scenario: Scenario, method: list[str], country: str | None) -> list[tuple[str, str]]:
    return [
        (figure.title, figure.finding),
        *settings_of(figure, scenario, country),
        *((_("Method"), text) for text in method),
        ("couplesim", __version__),
    ]


def as_csv(figure: Figure, scenario: Scenario, method: list[str], country: str | None = None) -> bytes:
    """One rectangle, whose last column lists the assumptions."""
    grid = _grid(words_for(scenario), figure.rows)
    notes = [f"{name}: {value}" for name, value in _assumptions(figure, scenario, method, country)]
    fitting = len(grid) - 2
    column = [_("Assumptions, for the whole table"), *notes[:fitting], " | ".join(notes[fitting:])] + [""] * len(grid)
    return lines_as_csv([[*line, note] for line, note in zip(grid, column)])


def lines_as_csv(lines: list[list[Any]]) -> bytes:
    """Decimal commas come with semicolons."""
    decimal = symbols(language.get())[0]

    def written(cell: Any) -> str:
        if not isinstance(cell, str):
            return str(cell).replace(".", decimal)
        return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell  # or a spreadsheet would run it

    out = io.StringIO()
    csv.writer(out, delimiter=";" if decimal == "," else ",").writerows(map(written, line) for line in lines)
    return out.getvalue().encode("utf-8-sig")


def _write_sheet(book: Any, name: str, lines: list[Any]) -> None:
    sheet = book.add_worksheet(re.sub(r"[][:*?/\\]", "", name)[:31].strip("' "))
    whole, bold = (book.add_format({"num_format": "#,##0", "bold": bold, "valign": "top"}) for bold in (False, True))
    amounts = {place for line in lines for place, cell in enumerate(line) if isinstance(cell, Amount)}
    is_prose = all(len(line) == 1 for line in lines)
    heading = book.add_format({"bold": True, "text_wrap": True, "valign": "top"}) if amounts or is_prose else None
    wrapped = book.add_format({"text_wrap": True, "valign": "top", "align": "left"})
    for row, line in enumerate(lines):
        for column, cell in enumerate(line):
            if isinstance(cell, Amount) and cell.formula:
                sheet.write_formula(row, column, cell.formula, bold, cell.value)
            elif isinstance(cell, Amount):
                sheet.write_number(row, column, cell.value, whole)
            elif cell != "":
                look = heading if row == 0 else wrapped if is_prose or (amounts and len(line) > 1) else None
                (sheet.write_string if isinstance(cell, str) else sheet.write_number)(row, column, cell, look)
    sheet.fit_to_pages(1, 0)
    if is_prose:
        sheet.set_column(0, 0, _PROSE_WIDTH)
        for row, line in enumerate(lines):
            sheet.set_row(row, 15 * len(textwrap.wrap(line[0], _PROSE_WIDTH)) + 6)
        return
    if not amounts:
        sheet.autofit(450)
        sheet.freeze_panes(1, 0)
        return
    table = {row: line for row, line in enumerate(lines) if len(line) > 1}
    widths = [min(max(len(str(line[column])) for line in table.values()) + 2, 45) for column in range(min(amounts))]
    widths += [18] * (max(amounts) + 1 - len(widths))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, width)
    for row, line in table.items():  # not every program fits a row to its wrapped text
        texts = (textwrap.wrap(cell, width) for cell, width in zip(line, widths) if isinstance(cell, str))
        sheet.set_row(row, 15 * max(map(len, texts), default=1))
    sheet.freeze_panes(1, 2)
    sheet.set_landscape()


def _book(sheets: dict[str, Any]) -> bytes:
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        for name, lines in sheets.items():
            _write_sheet(book, name, lines)
    return out.getvalue()


def as_excel(figure: Figure, scenario: Scenario, method: list[str], country: str | None = None) -> bytes:
    return _book(
        {
            _("Results"): _grid(words_for(scenario), figure.rows),
            _("Assumptions"): _assumptions(figure, scenario, method, country),
        }
    )


def as_workbook(found: Contents) -> bytes:
    """A sheet of rows for each of a brief's sections, between its summary and its settings."""
    summary, settings, numbers = [[found.title]], [[_("Setting"), _("Value")]], dict[str, Any]()
    counted = [section for section in found.sections if not section.quiet]
    for section in found.sections:
        texts = section.lead.sentence, section.lead.remark, *section.paragraphs, *section.notes
        summary += [[text] for text in texts if text]
    for place, section in enumerate(counted, 1):
        own = {
            _("Results") if section.new_page else f"{place}. {section.title}": _grid(
                words_for(section.scenario), section.result.rows
            )
        }
        if isinstance(section.scenario, Funding):
            own = (
                annex.sheets(section.scenario, section.result)
                | budget_sheets.sheets(section.scenario, section.result)
                | own
            )
        numbers |= {f"{place}. {name}" if name in numbers else name: lines for name, lines in own.items()}
        settings += [[section.title], *map(list, described(section.scenario))]
    if found.comparison:
        table = found.comparison.table()
        numbers[table.title] = _grid(found.comparison.words, table.rows)
        settings += map(list, settings_of(table, found.sections[0].scenario))
    terms = [list(pair) for pair in found.terms(found.text(True)).items()]
    sources = [[text] for text in (_("Assumptions and sources"), *found.method, found.caveat, found.credit)]
    rest = {_("Settings"): settings, _("Sources"): sources, _("Terms"): [[_("Terms")], *terms]}
    return _book({_("Summary"): summary} | numbers | rest)
