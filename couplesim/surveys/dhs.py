"""A DHS couples recode joined to its HIV file. Either may hold codes or their labels."""

import math
import re

import numpy as np

from couplesim.arrays import Floats
from couplesim.messages import Note
from couplesim.surveys import cells
from couplesim.surveys.sheets import Column, Sheet
from couplesim.surveys.survey import Records

_EACH_SEX = ("001", "002", "003", "011", "503", "505", "509", "525", "531")
COLUMNS = ("v000", "v008", *(prefix + number for prefix in ("mv", "v") for number in _EACH_SEX))
HIV_COLUMNS = ("hivclust", "hivnumb", "hivline", "hiv03")
_ETHIOPIAN_MONTHS = 92
_AT_FIRST_UNION = 96
_LABELS = {
    "once|only once": 1,
    "more than once": 2,
    "no other wi.*|no wi.*|not had (sex|intercourse)|never had (sex|intercourse)": 0,
    "(one|1) (wife|other wife|partner).*": 1,
    ".*(first|1st) (union|marriage).*|when (got )?married": _AT_FIRST_UNION,
    "inconsistent|don.?t know|dk|do not know|refused.*|no response": math.nan,
}


def _code(text: str) -> float | Note:
    text = re.sub(r"^\[?(\d+)[\].:=] .*", r"\1", text)  # "[1] once"
    for words, code in _LABELS.items():
        if re.fullmatch(words, text):
            return code
    return cells.number(text)


def _result(text: str) -> float:
    """Codes 0 to 3 and their labels are results. Anything else, errors and indeterminate ones included, is not."""
    if re.fullmatch(r"0([.,]0+)?|(hiv ?)?(negative|neg|-)", text):
        return 0
    return 1 if re.fullmatch(r"[123]([.,]0+)?|(hiv[-\d &]*)*(positive|pos|\+)", text) else math.nan


def _keys(columns: list[Column]) -> list[tuple[float, ...]]:
    return list(zip(*(column.read(cells.number).tolist() for column in columns)))


def _results(couples: Sheet, hiv: Sheet) -> Floats:
    found: dict[tuple[float, ...], float] = {}
    outcomes = hiv["hiv03"].read(_result).tolist()
    for place, (key, outcome) in enumerate(zip(_keys([hiv[name] for name in HIV_COLUMNS[:3]]), outcomes)):
        if str(found.setdefault(key, outcome)) != str(outcome):
            raise hiv["hiv03"].refuse(place, Note("differs from an earlier result for the same person."))
    people = (_keys([couples[prefix + number] for number in _EACH_SEX[:3]]) for prefix in ("mv", "v"))
    return np.array([[found.get(key, math.nan) for key in keys] for keys in people])


def _is_ethiopian(sheet: Sheet, country: str | None) -> bool:
    return any(code.startswith("et") for code in sheet["v000"].values) if sheet.has("v000") else country == "Ethiopia"


def records(sheet: Sheet, hiv: Sheet, country: str | None) -> tuple[Records, tuple[Note, ...]]:
    ethiopian = _is_ethiopian(sheet, country)
    shift: Floats | int = _ETHIOPIAN_MONTHS * ethiopian
    if sheet.has("v000"):  # a pooled file may hold other countries too
        shift = _ETHIOPIAN_MONTHS * sheet["v000"].read(lambda code: code.startswith("et"))

    def dates(name: str) -> Floats:
        codes = sheet[name].read(cells.count_of_months)
        return np.where((codes > 0) & (codes < 9990), codes + shift, np.nan)

    def answers(name: str, highest: int) -> Floats:
        codes = sheet[name].read(_code)
        return np.where(codes <= highest, codes, np.nan)

    def debut(prefix: str, born: Floats, united: Floats) -> Floats:
        month = np.full(len(born), np.nan)
        for name in [prefix + n for n in ("531", "525") if sheet.has(prefix + n)] or [prefix + "525"]:
            age = answers(name, _AT_FIRST_UNION)
            given = np.select([age == _AT_FIRST_UNION, (age > 0) & (age < 95)], [united, born + 12 * age], np.nan)
            month = np.where(np.isnan(given), month, given)
        return month

    interview = dates("v008")
    birth, united = np.array([dates("mv011"), dates("v011")]), np.array([dates("mv509"), dates("v509")])
    # The date of a first union dates this couple only for a partner who has had no other.
    first = np.array([answers("mv503", 2), answers("v503", 2)]) == 1
    his, hers = np.where(first, united, np.nan)
    formed = np.floor((np.fmin(his, hers) + np.fmax(his, hers)) / 2)
    # v505 counts his other wives, and mv505 all of them.
    others = np.fmax(answers("v505", 97), answers("mv505", 97) - 1)
    flagged = {
        "polygamous": ~(others <= 0),
        "no_first_union": ~first.any(axis=0),
        "disputed_formation": np.abs(his - hers) > 0.25 * np.maximum(interview - (his + hers) / 2, 0),
    }
    debuts = np.array([debut(prefix, *months) for prefix, *months in zip(("mv", "v"), birth, united)])
    notes = (Note("Ethiopian month codes were moved to the Gregorian calendar by adding 92."),) * ethiopian
    return Records(sheet.rows, _results(sheet, hiv), birth, debuts, formed, interview, flagged), notes
