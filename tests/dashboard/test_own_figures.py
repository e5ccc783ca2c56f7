"""A visitor's own figures hold on every page, and only the visitor removes or replaces them."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from couplesim import Calibration, Funding, Plan, SavedFit, load_scenario, scenario_json
from couplesim.catalogue import page_default
from couplesim.economics.prices import prices_in
from couplesim.funding.settings import PATHS
from couplesim.sharing.stored import follow_link, link_code

SAMPLES = Path(__file__).parents[1] / "samples"
BUDGET, ESTIMATES = SAMPLES / "cases" / "budgets" / "pm.csv", SAMPLES / "calibration-v4.json"
ART = "A year of ART"
pytestmark = pytest.mark.thorough


def with_a_budget(new_tab, server):
    tab = new_tab(server, "funding?country=MWI")
    tab.unfold("See or correct today's spending")
    with tab.settled().changing_the_answer():
        tab.upload("Or upload your budget", BUDGET)
    return tab.uses("This page uses your budget for Malawi")


def test_a_price_holds_on_every_page_and_in_one_country(server, new_tab):
    tab = new_tab(server, "plan?show=money")
    tab.unfold("Unit costs")
    tab.settled().type(ART, "90")
    tab.uses("uses your prices for Zambia").follow("Funding")
    assert tab.uses("uses your prices for Zambia").scenario.cost_art == 90
    tab.follow("Policy planner")
    tab.unfold("Prices from a spreadsheet")
    tab.settled().upload("Your prices", SAMPLES / "cases" / "prices-monthly.csv")
    receipt = tab.page.get_by_text("times 12 for")
    expect(receipt.first).to_be_visible()
    tab.settled().press("Reset")
    assert tab.settled().scenario.cost_art == 132 and receipt.count()
    tab.choose("Country", "South Africa")
    tab.uses("Not used here: your figures for Zambia")
    assert tab.scenario.cost_art == prices_in("South Africa")["art"] and not receipt.count()


def test_estimates_outlast_links_and_back(server, new_tab):
    own = Calibration.load(ESTIMATES)
    tab = new_tab(server, "plan?show=fit")
    tab.upload("Use your own estimates", ESTIMATES)
    tab.uses("uses your estimates").follow("Start here")
    tab.page.get_by_role("link", name="What should we do next?").click()
    tab.uses("uses your estimates").travel(-1, "Start here").follow("Policy planner")
    expect(tab.uses("uses your estimates").answer).to_contain_text(own.name)

    sent = page_default(Plan).but(country=own.country, cost_art=77)
    assert tab.go(f"plan?s={link_code(sent)}").uses("as it was sent").scenario == sent
    tab.reload().uses("the sender's prices").press("Use my figures")
    assert tab.uses("uses your estimates for").scenario.cost_art != 77


def test_the_country_outlasts_a_reload_on_any_page(server, new_tab):
    tab = new_tab(server, "?country=KEN")
    tab.follow("Can I trust this?")
    tab.reload().follow("Policy planner")
    expect(tab.answer).to_contain_text("Kenya")
    with tab.changing_the_answer():
        tab.choose("Country", "Ghana")
    tab.follow("Where infections come from")
    tab.reload().follow("Policy planner")
    expect(tab.answer).to_contain_text("Ghana")


def test_a_typed_address_opens_on_the_country_of_her_figures_and_a_reload_on_the_one_in_view(server, new_tab):
    tab = with_a_budget(new_tab, server)
    tab.go("funding").uses("This page uses your budget for Malawi")
    with tab.changing_the_answer():
        tab.choose("Country", "Zambia")
    tab.follow("Can I trust this?")
    tab.reload().follow("Funding")
    tab.uses("Not used here: your figures for Malawi")


def test_a_correction_starts_from_the_budget_in_an_opened_file(server, new_tab):
    tab = new_tab(server, "funding?country=MWI")
    tab.unfold("See or correct today's spending")
    tab.settled().press("Share and keep")
    tab.upload("Open a scenario file", SAMPLES / "own-budget-v3.json")
    tab.uses("uses your budget").page.keyboard.press("Escape")
    expect(tab.page.get_by_text("In all, $160 million")).to_be_visible()
    tab.edit_cell(0.97, 52, "7")
    expect(tab.page.get_by_text("In all, $167 million")).to_be_visible()


def test_a_good_budget_outlasts_a_refused_one_a_reload_and_is_in_no_link(server, new_tab, other_browser, tmp_path):
    tab = with_a_budget(new_tab, server)
    with tab.changing_the_answer():
        tab.show("US ends over 5 years")
    answer = tab.answer.inner_text()
    for content, words in (("programme,us\ntreatment,90", "too little for"), ("Minutes", "has no header row")):
        (file := tmp_path / "bad.csv").write_text(content)
        tab.upload("Or upload your budget", file)
        expect(tab.page.get_by_text(words)).to_be_visible()
        expect(tab.settled().answer).to_have_text(answer)
    expect(tab.reload().uses("uses your budget").answer).to_have_text(answer)

    assert tab.scenario.spending is None and follow_link(tab.query["s"]).view.left_behind == ("spending",)
    other_browser.go(f"funding?s={tab.query['s']}").alerted("someone's own budget, which no link carries")
    expect(other_browser.answer).to_contain_text("Malawi: if US funding ends over 5 years")
    assert other_browser.answer.inner_text() != answer and "pm.csv" not in other_browser.page.content()
    other_browser.follow("Your figures")
    expect(other_browser.answer).to_contain_text("no figures of your own")

    [cookie] = [each for each in tab.page.context.cookies() if each["name"] == "couplesim"]
    assert cookie["httpOnly"] and cookie["expires"] == -1 and cookie["value"] not in tab.page.url
    tab.follow("Your figures")
    tab.press("Forget all my figures")
    expect(tab.answer).to_contain_text("no figures of your own")
    expect(tab.reload().answer).to_contain_text("Malawi: you have given no figures")


def test_the_path_outlasts_a_reload_of_another_page_and_a_spelt_out_price_leaves_her_budget_hers(server, new_tab):
    tab = with_a_budget(new_tab, server)
    with tab.changing_the_answer():
        tab.show("US ends over 5 years")
    tab.follow("Start here")
    tab.reload().follow("Funding")
    assert tab.uses("uses your budget").scenario.changes == PATHS["US ends over 5 years"]
    tab.go("funding?country=MWI&cost_art=99").uses("uses your budget for Malawi. It uses the sender's prices.")


def test_reset_in_the_region_leaves_the_funding_path(server, new_tab):
    tab = new_tab(server, "funding")
    with tab.changing_the_answer():
        tab.show("US ends over 5 years")
    tab.follow("The whole region")
    tab.press("Reset")
    tab.settled().follow("Funding")
    assert tab.scenario.changes == PATHS["US ends over 5 years"]


def test_a_link_and_a_file_open_on_the_strategy_and_the_section_that_were_in_view(server, new_tab, tmp_path):
    tab = new_tab(server, "plan")
    with tab.changing_the_answer():
        tab.page.get_by_role("radiogroup", name="Strategy").get_by_text("4.").click()
    tab.unfold("Change this strategy")
    expect(tab.page.get_by_text("at most four strategies")).to_be_visible()
    answer, link = tab.settled().answer.inner_text(), f"plan?s={tab.query['s']}"
    tab.press("Share and keep")
    file = tab.download("Scenario file")
    tab.page.keyboard.press("Escape")
    with tab.changing_the_answer():
        tab.show("The epidemic")
    expect(new_tab(server, f"plan?s={tab.query['s']}").answer).to_have_text(tab.answer.inner_text())
    expect(new_tab(server, link).answer).to_have_text(answer)
    other = new_tab(server, "figures")
    other.upload("Open a scenario file", file)
    expect(other.answer).to_have_text(answer)


def test_a_calibration_is_not_taken_for_a_scenario_file(server, new_tab):
    tab = new_tab(server, "art")
    tab.press("Share and keep")
    tab.upload("Open a scenario file", ESTIMATES)
    tab.refused("It is a calibration")
    assert tab.page.get_by_test_id("stPopoverBody").locator("p.refused").count() == 1
    tab.page.keyboard.press("Escape")
    expect(tab.page.get_by_test_id("stMain").locator("p.refused")).to_contain_text("It is a calibration")


def test_no_fit_takes_the_place_of_another(server, new_tab, tmp_path):
    first, tab = SavedFit.load(SAMPLES / "fit-v1.json"), new_tab(server, "fit")
    for name in ("North", "South"):
        own = first.model_copy(update={"settings": first.settings.but(name=name, example=False, country="Angola")})
        (file := tmp_path / "fit.json").write_text(own.to_json())
        tab.upload("Open a saved fit", file)
        expect(tab.answer).to_contain_text(f"{name}: ")
        expect(tab.settled().page.get_by_role("heading", name="Did the fit work?")).to_be_visible()
    tab.press("Try the synthetic example")
    expect(tab.answer).to_contain_text("Synthetic example")
    tab.settled().go("lesson?lesson=survival&rounds=2&country=AGO")
    tab.page.get_by_role("button", name="Open these controls").nth(1).click()
    expect(tab.answer).to_contain_text("Synthetic example")
    for title in ("ART coverage", "Serodiscordance what-ifs"):
        tab.settled().follow(title)
        if title == "ART coverage":  # it opens on today, which no survey's fit can tell
            tab.uses("Not used here: your survey fit").show("In the study's year")
        expect(tab.uses("uses your survey fit").answer).to_contain_text("South: ")
        assert "Zambia" not in tab.page.get_by_test_id("stMain").inner_text()
    tab.follow("Your figures")
    expect(tab.page.get_by_text(re.compile("Use “"))).to_have_text(["Use “North”", "Use “South”"])


def test_a_refused_value_stops_neither_a_page_nor_a_lesson(server, new_tab):
    tab = new_tab(server, "dynamics?samples=1000&elasticities=no")
    tab.unfold("Ranges to sample")
    before = tab.settled().scenario
    tab.type("Contact among singles, per year: highest", "9")
    assert tab.refused("from 0 to 3").scenario == before

    tab = new_tab(server, "lesson?lesson=funding&country=KEN&rounds=1")
    tab.type("Condoms", "0")
    tab.settled().type("Testing", "9999")
    assert tab.refused("needs only").scenario.give_testing is None
    tab.press("Run the model")
    expect(tab.page.get_by_text("Your budget means")).to_be_visible()
    tab.settled().press("Start this lesson again")
    expect(tab.page.get_by_text("Your budget means")).to_have_count(0)
    assert tab.settled().scenario.give_condoms is None


def test_a_wide_table_hides_nothing_on_a_phone(server, new_tab):
    tab = new_tab(server, "funding", width=390)
    for place in range(tab.page.locator("summary", has_text="Table").count()):
        tab.unfold("Table", place)
        tab.settled()
    expect(tab.page.locator('td[data-heading="Gap"]').first).to_be_visible()
    assert tab.page.locator("div.rows").evaluate_all("all => all.every(each => each.scrollWidth <= each.clientWidth)")


def test_a_files_figures_become_the_visitors_and_say_what_they_replace(server, new_tab, tmp_path):
    tab = with_a_budget(new_tab, server)
    stored = load_scenario(SAMPLES / "own-budget-v3.json")
    (file := tmp_path / "theirs.json").write_text(scenario_json(Funding(**dict(stored)).but(cost_art=111)))
    tab.press("Share and keep")
    tab.upload("Open a scenario file", file)
    expect(tab.page.get_by_text("are now those in “theirs.json”")).to_be_visible()
    tab.page.keyboard.press("Escape")
    tab.settled().follow("Policy planner")
    assert tab.uses("uses your prices for Malawi").scenario.cost_art == 111
