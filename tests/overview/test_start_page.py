import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from couplesim import Art, Calibration, Discordant, Lesson, Lever, Overview, Plan, Strategy, brief, run
from couplesim.catalogue import page_default
from couplesim.core.countries import COUNTRIES
from couplesim.core.results import VALUES, Result, row
from couplesim.core.running import view_file
from couplesim.core.subjects import as_computed
from couplesim.language.i18n import percent
from couplesim.overview import verdict
from couplesim.planner.settings import PRESETS
from couplesim.presenting.story import tell

SAMPLES = Path(__file__).parents[1] / "samples"
QUICK = ("Zambia", "Nigeria")
EVERY_COUNTRY = [name if name in QUICK else pytest.param(name, marks=pytest.mark.thorough) for name in COUNTRIES]


def start_page(country, **settings):
    scenario = page_default(Overview).but(country=country, **settings)
    result = run(scenario)
    return result, tell(scenario, result)


def ends(item):
    return pytest.approx([item[part] for part in VALUES], rel=1e-6)


def same(one, other):
    return [one[part] for part in VALUES] == ends(other)


@pytest.mark.parametrize("country", EVERY_COUNTRY)
def test_every_page_gives_the_same_figure_for_the_same_question(country):
    """The planner runs to its own horizon, with its own default strategies."""
    start, story = start_page(country)
    cut = Strategy(name="Cut", levers=[Lever(kind="art", coverage=0.2)])
    presets = [PRESETS[name] for name in ("Discordant couples only", "Combination", "Test and treat everyone")]
    plan = Plan(country=country, strategies=[*presets, cut], rankings=False)
    planned = run(plan)
    assert all(map(same, start.select("new_infection_share"), planned.select("new_infection_share")))
    assert len(start.select("new_infection_share")) == 3 * 51
    assert story.answer == tell(plan, planned).glances["people"].sentence
    for item in start.select("country_infection_share", country=country):
        assert same(item, planned.one("new_infection_share", route=item["route"], year=2024))
    for ours, theirs in (("discordant_couples", "Discordant couples only"), ("combination", "Combination")):
        assert same(start.one("averted_share", strategy=ours), planned.one("averted_share", strategy=theirs))
    for art, quantity, theirs in (
        (Art(country=country, today=True), "goal_averted_share", "Test and treat everyone"),
        (Art(country=country, today=True, coverage=0.2), "averted_share", "Cut"),
    ):
        assert same(run(art).one(quantity), planned.one("averted_share", strategy=theirs))


def test_the_lesson_gives_the_start_pages_figure():
    taught = run(Lesson(lesson="treating")).one("averted_share", round=2)
    assert same(taught, start_page("Zambia")[0].one("averted_share", strategy="discordant_couples"))


@pytest.mark.parametrize("country", COUNTRIES)
def test_the_verdict_agrees_with_its_bars_and_needs_no_kernel(country):
    result, story = start_page(country)
    assert view_file(as_computed(Overview(country=country, denominator="in_couples", map="surveys"))).is_file()
    treating, ceiling, combination = story.figures["enough"].rows
    said = story.glances["enough"].sentence
    assert said.startswith("No.") == (max(treating["upper"], ceiling["upper"]) < 0.5)
    assert percent(treating["value"]) in said and percent(ceiling["value"]) in said
    assert 0 < treating["value"] < combination["value"] < 1
    assert ("passes the second" in story.figures["enough"].finding) == (treating["value"] > ceiling["value"])
    # Fewer kinds of people in the denominator leave partners a larger share.
    shares = [
        result.value(quantity, route="within", year=2024)
        for quantity in ("new_infection_share", "coupled_infection_share", "discordant_infection_share")
    ]
    assert 0 < shares[0] < shares[1] < shares[2] < 1
    assert bool(story.glance().remark) == (COUNTRIES[country].fitted != "alone")


@given(st.floats(0, 1), st.floats(0, 1), st.floats(0, 0.3))
def test_the_verdict_follows_from_any_bars(treating, ceiling, width):
    bars = [row("averted_share", value) | {"upper": value + width} for value in (treating, ceiling, 0.5)]
    found = verdict.verdict(Result(bars))
    assert (found == "yes") == (treating >= 0.5)
    assert (found == "if_perfect") == (treating < 0.5 <= ceiling)
    assert (found == "no") == (max(treating, ceiling) + width < 0.5)


def test_the_ceiling_averts_the_partners_infections_and_those_that_follow():
    result, planned = start_page("Kenya")[0], run(Plan(country="Kenya", strategies=(), horizon=2040))
    yearly = {item["year"]: item["value"] for item in planned.select("new_infections")}
    direct = sum(
        yearly[year] * result.value("new_infection_share", route="within", year=year) for year in range(2027, 2041)
    )
    direct /= result.value("total_infections")
    assert direct < result.value("averted_share", strategy="none_within_couples") < 1.5 * direct


def test_the_papers_stand_at_their_own_years_and_denominators():
    result, theirs = start_page("Malawi")[0], run(Discordant(country="Malawi"))
    marks = {(item["paper"], item["denominator"], item["year"]) for item in result.select("paper_share")}
    assert marks == {
        ("champredon", "in_everyone", 2013),
        ("chemaitelly", "in_everyone", 2010),
        *((f"bellan_{study}", among, 2011) for study in (2013, 2018) for among in ("in_couples", "in_discordant")),
    }
    for paper, denominator in (("chemaitelly", "in_everyone"), ("bellan_2018", "in_couples")):
        ours = result.one("paper_share", paper=paper, denominator=denominator)
        assert same(ours, theirs.one("share_by_denominator", denominator=denominator))


def test_own_estimates_reach_the_start_page_and_the_art_page():
    own = Calibration.load(SAMPLES / "calibration-v5.json")
    planned = run(Plan(calibration=own, rankings=False, horizon=2040))
    result, story = start_page("Kenya", calibration=own)
    treated = run(Art(country="Kenya", today=True, coverage=0.98, calibration=own))
    assert story.answer.startswith("Nyanza") and "2023" in story.answer
    assert same(
        result.one("averted_share", strategy="combination"), planned.one("averted_share", strategy="Combination")
    )
    assert same(treated.one("averted_share"), planned.one("averted_share", strategy="Test and treat everyone"))


def test_the_brief_has_both_answers():
    story, page = start_page("Angola")[1], brief("Angola", Overview())
    assert "borrowed from other countries" in page and "If nobody ever infected a partner" in page
    assert story.answer in page


@pytest.mark.parametrize(
    "command",
    json.loads((SAMPLES / "released-rows.json").read_text(encoding="utf-8")).items(),
    ids=lambda pair: pair[0],
)
def test_the_rows_released_with_version_4_are_unchanged(cli, command):
    words, released = command
    result = Result(json.loads(cli(*words.split(), "--json")[1]))
    for item in released:
        keys = {key: value for key, value in item.items() if key not in VALUES}
        assert result.one(keys.pop("quantity"), **keys) == pytest.approx(item)
