import base64
import csv
import io
import re
import sys
from xml.etree import ElementTree

import openpyxl
import psutil
import pytest

from couplesim import Art, Plan, Sdp, brief, brief_pdf, brief_workbook, run, scenario_json
from couplesim.catalogue import default_views, page_default
from couplesim.exports import pictures, tables
from couplesim.language.i18n import _, speaking
from couplesim.presenting.glossary import glossary
from couplesim.presenting.story import tell
from tests.support.pdfs import pages_of

NAMES = ["=1+1", "<b>x</b> & *y* {z}", "male", "Country"]
PLAN = Plan(strategies=[{"name": name, "levers": [{"kind": "art", "coverage": 0.98}]} for name in NAMES])


def figure(scenario, key):
    story = tell(scenario, run(scenario))
    return story.figures[key], scenario, story.method


@pytest.mark.parametrize("scenario", default_views(), ids=lambda scenario: scenario.analysis)
def test_every_figure_exports(scenario):
    with speaking("fr"):
        story = tell(scenario, run(scenario))
        for each in (each for each in story.figures.values() if each.rows):
            assert len(tables.as_csv(each, scenario, story.method).splitlines()) == 1 + len(each.rows)
            if each.chart:
                assert each.title in "".join(ElementTree.fromstring(pictures.as_svg(each)).itertext())


def test_tables_carry_exact_numbers_units_and_assumptions():
    chosen = figure(Art(coverage=0.9), "curve")
    lines = list(csv.DictReader(io.StringIO(tables.as_csv(*chosen).decode("utf-8-sig"))))
    assert [float(line["Upper end"]) for line in lines] == [row["upper"] for row in chosen[0].rows]
    assert lines[0]["Unit"] == "per HIV-negative person per year"
    assert "ART coverage: 90%" in [line["Assumptions, for the whole table"] for line in lines]
    results, assumptions = openpyxl.load_workbook(io.BytesIO(tables.as_excel(*chosen)))
    assert (
        results["C2"].value == pytest.approx(chosen[0].rows[0]["value"]) and ("Country", "Zambia") in assumptions.values
    )
    with speaking("fr"):
        assert ";0,9;" in tables.as_csv(*chosen).decode()


def test_a_name_stays_text_in_every_file():
    with speaking("fr"):
        chosen = figure(PLAN, "averted")
        cells = [
            row[1]
            for row in openpyxl.load_workbook(io.BytesIO(tables.as_excel(*chosen))).active.iter_rows(
                min_row=2, max_row=5
            )
        ]
        assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in NAMES]
        assert ";'=1+1;" in tables.as_csv(*chosen).decode()
        assert set(NAMES) <= set(ElementTree.fromstring(pictures.as_svg(chosen[0])).itertext())
    assert all(name in " ".join(pages_of(brief_pdf("Zambia", PLAN))) for name in NAMES)
    book = openpyxl.load_workbook(io.BytesIO(brief_workbook("Zambia", PLAN)))
    assert {cell.data_type for sheet in book for line in sheet for cell in line} == {"s", "n"}
    page = brief("Zambia", PLAN)
    assert "<b>x" not in page and "&lt;b&gt;x&lt;/b&gt; &amp; *y* {z}" in page


def test_the_brief_needs_nothing_else_and_follows_its_scenario(cli, tmp_path):
    (tmp_path / "s.json").write_text(scenario_json(Sdp(scale_pre=2)))
    assert (
        cli(
            "report",
            "--country",
            "Ghana",
            "--out",
            tmp_path / "b.html",
            "--scenario",
            tmp_path / "s.json",
            "--language",
            "fr",
        )[0]
        == 0
    )
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    images = re.findall(r'src="data:image/svg\+xml;base64,([^"]+)"', page)
    assert len(images) == 1 == page.count("src=") and "href" not in page and "<script" not in page
    assert all(base64.b64decode(image).startswith(b"<svg") for image in images)
    assert 'lang="fr"' in page and "couplesim 1." in page and "Afrique de l" in page and "Baseline" not in page


@pytest.mark.parametrize(
    ("country", "language", "scenarios", "opening"),
    [
        ("Mozambique", "pt", [Plan(cut=0.3)], "Moçambique: perder 30"),
        ("Senegal", "fr", [Plan(), Art(country="WA", coverage=0.9)], "Sénégal"),
        ("Madagascar", "en", [Plan(budget=50)], "Madagascar: an extra $50 million"),
    ],
)
def test_the_pdf_has_two_pages_leads_with_the_decision_and_defines_its_terms(country, language, scenarios, opening):
    pages = pages_of(brief_pdf(country, *scenarios, language=language))
    with speaking(language):
        assert len(pages) == 2 and opening in pages[0][:200]
        assert glossary()[_("ART")][:25] in pages[1]


def test_the_workbook_has_every_number_with_its_settings_and_sources(cli, tmp_path):
    assert cli("report", "--country", "Angola", "--out", tmp_path / "b.xlsx")[0] == 0
    book, rows = openpyxl.load_workbook(tmp_path / "b.xlsx"), run(page_default(Plan).but(country="Angola")).rows
    heading, *lines = book["1. The decision"].values
    assert [line[heading.index("Value")] for line in lines] == pytest.approx([row["value"] for row in rows])
    assert ("Country", "Angola") in book["Settings"].values
    assert any("Cohen and colleagues" in line[0] for line in book["Sources"].values)


def test_pictures_are_drawn_elsewhere_and_drawing_goes_on_after_a_crash():
    chosen = figure(Art(), "curve")[0]
    assert pictures.as_png(chosen).startswith(b"\x89PNG") and "vl_convert" not in sys.modules
    [drawing] = [child for child in psutil.Process().children() if child.cmdline()[-1].endswith("renderer.py")]
    drawing.kill()
    drawing.wait()
    assert pictures.as_svg(chosen).startswith("<svg")
