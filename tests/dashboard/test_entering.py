"""What a visitor types or opens is read as it was meant, or refused aloud."""

import json

import pytest
from playwright.sync_api import expect

from couplesim import InputError, Plan
from couplesim.core.scenarios import Control
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.screen import entries
from tests.support.browsing import Tab


def key_in(tab, label, text):
    """Key by key, because that is how a browser's own number box comes to drop a comma."""
    box = tab.page.locator(f'input[aria-label^="{label}"]').first
    box.clear()
    before = tab.query
    box.press_sequentially(text)
    box.press("Enter")
    tab.page.wait_for_function("s => new URLSearchParams(location.search).get('s') !== s", arg=before.get("s"))
    tab.settled()
    return box


def test_a_decimal_comma_on_a_french_page_and_a_refused_entry(server, new_tab):
    tab = new_tab(server, "plan?lang=fr&show=money")
    tab.unfold("Coûts unitaires")
    box = key_in(tab, "Un an de TAR", "7,5")
    assert (tab.scenario.cost_art, box.input_value()) == (7.5, "7,5")

    tab.type("Un an de TAR", "1.500")
    assert tab.refused("1500").scenario.cost_art == 7.5
    expect(box).to_have_value("7,5")

    key_in(tab, "Un an de TAR", "1 500,25")
    assert (tab.scenario.cost_art, box.input_value()) == (1500.25, "1500,25")


def test_an_english_page_in_a_french_browser(server, browser):
    with browser.new_context(locale="fr-FR", reduced_motion="reduce") as french:
        tab = Tab(french.new_page(), server.address).go("dynamics?lang=en&samples=1000&elasticities=no")
        tab.unfold("Ranges to sample")
        box = key_in(tab, "Slowing as prevalence rises: highest", "7,5")
        assert (tab.scenario.phi[1], box.input_value(), tab.query["lang"]) == (7.5, "7.5", "en")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("kind", ["number", "share"])
def test_a_box_reads_back_exactly_what_it_shows(language, kind):
    control = Control("A", "B", kind, -5, 1e300, unset="None")
    values = [None, 0, 0.57, 1.234, 0.01234, 1 / 64, 1234567.25, 2**32 - 1, -5, 1e-30, 1e300]
    with speaking(language):
        assert [entries.read(control, "A", entries.written(control, value)) for value in values] == values


@pytest.mark.parametrize("typed", ["$120", "$ 120", "US$120", "120$", "120 $US", "usd 120", "120.0 USD"])
def test_a_price_may_have_its_dollar_sign_and_nothing_else_may(typed):
    assert entries.read(Plan.controls()["cost_injectable"], "A", typed) == 120
    with pytest.raises(InputError, match="not a number"):
        entries.read(Plan.controls()["prep_now"], "A", typed)


@pytest.mark.parametrize("typed", ["R120", "€120", "N$120", "$120$", "$", "$120m"])
def test_another_currency_is_not_taken_for_dollars(typed):
    with pytest.raises(InputError, match="not a number"):
        entries.read(Plan.controls()["cost_injectable"], "A", typed)


def test_the_country_box_finds_old_names_and_codes(server, new_tab):
    tab = new_tab(server, "?lang=fr")
    box = tab.page.get_by_role("combobox", name="Pays")
    names = {
        "Ivory Coast": "Côte d'Ivoire",
        "Zaire": "RD Congo",
        "SEN": "Sénégal",
        "ETH": "Éthiopie",
        "Swazi": "Eswatini",
    }
    box.click()
    for typed, name in names.items():
        box.fill(typed)
        expect(tab.page.get_by_role("option").first).to_contain_text(name)
    with tab.changing_the_answer():
        box.press("Enter")
    assert tab.scenario.country == "Eswatini"


def test_a_file_written_by_hand_says_which_defaults_it_took(server, new_tab, tmp_path):
    content = {"format": "couplesim-scenario", "version": 1, "analysis": "art", "scenario": {"coverage": 0.8}}
    (tmp_path / "mine.json").write_text(json.dumps(content))
    tab = new_tab(server, "lesson")
    tab.press("Share and keep")
    tab.upload("Open a scenario file", tmp_path / "mine.json")
    expect(tab.answer).to_contain_text("80%")
    tab.alerted("effectiveness")
