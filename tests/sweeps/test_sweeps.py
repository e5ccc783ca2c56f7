import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import couplesim
from benchmarks.serving import spare_port
from couplesim.core import store
from couplesim.couples.precompute.studies import rebuild_group
from couplesim.runtime.jobs import finished
from couplesim.sweeps import running
from couplesim.sweeps.study import read_study

STUDY = """
analysis = "sdp"
quantities = ["sdp"]
fixed = { couples = 30_000, band = false, year = 2008 }
grid = { country = ["Kenya", "ZMB"] }
cases = [{ scale_pre = 2 }, { mortality = [true, false] }]
hypercube = { samples = 20, ranges = { scale_extra = [0.1, 10] }, log = ["scale_extra"] }
"""


def written(tmp_path, text=STUDY):
    (tmp_path / "study.toml").write_text(text)
    return tmp_path / "study.toml"


def tables(folder):
    return [pd.read_parquet(folder / f"{name}.parquet") for name in ("scenarios", "results")]


def assert_same(first, second):
    for pair in zip(tables(first), tables(second)):
        pd.testing.assert_frame_equal(*pair, check_exact=True)


def test_each_row_is_its_own_scenarios_result(cli, tmp_path):
    assert cli("sweep", written(tmp_path), "--out", tmp_path / "out")[0] == 0
    scenarios, results = tables(tmp_path / "out")
    assert len(scenarios) == len(results) == 120 and set(scenarios.scale_pre) == {1, 2}
    assert sorted(np.floor(10 * np.log10(scenarios.scale_extra.unique()))) == list(range(-10, 10))
    last = scenarios.iloc[-1]
    alone = couplesim.Sdp(couples=30_000, band=False, year=2008, mortality=False, scale_extra=last.scale_extra)
    assert results.value.iloc[-1] == couplesim.run(alone).value("sdp")


def test_an_interrupted_sweep_resumes_without_redoing_or_losing_work(tmp_path, monkeypatch):
    def interrupt(done):
        if done >= 0.25:
            raise KeyboardInterrupt

    couplesim.sweep(written(tmp_path), tmp_path / "whole")
    with pytest.raises(KeyboardInterrupt):
        couplesim.sweep(written(tmp_path), tmp_path / "out", progress=interrupt)
    computed, compute = [], running.compute
    monkeypatch.setattr(running, "compute", lambda scenario: computed.append(1) or compute(scenario))
    assert couplesim.sweep(written(tmp_path), tmp_path / "out").resumed == 30 and len(computed) == 90
    assert_same(tmp_path / "whole", tmp_path / "out")
    with pytest.raises(couplesim.InputError, match="different study"):
        couplesim.sweep(written(tmp_path, STUDY.replace("2008", "2007")), tmp_path / "out")


def test_a_failed_scenario_is_reported_and_the_rest_go_on(cli, tmp_path):
    status, _, error = cli(
        "sweep", written(tmp_path, 'analysis = "art"\ngrid.coverage = [0.5, 7, "all", 0.9]'), "--out", tmp_path / "out"
    )
    scenarios, results = tables(tmp_path / "out")
    assert status == 1 and "Scenario 2 failed: ART coverage" in error and "2 failed." in error
    assert set(results.scenario) == {1, 4} and list(scenarios.error != "") == [False, True, True, False]


@pytest.mark.parametrize(
    "text",
    [
        'analysis = "plan"\ngrid."strategies.1.levers.1.coverage" = [0.2, 0.6]',
        'analysis = "dynamics"\nfixed.samples = 40\n'
        "hypercube = { samples = 2, ranges = { mu = [0.01, 0.03], years = [10, 60] } }",
        'analysis = "validate"\ngrid.topic = ["regression", "likelihood"]',
    ],
)
def test_any_analysis_and_any_setting(tmp_path, text):
    assert not couplesim.sweep(written(tmp_path, text), tmp_path / "out").failures
    first, second = (tuple(rows.value) for _, rows in tables(tmp_path / "out")[1].groupby("scenario"))
    assert first != second


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("analysis = ", "damaged"),
        ('analysis = "weather"', "not an analysis"),
        ('analysis = "sdp"\ngrid.colour = [1]', "“colour”, which is not a setting"),
        ('analysis = "sdp"\ngrid.seed = []', "has 0 scenarios"),
        ('analysis = "sdp"\ngird.seed = [1]', "gird"),
        ('analysis = "sdp"\nquantities = ["spd"]', "spd"),
        ('analysis = "sdp"\nhypercube = { samples = 9, ranges = { scale_pre = [2, 1] } }', "must rise"),
        ('analysis = "sdp"\nhypercube = { samples = 99999999, ranges = { scale_pre = [1, 2] } }', "1,000,000"),
        pytest.param('analysis = "sdp"\nfixed.seed = ' + "[" * 5000 + "]" * 5000, "too deeply", id="deep list"),
        pytest.param('analysis = "sdp"\nfixed.seed' + ".a" * 400 + " = 1", "too deeply", id="deep key"),
        pytest.param('analysis = "sdp"\nfixed.seed = ' + "9" * 5000, "damaged", id="long number"),
        pytest.param(
            'analysis = "sdp"\n' + "".join(f"grid.k{n} = {list(range(1000))}\n" for n in range(120)),
            "10^360",
            id="vast",
        ),
    ],
)
def test_a_bad_study_is_refused_at_once(cli, tmp_path, text, cause):
    status, _, error = cli("sweep", written(tmp_path, text), "--out", tmp_path / "out")
    assert status == 2 and cause in error and not (tmp_path / "out").exists()


