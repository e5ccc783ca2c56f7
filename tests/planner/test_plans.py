import gc
import json
import weakref

import numpy as np
import openpyxl
import pytest

from couplesim import InputError, Interruption, Lever, Plan, Strategy, Validate, run
from couplesim.core import store
from couplesim.core.countries import COUNTRIES
from couplesim.core.running import compute
from couplesim.files.file import File
from couplesim.planner import inputs, own_estimates
from couplesim.planner.analysis.baseline import POOR_FIT, _shipped_result, cautions
from couplesim.planner.analysis.plan import _projected
from couplesim.planner.analysis.rankings import frontier
from couplesim.planner.estimates import unaids
from couplesim.planner.model.evidence import Evidence
from couplesim.planner.precompute import backgrounds, demography
from couplesim.planner.precompute.build import rebuild_baseline, workbook_in
from couplesim.planner.settings import PRESETS
from couplesim.presenting.story import tell
from couplesim.runtime.paths import PRECOMPUTED
from couplesim.runtime.threads import silent


@pytest.fixture(scope="module")
def reported(sources):
    return unaids.read(File.at(workbook_in(sources)), COUNTRIES)


def test_baselines_fit_the_unaids_estimates_and_poor_fits_warn(reported):
    limits = {"prevalence": 0.04, "incidence": 0.1, "with_hiv": 0.06, "womens_share": 0.05, "aids_deaths": 0.15}
    errors, starts = {measure: [] for measure in limits}, []
    for name in COUNTRIES:
        baseline, series = inputs.shipped(name), reported[name].series
        modelled, warned = Evidence(series).modelled(baseline.past), str(cautions(baseline.summary, 2024))
        for measure in limits:
            if len(missed := series[measure].errors(modelled[measure])):
                errors[measure].append(np.abs(missed).mean())
                assert (errors[measure][-1] > POOR_FIT[measure][0]) == (f"misses {POOR_FIT[measure][1]}" in warned)
        starts += list(series["incidence"].errors(modelled["incidence"])[-1:])
    assert all(np.median(errors[measure]) <= limit for measure, limit in limits.items())
    assert np.median(np.abs(starts)) <= 0.1 and abs(np.median(starts)) <= 0.02


def test_baselines_fit_the_surveys_and_their_bands_hold_later_values():
    surveyed = [entry["sdp"] for entry in store.document("baselines").values() if entry["sdp"]]
    assert np.mean([abs(sdp["modelled"] - sdp["observed"]) for sdp in surveyed]) <= 0.05
    held = run(Validate(topic="back_test")).select("band_coverage", "later_band_coverage")
    assert min(row["value"] for row in held if "country" not in row) >= 0.9


@pytest.mark.thorough
def test_a_rebuild_gives_the_shipped_baseline(sources, reported):
    known = backgrounds.read(sources, PRECOMPUTED, demography.read(sources, silent), reported)
    entry, shipped = (
        rebuild_baseline(known["Zambia"], reported["Zambia"], None)[0],
        store.document("baselines")["Zambia"],
    )
    for part in ("errors", "sdp"):
        assert entry[part] == pytest.approx(shipped[part], abs=0.003)
    assert entry["back_tests"][2013]["incidence"]["error"] == pytest.approx(
        shipped["back_tests"]["2013"]["incidence"]["error"], abs=0.01
    )


def test_a_recalibration_gives_the_shipped_one(sources):
    own = own_estimates.calibrate(unaids=workbook_in(sources), country="Zambia")
    assert own.summary.errors == pytest.approx(store.document("baselines")["Zambia"]["errors"], abs=0.02)
    ours, shipped = (run(Plan(calibration=each, rankings=False)) for each in (own, None))
    assert ours.value("total_infections") == pytest.approx(shipped.value("total_infections"), rel=0.05)


