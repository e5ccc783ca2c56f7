"""What would change an answer: every point is a plain run's, and every tipping point is where it says."""

import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
import pytest
from scipy.optimize import brentq

import couplesim
from couplesim import Art, Discordant, Dynamics, Funding, Plan, Routes, SavedFit, Sdp, sensitivity, vary
from couplesim.catalogue import PAGES, page_default
from couplesim.core.scenarios import Plausible
from couplesim.exploring.sensitivity import figures, sentences
from couplesim.exploring.sensitivity.asking import Asked, Question
from couplesim.exploring.sensitivity.tipping import contour
from couplesim.exports import contents, pictures, tables
from couplesim.exports.formats import FORMATS
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.pairs.model.table import TABLE_1
from couplesim.planner.settings import PRESETS
from tests.support.pdfs import pages_of
from tests.support.varied import small

thorough = pytest.mark.thorough
FIT = SavedFit.load(Path(__file__).parents[1] / "samples" / "fit-v1.json")
CUT = Plan(strategies=[PRESETS["Funding cut"]], rankings=False, horizon=2040)
CASES = [
    pytest.param(small("dynamics"), "run_alpha", "years", id="dynamics"),
    pytest.param(small("sdp"), "scale_transmission", "risk_sd", id="sdp"),
    pytest.param(small("routes"), "acute", "formed", id="routes", marks=thorough),
    pytest.param(Routes(fit=FIT), None, None, id="own fit"),
    pytest.param(Art(), "coverage", "effectiveness", id="art"),
    pytest.param(small("art"), "coverage", None, id="art today", marks=thorough),
    pytest.param(small("discordant"), "acts", "condom_use", id="discordant"),
    pytest.param(small("drivers"), "acute", None, id="drivers"),
    pytest.param(small("overview"), None, None, id="overview"),
    pytest.param(small("plan"), "strategies.1.levers.1.coverage", "cost_partner_test", id="plan", marks=thorough),
    pytest.param(CUT, "strategies.1.interruption.depth", None, id="cut", marks=thorough),
    pytest.param(small("funding").but(country="Togo"), "changes.1.lose", "delay", id="funding", marks=thorough),
    pytest.param(small("region").but(countries=["Togo"]), "changes.1.lose", "delay", id="region", marks=thorough),
]


def by_a_plain_run(found, changes, figure=None):
    measure = found.question.inquiry.measures[figure or found.question.figure]
    [item] = measure.in_a_run(couplesim.run(found.scenario.at_each(changes)))
    return item


def assert_it_tips(found, point):
    """As the sentence rounds it, to 1%. A whole number is the first on the other side."""
    question, path = found.question, point["setting"]
    level = float(f"{point['value']:.3g}") if question.setting(path).is_continuous else point["value"]
    [there] = question.inquiry.evaluate([{path: level}], question.deciding, False)
    value = by_a_plain_run(found, {path: level}, question.conclusion.figure)["value"]
    if question.setting(path).is_continuous:
        assert value == pytest.approx(question.level_in(there), rel=0.01)
    else:
        assert (value > question.level_in(there)) != (found.value("margin") > 0)