def test_the_example_covers_every_group_and_factor():
    study = read_study(Path(__file__).parents[2] / "examples" / "counterfactuals.toml")
    scenarios = [study.start.at_each(study.fixed | changes) for changes in study.variations]
    assert len({s.country for s in scenarios}) == 16 and {s.couples for s in scenarios} == {100_000}
    assert all(len({getattr(s, factor) for s in scenarios}) > 1 for factor in store.document("factors"))


@pytest.fixture
def cluster(tmp_path):
    """A real scheduler and two workers on loopback, started as the docs say."""
    pytest.importorskip("distributed")
    address = f"tcp://127.0.0.1:{spare_port()}"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    commands = [
        ["scheduler", "--port", address.rpartition(":")[2]],
        *[["worker", address, "--nthreads", "1", "--no-nanny"]] * 2,
    ]
    with ExitStack() as stack:
        log, processes = stack.enter_context((tmp_path / "dask.log").open("w")), []
        for command in commands:
            processes.append(
                subprocess.Popen(
                    [sys.executable, "-m", "dask", *command, *common], stdout=log, stderr=log, cwd=tmp_path
                )
            )
            stack.callback(processes[-1].wait)
            stack.callback(processes[-1].kill)
        from distributed import Client

        with Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        yield address, processes


@pytest.mark.thorough
def test_a_cluster_that_loses_a_worker_gives_the_local_result(cluster, tmp_path):
    address, (_, *workers) = cluster

    def lose_a_worker(done):
        if done >= 0.4:
            workers[0].kill()

    assert not couplesim.sweep(written(tmp_path), tmp_path / "cluster", address, lose_a_worker).failures
    assert [worker.poll() is None for worker in workers] == [False, True]
    couplesim.sweep(written(tmp_path), tmp_path / "local")
    assert_same(tmp_path / "local", tmp_path / "cluster")


@pytest.mark.thorough
def test_precomputing_on_a_cluster_gives_the_local_result(sources, cluster):
    [(_, future)] = finished(rebuild_group, [(sources.resolve(), 2013, "Kenya")], cluster[0])
    assert future.result()["comparison"] == rebuild_group(sources, 2013, "Kenya")["comparison"]


@pytest.mark.thorough
def test_a_scheduler_that_goes_away_gives_one_message_and_loses_nothing(cluster, tmp_path, capfd):
    address, (scheduler, *_) = cluster
    with pytest.raises(couplesim.InputError, match="stopped answering"):
        couplesim.sweep(written(tmp_path), tmp_path / "out", address, lambda done: done >= 0.1 and scheduler.kill())
    assert "Traceback" not in capfd.readouterr().err
    swept = couplesim.sweep(written(tmp_path), tmp_path / "out")
    assert swept.resumed >= 12 and not swept.failures


@pytest.mark.parametrize("room", [2000, 100_000])
def test_a_full_disk_gives_one_message_and_the_sweep_resumes(limited, tmp_path, room):
    done = limited("RLIMIT_FSIZE", room, "sweep", written(tmp_path), "--out", tmp_path / "out")
    assert done.returncode == 2 and "Traceback" not in done.stderr and "Cannot write" in done.stderr
    assert not couplesim.sweep(written(tmp_path), tmp_path / "out").failures


@pytest.mark.parametrize("analysis", ["funding", "plan"])
def test_each_country_is_swept_with_its_own_prices_and_threshold(analysis, tmp_path):
    fixed = 'changes = [{ funder = "us", lose = 0.4 }]' if analysis == "funding" else "rankings = false"
    study = written(tmp_path, f'analysis = "{analysis}"\ngrid.country = ["South Africa"]\n[fixed]\n{fixed}')
    couplesim.sweep(study, tmp_path / "out")
    alone = {
        "funding": couplesim.Funding(country="South Africa", changes=[{"funder": "us", "lose": 0.4}]),
        "plan": couplesim.Plan(country="South Africa", rankings=False),
    }[analysis]
    assert list(tables(tmp_path / "out")[1].value) == [item["value"] for item in couplesim.run(alone).rows]


def test_a_quantity_of_another_analysis_is_refused(cli, tmp_path):
    study = written(tmp_path, 'analysis = "art"\nquantities = ["sdp"]')
    status, _, error = cli("sweep", study, "--out", tmp_path / "out")
    assert status == 2 and "“sdp” is not a quantity" in error and not (tmp_path / "out").exists()


@pytest.mark.parametrize("path", ["delay", "changes.1.over"])
def test_a_hypercube_draws_each_whole_number_equally_often(path, tmp_path):
    text = f"""analysis = "funding"
fixed.changes = [{{ funder = "us", lose = 0.4 }}]
hypercube = {{ samples = 60, ranges = {{ "{path}" = [1, 3] }} }}"""
    study = read_study(written(tmp_path, text))
    drawn = [study.start.at_each(study.fixed | each).value_at(path) for each in study.variations]
    assert np.bincount(drawn).tolist() == [0, 20, 20, 20]
