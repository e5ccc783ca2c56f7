import io
import re
from collections import Counter

import pandas as pd
import pytest

from couplesim import Funding, InputError
from couplesim.core.countries import COUNTRIES
from couplesim.files import limits
from couplesim.files.file import File
from couplesim.funding import budget_file, words
from couplesim.funding.budget_file import OpenQuestions
from couplesim.funding.budgets.labels import country_in
from tests.support.budgets import damaged_budget, millions, random_budget, read

HEAD = "USD million\nProgramme,PEPFAR,Government\n"
US, GOVERNMENT = "us", "government"


def test_a_random_budget_reads_back_to_the_dollar_or_is_refused_by_name():
    refused = []
    for seed in range(400):
        written = random_budget(seed)
        try:
            own = read(written.content, rates=written.rates, lines=written.lines)
        except OpenQuestions as asked:
            assert all(question.remedies[0].subject for question in asked.questions), (seed, str(asked))
            refused.append(seed)
            continue
        found = {(line.programme, line.funder): line.dollars for line in own.budget.lines}
        assert found == pytest.approx(written.dollars, abs=1), seed
        by_year = {change.funder: [round(1e6 * each) for each in change.amounts] for change in own.agreed}
        assert by_year == written.by_year, seed
    assert len(refused) < 8, refused  # where random amounts happen to add up


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_damaged_budget_is_read_or_refused_with_a_message():
    outcomes = Counter()
    for seed in range(800):
        try:
            read(damaged_budget(seed))
            outcomes["read"] += 1
        except InputError as refusal:
            assert "ours.csv" in str(refusal), seed
            outcomes["refused"] += 1
    assert min(outcomes["read"], outcomes["refused"]) > 80