@pytest.mark.parametrize(("scenario", "first", "second"), CASES)
def test_bars_curves_and_maps_are_plain_runs(scenario, first, second):
    found = sensitivity(scenario)
    today = by_a_plain_run(found, {})
    assert all(
        found.one("answer")[part] == pytest.approx(today[part]) for part in found.one("answer").keys() - {"quantity"}
    )
    ends = found.select("answer_at_end")
    assert {item["setting"] for item in ends} == set(found.question.assumptions) != set()
    for item in (item for item in ends if item.get("has_a_control", True)):
        plain = by_a_plain_run(found, {item["setting"]: item["level"]})
        assert item["value"] == pytest.approx(plain["value"], rel=1e-7), item
    points = found.select("tipping_point")
    if first:
        curve = vary(scenario, first)
        for item in curve.select("answer_at")[1 :: max(len(curve.select("answer_at")) // 2, 1)]:
            plain = by_a_plain_run(curve, {first: item["level"]})
            assert all(
                item[part] == pytest.approx(plain[part], rel=1e-7) for part in ("value", "lower") if part in plain
            )
        points += curve.select("tipping_point")
    if second:
        grid = vary(scenario, first, second)
        for item in grid.select("answer_at")[5 :: len(grid.select("answer_at")) // 2]:
            plain = by_a_plain_run(grid, {first: item["level"], second: item["second_level"]})
            assert item["value"] == pytest.approx(plain["value"], rel=1e-7)
    for point in points:
        assert_it_tips(found, point)


@thorough
@pytest.mark.parametrize(("scenario", "first", "second"), CASES)
def test_every_other_figure_is_a_plain_runs_and_every_picture_downloads(scenario, first, second):
    question = Question(Asked(scenario))
    plain = couplesim.run(question.inquiry.start)
    for name, measure in question.inquiry.measures.items():
        [own] = question.inquiry.evaluate([{}], Question(Asked(scenario, figure=name)).needed, False)
        assert [own[each]["value"] for each in own.keys() & {name}] == pytest.approx(
            [item["value"] for item in measure.in_a_run(plain)]
        ), name
    for code in LANGUAGES:
        with speaking(code):
            found = sensitivity(scenario)
            drawn = [figures.tornado(found.question, found)]
            drawn += [figures.curve(found.question, vary(scenario, first), first)] if first else []
            drawn += [figures.grid(found.question, vary(scenario, first, second), [first, second])] if second else []
            for figure in drawn:
                assert figure.rows and tables.as_csv(figure, scenario, []) and figure.table(None, None).cells
                assert code != "fr" or pictures.as_svg(figure).startswith("<svg")


def growth_rate(mu, alpha, m, delta, c_u, c_w, rho):
    """Of a small outbreak: the leading eigenvalue of equation 3, linearised by hand in Y, D and P."""
    coupled, c_e, ends = m / (m + delta + mu), rho * c_w, 2 * delta + mu
    pool = np.array([c_u, c_e, 2 * c_e]) / (c_u * (1 - coupled) + c_e * coupled)
    moves = [
        [-(2 * m + mu + alpha), ends, 2 * (ends + alpha)],
        [2 * m, -(ends + mu + alpha + c_w), 0],
        [0, c_w, -(ends + mu + 2 * alpha)],
    ]
    return np.linalg.eigvals(moves + np.outer([c_u * (1 - coupled), c_e * coupled, 0], pool)).real.max()


@pytest.mark.parametrize(
    ("name", "span"), [("alpha", (0.05, 0.5)), ("mu", (0.01, 0.2)), ("c_u", (0, 0.5)), ("c_w", (0, 1))]
)
def test_the_odes_tipping_points_are_where_a_small_outbreak_stops_growing(name, span):
    scenario = Dynamics(run_alpha=0.15, run_c_u=0.2)
    rates = {each: getattr(scenario, f"run_{each}") for each in list(TABLE_1)[:-1]}
    found = vary(scenario, f"run_{name}", ranges={f"run_{name}": span}).select("tipping_point")
    grid = np.linspace(*span, 200)
    signs = np.sign([growth_rate(**rates | {name: level}) for level in grid])
    wanted = [
        brentq(lambda level: growth_rate(**rates | {name: level}), *grid[at : at + 2])
        for at in np.flatnonzero(np.diff(signs))
    ]
    assert wanted and [item["value"] for item in found] == pytest.approx(wanted, rel=1e-5)


def test_only_aids_deaths_flip_the_ode_over_table_1():
    found = sensitivity(Dynamics())
    [point] = found.select("tipping_point")
    assert point["setting"] == "run_alpha" and f"{point['value']:.3g}" in found.sentence
    assert sentences.ranked(found.question, found)[0].path == "run_alpha"


def test_a_curve_that_crosses_twice_or_never_is_told_so():
    """A fast epidemic peaks above 70%, and then settles lower."""
    twice = vary(Dynamics(run_c_u=0.5, run_c_w=0.5, run_phi=0, run_alpha=0.2), "years", level=0.7)
    assert [item["crossing"] for item in twice.select("tipping_point")] == [1, 2] and "flips 2 times" in twice.sentence
    never = vary(Dynamics(), "run_phi")
    assert not never.select("tipping_point") and "never flips" in never.sentence
    assert "never flips" in str(never.notes[0])


def test_the_coverage_that_averts_half_does():
    [point] = vary(Art(within_couple=True), "coverage", level=0.5).select("tipping_point")
    assert couplesim.run(Art(within_couple=True, coverage=point["value"])).value("averted_share") == pytest.approx(
        0.5, abs=1e-3
    )


def test_a_fitted_rates_bar_is_the_mean_of_a_fifth_of_the_draws():
    found = sensitivity(small("overview"))
    fifths = vary(small("overview"), "within_rate").select("answer_at")
    assert [item["value"] for item in found.select("answer_at_end", setting="within_rate")] == [
        fifths[0]["value"],
        fifths[-1]["value"],
    ]
    assert [item["level"] for item in fifths] == sorted(item["level"] for item in fifths)
    assert np.mean([item["value"] for item in fifths]) == pytest.approx(found.value("answer"), rel=0.03)


def test_the_line_on_a_map_is_where_the_margin_is_zero():
    margins = {(x, y): x + 2 * y - 3.3 for x in range(5) for y in range(4)}
    ends = [end for segment in contour(margins) for end in segment]
    assert len(ends) > 8 and [x + 2 * y for x, y in ends] == pytest.approx([3.3] * len(ends))


@pytest.mark.parametrize("analysis", [name for name, entry in PAGES.items() if entry.compares])
def test_every_assumption_has_a_range_and_says_where_it_is_from(analysis):
    question = Question(Asked(page_default(PAGES[analysis].kind)))
    assert question.assumptions
    for path in question.assumptions:
        assert len(figures.source_of(question, path)) > 15
        if path not in question.inquiry.untyped:
            question.setting(path).checked(question.setting(path).plausible[:2])


def test_a_setting_that_declares_a_range_joins_the_tornado():
    control = replace(Discordant.controls()["interval"], plausible=Plausible(6, 24, "A guess.", assumed=True))

    class Wider(Discordant):
        interval: Annotated[float, control] = 12.0

    found = sensitivity(Wider(draws=123))
    assert found.value("answer_at_end", setting="interval", end="high") == couplesim.run(
        Discordant(draws=123, interval=24)
    ).value("identifiable_share", country="Zambia")
    assert "assumed" in figures.source_of(found.question, "interval")


def test_a_point_with_no_answer_is_a_gap_and_is_said_to_be():
    found = vary(Sdp(couples=5000), "scale_transmission", ranges={"scale_transmission": (0, 2)})
    assert min(item["level"] for item in found.select("answer_at")) > 0 and "no answer at 1 " in str(found.notes[0])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("dynamics --vary run_alpha=0.5:0.1", "must rise"),
        ("dynamics --vary run_alpha=0:7", "from 0 to 1"),
        ("dynamics --vary run_alpha=0.1", "lowest and a highest"),
        ("dynamics --vary run_alpha=a:b", "must be a number"),
        ("dynamics --vary alpha", "not one number"),
        ("dynamics --vary run_alfa", "closest name is “run_alpha”"),
        ("dynamics --vary run_m --vary run_m", "twice"),
        ("dynamics --vary run_m --vary run_mu --vary years", "or two for a map"),
        ("dynamics --sensitivity --figure r1", "They are prevalence, r0"),
        ("dynamics --sensitivity --reach half", "must be a number"),
        ("dynamics --reach 0.5", "go with"),
        ("sdp --vary mortality", "not one number"),
        ("plan --vary budget", "no usual range"),
        ("plan --vary strategies.9.levers.1.coverage", "does not have"),
        ("plan --sensitivity --in-view Nothing", "no strategy called"),
        ("funding --vary changes.1.lose", "does not have"),
        ("discordant --country Angola --sensitivity", "was not in this study"),
    ],
)
def test_what_cannot_be_varied_gets_one_message(cli, arguments, cause):
    status, out, error = cli(*arguments.split())
    assert (status, out) == (2, "") and cause in error and len(error.splitlines()) == 1


def test_the_command_gives_pythons_rows(cli):
    assert json.loads(cli("dynamics", "--sensitivity", "--json")[1]) == sensitivity(Dynamics()).rows
    rows = json.loads(cli("art", "--vary", "coverage=50%:1", "--vary", "effectiveness", "--json")[1])
    assert rows == vary(Art(), "coverage", "effectiveness", ranges={"coverage": (0.5, 1)}).rows
    assert "Table 1" in cli("dynamics", "--sensitivity")[1]


@thorough
@pytest.mark.parametrize(
    "scenario", [Dynamics(), page_default(Funding).but(country="Togo")], ids=["dynamics", "funding"]
)
def test_a_brief_gains_the_sentence_and_the_tornado(scenario):
    found = contents.with_tornado(contents.contents("Togo", scenario), Asked(scenario))
    written = {form: each.write(found) for form, each in FORMATS.items()}
    assert "leans most on" in pages_of(written["pdf"])[-1] and found.sections[-1].figures[0].chart
