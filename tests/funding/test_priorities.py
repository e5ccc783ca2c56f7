"""What follows from pouring money down one list. The thorough tests take every country."""

import itertools
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.priorities import CASES, against_the_optimiser
from couplesim import Change, Funding, run
from couplesim.core import store
from couplesim.core.results import Result
from couplesim.economics.funders import AID, FUNDERS
from couplesim.economics.new_levers import NEW_LEVERS
from couplesim.economics.pouring import SETTLED, pour
from couplesim.economics.responses import NO_REGRET
from couplesim.economics.tiers import NEW_TIER, PROTECTED_TIER
from couplesim.funding.asks import ask_rows
from couplesim.funding.precompute import lists
from couplesim.funding.settings import AIMS, FIRST_PATH, PATHS, PROTECTABLE, losing
from couplesim.presenting.story import tell
from tests.support.funding import QUICK, additions, every_country, paths, protections, responses
from tests.support.planning import countries

US_LEAVES = PATHS["US ends over 5 years"]
DEEP = (US_LEAVES, losing(AID, 0.8, over=2), losing(FUNDERS, 0.6, until=2032))


@every_country
@pytest.mark.parametrize("funders", [("us",), AID], ids=["us", "aid"])
def test_a_growing_loss_gives_nothing_more_and_makes_no_jump(country, funders):
    def moved(share):
        return responses(country, losing(funders, share, over=3), draws=16).moved

    def deaths(allocation):
        return allocation.harm("all_deaths").mean()

    found = {share: moved(share) for share in np.linspace(0, 1, 21).tolist()}
    for less, more in itertools.pairwise(found.values()):
        assert deaths(more) >= deaths(less)
        rose = {name: more.kept[name] > less.kept[name] + 1e-9 for name in less.kept}
        # Where ART has only private money left, the same dollars serve a larger share of the fewer who come.
        rose["treatment"] &= more.spent["treatment"] > less.spent["treatment"] * (1 + 1e-9)
        assert not [name for name, years in rose.items() if years.any()]
    # A jump would stay as large however closely we looked at the steepest step.
    rises = {share: deaths(allocation) for share, allocation in found.items()}
    low, high = max(itertools.pairwise(found), key=lambda ends: rises[ends[1]] - rises[ends[0]])
    steepest = rises[high] - rises[low]
    for _ in range(4):
        middle = (low + high) / 2
        rises[middle] = deaths(moved(middle))
        low, high = max(((low, middle), (middle, high)), key=lambda ends: rises[ends[1]] - rises[ends[0]])
    assert rises[high] - rises[low] <= steepest / 4


def check_the_pouring(own):
    poured, envelope = own.poured, own.envelope
    steps = list(zip(own.steps, poured.step_costs, poured.step_funded))
    assert (poured.total <= envelope.available * (1 + 1e-9) + 1).all()
    lacking = np.any([(cost > 1) & (funded < 1 - 1e-9) for _, cost, funded in steps], axis=0)
    assert (poured.total[lacking] >= 0.99 * envelope.available[lacking]).all()
    protected_lacks = np.any(
        [(cost > 1) & (funded < 1 - 1e-9) for step, cost, funded in steps if step.tier == PROTECTED_TIER]
        + [np.zeros(len(lacking), bool)],
        axis=0,
    )
    below = sum(cost * funded for step, cost, funded in steps if step.tier > PROTECTED_TIER)
    assert (below <= sum(envelope.unmovable.values()) + 1)[protected_lacks].all()
    # What is paid for treatment is for the people who really come for it.
    wanted = (
        evaluation.run.counts.places_wanted.mean(axis=1)
        for evaluation in (poured.evaluation, envelope.needs.evaluator.baseline)
    )
    art = next(place for place, step in enumerate(own.steps) if step.programme == "treatment")
    whole = envelope.need["medicines"] + envelope.need["basic_care"] * (1 + envelope.overhead)
    if "systems" not in own.rules.protect:
        assert poured.step_costs[art] / whole == pytest.approx(np.divide(*wanted), abs=2 * SETTLED)
    return protected_lacks


@every_country
def test_art_gives_way_last_and_the_money_is_spent_but_never_overspent(country):
    for path in DEEP:
        own = responses(country, path, draws=16)
        short = check_the_pouring(own)
        assert (own.moved.kept["treatment"][~short] > 1 - 1e-9).all()
        below = [funded for step, funded in zip(own.steps, own.moved.step_funded) if step.tier > PROTECTED_TIER]
        paid_below = np.any(
            [(funded > 0) & (cost > 1) for funded, cost in zip(below, own.moved.step_costs[-len(below) :])], axis=0
        )
        assert not (paid_below & (own.moved.kept["treatment"] < 1 - 1e-9)).any()