def test_lines_that_have_only_codes_are_asked_about_and_then_counted_once():
    text = "Code,Programme,PEPFAR\n1,,190000000\n1.1,,150000000\n1.2,,40000000"
    with pytest.raises(OpenQuestions, match=r"(?s)Row 3 names no programme.*Row 4 names no programme"):
        read(text)
    own = read(text, lines={"row 3": "treatment", "row 4": "testing"}, size="right")
    assert millions(own) == {("treatment", US): 150, ("testing", US): 40}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEAD + "Treatment,90,10\nof which ARVs,40,", {"treatment": 60, "medicines": 40}),
        (
            HEAD + "Treatment,,\n  Freight,5,5\n  ARVs,40,\nPrEP,,\nHTS,1,",
            {"treatment": 10, "medicines": 40, "testing": 1},
        ),
        (HEAD + "Treatment,90,10\n  ARVs,40,\n  Lab,50,", {"treatment": 10, "medicines": 40, "monitoring": 50}),
        (HEAD + "Treatment,90,10\n Testing,5,1\n,95,11", {"treatment": 100, "testing": 6}),
        (HEAD + "Treatment,90,10\nARVs,40,5\nLab,50,5\nOverall,90,10", {"medicines": 45, "monitoring": 55}),
        (HEAD + "Treatment,90,\n- ARVs,40,\n- Freight,50,\n% of total,90%,10%", {"medicines": 40, "treatment": 50}),
        (HEAD + "Treatment (per month),5,1\nFunding gap,7,7", {"treatment": 72}),
        (HEAD + "Treatment,90,10\nTreatment,5,1\nMalaria,3,3", {"treatment": 106}),
        (HEAD + "A. Prevention,8,\n  VMMC,5,\n  PMTCT,3,\nTotal,8,", {"circumcision": 5, "pregnancy": 3}),
        ("Programme,USD m\nPEPFAR,\nART,90\nGlobal Fund,\nART,5\nHTS,1", {"treatment": 95, "testing": 1}),
        (
            "Row Labels,Sum of Amount ($m)\nPEPFAR,95\nART,90\nHTS,5\nGF,2\nART,2\nGrand Total,97",
            {"treatment": 92, "testing": 5},
        ),
        ("Programme,Funder,$m\nART,PEPFAR,90\n,USAID,50\n,CDC,40\n,GF,5\nHTS,GF,1", {"treatment": 95, "testing": 1}),
        ("Module,Activity,Funder,$m\nART,,GF,9\nART,Fuel,GF,4\nART,Vehicles,GF,5", {"treatment": 9}),
        ("Module,Funder,Unit,Quantity,Unit cost,Total cost\nART,GF,month,12,1000000,12000000", {"treatment": 12}),
        ("$m\nModule,Funder,Q1,Q2,Q3,Q4,Total\nART,GF,1,2,3,4,10", {"treatment": 10}),
        ("$m\nProgramme,Domestic,Public,Private,International,PEPFAR,GF\nART,3,1,2,9,4,5", {"treatment": 12}),
        ("$m\nProgramme,Need,Government,Total PEPFAR,Gap,% of total\nART,99,10,20,69,100%", {"treatment": 30}),
        (
            "Funding Agency,GAP,Total Planned "
            "Funding,HTXD,HLAB,HVCT,Water\nUSAID/WCF,9,6000000,1000000,2000000,3000000,7",
            {"medicines": 1, "monitoring": 2, "testing": 3},
        ),
        (
            "program,sub_program,agency,COP23 ($m)\nC&T,C&T: HIV Drugs,USAID,9\nPREV,PREV: VMMC,DOD,2",
            {"medicines": 9, "circumcision": 2},
        ),
        ("Budget for July 2024 - June 2027\n" + HEAD + "ART,90,30", {"treatment": 40}),
        (
            "Budget 2024/25, serving 1.2 million people\nProgramme,PEPFAR\nART,9000000\nSource: monthly report",
            {"treatment": 9},
        ),
        ("Programme,PEPFAR\nART,9000\nAll amounts in thousands of US dollars", {"treatment": 9}),
        ("$m\nProgramme,Government 2025,Global Fund 2024-2026\nART,10,90", {"treatment": 40}),
        ("$m\nProgramme,Funder,2026,2027,2028,2026-2028\nART,GF,9,8,7,24\nART,US,5,5,5,15", {"treatment": 14}),
        ("$m\nProgramme,Funder,2026,2027,2026-2027\nART,GF,9,8,17", {"treatment": 9}),
        ("$m\nProgramme,Funder,Year,Amount\nART,GF,2026,9\nART,GF,2027,8\nART,GF,2026-2027,17", {"treatment": 9}),
        ("Budget 2026\n" + HEAD + "ART,90,10\nRevised budget for 2027\nART,70,20", {"treatment": 100}),
        ("$m\nProgramme,Funder,Place,Amount\nART,GF,North,4\nART,GF,South,6\nART,GF,National,10", {"treatment": 10}),
        ("$m\nProgramme,Funder,Ages,Amount\nART,GF,All,4\nHTS,GF,Adults,6", {"treatment": 4, "testing": 6}),
        ("$m\nProgramme,Funder,Year,Type,Amount\nART,GF,2025,Actual,4\nART,GF,2026,Budget,6", {"treatment": 4}),
        ("Plan 2024-2026\n$m\nModule,Funder,Y1 Total,Y2 Total,Y3 Total,Grand Total\nART,GF,8,7,6,21", {"treatment": 8}),
        ("Budget 2024-2026 (per year)\n" + HEAD + "ART,90,10", {"treatment": 100}),
        ("Budget 2024-2026\n" + HEAD + "ART,90,30\nCondoms (per month),1,", {"treatment": 40, "condoms": 12}),
        ("$m\nModule,Funder,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\nART,GF" + ",1" * 12, {"treatment": 12}),
        ("$m\nPlace,Programme,PEPFAR\nMalawi,ART,9\nUkraine,ART,6\nHaiti,ART,5", {"treatment": 9}),
        ("$m\nProgramme,PEPFAR\nMalawi,9\n  ART,8\n  HTS,1\nZambia,6\n  ART,6", {"treatment": 8, "testing": 1}),
        ("$m\nProgramme,Funder,Malawi,Zambia\nART,GF,9,6", {"treatment": 9}),
        ("$m\nFunder,ART\nMalawi,30\nPEPFAR,20\nGF,10\nZambia,50\nPEPFAR,50", {"treatment": 30}),
        ("$m\nProgramme,Amount\nMalawi,\nUnited States,\n  ART,9\nHaiti,\nUnited States,\n  ART,5", {"treatment": 9}),
        ("$m\nProgramme,,PEPFAR\nTreatment,,9\n,ARVs,5\n,Fuel,4", {"medicines": 5, "treatment": 4}),
        ("$m\nLevel,Programme,PEPFAR\n1,Treatment,9\n2,ARVs,5\n2,Fuel,4", {"medicines": 5, "treatment": 4}),
        ("$m\nNo,Programme,PEPFAR\n99,PrEP,1\n100,ART,9\n101,HTS,5", {"prep": 1, "treatment": 9, "testing": 5}),
        ("Programme,PEPFAR\nART,$9m\nHTS,$500k", {"treatment": 9, "testing": 0.5}),
        (HEAD + "Treatment,90,10\nincluding ARVs,40,", {"treatment": 60, "medicines": 40}),
        ("$m\nCode,Programme,PEPFAR\n100,Treatment,9\n110,ARVs,5\n120,Lab,4", {"medicines": 5, "monitoring": 4}),
        ("$m\nCode,Programme,PEPFAR\n100,Treatment,9\n110,Condoms,5", {"treatment": 9, "condoms": 5}),
        (
            "$m\nProgramme,PEPFAR\nC&T: HIV Drugs - NSD,9\nVMMC (Service Delivery),2",
            {"medicines": 9, "circumcision": 2},
        ),
        ('$m\nProgramme,GF\n"Treatment, care and support: Procurement of ARVs",9', {"medicines": 9}),
        (
            "$m\nGroup,Programme,PEPFAR\nSex workers,Prevention,3\nSex workers,ART,9\nGeneral population,VMMC,2",
            {"key_populations": 3, "treatment": 9, "circumcision": 2},
        ),
        ("$m\nProgramme,Population,PEPFAR\nART,900000,9", {"treatment": 9}),
        ("$m\nProgramme,Funder,Outturn 2023,Revised 2024,2025 (est.)\nART,GF,7,8,9", {"treatment": 8}),
        ("$m\nProgramme,Funder,Year,Amount\nART,GF,2023 actual,7\nART,GF,2024 (approved),8", {"treatment": 8}),
        ("$m\nProgramme,GF,US\nART,6,5\nMalaria,2,\nM&E,4,1", {"treatment": 11, "systems": 4}),
        ("$m\nProgramme,GF\nART,6\nMalaria,2\nHIV M&E,4", {"treatment": 6, "systems": 4}),
        ("$m\nProgramme,GF\nART,6\nCOVID-19,2\nM&E,4", {"treatment": 6, "systems": 4}),
        ("$m\nBudget code,PEPFAR\nHTXS - Adult Treatment,9\n01-MTCT,2", {"treatment": 9, "pregnancy": 2}),
        (
            "$m\nASC,PEPFAR\nASC.01 Prevention,9\nASC.01.01 Five pillars of prevention,4\n"
            "ASC.01.01.01 Prevention for adolescent girls and young women (AGYW) and their male partners,4\n"
            "ASC.01.02 Other prevention activities,5\nASC.01.02.01 PMTCT,5",
            {"other_prevention": 4, "pregnancy": 5},
        ),
    ],
)
def test_each_dollar_is_counted_once(text, expected):
    found = {}
    for (line, _funder), amount in millions(read(text)).items():
        found[line] = found.get(line, 0) + amount
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "doubt", "answers", "total"),
    [
        (
            HEAD + "Treatment,90,10\n  ARVs,40,5\n  Lab,5,1",
            "parts come to 45,000,000",
            {"totals": {"row 3": "whole"}},
            100,
        ),
        (HEAD + "Treatment,90,10\n  ARVs,40,5\n  Lab,5,1", "does not add up", {"totals": {"Treatment": "parts"}}, 51),
        (
            HEAD + "Treatment,100,\nARVs,45,\nLab,55,",
            "Is “Treatment” the total",
            {"totals": {"Treatment": "parts"}},
            100,
        ),
        (HEAD + "Treatment,90,10\nART,90,10", "Is “Treatment” the total", {"totals": {"Treatment": "parts"}}, 100),
        ("Mid-year report\n" + HEAD + "ART,90,10", "“mid-year” is part", {"period": "1"}, 100),
        (HEAD + "ART,90,10\nHTS,9,1\nPrEP,5%,1", "mixes percentages", {"lines": {"PrEP": "ignore"}}, 110),
        (HEAD + "Prevention,6,2\nCondoms,1,1", "Is “Prevention” the total", {"totals": {"Prevention": "both"}}, 10),
        (
            "$m\nProgramme,PEPFAR,USAID,CDC\nART,100,50,40",
            "Is “PEPFAR” the total",
            {"totals": {"PEPFAR": "whole"}},
            100,
        ),
        (
            HEAD + "ART,90,10\nTotal market approach,1,1",
            "does not add up",
            {"lines": {"Total market approach": "condoms"}},
            102,
        ),
        ("$m\nProgramme,Funder,Budget,Expenditure\nART,GF,9,8", "the same money", {"lines": {"column C": "ignore"}}, 8),
        ("$m\nProgramme,Funder,Amount,Score\nART,GF,9,8", "“Score” spending", {"lines": {"Score": "ignore"}}, 9),
        ("$m\nProgramme,Amount\nART,9", "names no funder", {"funder": US}, 9),
        ("$m\nProgramme,International\nART,9", "the funder “International”", {"lines": {"International": US}}, 9),
        (HEAD + "PrEP,,\nBlood safety,5,", "the programme “Blood safety”", {"lines": {"blood safety": "systems"}}, 5),
        (HEAD + "ART,90,10\nHTS,lots,1", "“lots” is not a number", {"lines": {"row 4": "ignore"}}, 100),
        ("Budget 2024-2025\n" + HEAD + "ART,90,10", "How many years", {"period": "2"}, 50),
        ("Plan 2023-2027: budget for 2025\n" + HEAD + "ART,90,10", "How many years", {"period": "2025"}, 100),
        ("Spending in the first quarter\n" + HEAD + "ART,90,10", "“first quarter” is part", {"period": "1"}, 100),
        ("Spending for March 2025\n" + HEAD + "ART,90,10", "March 2025” is part", {"period": "1"}, 100),
        ("$m\nModule,Funder,Year 1,Year 2\nART,GF,9,8", "Which year is “year 1”", {"period": "2026-2027"}, 9),
        (
            "$m\nModule,Funder,Year\u00a0,Amount\nART,GF,2025,9\nART,GF,2026,8\nART,US,2026,7",
            "Which year is today",
            {"year": 2026},
            15,
        ),
        ("Budget 2024/2026\n" + HEAD + "ART,90,30", "How many years", {"period": "3"}, 40),
        ("Average annual budget 2024-2026\n" + HEAD + "ART,90,10", "How many years", {"period": "1"}, 100),
        ("Cumulative spending\n" + HEAD + "ART,90,30", "How many years", {"period": "3"}, 40),
        ("GC7 budget\n" + HEAD + "ART,90,30", "usually for three years", {"period": "3"}, 40),
        (HEAD + "ART,90,10\n2027\nART,70,20", "an amount with no year", {"period": "2026"}, 100),
        (
            "$m\nCode,Programme,PEPFAR\n100,Treatment,9\n110,ARVs,5",
            "does not add up",
            {"totals": {"row 3": "whole"}},
            9,
        ),
        (
            "$m\nProgramme,Funder,Type,Amount\nART,GF,Budget,9\nART,GF,Expenditure,8",
            "has rows for “Budget”; “Expenditure”",
            {"lines": {"Budget": "ignore"}},
            8,
        ),
        (HEAD + "Treatment,9,\n  TLD,5,\n  Lab,4,", "“TLD”, under “Treatment”", {"lines": {"TLD": "medicines"}}, 9),
        (HEAD + "C&T: HIV Drugs-XY,9,", "the programme “C&T: HIV Drugs-XY”", {"lines": {"row 3": "medicines"}}, 9),
        ("$m\nProgramme,Beneficiary,GF\nPREV,FSW,9", "“FSW”, under “PREV”", {"lines": {"FSW": "key_populations"}}, 9),
        (HEAD + "ART,90,10\nPrEP,-0.004,1", "negative amount", {"lines": {"PrEP": "ignore"}}, 100),
        (
            "$m\nProgramme,Funder,Year,Amount\nART,GF,2024,9\nART,GF,2024 revised,8",
            "may hold the same money",
            {"lines": {"2024": "ignore"}},
            8,
        ),
        (
            "$m\nProgramme,USAID,CDC,Total\nART,50,40,90\nM&E,,,7",
            "$7 million more than its parts, in row 4",
            {"totals": {"Total": "whole"}, "funder": US},
            97,
        ),
        ("Monthly spending report\n" + HEAD + "ART,90,10", "“monthly” in row 1", {"lines": {"row 1": "ignore"}}, 100),
        ("Programme,PEPFAR ($m),Government\nART,90,10", "“Government” gives no scale", {"scale": "millions"}, 100),
        (HEAD + "ART,2000,900", "our estimate is", {"size": "right"}, 2900),
        (
            "Programme,Total,% PEPFAR,% GF\nART,9000000,50,30\nHTS,1000000,50,50",
            "come to 80%",
            {"lines": {"row 2": "ignore"}},
            1,
        ),
    ],
)
def test_what_could_mean_two_things_is_asked_and_the_answer_is_used(text, doubt, answers, total):
    with pytest.raises(OpenQuestions, match=re.escape(doubt)):
        read(text)
    assert sum(millions(read(text, **answers)).values()) == pytest.approx(total)


