"""Each shortcut against the full computation."""

import numpy as np
import pytest

from benchmarks.shortcuts import best_mix, moved
from couplesim.economics.few_draws import FEW, standing_for_all
from couplesim.epidemic.timeline import LAST_DECISION, TIMELINE
from couplesim.estimates import inputs


@pytest.mark.parametrize(
    "scenario",
    [
        best_mix("Malawi", 10),  # a careless choice of draws buys another lever here
        pytest.param(best_mix("Nigeria", 1000), marks=pytest.mark.thorough),
    ],
    ids=lambda scenario: scenario.country,
)
def test_a_search_gives_the_headlines_of_the_full_one(scenario):
    assert moved(scenario) < 0.01


def test_the_few_draws_beat_a_thousand_random_choices():
    random = np.random.default_rng(0)
    features = random.lognormal(size=(12, 96))

    def error(draws):
        return np.square(features[:, draws].mean(axis=1) - features.mean(axis=1)).sum()

    chosen = standing_for_all(features)
    assert len(set(chosen)) == FEW and error(chosen) < min(error(random.permutation(96)[:FEW]) for _ in range(1000))
    assert list(standing_for_all(features[:, :4])) == [0, 1, 2, 3]


def test_the_baseline_to_2040_is_a_short_run_of_its_own():
    short = inputs.shipped("Malawi", TIMELINE._replace(end=LAST_DECISION)).outlook.baseline
    assert inputs.baseline("Malawi").outlook.to_2040.baseline.census.array == pytest.approx(short.census.array)
