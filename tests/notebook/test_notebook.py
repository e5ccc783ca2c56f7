import json
import pickle
from pathlib import Path

import altair as alt
import numpy as np
import pandas as pd
import pytest

import couplesim as cs
from couplesim.catalogue import SCENARIOS, page_default
from couplesim.presenting.story import tell
from couplesim.sharing.commands import python_for
from tests.support.pages import page_at

SAMPLES = Path(__file__).parent.parent / "samples"
FIRST_VIEWS = [cs.Fit(example=True) if kind is cs.Fit else page_default(kind) for kind in SCENARIOS.values()]


@pytest.mark.parametrize("scenario", FIRST_VIEWS, ids=lambda scenario: scenario.analysis)
def test_a_result_is_short_and_its_figures_and_rows_have_units(scenario):
    result = cs.run(scenario)
    assert (
        len(repr(result)) < 80
        and len(str(result)) < 700
        and result.sentence == tell(scenario, result).glance().sentence
    )
    assert pickle.loads(pickle.dumps(result)).rows == result.rows
    table = result.table()
    assert len(table) == len(result.rows) and (table.get("unit", pd.Series()) != "").all()
    for key in result.figures:
        assert isinstance(result.figures[key], alt.LayerChart) and (result.frame(key)["unit"] != "").all()


def test_a_cell_shows_the_sentence_and_the_main_figure_and_names_stay_text():
    both = cs.compare({"<b>a</b>": cs.Art(), "b": cs.Art(coverage=0.9)})
    shown = both._repr_mimebundle_()
    assert cs.run(cs.Art(coverage=0.9)).sentence in shown["text/plain"]
    assert "<b>" not in shown["text/html"] and shown["text/html"].count("data:image/svg") == 1
    assert set(both.frame("curve")["scenario"]) == {"<b>a</b>", "b"}
    assert set(both.differences.table("averted_share")["unit"]) == {"fraction"}
    assert "<table" in both.differences._repr_mimebundle_()["text/html"]


def test_a_chart_can_be_changed_and_holds_its_frames_numbers():
    result = cs.run(cs.Routes())
    spec = result.figures["shares"].properties(width=200, title="Mine").to_dict()
    [bars, *_] = (
        [layer["data"]["values"] for layer in spec["layer"]] if "datasets" not in spec else spec["datasets"].values()
    )
    assert (spec["width"], spec["title"]) == (200, "Mine")
    assert [each["y"] for each in bars] == pytest.approx(list(result.frame("shares")["value"]), rel=1e-3)
    with pytest.raises(cs.InputError, match="They are shares"):
        result.frame("share")


def test_varied_results_have_their_own_figure():
    varied = cs.sensitivity(cs.Dynamics(), ranges={"run_m": np.array([0.01, 1])}), cs.vary(cs.Dynamics(), "run_m")
    assert [list(each.figures) for each in varied] == [["tornado"], ["curve"]]
    assert all(
        (each.table()["unit"] != "").all() and each.figures[next(iter(each.figures))].to_dict() for each in varied
    )


def test_samples_give_the_pages_summaries():
    kept = cs.Dynamics(samples=500, growing_only=True)
    assert cs.samples(kept)["within_share"].median() == pytest.approx(cs.run(kept).value("within_share"))
    routes = cs.Routes(country="Kenya", study=2013)
    rate = cs.run(routes).one("coefficient", route="extra", sex="female")
    assert list(cs.samples(routes)["extra_female"].quantile([0.5, 0.025, 0.975])) == pytest.approx(
        [rate["value"], rate["lower"], rate["upper"]], rel=0.01
    )
    discordant = cs.Discordant(draws=1001, condom_use=0.3)
    draws = cs.samples(discordant)
    assert len(draws) == 1001 and set(draws["condom_use"]) == {0.3}
    upper = cs.run(discordant).one("identifiable_share", country="Zambia")["upper"]
    assert draws["identifiable_share"].quantile(0.975) == pytest.approx(upper, rel=0.01)
    assert cs.samples(cs.Plan()).equals(cs.samples(cs.Art(today=True))) and cs.samples(cs.Funding())["draw"].max() == 96
    with pytest.raises(cs.InputError, match="Dynamics, Routes"):
        cs.samples(cs.Drivers())


