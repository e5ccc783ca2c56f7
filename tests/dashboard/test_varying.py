"""“What would change this answer?”, in a browser."""

import pytest
from playwright.sync_api import expect

from couplesim import Dynamics, run, sensitivity
from couplesim.catalogue import PAGES
from tests.support.browsing import assert_accessible

TITLE = "What would change this answer?"
pytestmark = pytest.mark.thorough


def opened(tab):
    tab.unfold(TITLE)
    expect(tab.page.locator("p.leaning")).to_be_visible(timeout=180_000)
    return tab.settled()


@pytest.mark.parametrize("width", [1280, 390])
def test_one_tap_gives_the_tipping_point_and_two_more_take_it_to_the_controls(server, new_tab, width):
    tab = opened(new_tab(server, "dynamics?run_rho=0.5", width=width))
    expect(tab.page.locator("p.leaning")).to_have_text(sensitivity(tab.scenario).sentence)
    tab.tap("tornado", 100, 60)
    expect(tab.page.get_by_text("Tipping point: ")).to_be_visible()
    assert_accessible(tab.settled())
    tab.press("Use this value")
    expect(tab.changed.first).to_contain_text("AIDS deaths")
    assert run(Dynamics(run_alpha=tab.settled().scenario.run_alpha, samples=9)).value("run_r0") == pytest.approx(
        1, rel=0.01
    )


def test_a_range_a_level_a_map_and_the_brief(server, new_tab):
    tab = opened(new_tab(server, "art?today=no&within_couple=yes&coverage=0.6"))
    tab.choose("Tap a bar", "ART coverage")
    tab.settled().type("A level to reach", "25%")
    expect(
        tab.page.get_by_text("But it is not above 25%").or_(tab.page.get_by_text("But it is above 25%")).last
    ).to_be_visible()
    tab.settled().unfold("Change the range")
    tab.type("Range: lowest", "100%")
    tab.refused("must rise").press("Keep this value to compare")
    expect(tab.page.get_by_role("region", name="The scenarios side by side")).to_contain_text("25%")
    tab.settled().choose("A second setting", "ART effectiveness")
    expect(tab.page.get_by_text("On this map")).to_be_visible()
    tab.settled().tap("grid", 120, 60)
    expect(tab.page.locator('input[aria-label^="ART effectiveness: a value"]')).not_to_have_value("100%")
    tab.settled().press("Share and keep")
    assert "leans most on" in tab.download("Brief (HTML)").read_text(encoding="utf-8")


def test_a_nested_setting_and_a_price_go_to_their_controls(server, new_tab):
    tab = opened(new_tab(server, "plan"))
    tab.choose("Tap a bar", "Tracing and testing")
    expect(tab.page.get_by_text("Cost for each DALY averted", exact=True)).to_be_visible()
    tab.settled().press("Use this value")
    tab.uses("uses your prices").choose("Tap a bar", "Partner testing · Coverage")
    tab.type("Coverage: a value", "33%")
    with tab.settled().changing_the_answer():
        tab.press("Use this value")
    assert tab.scenario.strategies[0].levers[0].coverage == 0.33


@pytest.mark.parametrize(
    "page", [name for name, entry in PAGES.items() if entry.compares and name not in ("plan", "dynamics")]
)
def test_every_page_with_a_model_has_it(server, new_tab, page):
    smaller = {"overview": "", "funding": "funding?country=TGO"}
    tab = new_tab(server, smaller.get(page, page))
    if page == "region":
        with tab.changing_the_answer():
            tab.choose("Countries", "Togo")
        tab.page.keyboard.press("Escape")
    expect(opened(tab).page.locator("p.leaning")).to_contain_text("leans most on")
