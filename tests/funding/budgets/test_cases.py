"""Budgets as people save them, through the command."""

import json
import shlex
from pathlib import Path

import pytest

from couplesim import load_scenario
from couplesim.economics.funders import FUNDERS

CASES = Path(__file__).parents[2] / "samples" / "cases" / "budgets"


def run_on(cli, name, *flags):
    country = "Namibia" if name == "namibian-dollars" else "Malawi"
    return cli("funding", "--country", country, "--spending", CASES / f"{name}.csv", *flags)


def stored(cli, tmp_path, name, *flags):
    """The template is the quickest output that goes through the model's needs."""
    status, _out, said = run_on(cli, name, *flags, "--template", tmp_path / "read.csv")
    assert status == 0, said
    lines = (tmp_path / "read.csv").read_text("utf-8-sig").splitlines()[1:]
    table = [[int(cell) / 1e6 for cell in line.split(",")[-len(FUNDERS) :]] for line in lines]
    found = {funder: sum(row[place] for row in table) for place, funder in enumerate(FUNDERS)}
    return found | {"total": sum(found.values()), "treatment": sum(map(sum, table[:3]))}, said


@pytest.mark.parametrize(
    ("name", "flags", "expected", "note"),
    [
        ("m-and-e", [], {"total": 194.08}, ""),
        ("pm", [], {"total": 244}, ""),
        ("daily-prep", ["--line", "Daily oral PrEP=prep"], {"total": 194.5}, ""),
        ("parent-rows", [], {"total": 194}, "Laboratory monitoring: Government $10 million"),
        ("parent-codes", [], {"total": 199}, ""),
        ("parent-funder", [], {"total": 189, "us": 105}, ""),
        ("subtotal-columns", [], {"total": 199}, ""),
        ("pivot", [], {"total": 168}, ""),
        ("three-years", [], {"total": 189}, "spread evenly over 3 years"),
        ("years-under-funders", [], {"total": 84}, "Global Fund: $63 million in 2026; $53 million in 2027"),
        ("years-under-funders", ["--budget-year", "2028"], {"total": 82}, "the years 2026; 2027"),
        ("kwacha-title", ["--exchange-rate", "1750"], {"total": 200}, "add --local-rate 1750"),
        ("k-million", ["--exchange-rate", "MWK=1750"], {"total": 200}, ""),
        ("namibian-dollars", ["--exchange-rate", "NAD=18"], {"total": 100}, ""),
        ("pepfar-codes", [], {"total": 138, "us": 138}, ""),
        ("global-fund-lines", [], {"total": 102, "treatment": 89}, ""),
        ("shares-of-a-total", [], {"total": 194, "us": 106.04}, ""),
        ("funders-down", [], {"total": 172}, ""),
        ("two-countries", [], {"total": 100}, "other countries: row 3 (“Zambia”)"),
        ("unnamed-kwacha", ["--budget-currency", "Government=MWK", "--exchange-rate", "1750"], {"total": 189}, ""),
        ("one-quarter", ["--budget-period", "1"], {"total": 194}, ""),
    ],
)
def test_a_case_gives_its_right_result(cli, tmp_path, name, flags, expected, note):
    found, said = stored(cli, tmp_path, name, *flags)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=1e-4) and note in said


@pytest.mark.parametrize(
    ("name", "flags", "named"),
    [
        ("one-quarter", [], ["Q1", "part of a year"]),
        ("unnamed-kwacha", [], ["“Government”", "currency", '--budget-currency "Government=CODE"']),
        ("unnamed-kwacha", ["--exchange-rate", "1750"], ['--budget-currency "Government=CODE"']),
        ("namibian-dollars", [], ["such as NAD"]),
        ("k-million", [], ["--exchange-rate MWK=RATE"]),
        ("k-million", ["--exchange-rate", "ZMW=25"], ["--exchange-rate MWK=RATE"]),
        ("k-million", ["--exchange-rate", "MWK=1750", "--exchange-rate", "EUR=0.9"], ["given and not used"]),
        ("pm", ["--exchange-rate", "1750"], ["given and not used"]),
        ("pm", ["--budget-year", "2027"], ["no amounts for 2027"]),
        ("pm", ["--budget-period", "soon"], ["“soon” is not a period"]),
        ("pm", ["--line", "PMTCT=babies"], ["cannot be “babies”"]),
        ("pm", ["--budget-currency", "beads"], ["“beads” is not a currency"]),
    ],
)
def test_a_case_is_refused_by_name(cli, name, flags, named):
    status, out, error = run_on(cli, name, *flags)
    assert (status, out, error.count("Error:")) == (2, "", 1) and all(words in error for words in named)