@pytest.mark.parametrize("year", [1995, 2008])
def test_the_simulated_couples_are_those_that_the_page_counts(year):
    scenario = cs.Sdp(year=year, couples=40_000, band=False, scale_extra=2, risk_sd=1)
    couples, result = cs.samples(scenario), cs.run(scenario)
    counts = couples["status"].value_counts()
    assert len(couples) == 40_000 and (couples["male_route"].isna() == couples["male_infected"].isna()).all()
    assert [counts[status] for status in ("discordant", "both_positive")] == list(
        result.table("couples_found")["value"]
    )
    assert counts["missed"] == result.table("couples_missed")["value"].sum()


def test_numpys_values_are_taken_as_plain_ones():
    plain = cs.Dynamics(rho=(0.1, 0.2), growing_only=True, samples=50)
    assert cs.Dynamics(rho=np.array([0.1, 0.2]), growing_only=np.True_, samples=np.int64(50)) == plain
    assert plain.at("rho", pd.Series([0.1, 0.2])) == plain
    assert cs.Region(countries=np.array(["Kenya", "Uganda"])) == cs.Region(countries=["Kenya", "Uganda"])
    with pytest.raises(cs.InputError, match="needs a lowest and a highest"):
        cs.Dynamics(rho=np.zeros(3))


def test_a_sweep_of_plain_values_gives_a_frame_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    start = cs.Dynamics(samples=10, run_rho=0.1)
    with pytest.warns(UserWarning, match="1 of the scenarios failed"):
        frame = cs.sweep(start, grid={"run_m": np.array([0.1, 2, 9])}, quantities=["run_r0"])
    assert list(frame["value"][:2]) == [cs.run(start.but(run_m=m)).value("run_r0") for m in (0.1, 2)]
    assert "must be from" in frame["error"][2] and frame["unit"][0] and not list(tmp_path.iterdir())
    study = {"analysis": "drivers", "grid": {"country": ["Kenya"]}, "quantities": ["surveyed_sdp"]}
    named_twice = cs.sweep(study)
    assert set(named_twice["country"]) == {"Kenya"} and named_twice["country_of_row"].nunique() == 16
    assert cs.sweep(study, "out").scenarios == 1 and len(pd.read_parquet("out/results.parquet")) == 16


@pytest.mark.parametrize(
    ("arguments", "parts", "cause"),
    [
        ([{"run_m": [1]}], {}, "grid="),
        ([], {"grids": {}}, "“grids” does not belong"),
        ([], {"grid": {"runm": [1]}}, "“runm”, which is not a setting"),
        ([], {"grid": {"run_m": [9]}}, "Every scenario failed"),
    ],
)
def test_a_bad_sweep_names_its_cause(arguments, parts, cause):
    with pytest.raises(cs.InputError, match=cause):
        cs.sweep(cs.Dynamics(), *arguments, **parts)


def executed(code):
    names = {}
    exec(code, names)
    return names


@pytest.mark.parametrize("name", [name for name in SCENARIOS if name != "fit"])
def test_a_pages_python_gives_that_pages_rows(name):
    page = page_at(name)
    assert executed(python_for(page.scenario))["result"].rows == page.result.rows


def test_python_keeps_a_name_as_text_and_own_data_in_its_file(tmp_path, monkeypatch):
    named = cs.Strategy(name='"); 1 / 0 # \\ é 🙂', levers=[cs.Lever(kind="art", coverage=0.97)])
    plan = cs.Plan(country="Kenya", strategies=[named], rankings=False, cost_art=80)
    assert executed(python_for(plan))["scenario"] == plan
    monkeypatch.chdir(tmp_path)
    own = cs.Routes(fit=cs.SavedFit.load(SAMPLES / "fit-v1.json"))
    Path("scenario.json").write_text(cs.scenario_json(own), encoding="utf-8")
    assert len(python_for(own)) < 120 and executed(python_for(own))["result"].rows == cs.run(own).rows


def test_the_notebooks_are_stored_without_outputs():
    books = [json.loads(path.read_text("utf-8")) for path in (SAMPLES.parent.parent / "examples").glob("*.ipynb")]
    assert len(books) == 4 and not any(cell.get("outputs") for book in books for cell in book["cells"])
