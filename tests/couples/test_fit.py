import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import couplesim
from benchmarks.coverage import study
from couplesim import Art, Fit, InputError, Routes, SavedFit, Sdp
from couplesim.core import store
from couplesim.core.countries import COUNTRIES
from couplesim.core.months import month_code
from couplesim.core.published import table
from couplesim.couples import inputs as studies
from couplesim.couples.analysis.sensitivities import _earlier_debuts
from couplesim.couples.model.checks import goodness_of_fit
from couplesim.couples.model.couple_model import CoupleModel
from couplesim.couples.model.data import Assumptions
from couplesim.files.file import File
from couplesim.presenting.story import tell
from couplesim.runtime import cache
from couplesim.runtime.paths import PUBLISHED

FILES = PUBLISHED / "survey.csv", "--epidemic", PUBLISHED / "epidemic.csv"
SURVEY, EPIDEMIC = couplesim.read_survey(FILES[0]), couplesim.read_epidemic(FILES[2])
SAMPLE = Path(__file__).parents[1] / "samples" / "fit-v1.json"


def part(members, status=None):
    return replace(
        SURVEY,
        couples=SURVEY.couples[members],
        rows=SURVEY.rows[members],
        status=SURVEY.status[members] if status is None else status,
    )


@pytest.mark.parametrize("row", table("likelihood"))
def test_at_gives_the_authors_likelihood(cli, row):
    flags = [
        "--at",
        ",".join(list(row.values())[:6]),
        "--acute",
        row["acute"],
        *["--within-couple"] * int(row["art_within"]),
    ]
    assert json.loads(cli("fit", *FILES, *flags, "--json")[1])[0] == {
        "quantity": "log_likelihood",
        "value": pytest.approx(float(row["log_likelihood"]), abs=1e-6),
    }


@pytest.mark.parametrize("more", [(), ("--all",)])
def test_at_prints_the_likelihood_as_a_table(cli, more):
    flags = "fit", *FILES, "--at", "0.1,0.3,0.1,0.05,0.15,0.15"
    status, printed, _ = cli(*flags, *more)
    assert status == 0 and f"{-json.loads(cli(*flags, '--json')[1])[0]['value']:,.0f}"[:4] in printed


@pytest.mark.parametrize("seed", range(3))
def test_the_posterior_is_the_reference_one(cli, seed):
    result = couplesim.Result(json.loads(cli("fit", *FILES, "--acute", 5, "--seed", seed, "--json")[1]))
    for theirs in table("posterior"):
        ours = result.one("coefficient", route=theirs["route"], sex=theirs["sex"])
        assert ours["value"] == pytest.approx(float(theirs["median"]), rel=0.04)
        assert [ours["lower"], ours["upper"]] == pytest.approx(
            [float(theirs["lower"]), float(theirs["upper"])], rel=0.1
        )
        assert ours["r_hat"] <= 1.01 and ours["ess"] >= 1000
    assert [row["value"] for row in result.select("couples")] == [1500] * 3 and result.value("fit_p_value") > 0.05


@pytest.mark.thorough
def test_intervals_cover_the_truth():
    rates, shares, _, ratio, _ = study(surveys=12, sd=0).mean(axis=1)
    assert rates >= 0.87 and shares >= 0.85 and 0.85 < ratio < 1.2


def test_goodness_of_fit_tells_real_statuses_from_misplaced_ones():
    model, rates = (
        CoupleModel(SURVEY.couples, EPIDEMIC, Assumptions(5)),
        [[float(r["median"]) for r in table("posterior")]] * 20,
    )
    misplaced = np.sort(SURVEY.status)[
        np.argsort(np.argsort(-model.probabilities(rates[0])[0, 3]))
    ]  # the least exposed
    assert goodness_of_fit(model, misplaced, rates, 0) < 0.05 < goodness_of_fit(model, SURVEY.status, rates, 0)


@pytest.mark.parametrize(
    "members",
    [
        slice(60),
        np.flatnonzero(SURVEY.status == 0)[:1],
        np.flatnonzero(SURVEY.status % 3 == 0)[:90],
        np.flatnonzero(SURVEY.status == 1)[:3],
    ],
)
def test_thin_data_gets_a_warning_and_still_works_on_other_pages(members):
    saved = couplesim.fit_survey(part(members), Fit(), EPIDEMIC).saved
    assert "too few" in str(saved.result.notes[0])
    for scenario in (Routes(fit=saved), Art(fit=saved, coverage=0.9), Sdp(fit=saved, couples=3000)):
        result = couplesim.run(scenario)
        assert result.notes[0] == saved.result.notes[0] and "My survey" in tell(scenario, result).answer