@pytest.mark.parametrize(
    "period",
    [
        *("first semester 2025", "S1 2025", "FY25Q2", "2025Q1", "Q1FY25", "2nd Qtr 2025", "Qtr 1", "week 12"),
        *("October 2025", "to 30 June 2025", "as at 30/06/2025", "semi-annual report", "18 months", "since 2021"),
    ],
)
def test_what_is_not_a_whole_year_is_never_read_as_one(period):
    with pytest.raises(OpenQuestions, match="--budget-period"):
        read(f"Expenditure {period}\n{HEAD}ART,90,10")


@pytest.mark.parametrize("period", ["for the year to 30 June 2025", "2025; approved 12 March 2025", "2024/25"])
def test_a_whole_year_is_not_asked_about(period):
    assert sum(millions(read(f'"Expenditure {period}"\n{HEAD}ART,90,10')).values()) == 100


@pytest.mark.parametrize(
    ("name", "is_noted"), [("Treatment", True), ("The rest of treatment", False), ("Treatment (excluding ARVs)", False)]
)
def test_treatment_that_is_added_to_its_medicines_is_noted(name, is_noted):
    own = read(f"{HEAD}{name},90,10\nARVs,40,5")
    assert sum(millions(own).values()) == 145 and ("already holds them" in " ".join(own.receipt.lines())) == is_noted


