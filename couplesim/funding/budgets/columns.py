"""A budget's header, and what each column under it is for."""

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from couplesim.files.columns import Facts, tidy
from couplesim.files.grids import Grid
from couplesim.files.tables import Cells, Shown, Spread
from couplesim.files.units import understand
from couplesim.funding import words
from couplesim.funding.budgets import labels, periods
from couplesim.funding.budgets.labels import Label
from couplesim.funding.budgets.periods import Period

_ROLES = {
    "component": "component, module parent component, disease, composante, componente",
    "programme": "programme, programmes, program, programs, programa, programas, programme area, program area, "
    "service, servico, module, modulo, category, categorie, categoria, spending category, aids spending category, asc, "
    "domaine, area, row labels, budget code, rubrique, rubrica",
    "activity": "intervention, interventions, intervencao, sub program, sub programme, sub category, activity, "
    "activities, activite, atividade, actividade, item, line, line item, budget line, poste, description, "
    "activity description",
    "beneficiary": "beneficiary, beneficiaries, sub beneficiary, targeted beneficiary, population, population group, "
    "target population, target group, beneficiaire, beneficiaires, population cible, beneficiario, grupo alvo",
    "funder": "funder, funders, funding source, source of funds, source of funding, financing entity, financing "
    "source, "
    "bailleur, source de financement, financiador, fonte de financiamento, donor, donateur, doador",
    "agency": "agency, funding agency, source, fonte",
    "period": "year, years, fiscal year, financial year, implementation year, fy, annee, exercice, ano, period, "
    "periode, periodo, quarter, month",
    "country": "country, country name, operating unit, pays, pais, iso3",
    "number": "code, asc code, no, n, number, ref, s/n, codigo, numero",
    "level": "level, niveau, nivel",
    "unit": "unit, units, unite, unidade, currency, currency code, devise, monnaie, moeda, scale, echelle, escala, "
    "frequency, frequence, frequencia",
    "note": "note, notes, comment, comments, remarks, remarque, commentaire, nota, observacoes",
    "quantity": "quantity, qty, unit cost, unit price, target, targets, quantite, cout unitaire, quantidade, "
    "custo unitario",
    "grant": "implementation period, implementation period name, grant, grant name, grant number",
}
_ROLE_OF = {re.sub(r"[^a-z]", "", name): role for role, listed in _ROLES.items() for name in listed.split(", ")}
_NEVER_MONEY = re.compile(r".*\b(?:id|code|number|date|rank|cycle)")
LABELLING = ("component", "programme", "activity", "beneficiary", "funder", "agency")


@dataclass
class Column:
    place: int
    headings: list[Label]
    """From the top of the header down."""
    role: str
    """One of ``_ROLES``, ``amount``, or ``other`` for what is left out."""
    units: Facts = field(default_factory=dict)
    period: Period | None = None

    @property
    def address(self) -> str:
        from openpyxl.utils import get_column_letter

        return f"column {get_column_letter(self.place + 1)}"

    @property
    def written(self) -> str:
        return " ".join(label.written for label in self.headings) or self.address

    @property
    def named(self) -> list[Label]:
        return [label for label in self.headings if label.name]

    @property
    def years(self) -> Hashable:
        """Its period, however that is worded."""
        return self.period and self.period[1:]


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str) or isinstance(cell, Shown):
        return isinstance(cell, int | float | Shown)
    text = tidy(cell)
    return bool(re.search(r"\d", text)) and len(understand(re.sub(r"[\d<>+]", " ", text), True).unknown) <= 1


def _is_year(cell: Any) -> bool:
    period, rest = periods.find(tidy(cell))
    return period is not None and not labels.without_status(rest)


def _is_amount(cell: Any) -> bool:
    """A year may have its unit after it, in brackets."""
    without_unit = re.sub(r" ?\([^\d()]+\)$", "", tidy(cell))
    return is_number(cell) and not _is_year(without_unit) and not re.search(r"(?<![\d,. ])\s?'?000|^\W*000", tidy(cell))


