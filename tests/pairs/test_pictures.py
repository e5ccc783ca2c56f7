"""The diagram and the hypercube's points are the model's own numbers."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from couplesim import Dynamics, InputError, run
from couplesim.catalogue import page_default
from couplesim.exports import contents
from couplesim.pairs import diagram, points
from couplesim.pairs.model.equations import PARAMETERS, solve, trajectory
from couplesim.pairs.model.flows import COMPARTMENTS, PEOPLE_IN, flows
from couplesim.pairs.samples import as_a_run, samples
from couplesim.presenting.story import tell

rates = st.tuples(*(st.floats(0.02, high) for high in (0.1, 0.3, 1, 0.5, 1, 1, 2, 7))).map(np.array)


def rate_of_change(parameters, year):
    """Of the solver's own states, by a central difference."""
    before, after = (solve(parameters[:, None], year + shift, np.array([4000.0])) for shift in (-0.01, 0.01))
    return (after - before)[:, 0] / 0.02


@given(rates, st.integers(1, 30))
def test_each_boxs_flows_add_up_to_its_rate_of_change(parameters, year):
    state = trajectory(parameters, year)[:, -1:]
    net = dict.fromkeys(("outside", *COMPARTMENTS), 0.0)
    for (source, target, _process), [flow] in flows(parameters[:, None], state).items():
        assert flow >= 0
        net[source], net[target] = net[source] - flow, net[target] + flow
    wanted = rate_of_change(parameters, year) * PEOPLE_IN[:, 0] / (state * PEOPLE_IN).sum()
    assert [net[name] for name in COMPARTMENTS] == pytest.approx(wanted, abs=2e-5)


@given(rates)
def test_the_equations_that_are_shown_are_those_that_are_solved(parameters):
    parameters = parameters.round(2)
    scenario = Dynamics(**{f"run_{name}": value for name, value in zip(PARAMETERS, parameters)})
    x, y, n, d, p = trajectory(parameters, 10)[:, -1]
    known = {"X": x, "Y": y, "N": n, "D": d, "P": p, "h": (y + d + 2 * p) / (x + y + 2 * (n + d + p)), "e": np.e}

    def value(line):
        text = re.sub(r"\\(begin|end)\{aligned\}|\\\\|&|\\quad|\\,", "", line.partition("=")[2]).replace(
            "\\lambda", "L"
        )
        text = re.sub(r"\\tfrac\{(.*?)\}\{(.*?)\}", r"((\1)/(\2))", text).translate(str.maketrans("{}", "()", " "))
        return eval(re.sub(r"(?<=[\dA-Z)])(?=[A-Zhe(])", "*", text).replace("^", "**"), known)

    *lines, pool = diagram.equations(scenario)[0]
    known["L"] = value(pool)
    assert list(map(value, lines)) == pytest.approx(rate_of_change(parameters, 10), abs=2e-5)


def test_the_page_opens_where_couples_matter_and_says_when_they_do_not():
    for scenario, matters in ((page_default(Dynamics), True), (Dynamics(), False)):
        result = run(scenario)
        slow, fast = (run(scenario.but(run_m=rate)).value("run_prevalence", year=40) for rate in (0.01, 2))
        assert [item["value"] for item in result.select("prevalence_by_forming")] == pytest.approx([slow, fast])
        assert (slow > 5 * fast) == matters == ("hardly" not in tell(scenario, result).glance().remark)


@pytest.mark.parametrize("kept", [{}, {"growing_only": True}, {"least_prevalence": 0.02, "most_prevalence": 0.1}])
def test_the_points_give_the_pages_summaries(kept):
    scenario = Dynamics(samples=3000, **kept)
    result, own = run(scenario), samples(scenario)
    assert result.value("samples_kept") == len(own["r0"]) > 100
    assert scenario.least_prevalence <= own["prevalence"].min() < own["prevalence"].max() <= scenario.most_prevalence
    for name in ("prevalence", "r0", *points.SHARES):
        summary = [result.one(name)[part] for part in ("value", "lower", "upper")]
        assert summary == pytest.approx(np.percentile(own[name], [50, 2.5, 97.5]))
    counts = [item["value"] for item in result.select("samples_by_share", outcome="within_share")]
    assert counts == np.histogram(own["within_share"], 20, (0, 1))[0].tolist()
    assert sum(item["value"] for item in result.select("samples_by_prevalence")) == 3000
    for item in result.select("if_it_grows"):
        assert item["value"] == run(scenario.but(growing_only=True)).value(item["outcome"])
    drawn = points.scatter(scenario)
    assert [item["value"] for item in drawn.rows] == own["discordance"][:1000].tolist()
    correlation = stats.spearmanr(own["within_share"], own["discordance"]).statistic
    assert correlation < 0 and f"{-correlation:.2g}" in drawn.finding


def test_a_sample_loads_as_its_own_run():
    scenario = Dynamics(samples=500, growing_only=True)
    own = samples(scenario)
    loaded = run(scenario.at_each(as_a_run(scenario, int(own["sample"][3]))))
    assert loaded.value("run_prevalence", year=40) == pytest.approx(own["prevalence"][3], rel=0.01)


def test_a_range_that_keeps_nothing_says_so_and_an_inverted_one_is_refused():
    scenario = Dynamics(samples=500, least_prevalence=0.9)
    result = run(scenario)
    assert "No sample ends in that range" in str(result.notes[0]) and not tell(scenario, result).figure("scatter").rows
    with pytest.raises(InputError, match="above the highest"):
        Dynamics(least_prevalence=0.5, most_prevalence=0.1)


def test_the_brief_holds_the_hypercube_that_its_ranges_change():
    texts = [
        contents.contents("Zambia", Dynamics(samples=500, rho=rho)).sections[0].figures
        for rho in ((0.01, 1), (0.01, 0.1))
    ]
    assert texts[0][0].finding == texts[1][0].finding and texts[0][2].finding != texts[1][2].finding