def test_one_answer_for_a_parent_settles_its_unknown_names_and_keeps_the_known():
    own = read(HEAD + "Treatment,,\n  ARVs,5,\n  Buffer,3,\n  Mentors,1,", lines={"Treatment": "treatment"})
    assert millions(own) == {("medicines", US): 5, ("treatment", US): 4}


def test_money_beyond_pepfars_codes_is_asked_about_and_moves_no_coded_money():
    text, totals = "$m\nAgency,Total Planned Funding,HTXD,HLAB,HVCT\nUSAID,10,1,2,3", {"column B": "whole"}
    with pytest.raises(OpenQuestions, match="rest of column B="):
        read(text, totals=totals)
    own = read(text, totals=totals, lines={"rest of column B": "systems"})
    assert millions(own) == {("systems", US): 4, ("medicines", US): 1, ("monitoring", US): 2, ("testing", US): 3}


@pytest.mark.parametrize("numbers", ["60,40", "0.6,0.4"])
@pytest.mark.parametrize(
    "heading", ["{} %", "{}%", "% {}", "{} (%)", "{} share (%)", "{} (% of total)", "{} percent", "Part {} en %"]
)
def test_bare_numbers_under_a_heading_that_says_percent_are_shares(heading, numbers):
    text = f"USD million\nProgramme,Total,{heading.format('PEPFAR')},{heading.format('Government')}\nART,90,{numbers}"
    assert millions(read(text)) == {("treatment", US): 54, ("treatment", GOVERNMENT): 36}


