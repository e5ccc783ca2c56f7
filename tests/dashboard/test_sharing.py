"""Every page, from a moved control to a link on a phone and a file on another visitor's screen."""

import pytest
from playwright.sync_api import expect

from couplesim import load_scenario
from tests.support.browsing import MOVES, assert_accessible

CHARTS = ".vega-embed svg, .vega-embed canvas"


@pytest.mark.parametrize(
    "path", [p if p in ("", "plan") else pytest.param(p, marks=pytest.mark.thorough) for p in MOVES]
)
def test_a_control_changes_the_answer_and_a_link_and_a_file_repeat_it(server, new_tab, path):
    tab = new_tab(server, path)
    with tab.changing_the_answer():
        MOVES[path](tab)
    expect(tab.page.locator(CHARTS).first).to_be_visible()
    answers = tab.page.locator("p.answer").all_inner_texts()
    charts = tab.page.get_by_test_id("stVegaLiteChart").count()
    assert tab.page.locator("summary", has_text="Table").count() == charts
    assert_accessible(tab)
    tab.press("Share and keep")
    link, file = tab.page.locator("code").first.inner_text(), tab.download("Scenario file")
    assert link.partition("?")[2] == f"s={tab.query['s']}"

    phone = new_tab(server, link.removeprefix(server.address).lstrip("/"), width=390, color_scheme="dark")
    expect(phone.page.locator("p.answer")).to_have_text(answers)
    expect(phone.page.locator(CHARTS).first).to_be_visible()
    assert_accessible(phone)
    if path in ("funding", "region"):  # their main control, the path, stands above the answer
        control, answer = (
            phone.page.get_by_role("radiogroup", name="Funding path").bounding_box(),
            phone.answer.bounding_box(),
        )
        assert answer["y"] + answer["height"] - control["y"] < 520, "the main control and its result do not fit a phone"
    elif path not in ("", "drivers", "fit", "lesson", "validate"):
        expect(phone.page.get_by_test_id("stSkeleton")).to_have_count(0)
        main = phone.page.locator("[data-testid=stColumn]:has(p.answer) + [data-testid=stColumn]")
        expect(main.locator("input").first).to_be_attached()
        top, control = phone.answer.bounding_box(), main.bounding_box()
        assert control["y"] + control["height"] - top["y"] < 520, "the main control and its result do not fit a phone"
    assert load_scenario(file) == tab.scenario

    if path not in ("", "funding", "plan", "region", "art", "fit", "lesson"):  # the others open as "art" does
        return
    other = new_tab(server, "lesson")
    other.press("Share and keep")
    other.upload("Open a scenario file", file)
    expect(other.page.locator("p.answer")).to_have_text(answers)