@settings(max_examples=40)
@given(countries, paths, additions, protections, st.booleans(), st.booleans(), st.sampled_from([0, 0, 0.2]))
def test_any_rules_are_kept(country, path, added, protect, no_regret, buy_new, cheaper):
    own = responses(country, path + added, protect=protect, no_regret=no_regret, buy_new=buy_new, cheaper=cheaper)
    check_the_pouring(own)
    for measure in NO_REGRET * no_regret:
        assert own.moved.harm(measure).mean() <= own.unmoved.harm(measure).mean() + 1e-6
    assert ("cannot cover all that is protected" in str(list(own.cautions))) == bool(own.shortfalls)


@every_country
@pytest.mark.parametrize("path", DEEP[:2], ids=["us", "aid"])
def test_a_granted_ask_leaves_none_and_keeps_its_promise(country, path):
    path = [*path, Change(funder="government", add=0.2, start=2029)]
    own = responses(country, path, draws=16)
    result, before = Result(ask_rows(own, 1e6, 1e8)), own.moved.harm("all_deaths").mean()
    for aim in AIMS:
        asked, promised = result.select("ask", aim=aim), result.value("ask_deaths_avoided", aim=aim)
        assert promised >= 0
        grants = [
            Change(funder="government", add=item["value"] / 1e6, start=item["year"], until=item["year"])
            for item in asked
            if item["value"]
        ]
        granted = responses(country, path + grants, draws=16)
        still_asked = Result(ask_rows(granted, 1e6, 1e8)).value("largest_ask", aim=aim)
        if aim == "recommended":  # the years in which it is the larger ask change how many patients come in the others
            assert still_asked <= 0.02 * result.value("largest_ask", aim=aim)
        else:
            assert still_asked == 0
        assert before - granted.moved.harm("all_deaths").mean() == pytest.approx(promised, abs=0.005 * abs(before) + 1)
        if_rough = own.rough.harm("all_deaths").mean()
        assert if_rough - granted.rough.harm("all_deaths").mean() == pytest.approx(
            result.value("ask_deaths_avoided_if_rough", aim=aim), abs=0.005 * abs(if_rough) + 1
        )
        largest = result.one("largest_ask", aim=aim)
        usual = own.envelope.needs.by_funder["government"][largest["year"] - 2025] + 0.2e6 * (largest["year"] >= 2029)
        assert result.value("ask_against_government", aim=aim) == pytest.approx(largest["value"] / usual)


@pytest.mark.thorough
@pytest.mark.parametrize(("country", "path"), CASES)
def test_the_list_is_within_a_twentieth_of_a_slow_optimiser(country, path):
    assert against_the_optimiser(country, path) <= 1.05


@pytest.mark.parametrize("country", ["Malawi", *(pytest.param(name, marks=pytest.mark.thorough) for name in QUICK)])
def test_the_shipped_list_is_the_one_that_would_be_worked_out(country):
    shipped, afresh = store.document("priorities")[country], lists.of(country)
    for ours, theirs in zip(itertools.chain(*afresh["dalys"]), itertools.chain(*shipped["dalys"]), strict=True):
        assert list(ours[:3]) == theirs[:3] and ours[3:6] == pytest.approx(theirs[3:6], rel=1e-3)


def test_a_floor_is_paid_for_first():
    usual, floored = (responses("Tanzania", US_LEAVES, keep=keep).moved for keep in ({}, {"key_populations": 0.6}))
    assert usual.kept["key_populations"][6] == 0 and floored.kept["key_populations"][6] == pytest.approx(0.6)


def test_what_is_protected_gives_way_together_and_never_before_art():
    kept = responses("Zambia", US_LEAVES, protect=tuple(PROTECTABLE)).moved.kept
    assert kept["pregnancy"][6] == 0 and 0.2 < kept["treatment"][6] < 0.4
    assert [kept[name][6] for name in ("condoms", "support")] == pytest.approx([kept["treatment"][6]] * 2, abs=0.01)
    assert responses("Zambia", US_LEAVES, keep={"retention": 0.5}).moved.kept["retention"][6] == 0


@every_country
def test_art_before_pregnancy_services_saves_lives_wherever_the_order_matters(country):
    path = losing(AID, 1, over=5)
    usual, floored = (responses(country, path, draws=16, keep=keep) for keep in ({}, {"pregnancy": 1}))
    for measure in ("all_deaths", "dalys"):
        ours, theirs = (each.moved.harm(measure).mean() for each in (usual, floored))
        if floored.shortfalls:
            assert ours < theirs
        else:  # both are paid for in either order
            assert ours == pytest.approx(theirs, rel=SETTLED)


def said_of_mothers(scenario):
    remark = tell(scenario, run(scenario)).glances["keep"].remark
    return "the first places on ART" in remark, "ART comes before services for pregnant women" in remark


