import re

from playwright.sync_api import expect


def test_a_new_visitor_learns_whether_treating_discordant_couples_is_enough(server, new_tab):
    tab = new_tab(server)
    tab.page.get_by_role("link", name="What should we do next?").click()
    expect(tab.answer).to_have_text(
        re.compile(r"Zambia.*“Discordant couples only” averts [\d.]+%.*“Combination” averts")
    )


def test_editing_strategies_and_spending_a_budget(server, new_tab):
    tab = new_tab(server, "plan")
    with tab.changing_the_answer():
        tab.press("Remove this strategy")
    expect(tab.answer).not_to_contain_text("Discordant couples only")
    with tab.changing_the_answer():
        tab.pick("Add a strategy", "Prevention for singles")
    with tab.changing_the_answer():
        tab.type("Name of the strategy", "Plan B")
    expect(tab.answer).to_contain_text("“Plan B” averts")
    tab.type("Extra budget", "-5")
    expect(tab.page.get_by_test_id("stAlert")).to_contain_text("budget")
    tab.settled().type("Extra budget", "50")
    expect(tab.page.get_by_text("This mix averts")).to_be_visible()


def test_the_art_page_has_todays_coverage(server, new_tab):
    tab = new_tab(server, "art")
    with tab.changing_the_answer():
        tab.pick("Presets", "Today")
    expect(tab.answer).to_contain_text("(in 2011) to 96%")
