"""How large a table may be. Compression and repeat counts let a tiny file describe one that would fill the memory."""

from couplesim.language.messages import InputError

MOST_ROWS = 1_000_000
MOST_COLUMNS = 16_384
LONGEST_LINE = 1_000_000
MOST_REPEATED_CELLS = 5_000_000
MOST_COMPRESSION = 250
MOST_BUDGET_ROWS, MOST_BUDGET_CELLS = 50_000, 1_000_000
"""The Global Fund's file for the whole world has about 10,000 rows, and PEPFAR's about 300,000 cells."""
HEADER_WITHIN = 60


def check_rows(file: str, count: int) -> None:
    if count > MOST_ROWS:
        raise InputError("“{file}” has more than {limit:int} rows, which is the limit.", file=file, limit=MOST_ROWS)


def check_row_number(file: str, number: int) -> None:
    """Some programs leave empty rows between the others, so a row's number may pass the limit on rows."""
    check_rows(file, number // 3)


def check_columns(file: str, count: int) -> None:
    if count > MOST_COLUMNS:
        raise InputError(
            "“{file}” has more than {limit:int} columns, which is the limit.", file=file, limit=MOST_COLUMNS
        )


def check_budget(file: str, rows: int, cells: int) -> None:
    if rows > MOST_BUDGET_ROWS or cells > MOST_BUDGET_CELLS:
        raise InputError(
            "“{file}” is too large for a budget, which may have up to {rows:int} rows and {cells:int} cells. Keep only "
            "your country's rows, or add them up by programme and funder.",
            file=file,
            rows=MOST_BUDGET_ROWS,
            cells=MOST_BUDGET_CELLS,
        )


def check_line(file: str, length: int) -> None:
    if length > LONGEST_LINE:
        raise InputError(
            "“{file}” has a line of more than {limit:int} characters, which is the limit. A table may have up to "
            "{columns:int} columns.",
            file=file,
            limit=LONGEST_LINE,
            columns=MOST_COLUMNS,
        )


def check_repeats(file: str, count: int) -> None:
    if count > MOST_REPEATED_CELLS:
        raise InputError(
            "“{file}” repeats more than {limit:int} cells, which is the limit. Save the table as CSV.",
            file=file,
            limit=MOST_REPEATED_CELLS,
        )


def check_compression(file: str, packed: int, unpacked: int) -> None:
    """Real workbooks shrink by far less than the limit. One megabyte is quick to read in any case."""
    if unpacked > max(MOST_COMPRESSION * packed, 10**6):
        raise InputError(
            "“{file}” unpacks to more than {limit:int} times its size, which is the limit for a workbook. Save the "
            "table as CSV.",
            file=file,
            limit=MOST_COMPRESSION,
        )