def _role(cell: Any) -> str | None:
    text = re.sub(r"\(.*?\)|\[.*?\]", "", tidy(cell))
    return "number" if text == "#" else _ROLE_OF.get(re.sub(r"[^a-z0-9]", "", text))


def _is_known(label: Label) -> bool:
    return bool(label.programme or label.payer or not label.name)


def header_score(cells: Iterable[Any], country: str) -> tuple[int, int]:
    """A header holds no amount. The name of a column says more than a name that a row could also have."""
    filled = [cell for cell in cells if tidy(cell)][:200]
    if len(filled) < 2 or any(map(_is_amount, filled)):
        return 0, 0
    headings = [labels.of_heading(str(cell), country) for cell in filled]
    is_record = bool(headings[0].programme or headings[0].payer) and any(map(is_number, filled))
    score = sum(
        3 if _role(cell) else _is_known(label) + (not label.name and not label.period)
        for cell, label in zip(filled, headings)
    )
    return (score, len(filled)) if score > 1 and not is_record else (0, 0)


def _value(cell: Any) -> Any:
    return cell.value if isinstance(cell, Spread) else cell


def _adds_to_header(cells: Cells, header: Cells, first: int, country: str) -> bool:
    """Whether a row next to the header holds more of it: funders over years, say, or units under them."""
    own = [cell for place, cell in cells.items() if place != first and not isinstance(cell, Spread)]
    corner = cells.get(first)
    if not own or any(map(_is_amount, own)):
        return False
    if corner is not None and corner != header.get(first) and (first in header or not _role(corner)):
        return False
    return any(_role(cell) or _is_known(labels.of_heading(str(cell), country)) for cell in own)


def header_rows(grid: Grid, country: str) -> range:
    """The places of the header's rows among the grid's."""
    top = bottom = grid.header
    header, first = grid.rows[top][1], min(place for _, cells in grid.rows[top : top + 20] for place in cells)
    while top > max(grid.header - 2, 0) and _adds_to_header(grid.rows[top - 1][1], header, first, country):
        own = [labels.of_heading(str(cell), country) for cell in grid.rows[top - 1][1].values()]
        if len(own) == 1 and not own[0].name and not own[0].period and min(grid.rows[top - 1][1]) <= first + 1:
            break  # a lone unit over the first amounts speaks for them all, as a title does
        top -= 1
    while bottom + 2 < len(grid.rows) and _adds_to_header(grid.rows[bottom + 1][1], header, first, country):
        if any(
            _value(cell) != header.get(place) and _role(header.get(place))
            for place, cell in grid.rows[bottom + 1][1].items()
        ):
            break
        bottom += 1
    return range(top, bottom + 1)


def _reaches(upper: Label, lower: list[Label]) -> bool:
    """Whether a heading also stands over the columns to its right, as one over several years does."""
    if not upper.name:
        return upper.period is not None or (upper.is_total and not any(label.name for label in lower))
    for label in (label for label in lower if label.name):
        if not (upper.payer and label.payer):
            return bool(upper.payer and label.programme) or bool(upper.programme and (label.payer or label.programme))
        if not upper.payer.covers(label.payer):
            return False
    return True


def _headings(header: list[Cells], places: list[int], country: str) -> dict[int, list[Label]]:
    found: dict[int, list[Label]] = {place: [] for place in places}
    for depth, cells in enumerate(reversed(header)):
        running = None
        for place in places:
            lower = found[place]
            if place in cells:
                running = labels.of_heading(labels.shown(_value(cells[place])), country)
            elif running and (not depth or not lower or _role(running.written) or not _reaches(running, lower)):
                running = None
            if running and running not in lower and not (lower and _role(lower[-1].written)):
                lower.insert(0, running)
    return found


