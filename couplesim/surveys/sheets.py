"""Tables from text, Excel, Stata, SPSS and R files, whatever surrounds the header."""

import csv
import io
import itertools
import re
import unicodedata
import warnings
import zipfile
from array import array
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from couplesim.arrays import Floats, Ints
from couplesim.messages import InputError, Note
from couplesim.surveys.files import File

MOST_ROWS = 1_000_000
_HEADER_WITHIN = 60
_R_FILES = (b"RDX", b"RDA", b"X\n\x00\x00")


def tidy(value: Any) -> str:
    """A cell as lower-case text, without accents, stray marks or the quoting that spreadsheets add."""
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    text = unicodedata.normalize("NFKD", str(value)).casefold().replace("−", "-").replace("–", "-")
    text = "".join(c for c in text if unicodedata.category(c) not in ("Mn", "Cf") and c != "\x1a")
    return " ".join(text.split()).removeprefix('="').strip("'\"‘’“” ")


def column_name(heading: Any) -> str:
    """A heading with its spaces, punctuation and bracketed remarks removed."""
    return re.sub(r"\(.*\)|\[.*\]|percent|[^a-z0-9]", "", tidy(heading))


@dataclass(frozen=True)
class Column:
    file: str
    heading: str
    values: list[str]
    """Each distinct cell, tidied, in order of first appearance."""
    codes: Ints = field(repr=False)
    rows: Ints = field(repr=False)

    def refuse(self, place: int, cause: Note) -> InputError:
        """An error about the cell at a place in the table."""
        return InputError(
            "“{file}”, row {row}, column {column}: “{value}” {cause}",
            file=self.file,
            row=int(self.rows[place]),
            column=self.heading,
            value=self.values[self.codes[place]][:40],
            cause=cause,
        )

    def first(self, value: str) -> int:
        return int(np.argmax(self.codes == self.values.index(value)))

    def read(self, parse: Callable[[str], float | Note]) -> Floats:
        """Parse each distinct cell once. A parser returns NaN for a missing value, and a cause for a bad one."""
        parsed = [parse(value) for value in self.values]
        for value, outcome in zip(self.values, parsed):
            if isinstance(outcome, Note):
                raise self.refuse(self.first(value), outcome)
        return np.array(parsed, dtype=float)[self.codes]


@dataclass(frozen=True)
class Sheet:
    file: str
    columns: dict[str, Column]
    rows: Ints = field(repr=False)
    """Each record's row in the file, from 1."""
    notes: tuple[Note, ...] = ()

    def has(self, name: str) -> bool:
        return column_name(name) in self.columns

    def __getitem__(self, name: str) -> Column:
        if not self.has(name):
            raise InputError("“{file}” has no column called {column}.", file=self.file, column=name)
        return self.columns[column_name(name)]


def _too_long(file: File) -> InputError:
    return InputError("“{file}” has more than {limit:int} rows, which is the limit.", file=file.name, limit=MOST_ROWS)


def _is_header(cells: Iterable[Any], known: Collection[str]) -> bool:
    return len({column_name(cell) for cell in cells} & set(known)) >= 2


