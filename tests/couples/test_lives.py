"""The hundred couples are the simulation's own."""

import numpy as np
import pytest

from couplesim import Sdp, run
from couplesim.core.months import month_code, year_of
from couplesim.couples.analysis.experiments import experiment_for
from couplesim.couples.analysis.fitted import chosen_group
from couplesim.couples.model.data import ROUTES, SEXES
from couplesim.presenting.story import tell

WHAT_IF = Sdp(couples=12_500, band=False, scale_transmission=1.5, risk_sd=1)


def whole_simulation(scenario):
    group = chosen_group(scenario)
    experiment, scale = experiment_for(group, scenario)
    cohort = experiment.cohort(slice(0, scenario.couples))
    return cohort, experiment.events(cohort, group.medians * scale)


def test_each_life_is_that_couples_in_the_whole_simulation():
    result, (cohort, events) = run(WHAT_IF), whole_simulation(WHAT_IF)
    months = {"first_sex": cohort.debut, "infected": events.infected, "died": events.dies}
    assert len(result.select("life_event", event="formed")) == 100
    for item in result.select("life_event"):
        place, sex = item["couple"] - 1, SEXES.index(item.get("sex", "male"))
        month = cohort.formed[place] if item["event"] == "formed" else months[item["event"]][sex, place]
        assert item["value"] == pytest.approx(year_of(month), abs=0.006)
        assert item["event"] != "infected" or item["route"] == ROUTES[events.route[sex, place]]
    drawn = [item["couple"] - 1 for item in result.select("life_event", event="formed")]
    assert (
        len(result.select("life_event", event="infected")) == (events.infected[:, drawn] <= month_code(2012, 12)).sum()
    )


@pytest.mark.parametrize("country", ["Zambia", "DR Congo"])
def test_the_same_couples_stay_in_place_as_a_slider_moves(country):
    first = Sdp(country=country, band=False)
    formed = [
        run(first.at_each(changes)).select("life_event", event="formed")
        for changes in ({}, {"scale_pre": 0}, {"risk_sd": 3, "mortality": False})
    ]
    assert formed[0] == formed[1] == formed[2] and run(first).value("lives_picked_with_hiv") == 70


@pytest.mark.parametrize("year", [1995, 2008])
def test_the_counts_are_of_all_couples_and_give_the_headline(year):
    result, (cohort, events), now = run(WHAT_IF), whole_simulation(WHAT_IF), month_code(year)
    could_be_asked = (cohort.formed <= now) & (now - cohort.birth[0] < 720) & (now - cohort.birth[1] < 600)
    death = events.dies.min(axis=0)
    for quantity, chosen, at in (("couples_found", death > now, now), ("couples_missed", death <= now, death)):
        positive = (events.infected <= at).sum(axis=0)[could_be_asked & chosen]
        assert [item["value"] for item in result.select(quantity, year=year)] == np.bincount(positive, minlength=3)[
            1:
        ].tolist()
    one, both = (item["value"] for item in result.select("couples_found", year=year))
    assert result.value("sdp", year=year) == pytest.approx(one / (one + both))


def test_survival_bias_is_named_only_where_people_die():
    said = [tell(each, run(each)).figures["lives"].finding for each in (Sdp(), Sdp(mortality=False))]
    assert "survival bias" in said[0] and "survival bias" not in said[1] and all("simulated" in each for each in said)