def _by_content(column: Column, cells: list[Any]) -> str:
    """For a heading that is not the name of a column."""
    if any(label.is_not_spending or _NEVER_MONEY.fullmatch(label.name) for label in column.headings):
        return "other"
    numbers, is_known = sum(map(is_number, cells)), bool(column.headings) and all(map(_is_known, column.headings))
    if cells and all(map(_is_year, cells)) and not is_known:
        return "period"
    return (
        "amount" if numbers > len(cells) / 2 or (is_known and (numbers or len(set(map(tidy, cells))) < 3)) else "text"
    )


def _choose_labels(columns: list[Column], sample: dict[int, list[Any]]) -> None:
    """Text under a heading that we do not know may hold the programmes, funders, countries or beneficiaries."""
    finders: dict[str, Callable[[str], object]] = {
        "programme": words.programme,
        "funder": words.payer,
        "country": lambda cell: labels.country_in(cell) or labels.is_a_country(cell),
        "beneficiary": words.names_people,
    }
    for role, find in finders.items():
        texts = [column for column in columns if column.role == "text"]
        if texts and not any(column.role == role for column in columns):
            known = {column.place: sum(bool(find(str(cell))) for cell in sample[column.place]) for column in texts}
            best = max(texts, key=lambda column: known[column.place])
            if known[best.place] > (0 if role == "programme" else len(sample[best.place]) / 2):
                best.role = role
    for column in (column for column in columns if column.role == "text"):
        column.role = "other" if any(each.role in LABELLING for each in columns) else "programme"


def _find_inner_names(columns: Sequence[Column], body: Sequence[Cells]) -> None:
    """A row's parts may be indented by a whole column, under any heading or none."""
    naming = {column.place for column in columns if column.role in ("programme", "activity")}
    for column in columns:
        if column.role == "other" and column.place - 1 in naming:
            unnamed = (cells for cells in body if len(cells) > 1 and not naming & cells.keys())
            if any(tidy(cells.get(column.place)) and not is_number(cells[column.place]) for cells in unnamed):
                column.role = "activity"
                naming.add(column.place)


def find(header: list[Cells], body: list[Cells], country: str) -> list[Column]:
    places = sorted({place for cells in (*header, *body) for place in cells})
    sample: dict[int, list[Any]] = {place: [] for place in places}
    for cells in body:
        for place, cell in cells.items():
            if len(sample[place]) < 300 and not isinstance(cell, Spread) and cell != header[-1].get(place):
                sample[place].append(cell)
    columns = [Column(place, own, "") for place, own in _headings(header, places, country).items()]
    for column in columns:
        named = next(filter(None, (_role(label.written) for label in reversed(column.headings))), None)
        if named == "number" and any(words.programme(str(cell)) for cell in sample[column.place]):
            named = "activity"
        if named == "level" and not all(labels.shown(cell).isdecimal() for cell in sample[column.place]):
            named = None
        if named == "beneficiary" and all(map(is_number, sample[column.place])):
            named = "quantity"
        column.role = named or _by_content(column, sample[column.place])
    _choose_labels(columns, sample)
    _find_inner_names(columns, body)
    first_label = min((column.place for column in columns if column.role in LABELLING), default=0)
    for column in columns:
        if column.role == "amount" and column.place < first_label and not any(map(_is_known, column.headings)):
            column.role = "number"
        elif column.role == "unit" and any(each.role == "quantity" for each in columns):
            is_currency = all(
                (labels.units_in(tidy(cell), country) or {}).keys() == {"currency"} for cell in sample[column.place]
            )
            column.role = "unit" if is_currency else "other"  # it is the quantity's unit
        elif column.role == "amount":
            column.units = {kind: said for label in column.headings for kind, said in label.units.items()}
            column.period = periods.together([label.period for label in column.headings if label.period])
            column.headings = [
                replace(label, kind="funder" if label.payer else "programme" if label.programme else "")
                for label in column.headings
            ]
    return columns
