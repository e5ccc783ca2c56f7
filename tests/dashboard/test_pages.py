from playwright.sync_api import expect

from benchmarks.serving import serving
from couplesim.catalogue import SCENARIOS, page_default
from tests.support.browsing import MOVES


def test_every_page_has_a_move():
    assert {path or "overview" for path in MOVES} == set(SCENARIOS)


def test_a_deep_link_can_be_the_servers_first_request(tmp_path, new_tab):
    with serving(tmp_path / "server.log") as fresh:
        tab = new_tab(fresh, "art")
        expect(tab.page.locator("h1")).to_have_text("ART coverage")
        expect(tab.page.get_by_test_id("stSidebarNav")).to_contain_text("Where infections come from")
        with tab.changing_the_answer():
            MOVES["art"](tab)


def test_the_country_and_the_settings_follow_the_visitor(server, new_tab):
    tab = new_tab(server, "art")
    with tab.changing_the_answer():
        tab.choose("Country", "Ghana")
    with tab.changing_the_answer():
        tab.slide("ART coverage", "End")
    tab.follow("Serodiscordance what-ifs")
    expect(tab.answer).to_contain_text("West Africa")
    expect(tab.page.get_by_text("Ghana was fitted only as part of West Africa")).to_be_visible()
    tab.follow("ART coverage")
    expect(tab.answer).to_contain_text("in 2024 to 100%")
    with tab.changing_the_answer():
        tab.press("Reset")


def test_a_refused_value_leaves_the_answer_and_is_explained_beside_its_control(server, new_tab):
    tab = new_tab(server, "routes")
    tab.unfold("An example couple")
    tab.slide("Her age when", "Home")
    assert tab.refused("age at first sex cannot be above").scenario == page_default(SCENARIOS["routes"])
    tab.slide("Her age when", "End")
    expect(tab.page.locator("p.refused")).to_have_count(0)
