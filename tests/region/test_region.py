import json

import pytest

from couplesim import Interruption, Plan, Region, Strategy, run, scenario_json
from couplesim.core.countries import COUNTRIES
from couplesim.core.results import Result
from couplesim.language.i18n import _, speaking
from couplesim.planner.settings import PRESETS


def test_totals_add_up_and_shared_errors_widen_their_bands():
    result = run(Region())
    for measure in ("infections", "deaths"):
        countries, total = result.select(f"{measure}_averted"), result.one(f"region_{measure}_averted")
        assert [row["country"] for row in countries] == list(COUNTRIES) and all(row["value"] < 0 for row in countries)
        # In Djibouti ART suppresses so poorly that, in a few draws, those who die for want of it infect fewer.
        unsure = {row["country"] for row in countries if row["upper"] >= 0}
        assert unsure <= ({"Djibouti"} if measure == "infections" else set())
        for part in ("value", "lower", "upper"):
            assert sum(row[part] for row in countries) == pytest.approx(total[part])
        apart = result.one(f"independent_{measure}_averted")
        assert total["lower"] < apart["lower"] < total["value"] < apart["upper"] < total["upper"]


def test_a_plans_file_gives_each_country_its_own_planners_answer(cli, tmp_path):
    plan = Plan(country="Ghana", counselling_effect=0.5, circumcised_now=0.2)
    (tmp_path / "plan.json").write_text(scenario_json(plan), encoding="utf-8")
    status, out, error = cli("region", "--scenario", tmp_path / "plan.json", "--countries", "KEN,Swaziland", "--json")
    result, alone = Result(json.loads(out)), run(plan.but(country="Kenya", circumcised_now=None))
    assert status == 0 and "does not use them: Men already circumcised" in error
    assert {row["country"] for row in result.select("deaths_averted")} == {"Kenya", "Eswatini"}
    for row in alone.select("deaths_averted"):
        assert result.one("deaths_averted", strategy=row["strategy"], country="Kenya") == pytest.approx(
            row | {"country": "Kenya"}
        )


def test_a_coverage_that_is_a_cut_somewhere_is_said_to_be():
    lower = PRESETS["Test and treat everyone"].but(levers=[{"kind": "art", "coverage": 0.8}])
    assert "a cut, in Zambia." in str(run(Region(countries=["Ghana", "Zambia"], strategies=[lower])).notes[0])


def test_a_cut_that_passes_the_past_peak_warns_as_each_planner_does():
    deep, countries = (
        Strategy(name="Deep", interruption=Interruption(depth=0.95, end=2041)),
        ["Kenya", "Ghana", "Senegal"],
    )
    warned = [c for c in countries if "highest past level" in str(run(Plan(country=c, strategies=[deep])).notes)]
    notes = " ".join(map(str, run(Region(countries=countries, strategies=[deep, *PRESETS.values()][:2])).notes))
    assert f"“Deep”: incidence passes its highest past level in {'; '.join(warned)}." in notes
    assert notes.count("highest past level") == 1


def test_a_warning_translates_a_presets_name_and_no_other():
    preset = PRESETS["Test and treat everyone"].but(levers=[{"kind": "art", "coverage": 0.8}])
    notes = run(Region(countries=["Zambia"], strategies=[preset, preset.but(name="Country")])).notes
    with speaking("fr"):
        assert preset.name != _(preset.name) in str(notes[0]) and "Country" in str(notes[1])


def test_an_unknown_country_is_refused(cli):
    status, _, error = cli("region", "--countries", "Kenya,Atlantis")
    assert status == 2 and "Atlantis" in error


def test_a_path_that_changes_nothing_is_said_to(cli):
    assert cli("region", "--lose", "us=0", "--countries", "Kenya")[1].startswith("Kenya: with no change in funding,")
