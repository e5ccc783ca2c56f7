"""Every brief and picture says what its numbers rest on."""

import csv
import io
import re
from dataclasses import replace

import pytest

from couplesim import Budget, Discordant, Funding, InputError, Plan, Region, Sdp, brief, brief_pdf, run
from couplesim.catalogue import SCENARIOS, page_default
from couplesim.exports import contents, pictures, tables
from couplesim.exports.basis import basis
from couplesim.language.i18n import _
from couplesim.planner.settings import PRESETS
from couplesim.presenting.settings import shown
from couplesim.presenting.story import tell
from couplesim.presenting.tables import side_by_side
from couplesim.presenting.vocabulary import words_for
from couplesim.programmes.settings import usual
from tests.support.pdfs import pages_of

OTHER = {
    "country": ("Kenya", "Kenya"),
    "countries": (["Togo"], "Togo"),
    "name": ("North", "North"),
    "changes": ([{"funder": "global_fund", "lose": 0.35}], "falls by 35%"),
    "strategies": ([PRESETS["Prevention for singles"]], "PrEP for singles"),
    "ceilings": (usual("art"), "ART for everyone"),
    "protect": (["condoms"], "Condoms"),
    "keep": ({"condoms": 0.45}, "45%"),
    "price_ranges": ([{"item": "art", "low": 77, "high": 333}], "333"),
    "spending": (Budget.from_lines("ours.csv", "Zambia", {"treatment": {"us": 3e8}}), "ours.csv"),
}
"""Another value for each setting that is not a number or a choice, and words that show it."""


def changed(scenario, name):
    """The scenario with another value for one setting, and the words that must then be in its brief."""
    control, value = scenario.controls()[name], getattr(scenario, name)
    if name in OTHER:
        return scenario.but(**{name: OTHER[name][0]}), OTHER[name][1]
    tried = [*control.choices, *reversed(control.stops)] or [not value] * (control.kind == "switch")
    if control.kind == "range":
        tried = [(value[0], (value[0] + value[1]) / 2)]
    for other in tried or [(value or 0) + 1, (value or 0) / 2]:
        try:
            if other != value:
                return scenario.but(**{name: other}), f"{_(control.label)}: {shown(control, other)}"
        except InputError:
            continue
    raise AssertionError(f"no other value for {name}")


@pytest.mark.parametrize("kind", SCENARIOS.values(), ids=SCENARIOS)
def test_each_setting_that_is_changed_is_named_in_the_brief(kind, monkeypatch):
    """No number matters here, so every brief is told from the page's first result, which saves hundreds of runs."""
    first = page_default(kind).but(**{"fit": {"example": True}, "art": {"today": False}}.get(kind.analysis, {}))
    result = run(first)
    for name in ("run", "run_for_charts"):
        monkeypatch.setattr(contents, name, lambda scenario: replace(result, scenario=scenario))
    monkeypatch.setattr(contents, "tell", lambda scenario, result: tell(first, result))
    monkeypatch.setattr(contents.decision, "lead", lambda plan, result, story, focus: (story.glance(), ()))
    for name in kind.controls().keys() - {"fit", "calibration", "example", "today"}:  # the first two give its title
        scenario, words = changed(first, name)
        if isinstance(scenario, Region):
            found = contents.for_region(scenario)
        else:
            found = contents.contents(getattr(scenario, "country", None) or "Zambia", scenario)
        assert words in found.text(with_method=False) and words not in basis(first), name


def test_a_changed_setting_stands_beside_the_answer_on_the_first_page():
    [first, _second] = pages_of(brief_pdf("Zambia", Discordant(acts=20)))
    assert re.search(
        r"71%.*with your settings.*for Zambia\. Settings, apart from the defaults: [^:]*acts[^:]*: 20", first[:900]
    )
    assert "Every setting is at its default" in brief("Zambia", Discordant())


def test_a_picture_names_its_country_and_its_what_if_and_no_table_has_two_columns_of_one_name():
    scenario = Sdp(country="Kenya", scale_extra=2, couples=2000)
    figure = tell(scenario, run(scenario)).figures["sdp"]
    said = " ".join(re.findall(r">([^<]+)<", pictures.as_svg(figure, basis=basis(scenario))))
    assert "for Kenya" in said and "Contact outside the couple (times the fitted): 2" in said
    headings = next(csv.reader(io.StringIO(tables.as_csv(figure, scenario, []).decode("utf-8-sig"))))
    assert len(set(headings)) == len(headings)


def test_a_strategys_brief_has_its_value_for_money_and_numbered_pages():
    plan = page_default(Plan).but(cost_art=99, strategies=[PRESETS["Partner testing"]])
    pages = pages_of(brief_pdf("Zambia", plan))
    assert [page[-1] for page in pages] == ["1", "2"]
    assert all(
        words in " ".join(pages) for words in ("for each DALY averted", "threshold of $", "A year of ART ($): 99")
    )
    to_2040, to_horizon = contents.contents("Zambia", plan).sections[0].tables
    assert "DALY" not in " ".join(to_2040.headings) and "2040" not in " ".join(to_horizon.headings)


def test_a_brief_with_a_budget_and_a_target_has_both():
    plan = page_default(Plan).but(budget=20, target=0.5, ceilings=usual("art", "condoms_singles"), horizon=2040)
    text = contents.contents("Zambia", plan, focus="budget").text(with_method=False)
    assert "an extra $20 million" in text and "incidence by 50% by 2035" in text


def test_a_cost_that_may_rise_or_fall_is_not_put_under_costs_avoided():
    rows = [{"quantity": "ask_later_costs_avoided", "aim": "everything", "value": 4.6e8, "lower": -1e8, "upper": 9e8}]
    [[label, said]] = side_by_side(words_for(Funding()), rows, None, "aim").cells
    assert label.startswith("Change in care costs") and said.startswith("$460 million less")


def test_the_range_of_our_spending_is_not_called_a_95_percent_interval(cli):
    tables_printed = cli("funding", "--country", "Malawi", "--lose", "us=0.4", "--over", 3, "--all")[1].split("\n\n")
    spending = [table for table in tables_printed if "pending today" in table and "Range of our sources" in table]
    assert spending and not any("95% interval" in table for table in spending)