@pytest.mark.parametrize(
    ("name", "country", "flags", "funder", "expected", "note"),
    [
        ("pepfar-suffixes.csv", "Zambia", "", "us", {"total": 190, "medicines": 45, "circumcision": 11}, ""),
        ("pepfar-beneficiaries.csv", "Zambia", "", "us", {"key_populations": 17, "pregnancy": 9, "condoms": 4}, ""),
        (
            "pepfar-management-rows.txt",
            "Malawi",
            "--budget-total 'column L=whole'",
            "us",
            {"total": 167, "systems": 17},
            "",
        ),
        ("three-diseases.csv", "Uganda", "--budget-period 2024-2026", "global_fund", {"systems": 15}, "HIV's share"),
        (
            "seven-years.csv",
            "South Africa",
            "--exchange-rate 18",
            "government",
            {"total": 1100},
            "years 2021; 2022; 2023",
        ),
        ("actual-approved-projected.csv", "Kenya", "--exchange-rate 130", "government", {"total": 65}, "2024 is taken"),
    ],
)
def test_a_funders_own_layout_gives_its_right_result(cli, tmp_path, name, country, flags, funder, expected, note):
    saved, given = tmp_path / "scenario.json", ["--budget-size", "some-funders", *shlex.split(flags)]
    given += ["--budget-funder", funder, "--horizon", "2040", "--save-scenario", saved]
    status, _out, said = cli("funding", "--country", country, "--spending", CASES / name, *given)
    assert status == 0 and note in said, said
    scenario = load_scenario(saved)
    found = {line.programme: line.dollars / 1e6 for line in scenario.spending.lines if line.funder == funder}
    found["total"] = sum(found.values())
    assert {key: found[key] for key in expected} == pytest.approx(expected) and scenario.local_rate is None


@pytest.mark.parametrize(
    ("name", "doubt"),
    [
        ("pepfar-management-rows.txt", "$17 million more than its parts, in row 4 (“Management and Operations"),
        ("small-negative.csv", "“-0.4” is a negative amount"),
    ],
)
def test_a_funders_own_layout_loses_no_amount_in_silence(cli, name, doubt):
    flags = "--spending", CASES / name, "--budget-size", "some-funders"
    status, out, error = cli("funding", "--country", "Malawi", *flags)
    assert (status, out, error.count("Error:")) == (2, "", 1) and doubt in error


def test_the_money_in_each_of_a_budgets_years_is_the_files(cli):
    status, out, _said = run_on(cli, "years-under-funders", "--horizon", "2040", "--json")
    available = {row["year"]: row["value"] for row in json.loads(out) if row["quantity"] == "money_available"}
    assert status == 0 and [available[year] for year in (2026, 2027, 2028)] == pytest.approx([84e6, 78e6, 82e6])


def test_later_years_are_each_funders_path_unless_it_is_given_another(cli, tmp_path):
    saved = tmp_path / "scenario.json"
    flags = "--lose", "global_fund=1", "--horizon", "2040", "--save-scenario", saved, "--json"
    status, out, _said = run_on(cli, "years-under-funders", *flags)
    path = {change.funder: (change.lose, change.start, change.amounts) for change in load_scenario(saved).changes}
    assert status == 0 and path == {"global_fund": (1, 2027, ()), "government": (0, 2026, (21, 25, 29))}
    available = {row["year"]: row["value"] for row in json.loads(out) if row["quantity"] == "money_available"}
    assert [available[year] for year in (2027, 2028, 2035)] == pytest.approx([25e6, 29e6, 29e6])
