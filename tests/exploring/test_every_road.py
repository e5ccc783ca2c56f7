"""One question has one answer, by whichever road it is asked."""

import json

import pandas as pd
import pytest

import couplesim
from couplesim.catalogue import PAGES
from couplesim.core.running import compute
from couplesim.sharing.stored import link_code
from tests.support.pages import page_at
from tests.support.varied import random_changes, small

QUICK = ("routes", "art", "sdp", "dynamics", "drivers", "discordant")
CASES = [
    pytest.param(name, seed, marks=() if name in QUICK and not seed else pytest.mark.thorough)
    for name in PAGES
    for seed in range(1 if name in ("validate", "fit") else 2)
]


def by_a_sweep(start, changes, folder):
    (folder / "start.json").write_text(couplesim.scenario_json(start), encoding="utf-8")
    grid = "".join(f'"{path}" = [{json.dumps(value)}]\n' for path, value in changes.items())
    (folder / "study.toml").write_text(f'analysis = "{start.analysis}"\nscenario = "start.json"\n[grid]\n{grid}')
    assert not couplesim.sweep(folder / "study.toml", folder / "out").failures
    return pd.read_parquet(folder / "out" / "results.parquet")


@pytest.mark.parametrize(("analysis", "seed"), CASES)
def test_run_the_command_a_sweep_a_comparison_and_the_page_agree(analysis, seed, cli, tmp_path):
    start = small(analysis)
    changes = random_changes(start, seed)
    scenario = start.at_each(changes)
    rows = couplesim.run(scenario).rows
    afresh = pytest.approx([item["value"] for item in rows], rel=1e-9)  # a shipped view is from another processor
    computed = compute(scenario).rows
    assert rows and [item["value"] for item in computed] == afresh

    (file := tmp_path / "scenario.json").write_text(couplesim.scenario_json(scenario), encoding="utf-8")
    printed = json.loads(cli(analysis, "--scenario", file, "--json")[1])
    assert printed == (computed if analysis == "validate" else rows)  # that command never reads a stored result

    swept = by_a_sweep(start, changes, tmp_path)
    assert list(swept.quantity) == [item["quantity"] for item in rows] and list(swept.value) == afresh

    named = [{"scenario": "scenario"} | item for item in rows]
    compared = couplesim.compare({"start": start, "scenario": scenario}).rows
    assert compared[-len(rows) :] == named
    assert json.loads(cli("compare", tmp_path / "start.json", file, "--json")[1]) == compared

    assert page_at(f"?s={link_code(scenario)}").result.rows == rows


@pytest.mark.parametrize("analysis", [pytest.param(name, marks=pytest.mark.thorough) for name in PAGES])
def test_the_declared_keys_tell_every_row_apart(analysis):
    more = {
        "plan": [{"budget": 40, "rankings": True, "target": 0.5, "paying_prices": True}, {"cut": 0.2}],
        "art": [{"today": False}],
        "dynamics": [{"elasticities": True}],
        "region": [{"changes": (), "strategies": couplesim.Plan().strategies}],
        "lesson": [{"rounds": 2}, {"lesson": "treating", "rounds": 2}],
    }
    for changes in [{}, *more.get(analysis, ())]:
        result = couplesim.run(small(analysis).at_each(changes))
        told = [(item["quantity"], *result.keys_of(item).items()) for item in result.rows]
        assert len(set(told)) == len(told)
