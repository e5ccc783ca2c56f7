"""Sentences that people come to quote."""

import pytest

from couplesim import Art, Discordant, Dynamics, Plan, Routes, run
from couplesim.catalogue import page_default
from couplesim.core.running import compute
from couplesim.language.i18n import percent, speaking
from couplesim.language.numerals import AmbiguousNumber, typed_number
from couplesim.presenting.story import tell


def told(scenario):
    result = run(scenario)
    return tell(scenario, result), result


def test_the_routes_page_gives_the_art_pages_share_of_new_infections():
    story, result = told(Routes())
    # Both are worked out here: a view that ships was rounded by another processor.
    assert compute(Routes()).select("incidence_share") == compute(Art()).select("incidence_share")
    men = result.value("incidence_share", sex="male", route="extra", couples="any")
    assert f"new infections in couples in 2011, {percent(men)} of men's" in story.answer


def test_the_parameters_that_matter_most_come_first():
    figure = told(page_default(Dynamics))[0].figures["ranks"]
    strongest = {}
    for item in figure.rows:
        strongest[item["parameter"]] = max(strongest.get(item["parameter"], 0), abs(item["value"]))
    assert list(strongest.values()) == sorted(strongest.values(), reverse=True) and "matters most" in figure.finding


def test_no_answer_says_that_more_than_all_infections_pass_within_couples():
    story, result = told(Discordant(country="Niger", acts=20))
    assert result.value("identifiable_share", country="Niger") > 1 and "%" not in story.answer


@pytest.mark.parametrize(("times", "verdict"), [(0.05, "is likely to be"), (1, "not clearly"), (30, "unlikely")])
def test_lenacapavir_is_called_worth_buying_only_where_that_is_likely(times, verdict):
    """At the highest price that pays on average, the chance that it pays is near a half."""
    plan = Plan(strategies=(), rankings=False, paying_prices=True, horizon=2040)
    best = max(run(plan).select("paying_price"), key=lambda item: item["value"])
    story, result = told(plan.but(cost_injectable=0.99 * times * best["value"]))
    sentence, chance = story.glance("paying").sentence, result.value("chance_it_pays", group=best["group"])
    assert verdict in sentence and (percent(chance) in sentence) == (verdict != "unlikely")


def test_a_rate_may_have_its_languages_thousands_mark():
    assert typed_number("1,750", large=True) == 1750
    with speaking("fr"):
        assert typed_number("1,750", large=True) == 1.75
        with pytest.raises(AmbiguousNumber):
            typed_number("1.750", large=True)


def test_a_target_that_the_baseline_meets_asks_for_nothing():
    story, result = told(Plan(country="Malawi", strategies=(), rankings=False, target=0.2, horizon=2040))
    assert result.value("mix_cut", goal="target") > 0.2 and "needs nothing new" in story.glances["target"].sentence
    assert not story.glances["target"].figures
    [cut] = story.figures["target"].rows
    assert (cut["quantity"], cut["strategy"]) == ("mix_cut", "baseline") and "goal" not in cut
