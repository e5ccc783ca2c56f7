"""Our results against the papers' and the authors' programs'."""

import numpy as np
import pytest

import couplesim
from couplesim.core import published
from couplesim.core.countries import GROUPS, MAIN_ACUTE
from couplesim.couples import inputs as studies
from couplesim.validation.view import compared


def pairs(topic, **keys):
    """The shipped comparison, which test_behaviour.py holds equal to a fresh one."""
    return [row for row in compared(couplesim.run(couplesim.Validate()), topic) if keys.items() <= row.items()]


def misses(rows):
    return np.abs([row["difference"] for row in rows])


@pytest.mark.parametrize(
    ("topic", "tables"), [("shares", ("S7", "S8")), ("next_year", ("S9", "S10")), ("art_variants", ("S12",))]
)
def test_the_2013_tables(topic, tables):
    theirs = [
        r for r in published.table("bellan-2013-tables") if r["table"] in tables and r["variant"] != "earlier_debut"
    ]
    inside = [
        float(t["lower"]) <= ours["value"] <= float(t["upper"]) for t, ours in zip(theirs, pairs(topic), strict=True)
    ]
    assert misses(pairs(topic)).mean() <= 0.03 and np.mean(inside) >= 0.9


def test_groups_reproduce_their_surveys_discordance():
    assert misses(pairs("surveys")).mean() <= 0.03 and misses(pairs("surveys")).max() < 0.04
    # The groups that miss by more than 0.03 are named in docs/validation.md, and no other may join them.
    further = {(row["country"], row["year"]) for row in pairs("surveys") if abs(row["difference"]) > 0.03}
    assert further == {("Ethiopia", 2013), *((name, 2018) for name in ("Burundi", "Ethiopia", "Uganda"))}


@pytest.mark.parametrize("study", GROUPS)
def test_groups_reproduce_their_surveys_share_with_an_infection(study):
    errors = []
    for group in (studies.group(name, study, MAIN_ACUTE[study]) for name in GROUPS[study]):
        negative = np.average(group.expected_statuses()[:, 3], weights=[site.share for site in group.sites])
        errors.append(abs((1 - negative) / (1 - group.counts[3] / group.counts.sum()) - 1))
    assert np.median(errors) <= 0.04


def test_the_authors_simulator():
    errors = []
    for row in published.table("simulation"):
        sdp, error, infected = (float(row[name]) for name in ("sdp", "sdp_se", "infected_couples"))
        counted = sdp * (1 - sdp) / error**2 / infected  # the couples behind the published standard error
        errors += [error, np.sqrt(infected * (1 - infected) / counted)]
    scores = misses(pairs("simulation")) / errors
    # One chance in twenty that any of 48 true scores passes 3.3.
    assert scores.max() < 3.3 and np.sqrt(np.mean(scores**2)) < 1.5


def test_the_regression_is_the_archived_one():
    result = couplesim.run(couplesim.Drivers(acute=7))
    assert [row["value"] for row in result.select("delta_aicc")] == pytest.approx([0, 9.33, 5.21, 4.32, 6.04], abs=0.01)
    assert result.value("r_squared", model="transmission") == pytest.approx(0.591, abs=0.001)
    assert couplesim.run(couplesim.Drivers()).value("r_squared", model="transmission") == pytest.approx(
        0.603, abs=0.001
    )


def test_discordant_couples_share():
    result = couplesim.run(couplesim.Discordant())
    found = [result.value("identifiable_share", country=name) for name in ("Eswatini", "Niger")]
    found += [result.value("mean_identifiable_share"), result.value("draws_above_one", country="Niger")]
    assert found == pytest.approx([0.10, 0.56, 0.31, 0.07], abs=0.006) and not result.notes
    assert "6.7% of the draws exceed 100%" in str(couplesim.run(couplesim.Discordant(country="Niger")).notes[0])


def test_discordant_couples_share_is_the_supplements_formula():
    mid = {name: sum(ends) / 2 for name, ends in published.country_ranges()["Kenya"].items()}

    def risk(p):
        return 1 - (1 - p) ** (0.6 * 5 * 30) * (1 - 0.2 * p) ** (0.4 * 5 * 30)

    weight = 0.7 * mid["female_index_fraction"]
    infections = (
        mid["coupled_fraction"]
        / 2
        * mid["discordant_fraction"]
        * (weight * risk(0.42 * 0.00115) + (1 - weight) * risk(0.00115))
    )
    result = couplesim.run(couplesim.Discordant(condom_use=0.4, circumcision=0.7, acts=5, interval=30, draws=100))
    assert result.value("identifiable_share", country="Kenya") == pytest.approx(
        infections / ((1 - mid["prevalence"]) * mid["incidence"] * 2.5)
    )


def test_the_pair_model_gives_what_its_printed_equations_give():
    result = couplesim.run(couplesim.Dynamics())
    found = [
        result.one(quantity)[end]
        for quantity in ("singles_share", "within_share")
        for end in ("value", "lower", "upper")
    ]
    assert found == pytest.approx([0.54, 0.18, 0.85, 0.35, 0.12, 0.64], abs=0.012)
    assert result.value("growing_share") == pytest.approx(0.27, abs=0.012)


@pytest.mark.parametrize(
    ("topic", "figures"),
    [
        ("lenacapavir_price", [106, 589, 17, 23, 21, 39]),
        ("partner_testing", [370 / 869, 0.037]),
        ("circumcision", [1, 1]),
    ],
)
def test_each_outside_check_stands_beside_a_figure_of_ours(topic, figures):
    assert [row["published"] for row in pairs(topic)] == figures
    assert all(0 <= row["value"] < np.inf for row in pairs(topic))
