"""Our results against the papers' and the authors' programs'."""

import numpy as np
import pytest

import couplesim
from couplesim.countries import GROUPS, MAIN_ACUTE
from couplesim.couples.group import discordant_proportion
from couplesim.inputs import studies
from couplesim.inputs.published import table

VARIANTS = {
    "": {},
    "main": {},
    "art_within": {"within_couple": True},
    "art_half": {"effectiveness": 0.5},
    "art_within_half": {"effectiveness": 0.5, "within_couple": True},
}
WHAT_IFS = {
    "as_fitted": {},
    "no_mortality": {"mortality": False},
    "transmission_x0.2": {"scale_transmission": 0.2},
    "transmission_x5": {"scale_transmission": 5},
    "pre_x5": {"scale_pre": 5},
    "extra_x5": {"scale_extra": 5},
    "sd2": {"risk_sd": 2},
    "sd2_cor0.8": {"risk_sd": 2, "risk_correlation": 0.8},
}


@pytest.mark.parametrize("tables", [("S7", "S8"), ("S9",), ("S10",), ("S12",)])
def test_the_2013_tables(tables):
    misses, inside = [], []
    for row in table("bellan-2013-tables"):
        if row["table"] in tables and row["variant"] in VARIANTS:
            kind = couplesim.Art if row["quantity"] == "incidence_share" else couplesim.Routes
            result = couplesim.run(kind(country=row["country"], study=2013, **VARIANTS[row["variant"]]))
            ours = result.value(row["quantity"], **{key: row[key] for key in ("sex", "route", "couples") if row[key]})
            misses.append(abs(ours - float(row["median"])))
            inside.append(float(row["lower"]) <= ours <= float(row["upper"]))
    assert len(misses) >= 20 and np.mean(misses) <= 0.03 and np.mean(inside) >= 0.9


@pytest.mark.parametrize("study", GROUPS)
def test_groups_reproduce_their_surveys(study):
    sdp, infected = [], []
    for name in GROUPS[study]:
        group = studies.group(name, study, MAIN_ACUTE[study])
        expected = np.average(group.expected_statuses(), axis=0, weights=[site.share for site in group.sites])
        sdp.append(abs(discordant_proportion(expected) - discordant_proportion(group.counts)))
        infected.append(abs((1 - expected[3]) / (1 - group.counts[3] / group.counts.sum()) - 1))
    assert np.mean(sdp) <= 0.03
    # The groups that miss by more are named in docs/validation.md, and no other may join them.
    known = {2013: {"Ethiopia"}, 2018: {"Burundi", "Ethiopia", "Malawi", "Uganda"}}
    assert {name for name, miss in zip(GROUPS[study], sdp) if miss > 0.03} == known[study] and max(sdp) < 0.07
    assert np.median(infected) <= 0.04


def test_the_authors_simulator():
    scores = []
    for row in table("simulation"):
        result = couplesim.run(couplesim.Sdp(couples=1_000_000, band=False, **WHAT_IFS[row["scenario"]]))
        year, infected = int(row["year"]), float(row["infected_couples"])
        sdp, error = float(row["sdp"]), float(row["sdp_se"])
        counted = sdp * (1 - sdp) / error**2 / infected  # the couples behind the published standard error
        share_error = np.sqrt(infected * (1 - infected) / counted)
        scores += [
            (result.value("sdp", year=year) - sdp) / error,
            (result.value("infected_couples", year=year) - infected) / share_error,
        ]
    # One chance in twenty that any of 48 true scores passes 3.3.
    assert np.abs(scores).max() < 3.3 and np.sqrt(np.mean(np.square(scores))) < 1.5


def test_the_pair_model_gives_what_its_printed_equations_give():
    result = couplesim.run(couplesim.Dynamics())
    found = [
        result.one(quantity)[end]
        for quantity in ("singles_share", "within_share")
        for end in ("value", "lower", "upper")
    ]
    assert found == pytest.approx([0.54, 0.18, 0.85, 0.35, 0.12, 0.64], abs=0.012)
    assert result.value("growing_share") == pytest.approx(0.27, abs=0.012)
