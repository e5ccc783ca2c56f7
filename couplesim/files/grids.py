"""A file's tables as plain rows of cells, for the reader of budgets, which works out the layout itself."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from couplesim.files import contents, limits
from couplesim.files.file import File
from couplesim.files.layout import unsaved_formula
from couplesim.files.receipts import Several
from couplesim.files.sheets import column_of
from couplesim.files.tables import Cells, Hidden, Score, Spread, Table, Unsaved, Variable, is_filled
from couplesim.language.messages import InputError, Note


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str
    rows: list[tuple[int, Cells]]
    """Those that are filled and in sight, with their numbers."""
    header: int
    """The place among them of the row that is most like a header."""
    separator: str
    left_out: tuple[Note, ...]


def _as_table(file: File, variables: Sequence[Variable]) -> Table:
    columns = [column_of(file, variable, {}) for variable in variables]
    lines = zip(*([column.heading, *(column.raw[code] for code in column.codes)] for column in columns))
    filled = ({place: cell for place, cell in enumerate(line) if is_filled(cell)} for line in lines)
    return Table(enumerate(filled, 1))


def _in_sight(file: File, table: Table, hidden: list[int]) -> Iterator[tuple[int, Cells]]:
    row_count = cell_count = 0
    for number, cells in table.rows:
        if isinstance(cells, Hidden):
            hidden.extend([number] if cells else [])
        elif shown := {place: cell for place, cell in cells.items() if place not in table.hidden_columns}:
            row_count, cell_count = row_count + 1, cell_count + len(shown)
            limits.check_budget(file.name, row_count, cell_count)
            yield number, shown


def _grid(file: File, table: Table, score: Score) -> Grid | None:
    from openpyxl.utils import get_column_letter

    hidden: list[int] = []
    rows = list(_in_sight(file, table, hidden))
    top = (
        [cell for cell in cells.values() if not isinstance(cell, Spread)] for _, cells in rows[: limits.HEADER_WITHIN]
    )
    scores = list(map(score, top))
    if not any(best := max(scores, default=(0, 0))):
        return None
    for cell in (cell for _, cells in rows for cell in cells.values()):
        if isinstance(cell, Unsaved) and not table.hidden:
            raise unsaved_formula(file.name, cell)
    notes = []
    if hidden:
        notes.append(Note("the hidden rows {rows}.", rows=Several(hidden)))
    if letters := [get_column_letter(place + 1) for place in sorted(table.hidden_columns)]:
        notes.append(Note("the hidden columns {names}.", names=Several(letters, 10)))
    return Grid(file.name, table.name, rows, scores.index(best), table.separator, tuple(notes))


def read_grids(file: File, score: Score, expected: Sequence[str]) -> tuple[list[Grid], tuple[Note, ...]]:
    """Every table that has a header and rows under it, and what to say of the other sheets."""
    file = file.unpacked()
    with contents.reading(file):
        frames = contents.frames(file, lambda name: True)
        tables = contents.tables(file, score, True) if frames is None else (_as_table(file, each) for each in frames)
        found = {table: _grid(file, table, score) for table in tables}
    if not any(found.values()):
        raise contents.no_header(file, expected)
    wanted = {table: grid for table, grid in found.items() if grid and grid.rows[grid.header + 1 :]}
    if not wanted:
        raise InputError("“{file}” has a header but no rows.", file=file.name)
    left_out = contents.sheets_left_out(file, list(found), list(wanted))
    return [grid for table, grid in wanted.items() if not table.hidden], left_out
