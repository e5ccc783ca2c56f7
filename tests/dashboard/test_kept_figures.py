"""What the server keeps of visitors' figures, and for how long."""

import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim import Budget, Calibration, Change, Funding, SavedFit, load_scenario
from couplesim.dashboard.own import keeping
from couplesim.dashboard.own.figures import OwnFigures, Packed, in_dollars, in_shares, joined
from couplesim.dashboard.own.keeping import Keeping, Visitor
from couplesim.economics.funders import FUNDERS

SAMPLES = Path(__file__).parents[1] / "samples"


def visitor_with(size):
    return Visitor({"Malawi": OwnFigures("Malawi", budget=Packed(Budget, "b", os.urandom(size)))})


def test_figures_are_kept_for_two_hours_after_the_last_visit():
    now = [0]
    kept, visitor = Keeping(lambda: now[0]), visitor_with(10)
    kept.keep("a", visitor)
    now[0] = 7199
    assert kept.find("a") is visitor and kept.find("b") is None
    kept.keep("a", visitor)
    now[0] += 7199
    assert kept.find("a") is visitor
    now[0] += 2
    assert kept.find("a") is None and kept.size == 0


def test_what_visitors_leave_behind_has_a_limit_and_the_longest_away_goes_first():
    kept, large = Keeping(), visitor_with(9 * 10**6)
    for token in "abcdefghijklmnopqrstuvwxyz":
        kept.keep(token, large)
        kept.keep("regular", large)
        kept.keep(token.upper(), Visitor())
        assert kept.size <= keeping.MOST_BYTES
    assert kept.find("z") and kept.find("regular") and not kept.find("a") and not kept.find("Z")


@pytest.mark.parametrize("name", ["fit-v1", *(f"calibration-v{version}" for version in range(1, 5))])
def test_packing_loses_nothing(name):
    model = (SavedFit if name.startswith("fit") else Calibration).load(SAMPLES / f"{name}.json")
    assert Packed.of(model, name).unpacked().to_json() == model.to_json()


@given(st.dictionaries(st.sampled_from(list(FUNDERS)), st.sampled_from([(0.5, 0), (0, 9), (1, 9), (0, 0), None])))
def test_a_path_is_its_shares_joined_to_its_dollars(kinds):
    path = [
        (Change(funder=name, lose=kind[0], add=kind[1]) if kind else Change(funder=name, amounts=[3, 2])).model_dump()
        for name, kind in kinds.items()
    ]
    again = joined(in_shares(path), in_dollars(path))
    assert sorted(again, key=str) == sorted(path, key=str) and not any(each["add"] for each in in_shares(path))


def test_the_agreed_amounts_in_a_file_with_a_budget_stay_as_private_as_that_budget():
    stored = load_scenario(SAMPLES / "own-budget-v3.json").but(changes=[Change(funder="us", amounts=[5])])
    own = OwnFigures("Malawi").taking(stored)
    assert own.amounts == own.budget_years != () and own.agreed == ()


def test_a_file_leaves_the_amounts_that_are_set_aside():
    aside, sent = Change(funder="us", amounts=[5]), Change(funder="global_fund", amounts=[7])
    own = OwnFigures("Zambia").taking(Funding(), [aside]).taking(Funding(changes=[sent]))
    assert (own.amounts, own.amounts_set_aside) == ((sent.model_dump(),), (aside.model_dump(),))


def test_a_budgets_later_years_go_with_it_and_typed_amounts_come_first():
    read, typed = (Change(funder="us", amounts=[amount]).model_dump() for amount in (5, 7))
    own = OwnFigures("Malawi", budget=Packed(Budget, "b", b""), budget_years=(read,))
    assert own.amounts == (read,) and replace(own, agreed=(typed,)).amounts == (typed,)
    assert own.using("budget", used=False).amounts == own.using("us", used=False).amounts == ()
    assert own.without("budget").held == []