def _places(file: File, header: Sequence[Any], known: Collection[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for place, name in enumerate(map(column_name, header)):
        if name in known and places.setdefault(name, place) != place:
            raise InputError("“{file}” has two columns called {column}.", file=file.name, column=str(header[place]))
    return places


def _from_rows(file: File, lines: Iterable[Sequence[Any]], known: Collection[str]) -> Sheet | None:
    numbered = enumerate(lines, 1)
    header = next((cells for _, cells in itertools.islice(numbered, _HEADER_WITHIN) if _is_header(cells, known)), None)
    if header is None:
        return None
    places, width = _places(file, header, known), len(header)
    seen: list[tuple[int, dict[Any, int], array[int]]] = [(place, {}, array("i")) for place in places.values()]
    rows, remarks = array("i"), []
    for number, cells in numbered:
        filled = [cell for cell in cells if cell is not None and (not isinstance(cell, str) or cell.strip())]
        if len(filled) < 2 or cells == header:
            if any(map(tidy, filled)):
                remarks.append(number)
            continue
        if len(cells) > width and any(map(tidy, cells[width:])):
            raise InputError(
                "“{file}”, row {row}: there are more cells than headings. A value may hold an unquoted separator.",
                file=file.name,
                row=number,
            )
        rows.append(number)
        if len(rows) > MOST_ROWS:
            raise _too_long(file)
        for place, distinct, codes in seen:
            codes.append(distinct.setdefault(cells[place] if place < len(cells) else None, len(distinct)))

    at = np.array(rows)
    columns = {
        name: Column(file.name, str(header[place]).strip(), [tidy(value) for value in distinct], np.array(codes), at)
        for name, (place, distinct, codes) in zip(places, seen)
    }
    skipped = Note(
        "“{file}”: {count:int} rows, the first being row {row}, hold a single cell or a repeated header and were "
        "skipped.",
        file=file.name,
        count=len(remarks),
        row=min(remarks, default=0),
    )
    return Sheet(file.name, columns, at, (skipped,) if remarks else ())


def _text_tables(file: File, known: Collection[str]) -> Iterator[Iterable[Sequence[Any]]]:
    text = file.text()
    if max(text.count("\n"), text.count("\r")) > 3 * MOST_ROWS:  # some programs leave empty rows between the others
        raise _too_long(file)
    top = re.split(r"\r\n|\r|\n", text[:200_000])[:_HEADER_WITHIN]
    for delimiter in ",;\t| ":
        if any(_is_header(line.split(delimiter), known) for line in top):
            filled = itertools.islice(re.finditer(r"\w[^\r\n]*", text), MOST_ROWS + _HEADER_WITHIN, None)
            if next(filled, None):
                raise _too_long(file)
            yield csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
            return


def _workbook_tables(file: File) -> Iterator[Iterable[Sequence[Any]]]:
    import openpyxl

    archive = zipfile.ZipFile(io.BytesIO(file.content))
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and archive.read(name).count(b"</row>") > MOST_ROWS + _HEADER_WITHIN:
            raise _too_long(file)
    for sheet in openpyxl.load_workbook(io.BytesIO(file.content), read_only=True, data_only=True).worksheets:
        sheet.reset_dimensions()  # some writers record a wrong size, which would hide rows
        yield sheet.iter_rows(values_only=True)


def _old_workbook_tables(file: File) -> Iterator[Iterable[Sequence[Any]]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=file.content, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        return xlrd.xldate_as_datetime(cell.value, book.datemode) if cell.ctype == xlrd.XL_CELL_DATE else cell.value

    for sheet in book.sheets():
        yield ([value(cell) for cell in cells] for cells in sheet.get_rows())


def _from_frame(file: File, frame: Any, known: Collection[str]) -> Sheet | None:
    import pandas as pd

    if not _is_header(frame, known):
        return None
    header, columns = list(frame), {}
    for name, place in _places(file, header, known).items():
        codes, distinct = pd.factorize(pd.Series(frame[header[place]]))
        if len(codes) > MOST_ROWS:
            raise _too_long(file)
        rows = np.arange(1, len(codes) + 1)
        values = [*map(tidy, distinct), ""]
        columns[name] = Column(file.name, str(header[place]), values, codes % len(values), rows)
    return Sheet(file.name, columns, rows)


def _sheets(file: File, known: Collection[str]) -> list[Sheet | None]:
    from couplesim.surveys import statistical

    start = file.content[:16]
    if start.startswith(_R_FILES):
        return [
            _from_frame(file, frame, known) for frame in statistical.r_frames(file, lambda n: column_name(n) in known)
        ]
    if statistical.is_stata_or_spss(start):
        return [
            _from_frame(file, statistical.coded_frame(file, lambda n: column_name(n) in known, MOST_ROWS + 1), known)
        ]
    if start.startswith(b"PK\x03\x04"):
        tables = _workbook_tables(file)
    elif start.startswith(b"\xd0\xcf\x11\xe0"):
        tables = _old_workbook_tables(file)
    else:
        tables = _text_tables(file, known)
    return [_from_rows(file, lines, known) for lines in tables]


def read_sheet(file: File, names: Iterable[str], expected: Sequence[str]) -> Sheet:
    """The one table in a file that has some of these columns. ``expected`` is what to ask for if none does."""
    file = file.unpacked()
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = [sheet for sheet in _sheets(file, {column_name(name) for name in names}) if sheet is not None]
    except InputError:
        raise
    except Exception:  # each reader has its own errors, and their text may quote the records
        raise InputError(
            "“{file}” is damaged, or is not a CSV, Excel, Stata, SPSS or R file.", file=file.name
        ) from None
    if not sheets:
        raise InputError(
            "“{file}” has no header row with the columns {columns}.", file=file.name, columns=", ".join(expected)
        )
    sheets = [sheet for sheet in sheets if len(sheet.rows)]
    if not sheets:
        raise InputError("“{file}” has a header but no rows.", file=file.name)
    if len(sheets) > 1:
        raise InputError(
            "“{file}” holds {count} such tables. Save the one that you want by itself.",
            file=file.name,
            count=len(sheets),
        )
    return sheets[0]
