import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from couplesim import Plan
from couplesim.sharing.stored import link_code
from tests.support.pdfs import pages_of


def test_a_term_opens_on_a_tap(server, new_tab):
    term = (
        new_tab(server, f"plan?s={link_code(Plan(rankings=False))}", width=390)
        .page.locator("abbr", has_text="Discordant")
        .first
    )
    shown = "term => getComputedStyle(term, '::after').content"
    assert term.evaluate(shown) == "none"
    term.click()
    assert "one partner has HIV" in term.evaluate(shown)


def test_editing_strategies_and_spending_a_budget(server, new_tab):
    tab = new_tab(server)
    tab.page.get_by_role("link", name="What should we do next?").click()
    expect(tab.answer).to_have_text(re.compile(r"Zambia: “Partner testing” averts [\d.]+%"))
    tab.settled().unfold("Change this strategy")
    with tab.changing_the_answer():
        tab.press("Remove this strategy")
    with tab.changing_the_answer():
        tab.pick("Add a strategy", "Prevention for singles")
    with tab.changing_the_answer():
        tab.type("Name of the strategy", "Plan B")
    expect(tab.answer).to_contain_text("“Plan B” averts")
    assert "“Plan B” averts" in pages_of(tab.download("Brief (PDF)").read_bytes())[0][:150]
    with tab.changing_the_answer():
        tab.show("More money")
    tab.type("Extra budget", "-5")
    assert (
        "(budget)" not in tab.refused("Extra budget to 2040 ($ million) must be").page.locator("p.refused").inner_text()
    )
    tab.settled().type("Extra budget", "50")
    expect(tab.page.get_by_text("This mix averts")).to_be_visible()
    tab.settled().type("Extra budget", "50,000")
    expect(tab.answer).to_contain_text("The rest of your $50 billion is not spent")


@pytest.mark.thorough
def test_own_estimates_reach_the_brief_and_nobody_else(server, new_tab, sources, tmp_path):
    tab = new_tab(server, "plan?show=fit")
    tab.upload("Use your own estimates", sources / "spectrum" / "Mozambique_Maputo_Cidade2018.PJNZ")
    expect(tab.answer).to_contain_text(re.compile("Maputo Cidade: .* up to 2017"))
    tab.settled().choose("Last data year", "2016")
    expect(tab.answer).to_contain_text("up to 2016")
    saved = tab.settled().download("Save the calibration")
    with tab.changing_the_answer():
        tab.show("Strategies")
    with tab.changing_the_answer():
        tab.slide("Partner testing", "End")
    brief = " ".join(pages_of(tab.download("Brief (PDF)").read_bytes()))
    assert tab.answer.inner_text()[:60] in brief and "SHA-256" in brief and tab.scenario.calibration is None

    other = new_tab(server, tab.page.url.removeprefix(server.address + "/"))
    expect(other.page.get_by_text("made with someone's own estimates, which no link carries")).to_be_visible()
    assert "Maputo" not in other.page.content() and "Mozambique" in other.answer.inner_text()
    other.go("plan?show=fit").upload("Use your own estimates", saved.rename(tmp_path / "calibration.json"))
    expect(other.answer).to_contain_text(re.compile("Maputo Cidade: .* up to 2016"))
    other.settled().upload("Use your own estimates", Path(__file__).parents[1] / "samples" / "calibration-v1.json")
    expect(other.answer).to_contain_text("invented: ")
    other.uses("This page uses your estimates")


def test_the_page_asks_for_a_rate_and_lists_the_prices_that_it_read(server, new_tab):
    tab = new_tab(server, "plan?show=money")
    tab.unfold("Prices from a spreadsheet")
    tab.settled().upload("Your prices", Path(__file__).parents[1] / "samples" / "cases" / "prices-in-rand.csv")
    expect(tab.page.get_by_text("has amounts in ZAR")).to_be_visible()
    tab.settled().type("ZAR for one US dollar", "20")
    expect(tab.page.get_by_text("written as 3,900; at 20 ZAR to the dollar")).to_be_visible()
    assert tab.settled().scenario.cost_art == 195