@pytest.mark.parametrize(
    "text",
    [
        "Programme,Total,PEPFAR share,Government share\nART,90,60,40",
        "Programme,Total,PEPFAR,Government\nART,90,0.6,0.4",
        "Programme,Funder,Total,Share %\nART,PEPFAR,90,60\nART,Government,90,40",
    ],
)
def test_what_may_be_shares_gets_a_question_that_has_a_right_answer(text):
    with pytest.raises(OpenQuestions, match=r"(?s)percentages.*=shares"):
        read(f"$m\n{text}")
    own = read(f"$m\n{text}", totals={"Total": "shares"})
    assert millions(own) == {("treatment", US): 54, ("treatment", GOVERNMENT): 36}


def test_each_years_total_is_shared_out_by_that_years_percentages():
    own = read("$m\nProgramme,Total 2024,US % 2024,GF % 2024,Total 2025,US % 2025,GF % 2025\nART,90,60,40,80,25,75")
    assert millions(own) == {("treatment", US): 54, ("treatment", "global_fund"): 36}
    assert {change.funder: change.amounts for change in own.agreed} == {US: (20,), "global_fund": (60,)}


def test_a_year_that_is_still_to_come_is_kept_and_different_ones_are_noted():
    assert read(f"Budget 2026\n{HEAD}ART,90,10").budget.year == 2026
    mixed = read("USD million\nProgramme,PEPFAR 2026,Government 2024\nART,90,10")
    assert mixed.budget.year is None and "2026 are taken as those of 2025" in " ".join(mixed.receipt.lines())


