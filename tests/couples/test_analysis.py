"""What must hold whatever the numbers are."""

import json
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from couplesim import (
    Art,
    Discordant,
    Drivers,
    Dynamics,
    Fit,
    Interruption,
    Lever,
    Overview,
    Plan,
    Region,
    Routes,
    Sdp,
    Strategy,
    run,
)
from couplesim.catalogue import default_views, ready_made_views
from couplesim.core.countries import ACUTE_SETTINGS, GROUPS
from couplesim.core.results import Result
from couplesim.core.running import compute, view_file
from couplesim.core.summaries import quantiles, tails
from couplesim.presenting.story import tell
from couplesim.presenting.tables import readable
from couplesim.presenting.vocabulary import words_for
from couplesim.programmes.levers import LEVERS
from couplesim.programmes.settings import usual
from couplesim.runtime.paths import PRECOMPUTED

EXTREMES = [
    Plan(country="Niger", strategies=(), target=0.99),
    Plan(strategies=[Strategy(name="nothing")], budget=0, ceilings=usual("prep_singles")),
    Plan(strategies=[Strategy(name="all", levers=[Lever(kind=k, coverage=1, efficacy=1, scale_up=0) for k in LEVERS])]),
    Plan(strategies=[Strategy(name="none", interruption=Interruption(depth=1, start=2025, end=2041))]),
    Plan(country="Cabo Verde", strategies=(), cut=1, paying_prices=True, threshold=0),
    Plan(country="Gambia", strategies=(), cut=0, frontier=True, ceilings=usual("art")),
    Region(countries=["WA"], strategies=[Strategy(name="nothing")], measure="infections"),
    Region(countries=["KEN"], strategies=()),
    Discordant(country="Gabon", acts=0, draws=100),
    Discordant(country="WA", acts=60, interval=120, condom_use=1, circumcision=1, draws=101),
    Drivers(acute=50, outcome="survey"),
    Fit(example=True),
    Overview(country="Ghana"),
    Routes(country="DRC", acute=50, formed=2011, male_age=49, male_debut=15, female_age=15, female_debut=15),
    Routes(country="WA", study=2013, formed=1980),
    Art(coverage=1, within_couple=True),
    Art(coverage=1),
    Art(coverage=0, effectiveness=0),
    Art(country="WA", coverage=0.1),
    Sdp(scale_transmission=0),
    Sdp(scale_pre=0, scale_extra=0, year=2000),
    Sdp(couples=1),
    Sdp(
        country="WA", scale_transmission=10, scale_pre=10, scale_extra=10, risk_sd=3, risk_correlation=-1, couples=9000
    ),
    Dynamics(samples=1, elasticities=True),
    Dynamics(samples=99, c_u=(0, 0), c_w=(0, 0), run_c_u=0, run_c_w=0, elasticities=True),
    Dynamics(samples=99, alpha=(1, 1), growing_only=True, run_alpha=1, years=100),
    Dynamics(samples=99, delta=(0, 2), alpha=(0, 0), phi=(0, 20), rho=(0, 3), elasticities=True),
]


@pytest.mark.parametrize("scenario", EXTREMES + default_views(), ids=lambda scenario: scenario.analysis)
def test_every_legal_scenario_has_a_story_without_nan(scenario):
    result = run(scenario)
    assert all(row.get("lower", row["value"]) <= row["value"] <= row.get("upper", row["value"]) for row in result.rows)
    story = tell(scenario, result)
    shown = [story.answer]
    for figure in story.figures.values():
        if figure.rows:
            shown += [figure.finding, readable(words_for(scenario), figure.rows).cells, figure.chart and figure.chart()]
    assert story.answer and " nan" not in json.dumps(shown, allow_nan=False).lower()


def test_every_ready_made_view_ships_and_nothing_else():
    assert set(map(view_file, default_views() + ready_made_views())) == set(PRECOMPUTED.glob("views/*"))
    assert sum(file.stat().st_size for file in PRECOMPUTED.rglob("*")) < 8e6


@pytest.mark.parametrize("scenario", default_views() + ready_made_views()[5:42:18], ids=lambda view: view.analysis)
def test_precomputed_views_are_what_the_code_gives(scenario):
    shipped, fresh = Result.unpack(view_file(scenario).read_bytes()), compute(scenario)
    assert shipped.notes == fresh.notes
    assert shipped.rows == [
        {key: pytest.approx(v, rel=1e-5, abs=1e-7) if isinstance(v, float) else v for key, v in row.items()}
        for row in fresh.rows
    ]


def test_default_views_need_no_compiler():
    script = (
        "import sys, couplesim; from couplesim.catalogue import default_views;"
        "from couplesim.presenting.story import tell;"
        "[tell(view, couplesim.run(view)) for view in default_views()]; print('numba' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"


@pytest.mark.parametrize(("study", "acute"), [(s, a) for s, settings in ACUTE_SETTINGS.items() for a in settings])
def test_the_comparison_is_each_groups_own_result(study, acute):
    country = GROUPS[study][acute % 7]
    result = run(Routes(country=country, study=study, acute=acute, compare="female"))
    assert len(result.select("country_share")) == 3 * len(GROUPS[study])
    compared = [row["value"] for row in result.select("country_share", country=country)]
    assert compared == pytest.approx(
        [r["value"] for r in result.select("observed_share", sex="female", couples="any")], abs=1e-4
    )


def test_a_null_change_gives_exactly_zero():
    assert {row[end] for row in run(Sdp(acute_multiplier=5)).select("sdp_change") for end in ("lower", "upper")} == {0}
    assert run(Art()).one("averted_share")["upper"] == 0
    assert run(Art(coverage=0.9, effectiveness=0)).one("averted_share")["upper"] == 0


def test_more_treatment_never_adds_infections_and_everyone_beats_some():
    result = run(Art(coverage=0.9, within_couple=True))
    assert np.diff([row["value"] for row in result.select("coverage_incidence")]).max() < 0
    some, everyone = (row["value"] for row in result.select("strategy_averted_share", coverage=0.9))
    assert 0 < some < everyone == pytest.approx(result.value("averted_share"), abs=0.002)


def test_an_example_couple_has_no_risk_in_the_couple_before_it_forms():
    result = run(Routes(formed=2000))
    risk = {row["route"]: row["value"] for row in result.select("example_risk", sex="male", year=2000)}
    assert risk["pre"] > 0 == risk["extra"] == risk["within"]


@given(arrays(float, (30, 2), elements=st.floats(-5, 5) | st.just(np.nan), fill=st.nothing()))
def test_quantiles_are_numpys(draws):
    draws[0] = 1
    assert quantiles(draws) == pytest.approx(np.nanquantile(draws, [0.5, 0.025, 0.975], axis=0))


@pytest.mark.parametrize("count", [1, 2, 100, 4001, 200_000])
def test_tails_are_numpys_whatever_the_order(count):
    draws = np.random.default_rng(count).lognormal(size=count)
    misleading = np.where(np.arange(count) % 64, draws, -draws)  # the cut-off's sample holds all the lowest
    for each in (draws, np.sort(draws), draws.round(), misleading, -misleading):
        assert tails(each) == pytest.approx(tuple(np.quantile(each, [0.025, 0.975])), rel=1e-9)


@pytest.mark.parametrize("country", GROUPS[2018])
def test_the_start_page_shows_the_shares_that_the_routes_page_computes(country):
    shown, live = (compute(kind(country=country)).select("route_share") for kind in (Overview, Routes))
    assert len(shown) == 3
    assert shown == [pytest.approx(item, abs=1e-4) for item in live]
