"""The money in a funding path, and the loss as it falls."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim import Change, Funding, Plan, Region, run
from couplesim.economics.allocation import by_programme
from couplesim.economics.funders import FUNDERS
from couplesim.economics.lists import is_shipped
from couplesim.economics.spending import PROGRAMMES, estimate
from couplesim.files.file import File
from couplesim.funding import budget_file
from couplesim.funding.responses import HARMS
from couplesim.funding.settings import FIRST_PATH, PATHS, losing
from couplesim.planner.settings import PRESETS
from couplesim.presenting.story import tell
from tests.support.funding import additions, budget, paths, responses
from tests.support.planning import countries

US_LEAVES = PATHS["US ends over 5 years"]


def harms(allocation):
    return np.array([allocation.harm(measure).mean() for measure in HARMS.values()])


@given(countries, paths, additions)
def test_no_loss_gives_no_harm(country, path, added):
    own = responses(country, [*(change.but(lose=0) for change in path), *added])
    assert not own.envelope.gap.any() and not harms(own.unmoved).any()
    assert own.moved.harm("dalys").mean() <= 0 if added else not harms(own.moved).any()


@given(countries)
def test_the_smallest_loss_gives_next_to_no_harm(country):
    """Unlike no loss at all, it is run with every step of rationing."""
    unmoved = responses(country, losing(FUNDERS, 1e-6)).unmoved
    harm = unmoved.harm("all_deaths") / unmoved.evaluation.evaluator.baseline.total("all_deaths")
    assert (harm > 0).all() and (harm < 1e-4).all()


@given(countries, paths, st.floats(0.1, 0.9))
def test_losing_more_never_does_less_harm(country, path, part):
    less, more = (responses(country, [path[0].but(lose=path[0].lose * share), *path[1:]]) for share in (part, 1))
    assert more.unmoved.harm("dalys").mean() >= less.unmoved.harm("dalys").mean() * (1 - 1e-12)


@given(countries, paths, additions)
def test_the_tables_rows_and_columns_add_up(country, path, added):
    own = responses(country, path + added)
    envelope, table = own.envelope, own.envelope.needs.table
    assert envelope.total_need[0] == pytest.approx(table.total())
    assert by_programme(envelope.need)["treatment"][0] == pytest.approx(table.total("treatment"))
    for funder, usual in envelope.needs.by_funder.items():
        assert usual[0] == pytest.approx(sum(table.row(name)[funder] for name in PROGRAMMES), abs=1)
    assert envelope.total_need == pytest.approx(sum(envelope.needs.by_funder.values()))
    assert (own.unmoved.total <= envelope.available * (1 + 1e-9) + 1).all()


@pytest.mark.parametrize("country", ["Malawi", "South Africa", "Kenya", "Nigeria", "Zambia", "Zimbabwe", "Togo"])
def test_as_it_falls_a_funder_takes_off_art_those_whose_medicines_it_buys(country):
    result = run(Funding(country=country, changes=US_LEAVES))
    medicines = {item["funder"]: item["value"] for item in result.select("medicines_spending_today")}
    bought = medicines["us"] / sum(medicines.values())
    left, usual = (
        result.value("people_served", response=response, programme="treatment", year=2031)
        for response in ("as_it_falls", "no_loss")
    )
    assert 1 - left / usual == pytest.approx(bought, abs=0.03)
    assert (bought < 0.01) == (country in ("Malawi", "South Africa"))


def test_a_loss_and_an_ask_worked_by_hand():
    """Of $260 million the US pays 10 of the 50 for medicines, 100 of the 150 for the rest of treatment, 10 of support
    and 20 of the 40 for systems. Half of its 140 goes in the first year.

    Systems are a quarter on top of care and pregnancy, and a quarter of them is lost: so those lose a twentieth.
    """
    spending = budget(
        "Malawi",
        medicines={"us": 10, "global_fund": 40},
        treatment={"us": 100, "government": 50},
        pregnancy={"global_fund": 10},
        support={"us": 10},
        systems={"us": 20, "government": 20},
    )
    changes = [Change(funder="us", lose=0.5, start=2025, until=2025)]
    result, first = run(Funding(country="Malawi", spending=spending, changes=changes)), {"year": 2025}
    assert result.value("funding_gap", **first) == pytest.approx(70e6)
    assert result.value("money_available", **first) == pytest.approx(190e6)
    falls, moved = (
        {item["programme"]: item["value"] for item in result.select("share_kept", response=response)}
        for response in ("as_it_falls", "reallocated")
    )
    assert [falls[name] for name in ("treatment", "pregnancy", "support")] == pytest.approx([0.9, 0.95, 0.5])
    assert [moved[name] for name in ("treatment", "pregnancy", "monitoring", "support")] == [1, 1, 1, 0.5]
    # Retention bears the 65 that support does not, with its systems.
    retention = sum(
        item["value"] for item in result.select("step_cost", **first) if item["step"].startswith("retention")
    )
    assert moved["retention"] == pytest.approx(1 - 65e6 / retention, abs=0.005)
    assert result.value("ask", aim="protected", **first) == 0
    assert result.value("ask", aim="everything", **first) == pytest.approx(70e6, rel=1e-3)
    assert result.value("ask_per_inhabitant", aim="everything") == pytest.approx(70e6 / 22.2e6, rel=0.01)
    assert result.value("ask_against_government", aim="everything") == pytest.approx(1, rel=1e-3)


def test_an_agreement_a_return_and_cheaper_delivery():
    agreed = responses("Kenya", [Change(funder="us", amounts=(500, 200, 100), start=2026, until=2030)]).envelope
    usual = agreed.needs.by_funder["us"]
    assert agreed.by_funder["us"][:7] == pytest.approx([usual[0], 500e6, 200e6, 100e6, 100e6, 100e6, usual[6]])
    assert agreed.gap[:7] == pytest.approx([0, 0, usual[2] - 200e6, *usual[3:6] - 100e6, 0])
    dear, cheap = (responses("Kenya", FIRST_PATH, cheaper=share) for share in (0, 0.1))
    saved = 1 - cheap.envelope.total_need / dear.envelope.total_need
    assert saved[:5] / saved[4] == pytest.approx([0, 0, 1 / 3, 2 / 3, 1], abs=0.01) and 0.05 < saved[4] < 0.1
    assert (harms(cheap.unmoved) < harms(dear.unmoved)).all()
    assert cheap.moved.harm("dalys").mean() < 0.7 * dear.moved.harm("dalys").mean()


def test_the_headline_states_an_agreements_amounts():
    scenario = Funding(country="Kenya", changes=[Change(funder="us", amounts=(300, 200, 90))])
    said = "US funding is $300 million in 2027, $200 million in 2028 and $90 million a year from 2029"
    assert said in tell(scenario, run(scenario)).answer


@pytest.mark.parametrize("own", [{}, {"cost_art": 120, "prep_now": 20_000, "retention_effect": 2, "horizon": 2050}])
def test_a_plans_cut_is_the_simplest_funding_path(own):
    plan = run(Plan(country="Kenya", cut=0.3, strategies=(), **own))
    funding = run(Funding(country="Kenya", changes=losing(FUNDERS, 0.3), **own))
    for response, goal in (("as_it_falls", "even_cut"), ("reallocated", "best_cut")):
        assert funding.value("dalys_added", response=response) == pytest.approx(
            -plan.value("mix_dalys_averted", goal=goal)
        )


@pytest.mark.parametrize("own", [{}, {"cost_art": 120, "cost_art_start": 300}])
def test_a_lever_has_one_cost_for_each_daly_on_every_page(own):
    plan = run(Plan(country="Kenya", strategies=[PRESETS["Test and treat everyone"]], rankings=False, **own))
    funding = run(Funding(country="Kenya", **own))
    assert funding.value("programme_cost_per_daly", programme="more_art") == pytest.approx(plan.value("cost_per_daly"))
    assert funding.value("step_cost_per_daly", step="more_art") == pytest.approx(plan.value("cost_per_daly"))


@pytest.mark.parametrize("price", ["art", "art_start", "pregnancy_test", "prep", "condoms", "key_population"])
def test_a_price_changes_the_deaths_wherever_its_item_is_bought(price):
    scenario = Funding(country="Lesotho", changes=US_LEAVES, horizon=2040)
    usual, dear = (
        sum(item["value"] for item in run(each).select("deaths_added"))
        for each in (scenario, scenario.but(**{f"cost_{price}": 2 * scenario.prices[price]}))
    )
    assert abs(dear / usual - 1) > 1e-3


def test_the_deaths_lie_between_those_at_the_ends_of_the_assumed_ranges():
    scenario = Funding(country="Tanzania", changes=US_LEAVES)
    result = run(scenario)
    low, high = (result.value("deaths_added_at_end", response="reallocated", end=end) for end in ("low", "high"))
    assert 0 < low < result.value("deaths_added", response="reallocated") < high


def test_a_budget_with_no_line_for_medicines_borrows_our_shares_and_says_so():
    def answer(**lines):
        spending = budget("Malawi", **lines)
        return run(Funding(country="Malawi", spending=spending, changes=US_LEAVES, horizon=2040))

    borrowed = answer(treatment={"us": 100, "global_fund": 100})
    stated = answer(treatment={"us": 50, "global_fund": 100}, medicines={"us": 50})
    assert borrowed.value("medicines_spending_today", funder="us") == 0 and "borrowed" in str(borrowed.notes)
    assert stated.value("medicines_spending_today", funder="us") == pytest.approx(50e6)
    assert "borrowed" not in str(stated.notes)


def test_the_region_has_each_countrys_own_answer():
    scenario = Region(countries=["Malawi", "Gabon", "Togo"], strategies=(), changes=FIRST_PATH)
    region = run(scenario)
    for response in ("as_it_falls", "reallocated", "rough"):
        rows = {item["country"]: item["value"] for item in region.select("deaths_added", response=response)}
        alone = run(Funding(country="Malawi", changes=FIRST_PATH))
        assert rows["Malawi"] == pytest.approx(alone.value("deaths_added", response=response))
        assert rows["Gabon"] == 0
        assert region.value("region_deaths_added", response=response) == pytest.approx(sum(rows.values()))
    drawn = tell(scenario, region).figures["map_funding"]
    assert "no money from this funder in Gabon." in drawn.finding
    assert {item["country"] for item in drawn.rows} == {"Malawi", "Togo"}


def test_lifting_the_rule_of_no_regret_adds_the_difference_between_the_two_answers():
    before_art = dict.fromkeys(("support", "other_prevention", "systems", "prep", "circumcision", "retention"), 1)
    free = Funding(country="Zambia", changes=[{"funder": "us", "lose": 0.3}], protect=[], keep=before_art, horizon=2040)
    lifted, kept = run(free), run(free.but(no_regret=True))
    added = {}
    for quantity in ("infections_added", "child_infections_added", "deaths_added"):
        harms = [result.value(quantity, response="reallocated") for result in (lifted, kept)]
        added[quantity] = lifted.value("added_by_lifting_the_rule", measure=quantity)
        assert added[quantity] == pytest.approx(harms[0] - harms[1], rel=1e-4, abs=1)
    assert max(added.values()) > 100


def test_a_list_ships_whatever_the_path_and_the_rules_but_not_for_other_prices():
    table = estimate("Kenya")
    assert is_shipped(Funding(country="Kenya", threshold=7, protect=[], cheaper=0.2, aim="everything"), table)
    for other in ({"cost_art": 99}, {"horizon": 2060}, {"discount": 0}, {"retention_effect": 2}, {"prep_now": 9}):
        assert not is_shipped(Funding(country="Kenya", **other), table)
    assert not is_shipped(Funding(country="Kenya"), table.with_row("condoms", 5))


def test_the_answer_says_why_money_is_moved_where_that_leaves_more_deaths_for_now():
    example = File.at(Path(__file__).parents[2] / "examples" / "budget.csv")
    budget = budget_file.read(example, "Malawi", answers={"Blood safety": "systems"}).budget
    said = {}
    for no_regret in (False, True):
        scenario = Funding(
            country="Malawi", spending=budget, changes=PATHS["US ends over 5 years"], no_regret=no_regret
        )
        result = run(scenario)
        moved, falls = (result.value("deaths_added", response=each) for each in ("reallocated", "as_it_falls"))
        said[moved > falls] = "better in the long run" in tell(scenario, result).glances["keep"].remark
    assert said == {True: True, False: False}