def test_a_budget_past_its_limit_is_refused():
    with pytest.raises(InputError, match="too large for a budget, which may have up to 50,000 rows"):
        read(HEAD + "ART,1,1\n" * limits.MOST_BUDGET_ROWS)


def test_a_long_budget_reports_its_progress():
    done, text = [], "Programme,PEPFAR,Government\n" + "ART,1000,1000\n" * 2000
    budget_file.read(File("ours.csv", text.encode()), "Malawi", progress=done.append)
    assert done == sorted(done) and 0 < done[0] < 0.2 and 0.9 < done[-1] <= 1


@pytest.mark.parametrize(("currency", "expected"), [("MWK", 2), ("EUR", None)])
def test_only_the_rate_of_the_countrys_own_currency_is_kept_for_showing(currency, expected):
    assert read(f"Programme,Government ({currency})\nART,9000000", rates={"": 2}).local_rate == expected


def test_every_question_comes_in_one_message_with_its_flag():
    text = "Q2 2025\nProgramme,Gates (EUR),Government (MWK)\nART,1,2\nBlood safety,3,4\nRadio,5,6"
    with pytest.raises(OpenQuestions) as asked:
        read(text)
    flags = '--line "Gates=', '--line "Blood safety=', '--line "Radio=', "EUR=RATE", "MWK=RATE", "--budget-period"
    assert all(flag in str(asked.value) for flag in flags) and len(asked.value.questions) == len(flags)


@pytest.mark.parametrize(
    ("country", "text", "rates"),
    [
        ("Lesotho", "Programme,Government (M)\nART,180000000", {"LSL": 18}),
        ("Lesotho", "Budget (M million)\nProgramme,Government\nART,180", {"": 18}),
        ("Lesotho", "Programme,Government\nART,M180 000 000", {"LSL": 18}),
        ("Lesotho", "Programme,Government (USD m)\nART,10", {}),
        ("Kenya", "Programme,Government (M)\nART,10", {}),
        ("Zambia", "Programme,Government (K'000)\nART,250000", {"ZMW": 25}),
        ("Malawi", "Programme,Government (kwacha)\nART,17500000000", {"MWK": 1750}),
        ("Eswatini", "E'000\nProgramme,Government\nART,180000", {"SZL": 18}),
        ("Namibia", "Programme,Government ($)\nART,10000000", {}),
        ("Namibia", "Programme,Government (N$ million)\nART,180", {"": 18}),
        ("Ghana", "Programme,Government (GH¢ million)\nART,150", {"": 15}),
        ("South Africa", "Programme,Government (Rm)\nART,180", {"": 18}),
        ("Botswana", "Programme,Government (P'm)\nART,135", {"": 13.5}),
        ("Malawi", "Programme,Government ($K)\nART,10000", {}),
        ("Kenya", "Programme,Government (K)\nART,10000", {}),
        ("Senegal", "Programme;État (milliards FCFA)\nTraitement;6", {"XOF": 600}),
    ],
)
def test_the_country_tells_the_currency(country, text, rates):
    assert millions(read(text, country, rates)) == {("treatment", GOVERNMENT): 10}


def test_a_budget_in_pula_that_names_no_currency_is_asked_about():
    text = "Programme,Government,PEPFAR\nTreatment,1200000000,500000000\nTesting,100000000,200000000"
    with pytest.raises(OpenQuestions, match=r"comes to \$2 billion a year.*such as BWP"):
        read(text, "Botswana")
    assert sum(millions(read(text, "Botswana", {"": 13.5}, currencies={"": "pula"})).values()) == pytest.approx(148.148)


