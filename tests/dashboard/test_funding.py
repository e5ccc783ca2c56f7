import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from benchmarks.visitor import Visitor
from couplesim import Plan, Region, run
from couplesim.catalogue import page_default
from couplesim.core.running import view_file
from couplesim.funding.settings import FIRST_PATH, PATHS
from couplesim.language.i18n import LANGUAGES, _, speaking
from couplesim.sharing.stored import link_code, open_link
from tests.support.browsing import Tab
from tests.support.pdfs import pages_of


def squeezed(text):
    return re.sub(r"[\s\u2060\u200b]", "", text)


@pytest.mark.parametrize(
    "code", ["en", *(pytest.param(code, marks=pytest.mark.thorough) for code in list(LANGUAGES)[1:])]
)
def test_six_taps_from_the_front_page_to_malawis_funding_brief(server, browser, code):
    phone = browser.new_context(viewport={"width": 390, "height": 750}, has_touch=True, is_mobile=True, locale="en-GB")
    tab = Tab(phone.new_page(), server.address).go("")
    page = tab.page
    page.evaluate("addEventListener('touchend', () => window.taps = (window.taps || 0) + 1, true)")
    if code != "en":
        with tab.changing_the_answer():
            page.get_by_text(LANGUAGES[code].partition(" (")[0], exact=True).tap()
    with speaking(code):
        page.get_by_role("link", name=_("A funder is leaving. What do we keep, and what do we ask for?")).tap()
        expect(page.locator("h1")).to_have_text(_("Funding"))
        tab.settled().page.get_by_role("combobox", name=_("Country")).tap()
        page.keyboard.press("ControlOrMeta+A")
        page.keyboard.type("Mal")
        page.get_by_role("option", name=_("Malawi")).tap()
        expect(tab.answer).to_contain_text(_("Malawi"))
    expect(tab.settled().answer).to_contain_text(re.compile(r"40\s?%.* 3 "))
    figures = page.locator("ul.large").first.bounding_box()
    assert figures["y"] + figures["height"] < 760
    with page.expect_download() as started:
        page.get_by_role("button", name="PDF").tap()
    pages = pages_of(started.value.path().read_bytes())
    assert len(pages) == 2 and page.evaluate("taps") <= 6
    loss, keep, move, ask, _delay = map(squeezed, page.locator("p.answer").all_inner_texts())
    assert loss in squeezed(pages[0]) and ask in squeezed(pages[0])
    assert keep in squeezed(pages[1]) and move in squeezed(pages[0])
    large = page.locator("ul.large b").all_inner_texts()
    del large[2]  # the brief counts the people on ART, and gives no share
    assert len(large) == 5 and all(squeezed(figure) in squeezed("".join(pages)) for figure in large)
    phone.close()


@pytest.mark.parametrize(
    "path",
    [
        "",
        "routes",
        "art",
        "sdp",
        "region",
        "region?show=strategies",
        *(f"plan?show={name}" for name in ("strategies", "budget", "lenacapavir", "people", "fit")),
    ],
)
@pytest.mark.thorough
def test_a_brief_opens_with_its_pages_headline(server, new_tab, path):
    tab = new_tab(server, path)
    printed = squeezed(" ".join(pages_of(tab.download("Brief (PDF)").read_bytes())))
    assert squeezed(tab.answer.inner_text()) in printed[:400] and "Fundingcut" not in printed


@pytest.mark.thorough
def test_a_budgets_questions_are_answered_on_the_page(server, new_tab, tmp_path):
    text = "Programme,PEPFAR,Government\nART,1050000,262500\nBlood safety,52500,\nTotal,1102500,999"
    (file := tmp_path / "ours.csv").write_text(text)
    tab = new_tab(server, "funding?country=MWI")
    tab.unfold("See or correct today's spending")
    tab.settled().upload("Or upload your budget", file)
    asked = tab.page.get_by_test_id("stAlert").filter(has_text="is not used until")
    expect(asked.locator("li")).to_contain_text(["does not add up", "Blood safety"])
    expect(tab.page.get_by_role("region", name="The table as it was read")).to_contain_text("1050000")
    answers = {"What is": "Management", "How should": "only its parts", "Scale": "Millions", "Currency": "MWK"}
    for label, option in answers.items():
        tab.settled().choose(label, option)
    tab.settled().type("Years that it covers", "2024-2026")
    with tab.settled().changing_the_answer():
        tab.type("MWK for one US dollar", "1,750")
    expect(tab.page.get_by_text("In all, $260 million")).to_be_visible()
    expect(asked).to_have_count(0)
    tab.follow("Policy planner")
    tab.uses("Not used here: your budget for Malawi.")


