import json
from pathlib import Path

import numpy as np
import pytest

import couplesim
from couplesim import Art, Change, Dynamics, Funding, InputError, Routes, SavedFit, Sdp, scenario_json
from couplesim.catalogue import PAGES
from couplesim.core.results import DRAWS
from couplesim.core.summaries import bands, draws_in
from couplesim.exploring.comparison import difference
from couplesim.exploring.kept import Kept, Tag
from couplesim.exploring.side_by_side import SideBySide
from couplesim.exports import contents
from couplesim.exports.formats import FORMATS
from couplesim.language.i18n import LANGUAGES, speaking
from couplesim.presenting.story import tell
from couplesim.presenting.vocabulary import SCENARIO_COLOURS
from tests.support.pdfs import pages_of
from tests.support.varied import random_changes, small

SAMPLES = Path(__file__).parents[1] / "samples"


def side_by_side(*scenarios):
    return SideBySide.of([Kept(each, Tag(colour=place)) for place, each in enumerate(scenarios)])


def lines_of(comparison):
    table = comparison.table()
    return {line[0]: line[1:] for line in table.table(comparison.words, table.rows).cells}


def test_a_differences_interval_is_that_of_the_differences_draw_by_draw():
    chance = np.random.default_rng(1)
    first = chance.normal(100, 30, 1000)
    second = first + chance.normal(5, 1, 1000)
    [low], [high] = (bands("deaths", each, paired=True) for each in (first, second))
    found = difference(high, low)
    assert [found["lower"], found["upper"]] == pytest.approx(np.percentile(second - first, [2.5, 97.5]), abs=1e-4)
    assert found["value"] == high["value"] - low["value"]
    assert difference(high, bands("deaths", first)[0]) is None


@pytest.mark.parametrize("analysis", [name for name, entry in PAGES.items() if entry.drawn_by])
def test_the_draws_that_are_kept_give_their_rows_own_interval(analysis):
    drawn = couplesim.run(small(analysis).at_each({"coverage": 0.99} if analysis == "art" else {})).drawn
    assert drawn
    for item in drawn:
        ends = np.nanpercentile(np.sort(draws_in(item), axis=1).sum(axis=0), [2.5, 97.5])
        ends = min(ends[0], item["value"]), max(ends[1], item["value"])
        assert (item["lower"], item["upper"]) == pytest.approx(ends, rel=1e-4, abs=1e-9), item | {DRAWS: "…"}


def test_shared_draws_give_a_narrower_interval_and_two_countries_give_none():
    half, most = Art(coverage=0.5), Art(coverage=0.55)
    comparison = couplesim.compare({"half": half, "most": most, "Kenya": most.but(country="Kenya")})
    found, own = comparison.differences.one("incidence"), comparison.one("incidence", scenario="half")
    assert (found["scenario"], found["against"]) == ("most", "half")
    assert found["value"] == comparison.value("incidence", scenario="most") - own["value"]
    assert found["lower"] < found["value"] < found["upper"] < 0
    assert found["upper"] - found["lower"] < 0.2 * (own["upper"] - own["lower"])


def test_a_fit_and_a_country_are_set_side_by_side_by_name():
    fit = SavedFit.load(SAMPLES / "fit-v1.json")
    comparison = side_by_side(Routes(fit=fit), Routes(country="Kenya"))
    assert [member.name for member in comparison.members] == [fit.settings.name, "Kenya"]
    assert all(label.startswith("Infected") for label in lines_of(comparison))


def test_the_ask_is_compared_when_its_year_moves():
    cut = Funding(country="Malawi", changes=[Change(funder="us", lose=0.4, over=3)])
    comparison = side_by_side(cut, cut.at_each({"changes.1.lose": 1, "changes.1.over": 5}))
    asks = [item for item in comparison.table().rows if item["quantity"] == "largest_ask"]
    assert asks[0]["year"] != asks[1]["year"] and 0 < asks[0]["value"] < asks[1]["value"]
    cells = next(line for label, line in lines_of(comparison).items() if label == comparison.words.label("largest_ask"))
    assert [cell[-4:] for cell in cells] == [str(item["year"]) for item in asks]


def test_the_runs_prevalence_is_the_headlines_and_the_hypercubes_says_whose_it_is():
    first = Dynamics(samples=500)
    comparison = side_by_side(first, first.but(run_c_u=0.1))
    of_the_run, of_the_samples = ((label, line) for label, line in lines_of(comparison).items() if "revalence" in label)
    assert (
        of_the_run[1][0] == tell(first, couplesim.run(first)).glance().figures[1].value
        and "samples" not in of_the_run[0]
    )
    assert "across the samples" in of_the_samples[0]


@pytest.mark.thorough
@pytest.mark.parametrize("analysis", [name for name, entry in PAGES.items() if entry.compares])
def test_every_page_draws_each_scenario_in_its_own_colour_and_has_a_short_table(analysis):
    first = small(analysis)
    scenarios = [first, first.at_each(random_changes(first, 0))]
    in_sight = {name: getattr(first, name) for name in PAGES[analysis].in_sight}
    for code in LANGUAGES:
        with speaking(code):
            comparison = side_by_side(*(each.at_each(in_sight) for each in scenarios))
            figures = comparison.figures()
            assert figures and figures.keys() <= tell(first, comparison.members[0].result).figures.keys()
            assert 1 <= len(lines_of(comparison)) <= 12
            for figure in figures.values():
                assert len({item["scenario"] for item in figure.rows}) == 2
                assert all(colour in json.dumps(figure.chart()) for colour in SCENARIO_COLOURS[:2])


def test_the_command_names_its_files_and_draws_them(cli, tmp_path):
    for name, scenario in {"as fitted": Sdp(couples=5000), "faster": Sdp(couples=5000, scale_transmission=2)}.items():
        (tmp_path / f"{name}.json").write_text(scenario_json(scenario))
    status, out, _ = cli("compare", tmp_path / "as fitted.json", tmp_path / "faster.json", "--out", tmp_path / "p.svg")
    picture = (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert status == 0 and "Difference" in out and ">as fitted<" in picture and ">faster<" in picture


@pytest.mark.parametrize(
    ("scenarios", "cause"),
    [
        ({"a": Art()}, "two to four"),
        (dict.fromkeys("abcde", Art()), "two to four"),
        ({"a": Art(), "b": Routes()}, "one kind"),
        ([Art(), Art()], "dictionary"),
        ({"a": Art(), "": Art()}, "one line"),
    ],
)
def test_what_cannot_be_compared_is_refused(scenarios, cause):
    with pytest.raises(InputError, match=cause):
        couplesim.compare(scenarios)


@pytest.mark.thorough
def test_a_brief_has_the_comparison_in_every_format():
    comparison = side_by_side(Art(coverage=0.9), Art(country="Kenya", coverage=0.9))
    found = contents.with_comparison(contents.contents("Zambia", Art(coverage=0.9)), comparison)
    written = {form: each.write(found) for form, each in FORMATS.items()}
    assert all(written.values()) and "The scenarios side by side" in written["html"]
    assert "Kenya" in pages_of(written["pdf"])[-1]


def test_a_difference_points_the_way_that_its_line_does():
    """More averted is a plus. Only beside a harm, where the cells say “fewer” and “more”, is it “fewer”."""
    today = Art(today=True, coverage=0.97)
    for other, word in ((0.99, "+"), (0.5, " more")):
        assert word in lines_of(side_by_side(today, today.but(coverage=other)))["Difference"][1]
