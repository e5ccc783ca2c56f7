"""Budgets for tests: reading one from text, and writing random ones whose right reading is known."""

import csv
import io
import random
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import xlsxwriter

from couplesim.files.file import File
from couplesim.funding import budget_file
from couplesim.funding.budget_file import Answers

RATE = 1750
PROGRAMMES = {
    "treatment": ["Care and treatment", "C&T", "Traitement", "Treatment, care and support"],
    "testing": ["HTS", "HIV testing services", "Dépistage"],
    "pregnancy": ["PMTCT", "PTME", "Elimination of vertical transmission of HIV, syphilis and hepatitis B"],
    "circumcision": ["VMMC", "CIRC"],
    "systems": ["M&E", "Program management (PM)", "RSSH: Health financing systems"],
    "support": ["OVC", "Social protection and economic support"],
}
AWKWARD = {
    "prep": ["Daily oral PrEP", "PrEP (daily)", "PrEP for 1 million"],
    "condoms": ["Condoms, M and F", "K-Y and condoms", "World AIDS Day 2025 condoms"],
}
"""The user has to say what these are. None of their words is a unit."""
ACTIVITIES = ["Monthly stipends", "Meetings (quarterly)", "Q1 review", "Fuel (R)", "Salaries, PM", "=1+1", "3M kits"]
FUNDERS = {
    "government": ["Government", "État", "Public"],
    "us": ["PEPFAR", "USG"],
    "global_fund": ["Global Fund", "GFATM"],
    "other_aid": ["Other donors"],
}


def read(text, country="Malawi", rates=None, scenario=None, **answers):
    content = text if isinstance(text, bytes) else text.encode()
    return budget_file.read(File("ours.csv", content), country, rates or {}, Answers(**answers), scenario)


def millions(own):
    """By line and funder."""
    return {(line.programme, line.funder): round(line.dollars / 1e6, 6) for line in own.budget.lines}


@dataclass
class Written:
    content: bytes = b""
    dollars: Counter = field(default_factory=Counter)
    """Today's, by line and funder."""
    by_year: dict = field(default_factory=dict)
    """Each funder's dollars in each year, where the table has several."""
    lines: dict = field(default_factory=dict)
    rates: dict = field(default_factory=dict)


def _columns(chance):
    """Each is a heading, and the funders' headings that it adds up."""
    columns = []
    for funder in chance.sample(list(FUNDERS), chance.randint(2, 4)):
        name = chance.choice(FUNDERS[funder])
        if funder == "us" and chance.random() < 0.4:
            agencies = chance.sample(["USAID", "HHS/CDC", "DOD"], 2) + ["State"] * chance.randint(0, 1)
            columns += [(name, [(funder, each) for each in agencies])] * chance.randint(0, 1)
            columns += [(each, [(funder, each)]) for each in agencies]
        else:
            columns.append((name, [(funder, name)]))
    payers = list(dict.fromkeys(payer for _, own in columns for payer in own))
    return columns + [("Total", payers)] * chance.randint(0, 1), payers


def _rows(chance, written, levels):
    """Each is its names, its indent, its code, and the lines that it adds up."""
    rows, known = [], chance.sample(list(PROGRAMMES), chance.randint(2, 6))
    for number, programme in enumerate(known + chance.sample(list(AWKWARD), chance.randint(0, 2)), 1):
        name = chance.choice((PROGRAMMES | AWKWARD)[programme])
        if programme in AWKWARD:
            written.lines[name] = programme
        parts = [(programme, each) for each in chance.sample(ACTIVITIES, chance.randint(2, 3))]
        if programme == "treatment" and chance.random() < 0.5:
            parts += [("medicines", "ARVs"), ("monitoring", "Laboratory")]
        if levels == "flat" or (levels != "columns" and chance.random() < 0.4):
            rows.append(([name], 0, f"{number}", [(programme, name, name)]))
            continue
        if programme == "treatment":
            written.lines[name] = programme  # for the activities under it, which we do not know
        lines = [(line, name, each) for line, each in parts]
        if levels == "columns":
            rows += [([name, line[2]], 0, "", [line]) for line in lines]
            rows += [([f"{name} Total", ""], 0, "", lines)] * chance.randint(0, 1)
        else:
            rows.append(([name], 0, f"{number}", lines))
            rows += [([line[2]], 1, f"{number}.{place}", [line]) for place, line in enumerate(lines, 1)]
    every = list(dict.fromkeys(line for *_, own in rows for line in own))
    return rows + [(["Total", *[""] * (levels == "columns")], 0, "", every)] * chance.randint(0, 1), every


