"""Printing results to standard output, and progress and warnings to standard error."""

import codecs
import itertools
import re
import sys
import textwrap
import unicodedata
from collections.abc import Sequence

import click

from couplesim.core.results import Result, Row
from couplesim.presenting.tables import Table, readable
from couplesim.presenting.vocabulary import Vocabulary

_WIDEST, _NARROWEST = 130, 18
_LOOK_ALIKES = dict(zip("−–‑—“”«»‘’×·", '----""""\'\'x.')) | {"→": "->", "≤": "<=", "≥": ">=", "\u2060": ""}


def _in_ascii(letter: str) -> str:
    if letter in _LOOK_ALIKES:
        return _LOOK_ALIKES[letter]
    name = unicodedata.name(letter, "")
    if name.startswith("GREEK"):
        return name.split()[-1].lower() if letter.islower() else name.split()[-1].title()
    bare = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore")
    return (bare or letter.encode("ascii", "backslashreplace")).decode()


def spell_out_missing_letters() -> None:
    """A Windows code page lacks some of our letters. A minus sign printed as “?” would turn a harm into a benefit."""

    def replace(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        return "".join(map(_in_ascii, error.object[error.start : error.end])), error.end

    codecs.register_error("couplesim", replace)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="couplesim")


def _folded(cell: str, width: int) -> list[str]:
    """An interval goes under its value."""
    parts = [cell] if len(cell) <= width else re.split(r" (?=\()", cell)
    return [line for part in parts for line in textwrap.wrap(part, width)]


def print_table(table: Table) -> None:
    lines = [table.headings, *table.cells]
    widths = [max(map(len, column)) for column in zip(*lines)]
    while sum(widths) + 2 * len(widths) > _WIDEST and max(widths) > _NARROWEST:
        widths[widths.index(max(widths))] -= 1
    lines.insert(1, ["-" * width for width in widths])
    for line in lines:
        for parts in itertools.zip_longest(*map(_folded, line, widths), fillvalue=""):
            click.echo("  ".join(part.ljust(width) for part, width in zip(parts, widths)).rstrip())
    click.echo()


def print_paragraph(text: str) -> None:
    click.echo(textwrap.fill(text, 100) + "\n")


def print_tables(words: Vocabulary, result: Result, quantities: Sequence[str], most: int | None = None) -> None:
    """A table for each quantity, and one for all the single numbers whose ranges mean the same."""
    tables = [rows for quantity in quantities if (rows := result.select(quantity))]
    singles: dict[str, list[Row]] = {}
    for item in (rows[0] for rows in tables if len(rows) == 1):
        singles.setdefault(words.quantities[item["quantity"]].interval, []).append(item)
    for rows in [*singles.values(), *(rows for rows in tables if len(rows) > 1)][:most]:
        print_table(readable(words, rows))
