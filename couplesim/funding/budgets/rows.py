"""A budget's rows: their names, their years, and which of them stand under which."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from couplesim.files.columns import Facts, tidy
from couplesim.files.tables import Cells, Spread
from couplesim.funding import words
from couplesim.funding.budgets import labels, periods
from couplesim.funding.budgets.columns import LABELLING, Column
from couplesim.funding.budgets.labels import Label
from couplesim.funding.budgets.periods import Period
from couplesim.funding.classifications import NOT_HIV

_NUMERIC = ("amount", "number", "level")
_CARRIED_DOWN = {*LABELLING, "period", "country"} - {"beneficiary"}


@dataclass(eq=False)
class Row:
    number: int
    cells: Cells
    labels: dict[int, Label]
    """By column, from the widest name to the narrowest."""
    has_amounts: bool
    code: tuple[str, ...] = ()
    depth: tuple[int, int] = (0, 0)
    """Whether it is of the inner kind, where funders and programmes share a column; and its indent."""
    period: Period | None = None
    country: str = ""
    units: list[Facts] = field(default_factory=list)
    parent: "Row | None" = None
    path: list[Label] = field(default_factory=list)
    """Its own names, after those of the rows that it stands under."""

    @property
    def address(self) -> str:
        return f"row {self.number}"

    @property
    def written(self) -> str:
        return ", ".join(label.written for label in self.labels.values()) or self.address

    @property
    def is_total(self) -> bool:
        return any(label.is_total for label in self.labels.values())


def _labels(cells: Cells, labelling: Sequence[Column], country: str) -> dict[int, Label]:
    """A component such as “Malaria” counts only to leave a row out."""
    found = {}
    for column in (column for column in labelling if tidy(cells.get(column.place))):
        cell = cells[column.place]
        label = labels.of_row(cell if isinstance(cell, str) else labels.shown(cell), country)
        kind = "funder" if column.role in ("funder", "agency") else "programme"
        is_other_disease = label.programme == NOT_HIV and "hiv" not in " ".join(map(tidy, cells.values()))
        if column.role != "component" or is_other_disease or label.is_total or len(labelling) == 1:
            found[column.place] = replace(label, kind=kind)
    return found


def read(body: Iterable[tuple[int, Cells]], columns: Sequence[Column], country: str) -> Iterator[Row]:
    """As in a pivot table, an empty name to the left of a filled one is the same as the one above."""
    labelling = [column for role in LABELLING for column in columns if column.role == role]
    places = {role: [column.place for column in columns if column.role == role] for role in _NUMERIC}
    carried, above = [column.place for column in columns if column.role in _CARRIED_DOWN], dict[int, object]()
    for number, given in body:
        cells = {place: cell for place, cell in given.items() if not isinstance(cell, Spread)}
        has_amounts = any(place in cells for place in places["amount"])
        if has_amounts or len(cells) > 1:
            first = next((place for place in carried if place in cells), -1)
            cells = {place: above[place] for place in carried if place < first and place in above} | cells
        above = cells
        own = _labels(cells, labelling, country)
        codes = [labels.number_in(tidy(cells.get(place))) for place in places["number"]]
        code = next(filter(None, [*codes, *(label.number for label in own.values())]), ())
        indent = max((label.indent for label in own.values()), default=0)
        indent += sum(int(level) for place in places["level"] if (level := labels.shown(cells.get(place))).isdecimal())
        row = Row(number, cells, own, has_amounts, code, (0, indent), units=[label.units for label in own.values()])
        row.period = periods.together([label.period for label in own.values() if label.period])
        yield row


def share_one_column(rows: Sequence[Row]) -> None:
    """Where nothing else names the funders, they may head groups of programmes in the same column, or the reverse."""
    named = [(row, *next(iter(row.labels.items()))) for row in rows if row.labels and not row.is_total]
    first = [(row, place, label) for row, place, label in named if label.name]
    kinds = ["funder" if label.payer else "programme" for *_, label in first if label.programme or label.payer]
    if not any(label.payer and label.name != "other" for *_, label in first):
        return
    outer, inner = kinds[0], "programme" if kinds[0] == "funder" else "funder"
    indents = {label.indent for *_, label in first if getattr(label, "payer" if inner == "funder" else inner)}
    for row, place, label in first:
        kind = "funder" if label.payer else "programme"
        if not label.payer and not label.programme:
            is_outer = not row.has_amounts or not indents or label.indent < min(indents)
            kind = outer if is_outer else inner
        row.labels[place], row.depth = replace(label, kind=kind), (int(kind == inner), row.depth[1])


def _in_hundreds(rows: Sequence[Row]) -> None:
    """Codes such as 100, 110 and 111 become 1, 1.1 and 1.1.1, unless the names show that they only count the rows."""
    coded = [row for row in rows if row.code]
    if len({len(row.code[-1]) for row in coded}) != 1 or any(len(row.labels) != 1 for row in coded):
        return
    if len(coded[0].code[-1]) < 3 or not coded[0].code[-1].endswith("00"):
        return
    programmes = {row.code[-1].rstrip("0"): next(iter(row.labels.values())).programme for row in coded}
    for digits, narrow in programmes.items():
        for wide in filter(None, (programmes.get(digits[:length]) for length in range(1, len(digits)))):
            if narrow not in (None, wide) and not words.refines(wide, narrow):
                return
    for row in coded:
        row.code = (*row.code[:-1], *row.code[-1].rstrip("0"))


def _stands_under(row: Row, above: Row) -> bool:
    def of_which(each: Row) -> bool:
        return any(label.of_which for label in each.labels.values())

    if row.code and above.code and row.depth[0] == above.depth[0]:
        return len(row.code) > len(above.code) and row.code[: len(above.code)] == above.code
    if row.depth > above.depth or (of_which(row) and not of_which(above)):
        return True
    repeats_it = all(
        place in row.labels and row.labels[place].name == label.name for place, label in above.labels.items()
    )
    return repeats_it and 0 < len(above.labels) < len(row.labels) and above.period in (None, row.period)


def _only_label(row: Row) -> Label | None:
    return next(iter(row.labels.values())) if len(row.labels) == 1 else None


def _country_headings(rows: Sequence[Row]) -> set[int]:
    """The numbers of the rows that say which country the next ones are for.

    Among rows of funders, a country may be one more funder. It is not, if the table names several of our countries, or
    has a heading for one of them and this row looks like a heading too.
    """
    names = {row.number: only.name for row in rows if (only := _only_label(row)) and labels.is_a_country(only.name)}
    covered = {number for number, name in names.items() if labels.is_a_covered_country(name)}
    has_funders = any(label.payer for row in rows for label in row.labels.values())
    if not has_funders or len({names[number] for number in covered}) > 1:
        return set(names)
    headings = {
        row.number
        for row, following in pairwise(rows)
        if row.number in names and (not row.has_amounts or following.depth[1] > row.depth[1])
    }
    return headings if headings & covered else set()


def link(rows: Sequence[Row], our_country: str) -> None:
    """Give each row its parent and its path. A row that names only a year or a country heads those that follow."""
    _in_hundreds(rows)
    open_rows: list[Row] = []
    period, country, country_headings = None, "", _country_headings(rows)
    for row in rows:
        only = _only_label(row)
        if only and len(row.cells) == 1 and (headed := labels.period_headed(only.written, our_country)):
            period = headed
        elif only and row.number in country_headings:
            country, open_rows = only.written, []
            row.labels = {place: replace(only, is_total=row.has_amounts) for place in row.labels}
        elif not row.is_total:
            while open_rows and not _stands_under(row, open_rows[-1]):
                open_rows.pop()
            row.parent = open_rows[-1] if open_rows else None
            open_rows.append(row)
        row.path, row.country = list(row.labels.values()), row.country or country
        if row.parent:
            row.path = [*row.parent.path, *(label for label in row.path if label not in row.parent.path)]
            row.period, row.units = row.period or row.parent.period, [*row.parent.units, *row.units]
        row.period = row.period or period