def test_a_lesson_keeps_its_task_and_its_guesses(server, new_tab):
    tab = new_tab(server, "lesson")
    tab.page.get_by_text("Over 45%").click()
    tab.settled().press("Run the model")
    expect(tab.page.get_by_text("You predicted it")).to_be_visible()
    expect(tab.page.get_by_role("radio", name="Under 15%").first).to_be_disabled()
    tab.settled().press("Open these controls")
    expect(tab.page.get_by_text(re.compile("Your task.*nobody had sex outside"))).to_be_visible()
    with tab.settled().changing_the_answer():
        tab.slide("Transmission rate", "End")
    tab.page.get_by_role("link", name="Back to the lesson").click()
    expect(tab.page.get_by_text("You predicted it")).to_be_visible()
    expect(tab.page.get_by_role("radio", name="Over 45%").first).to_be_checked()


def test_the_art_page_has_todays_coverage(server, new_tab):
    tab = new_tab(server, "art?country=AGO")
    expect(tab.answer).to_contain_text("of adults with HIV were on ART in 2024")
    with tab.changing_the_answer():
        tab.slide("ART coverage", "ArrowLeft")
    expect(tab.answer).to_contain_text("is a cut")
    with tab.changing_the_answer():
        tab.choose("Country", "Kenya")
    with tab.changing_the_answer():
        tab.show("In the study's year")
    assert "in 2011" in tab.reload().answer.inner_text() and not tab.scenario.today


def test_a_typed_address_with_a_coverage_still_means_the_studys_year(server, new_tab):
    assert not new_tab(server, "art?coverage=0.9").scenario.today
    assert new_tab(server, "art?coverage=0.9&today=yes").scenario.today


def test_the_start_page_fits_a_phone_and_its_grade_leads_to_the_evidence(server, new_tab):
    tab = new_tab(server, "?country=NGA", width=390)
    tab.page.set_viewport_size({"width": 390, "height": 660})
    expect(tab.answer).to_contain_text("infected in 2024")
    expect(tab.page.locator("ul.large").first).to_be_in_viewport(ratio=1)
    with tab.changing_the_answer():
        tab.show("People in couples")
    tab.page.get_by_role("link", name="Can I trust this? A rough guide").click()
    expect(tab.page.get_by_role("heading", name="Zambia's couples in 2013 and 2018")).to_be_attached()
    assert tab.settled().travel(-1, "Start here").scenario.denominator == "in_couples"


def test_more_money_leads_to_the_prices_and_gives_a_targets_chance_beside_a_budget(server, new_tab):
    plan = Plan(strategies=(), rankings=False, budget=50, target=0.5, horizon=2040)
    tab = new_tab(server, f"plan?s={link_code(plan)}")
    expect(tab.page.locator("p.answer").nth(1)).to_contain_text("chance of reaching that target")
    tab.unfold("Unit costs")
    with tab.settled().changing_the_answer():
        tab.type("A year of ART", "$1,200")
    assert tab.scenario.cost_art == 1200


def test_no_name_of_a_lever_or_a_strategy_is_cut_short(server, new_tab):
    tab = new_tab(server, "plan?lang=fr", width=390)
    tab.unfold("Modifier cette stratégie")
    tab.settled().page.get_by_role("combobox", name="Leviers").click()
    tab.page.keyboard.type("rapports sex")
    expect(tab.page.get_by_role("option", name="Lénacapavir pour les hommes")).to_be_visible()
    names = tab.page.locator("[role=option] div, [data-testid=stRadio] [data-testid=stMarkdownContainer] p")
    cut = "all => all.filter(e => e.clientWidth > 5 && e.scrollWidth > e.clientWidth + 1).map(e => e.textContent)"
    assert names.count() > 4 and names.evaluate_all(cut) == []
