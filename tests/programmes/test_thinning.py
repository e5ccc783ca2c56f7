"""Cuts that leave everyone their medicines: to retention, monitoring and testing."""

import numpy as np
import pytest

from couplesim import Cut, Plan, Region, Strategy, brief, run
from couplesim.core.countries import COUNTRIES
from couplesim.programmes.effects import effects_of
from couplesim.programmes.thinning import least_useful_first
from couplesim.programmes.treatment_parts import TREATMENT_PARTS
from tests.support.planning import evaluator, lever

HARMS = ("infections", "deaths", "child_infections", "child_deaths", "dalys")
THINNER = Strategy(name="Thinner", cuts=[Cut(programme=part, depth=1, end=2041) for part in TREATMENT_PARTS])


def risk_to_a_baby(evaluation):
    return evaluation.total("child_infections") / evaluation.run.counts.mothers.sum(axis=0)


def never_helps(own):
    for part in TREATMENT_PARTS:
        milder = own.baseline
        for depth in (0.1, 0.5, 1):
            deeper = own.evaluate((), [(part, depth, 2027)])
            for measure in HARMS:
                more = deeper.total(measure) - milder.total(measure)
                assert more.mean() > 0, (part, depth, measure)
                if (part, measure) == ("monitoring", "child_infections"):  # mothers who die sooner have fewer children
                    more = risk_to_a_baby(deeper) - risk_to_a_baby(milder)
                assert more.min() >= 0, (part, depth, measure)
            milder = deeper


@pytest.mark.parametrize("country", ["Malawi", "South Africa", "Madagascar"])
def test_losing_more_retention_or_monitoring_does_more_harm(country):
    never_helps(evaluator(country))


@pytest.mark.thorough
@pytest.mark.parametrize("country", COUNTRIES)
def test_that_holds_in_every_country_and_every_draw(country):
    never_helps(evaluator(country, 96, 2075))


def test_the_draws_have_the_stated_ranges():
    own = evaluator("Kenya", 96)
    actions = effects_of(own.outlook, own.package((), THINNER.all_cuts)).actions
    stated = {
        "more_interruptions": (1.1, 1.6, 2.2),
        "more_unsuppressed": (1, 1.25, 1.6),
        "more_art_deaths": (1, 1.2, 1.5),
    }
    for action, ends in stated.items():
        assert 1 + np.quantile(actions[action].amount, [0.025, 0.5, 0.975]) == pytest.approx(ends, abs=0.03)


@pytest.mark.parametrize("part", TREATMENT_PARTS)
def test_the_range_is_in_the_band_of_deaths(part):
    """The effect's own range is over tenfold. The epidemic's, which a cut to ART has alone, is far narrower."""
    own = evaluator("Kenya", 96)
    thinner, less_art = (
        np.quantile(-own.evaluate((), [(name, depth, 2027)]).averted("deaths"), [0.025, 0.975])
        for name, depth in ((part, 1), ("treatment", 0.1))
    )
    assert thinner[1] / thinner[0] > 2 * less_art[1] / less_art[0]


def test_each_setting_scales_its_own_effect():
    none = {"retention_effect": 1, "monitoring_effect": 1, "monitoring_deaths": 1}
    assert not evaluator("Kenya", **none).of(THINNER).averted("dalys").any()
    for setting in none:
        small, large = (
            -evaluator("Kenya", **none | {setting: times}).of(THINNER).averted("deaths") for times in (1.1, 1.2)
        )
        assert small.sum() > 0 and large == pytest.approx(2 * small, rel=0.05)


def test_only_retention_takes_people_off_art():
    own = evaluator("South Africa")
    retention, monitoring = (
        own.evaluate((), [(part, 1, 2027)]).run.art_coverage[8] - own.baseline.run.art_coverage[8]
        for part in TREATMENT_PARTS
    )
    assert retention.mean() < -0.03 and np.abs(monitoring).max() < 0.01


def test_with_nobody_on_art_a_thinner_service_does_nothing_to_adults():
    own, none = evaluator("Ghana"), [lever("art", 0, start=2025, scale_up=0)]
    thinner = own.evaluate(none, [(part, 1, 2027) for part in TREATMENT_PARTS])
    assert thinner.total("deaths") == pytest.approx(own.evaluate(none).total("deaths"), rel=1e-4)


@pytest.mark.parametrize(
    ("part", "price", "spent", "saved"),
    [
        ("monitoring", 184, 184, 24),
        ("retention", 184, 184, 45),
        ("retention", 184, 384, 245),
        ("monitoring", 42, 42, 12),
    ],
)
def test_a_cut_saves_its_part_of_what_is_spent_on_art(part, price, spent, saved):
    millions = spent * evaluator("Kenya").usual_units["treatment"][0].mean() / 1e6
    no_effects = {"retention_effect": 1, "monitoring_effect": 1, "monitoring_deaths": 1}
    own = evaluator("Kenya", cost_art=price, spend_treatment=millions, **no_effects)
    thinner, usual = own.evaluate((), [(part, 1, 2027)]).spending["treatment"], own.baseline.spending["treatment"]
    assert thinner[5] / usual[5] == pytest.approx(1 - saved / spent) and thinner[1] == usual[1]


def test_the_page_the_region_and_the_brief_say_what_is_assumed():
    plan = Plan(country="Malawi", strategies=[THINNER], retention_effect=2.2, rankings=False, horizon=2040)
    region = Region.of(plan)[0].but(countries=["Malawi"])
    for said in (str(run(plan).notes), str(run(region).notes), brief("Malawi", plan)):
        assert "interrupt ART 2.2 times as often (1.2 to 3.4)" in said and "Assumed: with no laboratory" in said
    assert run(region).value("region_deaths_averted") == pytest.approx(run(plan).value("deaths_averted"))


def test_the_first_half_of_the_money_gives_three_quarters_of_the_effect():
    assert least_useful_first(np.array([0, 0.5, 1])) == pytest.approx([0, 0.25, 1])


def test_a_cut_to_testing_keeps_only_the_newly_diagnosed_from_art():
    """In South Africa, most who start ART are coming back to it."""
    own = evaluator("South Africa")
    usual, cut = own.baseline.run, own.evaluate((), [("testing", 1, 2025)]).run
    missing, undiagnosed = (usual.on_art - cut.on_art)[1], (usual.counts.first_starts - cut.counts.first_starts)[:2]
    returning = own.outlook.setting.stopping * usual.on_art[:2].sum(axis=0)
    assert missing == pytest.approx(undiagnosed.sum(axis=0), rel=0.25) and (missing < 0.25 * returning).all()


def test_a_cut_to_testing_saves_its_share_of_the_money():
    own = evaluator("Kenya")
    halved = own.evaluate((), [("testing", 0.5, 2027)]).spending["testing"] / own.baseline.spending["testing"]
    assert halved[3:] == pytest.approx(0.5, abs=0.01)
