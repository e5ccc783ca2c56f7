"""The address bar and the browser's history."""

import pytest
from playwright.sync_api import expect

from couplesim.catalogue import page_default
from couplesim.sharing.stored import link_code
from couplesim.treatment.settings import Art


@pytest.mark.thorough
def test_settings_spelt_out_in_a_link_are_used_once(server, new_tab):
    tab = new_tab(server, "art?country=KEN&coverage=80%25&Within-Couple=yes&study=2013&utm_source=mail")
    expect(tab.answer).to_contain_text("Kenya")
    assert tab.scenario == Art(country="Kenya", coverage=0.8, within_couple=True, study=2013)
    assert tab.page.get_by_test_id("stAlert").count() == 0
    with tab.changing_the_answer():
        tab.choose("Country", "Malawi")
    assert tab.scenario.country == "Malawi"


def test_a_country_overrides_a_links_own_even_on_the_wrong_page(server, new_tab):
    tab = new_tab(server, f"lesson?s={link_code(Art(coverage=0.37))}&country=swaziland&lang=fr")
    expect(tab.answer).to_contain_text("Eswatini")
    assert (tab.scenario, tab.query["lang"]) == (Art(country="Eswatini", coverage=0.37), "fr")
    tab.travel(-1, "Leçons")


def test_what_a_link_asks_for_in_vain_is_reported(server, new_tab):
    tab = new_tab(server, "art?country=Haiti&coverage=80&budget=5&fit=x&study=2013&study=2018&contry=KE&lang=xx")
    expect(tab.page.get_by_test_id("stAlert")).to_contain_text(
        ["does not cover “Haiti”", "fraction", "“budget”", "scenario file", "twice", "“contry”", "languages"]
    )
    assert tab.scenario == page_default(Art)


@pytest.mark.thorough
def test_one_press_of_back_leaves_a_page(server, new_tab):
    tab = new_tab(server, "art")
    with tab.changing_the_answer():
        tab.slide("ART coverage", "End")
    processor = tab.page.context.new_cdp_session(tab.page)
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 3})  # a slow phone gets the query before the path
    tab.follow("Where infections come from")
    processor.send("Emulation.setCPUThrottlingRate", {"rate": 1})
    for country in ("Kenya", "Ghana"):
        with tab.changing_the_answer():
            tab.choose("Country", country)
    second = tab.answer.inner_text()
    assert tab.page.evaluate("history.length") == 3  # with the blank page that a tab starts on

    expect(tab.travel(-1, "ART coverage").answer).to_contain_text("Ghana")
    first = tab.answer.inner_text()
    assert tab.scenario.coverage == 1
    expect(tab.travel(1, "Where infections come from").answer).to_have_text(second)
    expect(tab.reload().answer).to_have_text(second)
    expect(tab.travel(-1, "ART coverage").answer).to_have_text(first)
    tab.page.go_back()
    assert tab.page.url == "about:blank"


@pytest.mark.thorough
def test_back_never_changes_the_country(server, new_tab):
    tab = new_tab(server)
    tab.follow("Your figures")
    tab.follow("Policy planner")
    with tab.changing_the_answer():
        tab.choose("Country", "Malawi")
    expect(tab.travel(-1, "Your figures").answer).to_contain_text("Malawi")
    expect(tab.travel(-1, "Start here").answer).to_contain_text("Malawi")
