"""The two handovers, the essentials, and what must move. The thorough tests take every country."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim import Change, Funding, Region, run
from couplesim.economics.funders import AID, FUNDERS
from couplesim.economics.handover import roughly
from couplesim.economics.settings import Handover
from couplesim.files.file import File
from couplesim.funding import budget_file, moves
from couplesim.funding.grants import grants_for
from couplesim.funding.labels import WORDS
from couplesim.funding.responses import HARMS
from couplesim.funding.settings import AIMS, PATHS, losing
from couplesim.presenting.story import tell
from tests.support.funding import additions, budget, every_country, paths, responses
from tests.support.planning import countries

US_LEAVES = losing(["us"], 1, over=3)
BY_HAND = budget(
    "Malawi",
    medicines={"us": 10, "global_fund": 40},
    treatment={"us": 100, "government": 50},
    pregnancy={"global_fund": 10},
    systems={"us": 20, "government": 20},
)


def harms(allocation):
    return np.array([allocation.harm(measure).mean() for measure in HARMS.values()])


def deaths(allocation):
    return allocation.harm("all_deaths").mean()


@every_country
@pytest.mark.parametrize("funders", [("us",), AID], ids=["us", "aid"])
def test_rough_is_never_better_and_both_grow_with_the_loss(country, funders):
    found = [responses(country, losing(funders, share, over=3), draws=16) for share in (0.1, 0.4, 0.7, 1)]
    for own in found:
        assert (harms(own.rough) >= harms(own.moved)).all()
        grants, _averted = grants_for(own)
        ask, envelope = grants["recommended"].ask, own.envelope
        paid_for_treatment = any(envelope.needs.table.row("treatment")[funder] for funder in funders)
        assert (ask <= envelope.gap).all() and (ask >= envelope.essentials).all()
        assert (ask[2:] > 0).all() or not paid_for_treatment
    for less, more in itertools.pairwise(found):
        assert deaths(more.moved) >= deaths(less.moved) and deaths(more.rough) >= deaths(less.rough)


@every_country
def test_rough_grows_from_smooth_with_the_delay_and_the_patients_lost(country):
    own = responses(country, losing(AID, 0.6, over=3), draws=16)

    def rough(delay, lost):
        return roughly(own.envelope, own.moved, Handover(delay, lost))

    assert (harms(rough(0, 0)) == harms(own.moved)).all()
    by_delay = [rough(delay, 0).harm("dalys").mean() for delay in range(4)]
    by_loss = [deaths(rough(1, lost)) for lost in (0, 0.18, 0.39)]
    assert by_delay == sorted(by_delay) and by_loss == sorted(by_loss)


def test_the_essentials_and_the_patients_lost_worked_by_hand():
    """The US withdraws half of its money: 5 of medicines, and a third of basic care, whose systems are a quarter."""
    changes = [Change(funder="us", lose=0.5, start=2025)]
    own = responses("Malawi", changes, spending=BY_HAND, delay=0)
    basic_care = own.envelope.need["basic_care"][0]
    assert own.envelope.essentials[0] == pytest.approx(5e6 + 1.25 * basic_care / 3)
    assert own.rough.kept["treatment"] == pytest.approx(1 - 0.18 / 3)

    half = Change(funder="government", add=own.envelope.essentials[0] / 2e6, start=2025)
    helped = responses("Malawi", [*changes, half], spending=BY_HAND, delay=0)
    assert helped.envelope.essentials[0] == pytest.approx(own.envelope.essentials[0] / 2)
    assert helped.rough.kept["treatment"][0] == pytest.approx(1 - 0.18 / 6)


def test_a_new_loss_falls_where_it_falls_until_the_money_is_moved():
    own = responses("Kenya", losing(["us"], 1), delay=2, handover_loss=0)
    for name, kept in own.unmoved.kept.items():
        assert own.rough.kept[name][2:4] == pytest.approx(kept[2:4])
        assert own.rough.kept[name][4:] == pytest.approx(own.moved.kept[name][4:], abs=0.01)
    assert own.unmoved.kept["treatment"][2] < 0.5 and own.moved.kept["treatment"][2] == 1


def test_money_is_moved_late_even_where_the_funder_paid_for_no_treatment():
    spending = budget("Malawi", treatment={"government": 220}, pregnancy={"us": 12})
    own = responses("Malawi", losing(["us"], 1), spending=spending, horizon=2040)
    assert not own.envelope.essentials.any() and (own.rough.kept["treatment"] == 1).all()
    lost = own.envelope.gap / own.envelope.total_need  # it grows a little, and that part is new each year
    assert own.rough.kept["pregnancy"][2:4] == pytest.approx([0, lost[2] / lost[3]], abs=1e-6)


def test_more_of_the_funders_money_in_treatment_makes_its_rough_leaving_much_worse():
    larger = budget(
        "Malawi", medicines={"global_fund": 55}, treatment={"us": 270, "government": 60}, systems={"government": 40}
    )
    usual = budget(
        "Malawi", medicines={"global_fund": 55}, treatment={"us": 70, "government": 60}, systems={"government": 40}
    )
    more, less = (responses("Malawi", US_LEAVES, spending=each, horizon=2040) for each in (larger, usual))
    assert deaths(more.rough) > 1.3 * deaths(less.rough)


@given(countries, paths, additions, st.sampled_from([0, 0.2]))
def test_what_moves_out_moves_in_and_each_funder_keeps_its_total(country, path, added, cheaper):
    own = responses(country, path + added, cheaper=cheaper)
    found, envelope = moves.moves(own.envelope, own.moved), own.envelope
    assert found.moved.sum(axis=0) == pytest.approx(0, abs=1e-3)
    assert found.paid.sum(axis=0) == pytest.approx(np.array(list(envelope.by_funder.values())), abs=1e-3)
    held = found.paid + found.moved
    assert held.min() > -1e-3 and (own.rough.total <= envelope.available * (1 + 1e-9) + 1).all()
    unspent = moves.in_programmes(held).sum(axis=1) - np.array(list(own.moved.spent.values()))
    assert (unspent > -1e-5 * envelope.total_need).all()
    assert unspent.sum(axis=0) == pytest.approx(envelope.available - own.moved.total, abs=1)


def test_the_page_gives_both_ends_and_the_ask_names_who_buys_the_medicines():
    scenario = Funding(country="Kenya", changes=US_LEAVES)
    result = run(scenario)
    story = tell(scenario, result)
    smooth, rough = (figure.value for figure in story.glance().figures[:2])
    assert f"{smooth} more deaths from AIDS if the handover is smooth, and {rough} more deaths if" in story.answer
    decision, buyers, *_rest = story.glances["ask"].sentence.split(". ")
    assert decision.startswith("Ask the Treasury for $") and "medicines and basic care" in decision
    assert buyers.startswith("Today, the ART medicines are bought by the United States (6")
    assert "We assume" in story.glances["ask"].remark and "insurance" in story.glances["ask"].remark

    year = int(story.glance().figures[2].label.split(" in ")[1][:4])
    on_art = {
        each: np.array([item["value"] for item in result.select("people_served", response=each, programme="treatment")])
        for each in ("rough", "no_loss")
    }
    staying = on_art["rough"] / on_art["no_loss"]
    assert staying[year - 2025] <= staying.min() + 0.01

    retention = WORDS.key_text("programme", "retention")
    assert sum(retention in line[0] for line in story.figures["keep"].table(WORDS, []).cells) == 1


def test_the_region_has_both_ends_with_the_same_assumptions():
    own = {"changes": US_LEAVES, "delay": 2, "handover_loss": 0.3}
    scenario = Region(countries=["Malawi", "Togo"], strategies=(), **own)
    region, alone = run(scenario), run(Funding(country="Malawi", **own))
    assert region.value("deaths_added", response="rough", country="Malawi") == pytest.approx(
        alone.value("deaths_added", response="rough")
    )
    said = tell(scenario, region).glance()
    assert "smooth" in said.sentence and "rough" in said.sentence and "2 years late" in said.remark


def test_money_that_never_settles_is_refused_by_name(cli):
    prices = "--cost-art-start", 0.01, "--cost-partner-test", 0.01, "--cost-couple-test", 0.01
    status, _out, error = cli("funding", "--country", "MDG", "--lose", "aid=0.3", "--buy-new", *prices)
    assert status == 2 and "do not settle" in error


def test_a_step_with_no_effect_has_no_cost_for_each_daly_and_no_ask_is_below_zero():
    result = run(Funding(country="Mozambique", changes=PATHS["US ends over 5 years"], retention_effect=1))
    priced = {item["step"]: item["value"] for item in result.select("step_cost_per_daly")}
    assert not [step for step in priced if step.startswith("retention")] and max(priced.values()) < 1e6
    assert min(item["value"] for item in result.select("ask_for_programme")) >= 0
    for aim in AIMS:
        parts = sum(item["value"] for item in result.select("ask_for_programme", aim=aim))
        assert parts == pytest.approx(sum(item["value"] for item in result.select("ask", aim=aim)))


@pytest.mark.parametrize("later", ["", ",2027 (USD)"])
def test_a_budget_for_a_year_to_come_is_that_years(later):
    lines = [("Treatment", "Government", 90e6), ("Treatment", "PEPFAR", 110e6), ("Testing", "Global Fund", 12e6)]
    text = f"Programme,Funder,2026 (USD){later}\n"
    text += "".join(
        f"{name},{funder}" + f",{dollars:.0f}" * (1 + bool(later)) + "\n" for name, funder, dollars in lines
    )
    own = budget_file.read(File("b.csv", text.encode()), "Malawi")
    envelope = responses("Malawi", own.agreed, spending=own.budget).envelope
    assert envelope.total_need[1] == pytest.approx(212e6) and envelope.gap[1] == 0
    assert [envelope.by_funder[funder][1] for funder in FUNDERS] == pytest.approx([90e6, 0, 110e6, 12e6, 0])
    assert envelope.total_need[0] != pytest.approx(212e6)


def test_a_loss_that_leaves_fewer_deaths_names_the_year_with_money_to_spare():
    loss = Change(funder="us", lose=0.8, until=2029)
    scenario = Funding(country="Malawi", changes=[loss, Change(funder="government", add=20, start=2031)])
    assert run(scenario).value("deaths_added", response="reallocated") < 0
    assert "to spare, starting with 2031" in run(scenario).sentence
    assert "new services" not in run(scenario.but(changes=[loss])).sentence


@pytest.mark.thorough
@pytest.mark.parametrize("settings", [{"buy_new": True}, {"cheaper": 0.15}])
def test_a_country_and_the_region_both_say_when_new_services_hide_a_loss(settings):
    own = Funding(country="Kenya", changes=losing(["us"], 0.1), **settings)
    region = Region(countries=["Kenya"], strategies=(), changes=own.changes, **settings)
    assert run(own).value("deaths_added", response="reallocated") < 0
    assert "new services" in run(own).sentence and "new services" in run(region).sentence
    assert "new services" not in run(region.but(buy_new=False, cheaper=0)).sentence
