"""Keeping scenarios to compare, in a browser."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from couplesim import Art, Sdp
from couplesim.sharing.stored import follow_link, open_file

SAMPLES = Path(__file__).parents[1] / "samples"
pytestmark = pytest.mark.thorough


def table(tab):
    return tab.page.get_by_role("region", name="The scenarios side by side")


@pytest.mark.parametrize("width", [1280, 390])
def test_two_what_ifs_in_two_countries_make_one_picture_in_under_ten_taps(server, new_tab, width):
    tab = new_tab(server, "sdp", width=width)
    tab.page.evaluate("window.taps = 0; addEventListener('pointerdown', () => taps++, true)")
    tab.keep()
    with tab.changing_the_answer():
        tab.page.get_by_text("People die of AIDS").click()
    tab.keep()
    with tab.changing_the_answer():
        tab.choose("Country", "Kenya")
    tab.keep()
    with tab.changing_the_answer():
        tab.changed.click()
    tab.unfold("Table and downloads")
    picture = tab.settled().download("SVG").read_text(encoding="utf-8")
    assert tab.page.evaluate("taps") < 10

    names = ["Zambia", "Zambia, People die of AIDS: No", "Kenya, People die of AIDS: No", "Kenya"]
    assert all(f">{name}<" in picture for name in names)
    lines = re.findall(r'class="mark-line role-mark.*?stroke="(#\w+)"', picture)
    assert len(lines) == len(set(lines)) == 4
    expect(table(tab).locator("th")).to_have_text(["Scenario", *names])
    assert tab.page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_kept_scenarios_are_restored_renamed_reloaded_and_sent(server, new_tab, other_browser):
    tab = new_tab(server, "art?country=KEN&coverage=0.9").keep()
    first = tab.answer.inner_text()
    with tab.changing_the_answer():
        tab.choose("Country", "Ghana")
    tab.keep().press("Rename or remove")
    tab.type("Name of the scenario", "<b>Plan *A*</b>")
    expect(tab.kept.first).to_have_text("<b>Plan *A*</b>")
    tab.page.keyboard.press("Escape")
    tab.settled().follow("Why countries differ")
    tab.reload().follow("ART coverage")
    tab.kept.first.click()
    expect(tab.answer).to_have_text(first)
    assert tab.settled().scenario == Art(country="Kenya", coverage=0.9, within_couple=True)
    tab.press("Share and keep")
    assert "&lt;b&gt;Plan *A*&lt;/b&gt;" in tab.download("Brief (HTML)").read_text(encoding="utf-8")

    link = tab.page.locator("code").first.inner_text().removeprefix(server.address + "/")
    other_browser.go("art").keep().go(link)
    expect(table(other_browser)).to_have_text(table(tab).text_content())
    other_browser.reload().press("Back to your own: Kept scenarios")
    expect(other_browser.kept).to_have_count(1)


def test_a_fit_is_compared_with_a_country_and_stays_out_of_the_link(server, new_tab, other_browser):
    tab = new_tab(server, "fit")
    tab.upload("Open a saved fit", SAMPLES / "fit-v2.json")
    expect(tab.answer).to_contain_text("Coast")
    tab.settled().keep()
    with tab.changing_the_answer():
        tab.choose("Country", "Malawi")
    expect(table(tab).locator("th")).to_have_text(["Scenario", "Coast", "Malawi"])
    assert "age" not in table(tab).inner_text()
    assert open_file(tab.saved()).kept[0].scenario.fit and not follow_link(tab.query["s"]).kept
    other_browser.go(f"routes?s={tab.query['s']}").alerted("leaves out 1 of the scenarios")
    tab.reload().kept.click()
    expect(tab.answer).to_contain_text("Coast")


def test_a_fifth_is_refused_and_a_kept_price_leaves_her_own_alone(server, new_tab):
    tab = new_tab(server, "plan?show=money").keep()
    usual = tab.scenario.cost_art
    tab.unfold("Unit costs")
    for price in ("90", "91", "92", "93"):
        tab.settled().type("A year of ART", price)
        expect(tab.changed).to_contain_text(price)
        tab.settled().press("Keep to compare")
    tab.alerted("Four scenarios are kept already")
    tab.kept.first.click()
    assert tab.uses("figures that the scenario was kept with").scenario.cost_art == usual
    assert tab.reload().scenario.cost_art == usual
    tab.follow("Funding")
    assert tab.scenario.cost_art == 93


def test_a_changed_setting_is_named_and_can_be_undone_and_brought_back(server, new_tab):
    tab = new_tab(server, "sdp?seed=7&couples=5000")
    expect(tab.changed).to_have_text([re.compile("5,000"), re.compile("7")])
    tab.changed.last.click()
    expect(tab.changed).to_have_count(1)
    assert tab.settled().scenario == Sdp(couples=5000)
    tab.press("Back to what you had")
    expect(tab.changed).to_have_count(2)
