"""The models' pictures, in a browser: by hand, and by keyboard."""

import psutil
import pytest
from playwright.sync_api import expect

from couplesim import run
from couplesim.pairs.samples import as_a_run
from tests.support.browsing import assert_accessible

pytestmark = pytest.mark.thorough
PICTURES = {
    "dynamics": "diagram",
    "dynamics?show=samples": "prevalences",
    "sdp?show=lives": "lives",
    "drivers?country=KEN": "puzzle",
}


def chart(tab, key):
    return tab.page.locator(f"[class*={key}-tapped] [data-testid=stVegaLiteChart]")


def test_the_diagrams_year_moves_by_keyboard_and_its_sentence_and_picture_follow(server, new_tab):
    tab = new_tab(server, "dynamics")
    assert not tab.page.get_by_text("Memo (Word)").count()
    slider = chart(tab, "diagram").get_by_role("slider")
    assert slider.bounding_box()["y"] < tab.page.get_by_text("In year 40,").bounding_box()["y"] < 960
    slider.focus()
    for year in (39, 38):  # the second press shows that the chart has kept the focus
        tab.page.keyboard.press("ArrowLeft")
        expect(tab.page.get_by_text(f"In year {year},")).to_be_visible()
        tab.settled()
    tab.unfold("Table and downloads")
    picture = tab.download("SVG").read_text(encoding="utf-8")
    share = run(tab.scenario).value("run_people", compartment="single_positive", year=38)
    assert "The model in year 38" in picture and f">{100 * share:.2g}%<" in picture
    with tab.changing_the_answer():
        tab.slide("Forming couples", "End")
    expect(slider).to_have_value("38")


def test_the_year_moves_with_no_server(server, new_tab):
    tab = new_tab(server, "sdp?show=lives")
    counts = chart(tab, "lives").get_by_text("Found with HIV")
    before, process = counts.text_content(), psutil.Process(server.process.pid)
    process.suspend()
    try:
        chart(tab, "lives").get_by_role("slider").press("ArrowLeft")
        expect(counts).not_to_have_text(before)
    finally:
        process.resume()
    expect(tab.answer).to_contain_text("in 2007")
    expect(tab.page.get_by_text("a survey in 2007 finds")).to_be_visible()


def test_a_drag_keeps_some_epidemics_and_a_tap_loads_one(server, new_tab):
    tab = new_tab(server, "dynamics?show=samples")
    chart(tab, "prevalences").locator(".role-mark").first.wait_for(state="attached")
    box = chart(tab, "prevalences").bounding_box()
    with tab.changing_the_answer():
        tab.page.mouse.move(box["x"] + 0.6 * box["width"], box["y"] + 80)
        tab.page.mouse.down()
        tab.page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 80, steps=4)
        tab.page.mouse.up()
    kept = tab.scenario
    assert 0.005 < kept.least_prevalence < kept.most_prevalence < 0.5
    expect(tab.answer).to_contain_text(f"{run(kept).value('samples_kept'):,}")
    with tab.changing_the_answer():
        chart(tab, "scatter").locator(".mark-symbol.role-mark path").last.click()
    assert (
        kept.least_prevalence * 0.98 < run(tab.scenario).value("run_prevalence", year=40) < kept.most_prevalence * 1.02
    )

    with tab.changing_the_answer():
        tab.show("Many possible epidemics")
    with tab.changing_the_answer():
        tab.type("Lowest prevalence to keep", "0")
    with tab.changing_the_answer():
        tab.type("Load a sample's run", "17")
    assert as_a_run(kept, 17).items() <= dict(tab.scenario).items()


def test_a_range_is_shown_short_and_its_low_end_takes_its_high_end_along(server, new_tab):
    tab = new_tab(server, "dynamics?samples=1000&elasticities=no")
    tab.unfold("Ranges to sample")
    expect(tab.page.locator('input[aria-label^="Leaving by age, per year: lowest"]')).to_have_value("0.01667")
    with tab.settled().changing_the_answer():
        tab.type("Contact among singles, per year: lowest", "0.4")
    assert (tab.scenario.c_u, tab.scenario.mu[0]) == ((0.4, 0.4), 1 / 60)


@pytest.mark.parametrize(("address", "language"), list(zip(PICTURES, ("fr", "pt", "fr", "pt"))))
def test_each_picture_fits_a_dark_phone_and_downloads_with_its_settings(server, new_tab, address, language):
    tab = new_tab(server, f"{address}{'&' if '?' in address else '?'}lang={language}", width=390, color_scheme="dark")
    tab.page.locator(".vega-embed svg .role-mark").first.wait_for(state="attached")
    assert_accessible(tab)
    tab.page.locator(f"[class*=-{PICTURES[address]}] summary").first.click()
    assert tab.download("PNG").read_bytes().startswith(b"\x89PNG")
    assert {"fr": "défaut", "pt": "defini"}[language] in tab.download("SVG").read_text(encoding="utf-8")
