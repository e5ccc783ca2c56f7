"""A visitor's work outlasts reloads, Reset and other tabs. When it is gone, she is told."""

import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.serving import serving
from couplesim import Funding, load_scenario
from couplesim.dashboard.own import visitor
from couplesim.dashboard.own.keeping import Keeping
from couplesim.runtime.paths import PUBLISHED
from couplesim.sharing.stored import View, link_code
from tests.support.pages import app_at

BUDGETS = Path(__file__).parents[1] / "samples" / "cases" / "budgets"
SPENDING = "See or correct today's spending"
pytestmark = pytest.mark.thorough


def upload_a_budget(tab, name="pm.csv"):
    tab.unfold(SPENDING)
    with tab.settled().changing_the_answer():
        tab.upload("Or upload your budget", BUDGETS / name)
    return tab.uses("This page uses your budget")


def test_a_strategy_outlasts_a_reload_of_another_page_a_link_and_a_reset(server, new_tab):
    tab = new_tab(server, "plan")
    usual = tab.query["s"]
    tab.unfold("Change this strategy")
    box = tab.settled().page.get_by_role("combobox", name="Levers").first
    box.hover()  # this waits until it has stopped moving
    box.evaluate("box => box.scrollIntoView({block: 'center'})")  # a list that is open closes when the page scrolls
    tab.page.wait_for_timeout(700)
    with tab.changing_the_answer():
        tab.choose("Levers", "ART for everyone")
    tab.page.keyboard.press("Escape")
    built = tab.scenario.strategies
    assert len(built[0].levers) == 2
    tab.follow("Funding")
    tab.reload().follow("Policy planner")
    assert tab.scenario.strategies == built
    for away, back in (
        (lambda: tab.press("Reset"), "Undo the reset"),
        (lambda: tab.go(f"plan?s={usual}"), "Back to your own: Strategies"),
    ):
        with tab.changing_the_answer():
            away()
        with tab.changing_the_answer():
            tab.press(back)
        assert tab.go("plan").scenario.strategies == built


def test_a_link_goes_on_saying_what_it_left_behind(server, new_tab):
    tab = new_tab(server, f"funding?s={link_code(Funding(country='Malawi'), View(left_behind=['spending']))}")
    for _visit in range(3):
        tab.alerted("someone's own budget")
        tab.reload()
    upload_a_budget(tab)
    expect(tab.page.get_by_text("someone's own budget")).to_have_count(0)


def test_her_own_link_says_that_a_price_has_changed_since(server, new_tab):
    tab = new_tab(server, "plan?show=money")
    before, address = tab.scenario, tab.page.url.removeprefix(server.address + "/")
    tab.unfold("Unit costs")
    tab.settled().type("A year of ART", "90")
    tab.uses("uses your prices").go(address)
    expect(tab.page.get_by_text("have changed since this link was made")).to_be_visible()
    assert tab.scenario.cost_art == 90
    assert tab.go(address.partition("&")[0]).uses("as it was sent").scenario == before


def test_agreed_amounts_that_are_set_aside_are_saved_and_reset_brings_back_the_budgets_path(server, new_tab):
    tab = upload_a_budget(new_tab(server, "funding?country=MWI"), "years-under-funders.csv")
    own_path = load_scenario(tab.saved()).changes
    assert all(change.amounts for change in own_path)
    with tab.changing_the_answer():
        tab.show("US ends over 5 years")
    file = tab.saved()
    for each in (tab, None):
        each = (each or new_tab(server, "funding")).open(file)
        expect(each.answer).to_contain_text("ends over 5 years")
        with each.settled().changing_the_answer():
            each.press("Reset")
        assert set(load_scenario(each.saved()).changes) == set(own_path)


def test_two_tabs_add_to_each_others_figures_and_an_old_table_replaces_nothing(server, new_tab):
    first = new_tab(server, "figures?country=MWI")
    second, third = first.beside("funding?country=MWI"), first.beside("funding?country=MWI")
    third.unfold(SPENDING)
    third.settled()
    upload_a_budget(second)
    first.type("Show amounts in", "1700")
    expect(first.answer).to_contain_text("budget and exchange rate")
    third.edit_cell(0.97, 52, "7")
    third.refused("Your budget has changed")
    assert load_scenario(third.saved()).spending.name == "pm.csv"
    second.page.close(), third.page.close()


def test_after_a_restart_the_page_says_that_her_figures_are_gone_and_takes_the_next_tap(tmp_path, new_tab):
    with serving(tmp_path / "log") as first:
        tab = upload_a_budget(new_tab(first, "funding?country=MWI"))
    expect(tab.page.locator("#couplesim-lost")).to_be_visible()
    with serving(tmp_path / "log", port=first.port):
        expect(tab.page.get_by_text("Your own figures are gone")).to_be_visible(timeout=90_000)
        expect(tab.page.get_by_text("uses your budget")).to_have_count(0)
        tab.settled().show("US ends over 5 years")
        expect(tab.answer).to_contain_text("Malawi: if US funding ends over 5 years")


def test_an_open_tab_does_not_bring_figures_back_after_their_two_hours(monkeypatch):
    hours_later = [0]
    monkeypatch.setattr(visitor, "KEEPING", Keeping(lambda: time.monotonic() + 3600 * hours_later[0]))
    app = app_at()
    app.session_state["token"] = "a" * 43
    app.run()
    next(button for button in app.button if button.label == "Keep to compare").click().run()
    assert visitor.KEEPING.size > 0 and not app.info
    hours_later[0] = 2
    assert "figures are gone" in app.run().info[0].value and visitor.KEEPING.size == 0


def test_downloads_name_the_country_of_a_fit_and_of_a_pooled_group(server, new_tab, other_browser):
    tab = new_tab(server, "fit?country=KEN")
    tab.upload("Survey of couples", PUBLISHED / "survey.csv")
    tab.upload("Epidemic file", PUBLISHED / "epidemic.csv")
    with tab.changing_the_answer():
        tab.press("Fit the survey")
    other_browser.go("fit").upload("Open a saved fit", tab.download("Download the fit"))
    expect(other_browser.answer).to_contain_text("My survey")
    other_browser.settled().unfold("Table and downloads")
    for kind in ("CSV", "SVG"):
        written = other_browser.download(kind).read_text(encoding="utf-8")
        assert "Kenya" in written and "Zambia" not in written

    tab.go("routes?country=GHA").unfold("Table and downloads")
    table = tab.download("CSV")
    tab.press("Share and keep")
    for file in (table, tab.download("Brief (HTML)")):
        assert "Ghana was fitted only as part of West Africa" in file.read_text(encoding="utf-8")


@pytest.mark.parametrize("address", ["apps/hiv", "apps/hiv/art"])
def test_the_cookie_has_the_apps_own_path(tmp_path, new_tab, address):
    with serving(tmp_path / "log", STREAMLIT_SERVER_BASE_URL_PATH="apps/hiv") as running:
        tab = new_tab(running, address).keep()
        assert [each["path"] for each in tab.page.context.cookies() if each["name"] == "couplesim"] == ["/apps/hiv"]
        assert "by" in tab.query
