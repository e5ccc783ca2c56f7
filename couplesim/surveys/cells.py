"""Dates, numbers and test results as people write them. What could mean two things is refused."""

import datetime
import math
import re
from collections.abc import Iterable

from couplesim.arrays import Floats
from couplesim.messages import Note
from couplesim.months import month_code
from couplesim.surveys.sheets import Column

MISSING = frozenset(
    ("", ".", "..", "...", "-", "?", "na", "n/a", "#n/a", "<na>", "nan", "nat", "null", "none", "missing", "unknown")
)
_POSITIVE = frozenset(
    ("positive", "positif", "pos", "p", "+", "+ve", "1", "yes", "y", "oui", "true", "vrai", "reactive")
)
_NEGATIVE = frozenset(
    ("negative", "negatif", "neg", "n", "-", "-ve", "0", "no", "non", "false", "faux", "non-reactive")
)
_UNTESTED = frozenset(("untested", "not tested", "refused", "absent", "indeterminate", "indeterminant", "inconclusive"))
_MONTHS = ("jan", "fe[bv]", "mar", "a[pv]r", "ma[yi]", "jui?n", "jul|juil", "aug|aou", "sep", "oct", "nov", "dec")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def number(text: str) -> float | Note:
    """A number with a decimal point or comma."""
    if text in MISSING:
        return math.nan
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,3})?", text):
        return Note("is not a number.")
    return float(text.replace(",", "."))


def count_of_months(text: str) -> float | Note:
    """A month code or an age in months. It is never near 1, so a mark before three digits groups thousands."""
    return number(re.sub(r"^(1)[,. '’](\d{3})(?!\d)", r"\1\2", text))


def fractions(column: Column) -> Floats:
    """Shares from 0 to 1. They are percentages only where the cell or the heading says so."""
    headed = bool(re.search("%|percent", column.heading.lower()))

    def parse(text: str) -> float | Note:
        value = number(text.removesuffix("%").strip())
        if isinstance(value, Note):
            return value
        if math.isnan(value):
            return Note("is missing. Write 0 where the value is zero.")
        value /= 100 if headed or text.endswith("%") else 1
        return (
            value if 0 <= value <= 1 else Note("is not a fraction from 0 to 1. Write 12% as 0.12, or with its % sign.")
        )

    return column.read(parse)


def serostatus(column: Column) -> Floats:
    """1 for positive, 0 for negative and NaN for untested."""

    def word(text: str) -> str:
        return re.sub(r"^(hiv|vih|sero) ?|(?<=\d)[.,]0+$|(?<=[a-z])\.$", "", text)

    others = {word(text) for text in column.values} - {"-"}

    def parse(text: str) -> float | Note:
        if text == "-" and others & _NEGATIVE and "+" not in others:
            return Note("could mean negative or untested. Write “negative”, or leave the cell empty.")
        if word(text) in _POSITIVE | _NEGATIVE:
            return float(word(text) in _POSITIVE)
        return (
            math.nan
            if text in MISSING | _UNTESTED
            else Note("is not a test result. Write positive or negative, or leave it empty.")
        )

    return column.read(parse)


def _fields(text: str) -> list[str]:
    """A date's words and numbers, without any time of day or weekday."""
    text = re.sub(r"[t ]\d{1,2}:\d\d.*$", "", text)
    text = re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(st|nd|rd|th|er)\b|(?<=\d)m(?=\d)", " ", text)
    return re.findall(r"\d+|[a-z]+", text)


def day_comes_first(columns: Iterable[Column]) -> bool | None:
    """How a file orders dates such as 01/05/2007, or None where nothing in it tells."""
    dates = (_fields(text) for column in columns for text in column.values)
    pairs = {(int(f[0]), int(f[1])) for f in dates if len(f) == 3 and "".join(f).isdecimal() and len(f[0]) <= 2}
    firsts, seconds = {pair[0] for pair in pairs}, {pair[1] for pair in pairs}
    if (max(firsts, default=0) > 12) != (max(seconds, default=0) > 12):
        return max(firsts) > 12
    if len(pairs) > 2 and {1} in (firsts, seconds):  # a spreadsheet gives a month the day 1
        return firsts == {1}
    return None


def _year(text: str) -> int:
    """A two-digit year is the latest one that is not in the future."""
    now = datetime.date.today().year
    return int(text) if len(text) == 4 else now - (now - int(text)) % 100 if len(text) == 2 else 0


def _from_number(value: int, yearly: bool) -> float | Note | tuple[int, int]:
    if 1900 <= value <= 2100:
        return (value, 7) if yearly else Note("is a year with no month. Write the month too, as in 2007-05.")
    if 100 <= value < 1900:
        return float(value)
    if 3000 <= value <= 73_000:
        day = _EXCEL_EPOCH + datetime.timedelta(value)
        return day.year, day.month
    return divmod(value // 100 if value > 10**7 else value, 100)


def _year_and_month(text: str, day_first: bool | None, yearly: bool) -> float | Note | tuple[int, int]:
    if whole := re.fullmatch(r"(\d{1,8}|[12][, ]\d{3})([.,]0+)?", text):
        return _from_number(int(re.sub(r"\D", "", whole[1])), yearly)
    fields = _fields(text)
    digits = [field for field in fields if field.isdecimal() and len(field) <= 4]
    named = [n for n, start in enumerate(_MONTHS, 1) for field in fields if re.match(start, field)]
    if len(named) == 1 and len(digits) == len(fields) - 1 and len(digits) in (1, 2):
        return _year(digits[0] if len(digits[0]) == 4 else digits[-1]), named[0]
    if digits != fields or len(fields) not in (2, 3):
        return 0, 0
    if re.fullmatch(r"\d{4}[.,]\d", text):
        return Note("could be a month or a fraction of a year. Write it as in 2007-05.")
    if len(fields[0]) == 4:
        return int(fields[0]), int(fields[1])
    if len(fields) == 2:
        return (int(fields[1]), int(fields[0])) if len(fields[1]) == 4 else (0, 0)
    if len(fields[2]) != 4 and "-" in text:
        return Note("could begin or end with its year. Write it as in 2007-05.")
    if day_first is None and int(fields[0]) != int(fields[1]):
        return Note("could have the day or the month first. Write it as in 2007-05.")
    return _year(fields[2]), int(fields[1] if day_first else fields[0])


def months(column: Column, day_first: bool | None, yearly: bool = False) -> Floats:
    """Century month codes, or NaN. With ``yearly``, a bare year stands for its July."""

    def parse(text: str) -> float | Note:
        found = math.nan if text in MISSING else _year_and_month(text, day_first, yearly)
        if not isinstance(found, tuple):
            return found
        valid = 1900 <= found[0] <= 2100 and 1 <= found[1] <= 12
        return float(month_code(*found)) if valid else Note("is not a date. Write it as in 2007-05.")

    return column.read(parse)