def test_a_survey_past_its_curve_is_told_so():
    later = replace(SURVEY, couples=replace(SURVEY.couples, interview=SURVEY.couples.interview + 120))
    assert "past the end" in str(couplesim.log_likelihood(later, [0.1] * 6, Fit(), EPIDEMIC).notes[0])
    [note] = couplesim.log_likelihood(later, [0.1] * 6, Fit(country="Zambia")).notes
    assert "the planner's fit to UNAIDS estimates stands in" in str(note)


@pytest.mark.parametrize("country", COUNTRIES)
def test_every_country_has_smooth_curves_to_the_last_data_year(country):
    recent, (year, coverage) = studies.recent_epidemic(country), store.art_today([country])
    curves = np.vstack([recent.prevalence, recent.art_coverage])
    assert recent.last_month == month_code(year, 12) and recent.art_coverage[-1] == pytest.approx(coverage, abs=0.03)
    reported = store.document("baselines")[country]["reported"]["prevalence"]
    assert recent.prevalence[:, -1].mean() == pytest.approx(
        reported[str(year)], rel=0.2, abs=5e-4
    )  # UNAIDS rounds to 0.1%
    assert np.abs(np.diff(curves)).max() < 0.025 and 0 <= curves.min() <= curves.max() < 1
    if COUNTRIES[country].studied:
        study = studies.epidemic(country)
        assert studies.epidemic_for(country, month_code(2012, 12)) is study
        assert (recent.prevalence[:, : study.last_month + 1] == study.prevalence).all()


def test_a_survey_without_infections_or_an_epidemic_is_refused():
    with pytest.raises(InputError, match="nothing to fit"):
        couplesim.fit_survey(part(SURVEY.status == 3), Fit(), EPIDEMIC)
    with pytest.raises(InputError, match="needs an epidemic"):
        couplesim.fit_survey(SURVEY, Fit())


@pytest.mark.thorough
def test_sensitivities_move_the_right_way():
    result = couplesim.fit_survey(
        replace(SURVEY, untested=SURVEY.couples[:300]), Fit(sensitivity=True), EPIDEMIC
    ).result

    def rate(variant, route):
        return result.value("sensitivity_coefficient", variant=variant, route=route, sex="female")

    assert len({row["variant"] for row in result.select("sensitivity_share")}) == 9
    assert rate("no_survival", "pre") < 0.8 * rate("main", "pre")
    assert all(json.dumps(each.chart(), allow_nan=False) for each in tell(Fit(), result).figures.values() if each.chart)


def test_a_saved_fit_holds_no_couples_and_reaches_no_cache(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "shared", lambda: pytest.fail("a shared cache was used"))
    first = json.loads(
        cli("fit", *FILES, "--save", tmp_path / "fit.json", "--people", tmp_path / "people.csv", "--json")[1]
    )
    assert SavedFit.load(tmp_path / "fit.json").result.rows == first and not any("row" in row for row in first)
    assert len((tmp_path / "people.csv").read_text().splitlines()) == 1 + 2 * 113 + 138 + 50
    routes = json.loads(cli("routes", "--fit", tmp_path / "fit.json", "--json")[1])
    assert [r for r in routes if r["quantity"] == "observed_share"] == [
        r for r in first if r["quantity"] == "observed_share"
    ]
    year = couplesim.run(Sdp(fit=SavedFit.load(tmp_path / "fit.json"), year=2007))
    assert year.value("sdp") == pytest.approx(year.value("observed_sdp"), abs=0.04)


def test_a_version_1_fit_opens():
    saved = SavedFit.load(SAMPLE)
    assert saved.result.value("coefficient", route="pre", sex="male") == pytest.approx(0.119, rel=0.04)
    assert json.loads(saved.to_json()) == json.loads(SAMPLE.read_text(encoding="utf-8")) | {
        "version": 2,
        "country": None,
    }
    assert 0 < couplesim.run(Art(fit=saved)).value("incidence") < 0.05


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"version": 3}, "newer couplesim"),
        ({"format": "x"}, "not a saved fit"),
        ({"draws": [[1]]}, "draws"),
        ({"rows": []}, "missing"),
        ({"history_correlation": [[1]]}, "missing"),
    ],
)
def test_a_damaged_fit_says_so(changes, cause):
    with pytest.raises(InputError, match=cause):
        SavedFit.load(File("fit.json", json.dumps(json.loads(SAMPLE.read_bytes()) | changes).encode()))


def test_earlier_debuts_move_three_in_ten_women_who_report_none_before_the_union():
    moved, eligible = (
        SURVEY.couples.debut - _earlier_debuts(SURVEY.couples, 0).debut,
        SURVEY.couples.debut[1] == SURVEY.couples.formed,
    )
    assert (
        not moved[0].any() and not moved[1, ~eligible].any() and moved[1, eligible].mean() == pytest.approx(3.6, abs=1)
    )
