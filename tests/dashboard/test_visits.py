"""What a lesson sets ends when the visitor leaves it."""

import pytest
from playwright.sync_api import expect

from couplesim import Change, Funding, SavedFit, scenario_json
from couplesim.funding.settings import FIRST_PATH
from couplesim.runtime.paths import PUBLISHED

pytestmark = pytest.mark.thorough


def open_controls(tab, number, title):
    tab.page.get_by_role("button", name="Open these controls").nth(number - 1).click()
    expect(tab.page.locator("h1")).to_have_text(title)
    return tab.settled()


def back_to_the_lesson(tab):
    tab.page.get_by_role("link", name="Back to the lesson").click()
    expect(tab.page.locator("h1")).to_have_text("Lessons")
    return tab.settled()


def test_her_survey_is_not_fitted_with_the_lessons_assumption(server, new_tab):
    tab = open_controls(new_tab(server, "lesson?lesson=survival&rounds=2"), 2, "Fit a survey")
    expect(tab.changed.first).to_contain_text("Allow for AIDS deaths: No")
    tab.upload("Survey of couples", PUBLISHED / "survey.csv")
    with tab.settled().changing_the_answer():
        tab.press("Fit the survey")
    assert SavedFit.load(tab.download("Download the fit")).settings.survival
    expect(tab.page.get_by_text("Your task")).to_have_count(0)


def test_the_funding_lessons_cut_is_in_no_scenario_of_hers(server, new_tab, tmp_path):
    (file := tmp_path / "hers.json").write_text(
        scenario_json(Funding(country="Malawi", changes=[Change(funder="us", amounts=[100, 50])]))
    )
    tab = open_controls(new_tab(server, "lesson?lesson=funding&rounds=1&country=MWI"), 1, "Funding")
    assert len(tab.scenario.changes) > 2
    tab.open(file).uses("your agreed amounts")
    with tab.changing_the_answer():
        tab.choose("Country", "Kenya")
    assert tab.scenario.changes == FIRST_PATH
    tab.follow("The whole region")
    assert tab.scenario.changes == FIRST_PATH


def test_a_visit_ends_in_her_own_country_and_settings_even_after_a_reload(server, new_tab):
    tab = new_tab(server, "lesson?lesson=funding&rounds=1&country=KEN")
    tab.press("Run the model")
    expect(tab.page.get_by_text("Your budget means")).to_be_visible()
    finished = tab.settled().page.locator("p.answer").all_inner_texts()
    with tab.changing_the_answer():
        tab.choose("Lesson", "How to read uncertainty")
    tab.press("Run the model")
    expect(open_controls(tab, 1, "Where infections come from").answer).to_contain_text("DR Congo")
    back_to_the_lesson(tab).choose("Lesson", "With 30% less")
    expect(tab.page.locator("p.answer")).to_have_text(finished)

    tab = open_controls(new_tab(server, "lesson?lesson=survival&rounds=1&country=KEN"), 1, "Serodiscordance what-ifs")
    expect(tab.reload().page.get_by_text("Your task")).to_be_visible()
    back_to_the_lesson(tab).follow("Serodiscordance what-ifs")
    assert (tab.scenario.country, tab.scenario.mortality) == ("Kenya", True)


def test_a_finished_lessons_controls_show_their_own_questions_task(server, new_tab):
    tab = open_controls(new_tab(server, "lesson?lesson=discordance&rounds=2"), 2, "Where infections come from")
    expect(tab.page.get_by_text("Your task")).to_contain_text("Now take the positive women")
    open_controls(back_to_the_lesson(tab), 1, "Serodiscordance what-ifs")
    expect(tab.page.get_by_text("Your task")).to_contain_text("Open question 1's controls")
