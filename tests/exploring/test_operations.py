"""Setting a value by its path, and listing how two scenarios differ."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import couplesim
from couplesim import Art, Change, Dynamics, Funding, InputError, Plan, Routes, SavedFit
from couplesim.catalogue import PAGES, page_default
from couplesim.economics.prices import prices_in
from couplesim.exploring.changes import changes
from couplesim.exports.contents import contents
from tests.support.varied import random_changes, small

LEAVING = Funding(changes=[Change(funder="us", lose=0.4, over=3)])


def test_a_path_reaches_a_nested_setting_and_a_country_brings_its_prices():
    moved = LEAVING.at("changes.1.lose", 0.5).at("country", "ZAF")
    assert moved == Funding(country="South Africa", changes=[Change(funder="us", lose=0.5, over=3)])
    assert moved.cost_art == prices_in("South Africa")["art"] != LEAVING.cost_art
    assert LEAVING.diff(moved) == {"country": ("Zambia", "South Africa"), "changes.1.lose": (0.4, 0.5)}
    assert Dynamics().at("mu.2", 0.03).mu[1] == 0.03 and Dynamics().at("mu", 0.02).mu == (0.02, 0.02)


@pytest.mark.parametrize(
    ("path", "value", "cause"),
    [
        ("changes.1.lose", 40, "must be a fraction"),
        ("changes.1.over", 1.5, "whole number"),
        ("changes.2.lose", 0.1, "does not have"),
        ("changes.0.lose", 0.1, "Lists count from 1"),
        ("changes.1.loss", 0.1, "closest name is “lose”"),
        ("discount.1", 0.1, "no setting"),
    ],
)
def test_a_path_is_checked_as_but_is(path, value, cause):
    with pytest.raises(InputError, match=cause):
        LEAVING.at(path, value)


@given(st.sampled_from(list(PAGES)), st.integers(0, 10**6))
def test_applying_a_difference_gives_the_other_scenario(analysis, seed):
    first = small(analysis)
    asked = random_changes(first, seed)
    second = first.at_each(asked)
    found = first.diff(second)
    assert found.keys() <= asked.keys()
    assert first.at_each({path: new for path, (_old, new) in found.items()}) == second
    assert second.at_each({path: old for path, (old, _new) in found.items()}) == first


@given(st.sampled_from(["overview", "routes", "art", "sdp", "plan", "funding", "region"]), st.integers(0, 10**6))
def test_undoing_every_listed_change_gives_the_default(analysis, seed):
    first = PAGES[analysis].first_view()
    changed = first.at_each(random_changes(first, seed))
    undone = changed.at_each({each.path: each.default for each in changes(changed)})
    assert first.diff(undone).keys() <= {"country", *PAGES[analysis].in_sight} and not changes(undone)


def test_settings_are_matched_by_name_when_one_scenario_has_a_fit():
    fit = SavedFit.load(Path(__file__).parents[1] / "samples" / "fit-v1.json")
    assert Routes(fit=fit).diff(Routes(country="Kenya")).keys() == {"fit", "country"}


def test_a_result_knows_its_scenario_and_warns_of_a_name_that_it_never_gives():
    result = couplesim.run(Art(coverage=0.9))
    assert result.scenario == Art(coverage=0.9)
    with pytest.warns(UserWarning, match="closest name is “averted_share”"):
        assert result.table("averted_shar").empty


@pytest.mark.parametrize("scenario", [Art(), page_default(Plan), Routes()], ids=lambda each: each.analysis)
def test_a_brief_has_the_numbers_of_the_country_that_it_names(scenario):
    [section] = contents("Kenya", scenario).sections
    assert section.result.rows == couplesim.run(scenario.but(country="Kenya")).rows
    assert "Kenya" in section.lead.sentence and "Zambia" not in section.lead.sentence