def test_the_page_says_what_a_shortage_means_for_mothers_and_a_floor_puts_their_services_first():
    scenario = Funding(country="Zambia", changes=US_LEAVES)
    floored = scenario.but(keep={"pregnancy": 1})
    usual, first = run(scenario), run(floored)
    keys = {"response": "reallocated", "programme": "pregnancy"}
    assert (usual.value("share_kept", **keys), first.value("share_kept", **keys)) == (0, 1)
    children = [each.value("child_infections_added", response="reallocated") for each in (usual, first)]
    assert children[0] < children[1]
    assert said_of_mothers(scenario) == (True, True) and said_of_mothers(floored) == (True, False)
    assert said_of_mothers(Funding(country="Kenya", changes=US_LEAVES)) == (False, False)


def test_pregnancy_services_come_before_art_where_they_are_the_better_buy():
    path = losing(FUNDERS, 0.8)
    cheap = responses("Mozambique", path, draws=16, cost_pregnancy_test=0.2)
    assert [step.programme for step in cheap.steps[:2]] == ["pregnancy", "treatment"]
    other_order = pour(cheap.envelope, [*cheap.steps[1:3], cheap.steps[0], *cheap.steps[3:]])
    assert cheap.moved.harm("dalys").mean() < other_order.harm("dalys").mean()


def test_new_levers_come_last_unless_they_may_compete():
    usual, competing = (responses("Malawi", FIRST_PATH, 16, buy_new=flag) for flag in (False, True))
    assert not usual.moved.kept["more_art"][2:].any() and usual.steps[-1].tier == NEW_TIER
    assert competing.moved.kept["more_art"][2:].min() == 1
    assert competing.moved.harm("dalys").mean() < usual.moved.harm("dalys").mean()


@pytest.mark.parametrize("country", ["Malawi", "Nigeria", "Uganda", "Kenya"])
def test_what_the_model_cannot_value_keeps_what_falls_to_it_and_no_more(country):
    own = responses(country, FIRST_PATH)
    left = own.envelope.left["support"] / own.envelope.need["support"]
    assert own.moved.kept["support"] == pytest.approx(left) and left[-1] < 1


def test_the_steps_of_an_ask_add_up_to_it():
    result = run(Funding(country="Zambia", changes=US_LEAVES))
    for aim in AIMS:
        steps = result.select("ask_for_step", aim=aim)
        assert sum(item["value"] for item in steps) == pytest.approx(
            result.value("ask", aim=aim, year=steps[0]["year"])
        )
        deaths = sum(item["value"] for item in result.select("ask_step_deaths_avoided", aim=aim))
        assert deaths == pytest.approx(result.value("ask_deaths_avoided", aim=aim))


def test_an_ask_of_nothing_still_says_what_restoring_everything_buys():
    scenario = Funding(country="Zambia", changes=US_LEAVES, protect=(), aim="protected")
    said = tell(scenario, run(scenario)).glances["ask"].sentence
    assert (
        "Closing the whole gap would take $" in said and "that money prevents" in said and "needs no more" not in said
    )


@pytest.mark.parametrize(("country", "is_rationed"), [("Zambia", True), ("Kenya", False)])
def test_the_share_of_art_to_keep_is_tied_to_the_share_who_stay_on_it(country, is_rationed):
    scenario = Funding(country=country, changes=US_LEAVES)
    said = tell(scenario, run(scenario)).glances
    staying = re.search(r"\d+% of patients stay on ART in 2031", said["keep"].remark)
    assert ("% of ART" in said["keep"].sentence) == bool(staying) == is_rationed


def test_the_advised_ask_never_falls_as_the_loss_grows():
    """Where no step is worth its cost, the gap is not advised in its place."""
    asks = []
    for share in (0.3, 0.6, 0.9, 1):
        scenario = Funding(country="Tanzania", changes=losing(("us",), share, over=5), aim="worthwhile")
        result = run(scenario)
        said = tell(scenario, result).glances["ask"]
        asks.append(result.value("largest_ask", aim="worthwhile"))
        assert ("The ask is zero" in said.sentence) == (asks[-1] == 0) != ("The ask comes to" in said.remark)
    assert asks == sorted(asks) and asks[0] == 0 < asks[-1]


def test_an_ask_of_nothing_names_what_it_cannot_value_and_the_new_levers_that_are_worth_their_cost():
    scenario = Funding(country="Malawi", changes=US_LEAVES, aim="worthwhile")
    result = run(scenario)
    said = tell(scenario, result).glances["ask"].remark
    assert "cannot say whether these are worth asking for: orphans and social care" in said
    for name, lever in NEW_LEVERS.items():
        assert (lever.title in said) == (result.value("step_cost_per_daly", step=name) <= scenario.threshold)