@pytest.mark.parametrize("layout", ["Programme,{0},Global Fund\nART,9,5", "Funder,ART\n{0},9\nGlobal Fund,5"])
@pytest.mark.parametrize(
    ("name", "funder", "is_asked"),
    [
        *((name, US, False) for name in ("United States", "United States of America", "États-Unis", "Estados Unidos")),
        ("France", "other_aid", False),
        ("Kuwait", "other_aid", True),
    ],
)
def test_a_country_that_pays_is_a_funder(layout, name, funder, is_asked):
    text, answers = "$m\n" + layout.format(name), {}
    if is_asked:
        with pytest.raises(OpenQuestions, match=f"do not know the funder “{name}”"):
            read(text)
        answers = {"lines": {name: funder}}
    assert millions(read(text, **answers)) == {("treatment", funder): 9, ("treatment", "global_fund"): 5}


def test_state_is_american_only_beside_an_american_agency():
    assert millions(read("$m\nProgramme,State,USAID\nART,1,2")) == {("treatment", US): 3}
    assert millions(read("$m\nProgramme,State,PEPFAR\nART,1,2"))["treatment", GOVERNMENT] == 1


def test_an_empty_cell_is_listed_as_not_given():
    said = read(HEAD + "ART,90,n/a\nHTS,,1").receipt.lines()[-1]
    assert "not given" in said and "“ART” under “Government”; “HTS” under “PEPFAR”" in said


def test_one_funders_file_is_too_small_until_our_estimate_gives_the_others():
    text, scenario = "$m\nModule,Global Fund\nART,40", Funding(country="South Africa")
    with pytest.raises(OpenQuestions, match="too little for the"):
        read(text, "South Africa", scenario=scenario)
    own = read(text, "South Africa", scenario=scenario, size="some-funders")
    table = own.budget.spending_table
    assert table.paid_by("global_fund") == 40e6 and table.paid_by(GOVERNMENT) > 1e9
    assert "From our estimate, and not from the file: Government" in " ".join(own.receipt.lines())


def test_the_user_chooses_among_sheets_and_a_statistical_file_is_read():
    frame, book, stata = pd.DataFrame({"programme": ["ART"], "pepfar": [9e6]}), io.BytesIO(), io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        frame.to_excel(writer, sheet_name="Old", index=False)
        frame.assign(pepfar=8e6).to_excel(writer, sheet_name="New", index=False)
    frame.to_stata(stata, write_index=False)
    with pytest.raises(InputError, match=re.escape('--budget-sheet "Old|New"')):
        read(book.getvalue())
    assert millions(read(book.getvalue(), sheet="new")) == {("treatment", US): 8}
    assert millions(read(stata.getvalue())) == {("treatment", US): 9}


@pytest.mark.thorough
def test_each_countrys_rows_of_the_global_funds_own_file_are_read(sources):
    """Its years are asked for. The one other question is whether a file of one funder is the whole budget."""
    from couplesim.funding.precompute.sources import global_fund_line

    every = pd.read_excel(sources / "spending" / "Budget data.xlsx")
    hiv = every[every["Module Parent Component"] == "HIV/AIDS"]
    with_modules = set(COUNTRIES) & set(hiv.Country.map(country_in))
    assert len(with_modules) >= 40  # others are paid for results
    for country in sorted(with_modules):
        rows, book = hiv[hiv.Country.map(country_in) == country], io.BytesIO()
        rows.to_excel(book, index=False)
        with pytest.raises(OpenQuestions) as asked:
            read(book.getvalue(), country)
        assert [question.remedies[0].topic for question in asked.value.questions] == ["period"], country
        own = read(book.getvalue(), country, scenario=Funding(country=country), period="2024-2026", size="some-funders")
        assert own.budget.spending_table.paid_by("global_fund") == pytest.approx(rows["Total Amount"].sum() / 3)
    for module, intervention in set(zip(hiv.Module, hiv.Intervention)):
        line = words.narrowest(map(words.programme, (module, intervention)))
        assert {"monitoring": "treatment"}.get(line, line) == global_fund_line("HIV/AIDS", module, intervention), (
            intervention
        )