def _saved(chance, grid, indents):
    out = io.BytesIO()
    if chance.random() < 0.25:
        with xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False}) as book:
            sheet, indented = book.add_worksheet(), book.add_format({"indent": 1})
            for number, cells in enumerate(grid):
                sheet.write_row(number, 0, cells)
                if number in indents:
                    sheet.write(number, 0, cells[0], indented)
        return out.getvalue()
    separator, case, text = chance.choice(",;\t"), chance.choice([str, str, str.upper, str.lower]), io.StringIO()
    for number, cells in enumerate(grid):
        cells = [case(cell) if isinstance(cell, str) else f"{cell:.2f}".removesuffix(".00") for cell in cells]
        cells = [cell.replace(".", ",") if separator == ";" and cell[-3:-2] == "." else cell for cell in cells]
        cells[:1] = ["   " * (number in indents) + cell for cell in cells[:1]]
        csv.writer(text, delimiter=separator).writerows([cells, *[[]] * (chance.random() < 0.1)])
    return text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


def random_budget(seed):
    chance, written = random.Random(seed), Written()
    layout = chance.choice(["wide", "wide", "long", "down"])
    levels = chance.choice(
        {"wide": ["flat", "indents", "numbers", "codes", "columns"], "long": ["flat", "columns"]}.get(layout, ["flat"])
    )
    (columns, payers), (rows, lines) = _columns(chance), _rows(chance, written, levels)
    timing = chance.choice(["one", "spread", *["each"] * (layout != "down")])
    years = [2026, 2027, 2028] if timing == "each" else [None]
    unit, worth = chance.choice([("", 1), ("USD '000", 1e3), ("US$ million", 1e6), ("K million", 1e6 / RATE)])
    written.rates = {"MWK": RATE} if unit == "K million" else {}
    dollars = {(line, payer, year): 1e4 * chance.randint(1, 90) for line in lines for payer in payers for year in years}
    for (line, payer, year), amount in dollars.items():
        if year == years[0]:
            written.dollars[line[0], payer[0]] += amount
        if year:
            written.by_year.setdefault(payer[0], [0, 0, 0])[year - 2026] += amount

    def cell(own_lines, own_payers, year):
        total = sum(dollars[line, payer, year] for line in own_lines for payer in own_payers)
        return round(total * (3 if timing == "spread" else 1) / worth, 2)

    in_title, corner = chance.random() < 0.5, ["Module", "Activity"] if levels == "columns" else ["Programme"]
    after = f" ({unit})" if unit and not in_title else ""
    title = f"M&E unit: HIV budget {'2024-2026' if timing == 'spread' else ''}" + (
        f" ({unit})" if unit and in_title else ""
    )
    grid, indents = [[title]], set()
    if layout == "long":
        grid.append([*corner, "Funder", *["Year"] * (timing == "each"), f"Amount{after}"])
        for names, _indent, _code, own in rows:
            is_total = names[0].endswith("Total")
            for name, paid in [("", payers)] if is_total else [each for each in columns if each[0] != "Total"]:
                grid += [[*names, name, *[str(year)] * bool(year), cell(own, paid, year)] for year in years]
    elif layout == "down":
        grid.append(["Funder", *(names[0] + after for names, *_ in rows)])
        grid += [[name, *(cell(own, paid, None) for *_, own in rows)] for name, paid in columns]
    else:
        corner = ["Code"] * (levels == "codes") + corner
        if timing == "each" and chance.random() < 0.5:
            grid.append([""] * len(corner) + [cell for name, _ in columns for cell in (name + after, "", "")])
            grid.append(corner + [str(year) for _ in columns for year in years])
        else:
            grid.append(
                corner + [f"{name} {f'FY{year}' if year else ''}{after}" for name, _ in columns for year in years]
            )
        for names, indent, code, own in rows:
            indents.update([len(grid)] if levels == "indents" and indent else [])
            names = {"codes": [code and f"ASC.0{code}", *names], "numbers": [f"{code} {names[0]}".strip()]}.get(
                levels, names
            )
            grid.append([*names, *(cell(own, paid, year) for _, paid in columns for year in years)])
    written.content = _saved(chance, grid, indents)
    return written


_CASES = sorted((Path(__file__).parents[1] / "samples" / "cases" / "budgets").glob("*.csv"))
_ODD_CELLS = ["", "0", "-5", "n/a", "1e308", "Total", "of which ARVs", "2025", "1.1", "Q1", "Kenya", "50%", "Code"]


def damaged_budget(seed):
    """One of the cases, with a few rows, columns or cells lost, doubled or overwritten."""
    chance = random.Random(seed)
    table = np.array(pd.DataFrame(csv.reader(chance.choice(_CASES).read_text().splitlines())).fillna(""), dtype=object)
    for _ in range(chance.randint(1, 2)):
        row, column = (chance.randrange(size) for size in table.shape)
        axis, place = chance.choice([(0, row), (1, column)])
        damage = chance.choice(["lost", "doubled", "emptied", "overwritten"])
        if damage == "lost":
            table = np.delete(table, place, axis)
        elif damage == "doubled":
            table = np.insert(table, place, table.take(place, axis), axis)
        elif damage == "emptied":
            table[1:, column] = ""
        else:
            table[row, column] = chance.choice(_ODD_CELLS)
    return pd.DataFrame(table).to_csv(header=False, index=False)