def test_next_years_workbook_with_its_headings_and_moved_columns(tmp_path):
    book = openpyxl.Workbook()
    estimates, treatment = book.active, book.create_sheet("HIV-Test-&-Treat_ByYear")
    estimates.append(
        [None] * 4
        + ["Adults (15-49) incidence (per 1000 uninfected population)", None, None, "Adults (15-49) prevalence (%)"]
    )
    estimates.append([None] * 4 + ["Estimate", "Low", "High"] * 2)
    treatment.append([None] * 3 + ["Among people living with HIV, the percent on ART"])
    treatment.append([None] * 3 + ["All ages", None, None, "Adults, ages 15+"])
    for year in range(2021, 2027):
        estimates.append([year, "ZMB", "Zambia", "4.5 m", 2.8, 2.1, "...", 9.4, 9.1, 9.7])
        treatment.append([year, "ZMB", "Zambia", 90, 85, 95, ">98"])
    book.save(tmp_path / "next.xlsx")
    result = run(Plan(calibration=own_estimates.calibrate(unaids=tmp_path / "next.xlsx", country="ZMB")))
    assert result.value("reported_prevalence", year=2026) == pytest.approx(0.094)
    assert result.value("reported_incidence", year=2026) == pytest.approx(0.0028)
    assert result.one("total_infections")["year"] == 2027
    assert [unaids.amount(cell) for cell in ("430 000", "4.5 m", "<500")] == [430_000, 4.5e6, 500]


def test_harm_is_said_as_harm_and_with_its_strategy(cli):
    glance = tell(Plan(), run(Plan())).glances["strategy_3"]
    assert "more AIDS deaths" in glance.sentence and "30% of ART" in glance.remark and "January 2030" in glance.remark
    assert [each.label for each in glance.figures][:2] == ["more deaths", "more infections"]
    lasting = Plan(country="Ghana", strategies=[PRESETS["Lasting funding cut"]])
    assert tell(lasting, run(lasting)).glance().figures[2].label == "not spent"
    out = cli("plan")[1]
    assert "more deaths" in out and "−" not in out[out.index("AIDS deaths averted") : out.index("Child infections")]


def test_the_command_line_contract(cli):
    rows = json.loads(cli("plan", "--country", "LBR", "--json")[1])
    for quantity in ("prevalence", "incidence", "art_coverage"):
        assert [r["year"] for r in rows if r["quantity"] == quantity and r["strategy"] == "baseline"] == list(
            range(1990, 2041)
        )
    assert len([row for row in rows if row["quantity"] == "infections_averted"]) == 5
    status, out, error = cli("plan", "--country", "Burundi")
    assert status == 0 and "Funding cut" in out and "Treat it as rough" in error


def test_totals_add_up():
    result = run(Plan())
    for name in (strategy.name for strategy in Plan().strategies):
        by_route = sum(row["value"] for row in result.select("route_infections_averted", strategy=name))
        assert by_route == pytest.approx(result.value("infections_averted", strategy=name))
    assert sum(row["value"] for row in result.select("chance_first", criterion="best_value")) == pytest.approx(1)


def test_the_frontier_drops_what_a_blend_beats():
    assert frontier(np.array([0, 10, 11, 30, 5, -9]), np.array([0, 10, 40, 90, 20, -50])) == [0, 1, 3]
    assert frontier(np.array([0, 10, 4]), np.array([0, 5, -3])) == [2, 1]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Plan(strategies=[{"name": "a", "levers": [{"kind": "art", "coverage": 1.2}]}]), "1 is 100%"),
        (lambda: Interruption(start=2030, end=2028), "ends in 2028, before it starts in 2030"),
        (lambda: Plan(budget=-1), "budget"),
        (lambda: Plan(target=0.5, target_year=2026), "before any lever starts"),
        (lambda: Plan(country="WA"), "pooled group"),
        (lambda: Plan(strategies=[Strategy(name="Baseline")]), "is taken"),
        (lambda: Plan(strategies=[Strategy(name=name) for name in "abcde"]), "at most four"),
        (lambda: Strategy(name="a", levers=[Lever(kind="art", coverage=0.5)] * 2), "twice"),
        (lambda: Lever(kind="vaccine", coverage=0.5), "must be one of"),
    ],
)
def test_impossible_plans_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    "asked", [{}, {"budget": 50, "frontier": True}, {"cut": 0.2, "target": 0.3, "paying_prices": True}]
)
def test_a_country_is_freed_without_the_garbage_collector(asked):
    """Its full passes are rare in a server, which would hold megabytes for every country opened in between."""
    plan = Plan(country="Togo", **asked)
    gc.disable()
    try:
        compute(plan)
        outlook = weakref.ref(inputs.baseline("Togo").outlook)
        for remembered in (inputs.baseline, _shipped_result, _projected):
            remembered.cache_clear()
        assert outlook() is None
    finally:
        gc.enable()