@pytest.mark.thorough
def test_spending_is_corrected_in_place_and_a_path_by_hand(server, new_tab):
    tab = new_tab(server, "funding?country=MWI")
    tab.unfold("See or correct today's spending")
    with tab.changing_the_answer():
        tab.edit_cell(0.62, 52, "400")
    expect(tab.page.get_by_text("is your own, from “your edits”").first).to_be_visible()
    with tab.changing_the_answer():
        tab.press("Use our estimate")
    tab.unfold("See or correct today's spending")
    tab.unfold("Agreed amounts, and other changes")
    for column, millions in ((2, "150"), (4, "100.5")):
        with tab.changing_the_answer():
            tab.edit_cell(150 + 60 * column, 122, millions)
    [change] = tab.scenario.changes
    assert (change.funder, change.start, change.amounts) == ("us", 2027, (150, 150, 100.5))
    with tab.changing_the_answer():
        tab.type("Show amounts", "1750")
    expect(tab.answer).to_contain_text(re.compile(r"MWK [\d.]+ billion"))

    with tab.changing_the_answer():
        tab.choose("Country", "Kenya")
    assert (tab.scenario.local_rate, tab.scenario.changes) == (
        None,
        FIRST_PATH,
    ) and "KES" not in tab.answer.inner_text()
    with tab.changing_the_answer():
        tab.choose("Country", "Malawi")
    tab.press("Reset")
    assert tab.uses("uses your exchange rate and agreed amounts for Malawi").scenario.changes == (change,)


def test_a_price_follows_the_visitor_and_a_tap_on_the_region_opens_a_country(server, new_tab):
    tab = new_tab(server, "plan?country=KEN&cost_art=123")
    tab.follow("Funding")
    assert tab.settled().scenario.cost_art == 123
    tab.follow("The whole region")
    tab.settled().page.locator(".vega-embed .mark-rect path").first.click(position={"x": 3, "y": 5})
    expect(tab.page.locator("h1")).to_have_text("Funding")
    ranked = run(page_default(Region)).select("deaths_added", response="reallocated")
    expect(tab.answer).to_contain_text(f"{max(ranked, key=lambda item: item['value'])['country']}: if US funding falls")


def test_links_to_less_money_open_the_funding_page(server, new_tab):
    samples = json.loads((Path(__file__).parents[1] / "samples" / "scenarios-v2.json").read_bytes())
    stored = Plan(**Plan.upgraded(samples["plan"]["file"]["scenario"], 2)).but(cut=0.25, cut_start=2029)
    tab = new_tab(server, f"plan?s={link_code(stored)}")
    expect(tab.answer).to_contain_text("all funding falls by 25% from 2029")
    tab.settled().follow("Policy planner")
    assert tab.scenario.but(cut=0.25, paying_prices=stored.paying_prices) == stored
    expect(new_tab(server, "plan?cut=0.3&show=cut&country=KEN").answer).to_contain_text(
        "Kenya: if all funding falls by 30%"
    )


def test_a_group_shares_out_its_countrys_budget(server, new_tab):
    tab = new_tab(server, "lesson?lesson=funding&country=KEN&rounds=1")
    tab.type("Condoms", "0")
    tab.settled().press("Run the model")
    expect(tab.page.get_by_text("Your budget means")).to_be_visible()
    assert (tab.settled().scenario.country, tab.scenario.give_condoms) == ("Kenya", 0)


def test_a_tap_on_a_ready_made_path_asks_for_that_path_and_the_regions_ships(server):
    funding, region = Visitor(server, "funding"), Visitor(server, "region")
    funding.choose("Country", next(name for name in funding.control("Country").options if name.startswith("Uganda")))
    for visitor in (funding, region):
        for path, changes in PATHS.items():
            visitor.choose("Funding path", path)
            asked = open_link(visitor.query.removeprefix("s="))
            assert asked.changes == changes and not visitor.failed
            assert view_file(asked).is_file() == (visitor is region)
        visitor.close()
