import io
import re

import openpyxl
import pytest

from couplesim import Change, Funding, Plan, Strategy, brief, brief_pdf, brief_workbook, run, scenario_json
from couplesim.core.countries import COUNTRIES
from couplesim.exports import letters
from couplesim.funding.settings import FIRST_PATH, PATHS
from couplesim.language.i18n import LANGUAGES, _, speaking
from couplesim.programmes.settings import usual
from tests.support.pdfs import pages_of


@pytest.mark.thorough
@pytest.mark.parametrize("country", COUNTRIES)
def test_the_funding_brief_has_two_pages_everywhere(country):
    """The last of the paths reaches every country."""
    for code, path in zip(LANGUAGES, (FIRST_PATH, *[list(PATHS.values())[-1]] * 2)):
        pages = pages_of(brief_pdf(country, Funding(country=country, changes=path), language=code))
        with speaking(code):
            assert len(pages) == 2 and _("the case for HIV funding")[:12] in pages[0]


def test_a_funding_scenarios_file_gives_the_funding_brief(cli, tmp_path):
    (tmp_path / "s.json").write_text(scenario_json(Funding(country="Malawi", changes=FIRST_PATH)))
    assert cli("report", "--scenario", tmp_path / "s.json", "--out", tmp_path / "b.pdf")[0] == 0
    first, second = pages_of((tmp_path / "b.pdf").read_bytes())
    assert (
        "Ask the Treasury for" in first
        and "if it is rough" in first
        and "Whose money" in first
        and "what to keep" in second
        and "budget for 2021" in second
        and "ouples " not in first
    )


def worked_out(sheet, cell):
    """The two forms of formula that the workbook has."""
    value = sheet[cell].value
    if not isinstance(value, str):
        return value
    parts, less = re.fullmatch(r"=(?:MAX\()?SUM\((.*?)\)(?:-(\w+),0\))?", value).groups()
    cells = [line[0].coordinate for line in sheet[parts]] if ":" in parts else parts.split(",")
    total = sum(worked_out(sheet, each) for each in cells)
    return max(total - worked_out(sheet, less), 0) if less else total


def test_the_workbooks_sums_are_live_and_in_the_countrys_currency():
    scenario = Funding(
        country="Malawi", changes=[*FIRST_PATH, Change(funder="government", add=10)], local_rate=1750, aim="everything"
    )
    written, result = brief_workbook("Malawi", scenario), run(scenario.but(local_rate=None))
    live, stored = (openpyxl.load_workbook(io.BytesIO(written), data_only=each) for each in (False, True))
    for name, quantity, keys in (("By funder", "funding_gap", {}), ("By programme", "ask", {"aim": "everything"})):
        last = f"H{live[name].max_row}"
        assert live[name]["H1"].value == 2030 and "MWK" in live[name]["B1"].value and live[name][last].data_type == "f"
        expected = pytest.approx(1750 * result.value(quantity, year=2030, **keys))
        assert worked_out(live[name], last) == expected and stored[name][last].value == expected


def test_any_name_prints():
    names = ["constructor", "የሙከራ ስልት", "Dépistage\u00a0: phase\u202f2", "a_very_long_name_" * 3]
    plan = Plan(strategies=[Strategy(name=name, levers=usual("art")) for name in names], rankings=False)
    assert "<img" in brief("Zambia", plan)
    printed = " ".join(pages_of(brief_pdf("Zambia", plan)))
    assert "constructor" in printed and "የሙከራ" in printed and "no font" not in printed and "be drawn" not in printed
    assert names[3] not in printed and names[3] in re.sub(r"[\s\u200b]", "", printed)


def test_a_letter_with_no_font_is_said():
    assert letters.missing("Zoé ሙ \U00016b00") == ["\U00016b00"]
    plan = Plan(strategies=[Strategy(name="A \U00016b00", levers=usual("art"))], rankings=False)
    assert "have no font" in pages_of(brief_pdf("Zambia", plan))[0]
