import pytest

from couplesim import Discordant, Drivers, Overview, Routes, Sdp, run
from couplesim.comparisons.analysis.puzzle import LEVELS, what_if
from couplesim.comparisons.view.puzzle import follows
from couplesim.core.countries import GROUPS
from couplesim.presenting.story import tell
from couplesim.presenting.vocabulary import words_for


@pytest.mark.parametrize("mechanism", LEVELS)
def test_each_paths_points_are_plain_runs(mechanism):
    for item in run(Drivers(country="Kenya")).select("path_sdp", mechanism=mechanism):
        plain = run(Sdp(country="Kenya", year=2008, band=False, **what_if(mechanism, item["level"])))
        one, both = (each["value"] for each in plain.select("couples_found"))
        couples = (one + both) / plain.value("infected_couples")
        assert (item["value"], item["prevalence"]) == pytest.approx(
            (plain.value("sdp"), (one + 2 * both) / (2 * couples))
        )


@pytest.mark.parametrize("country", [*GROUPS[2018], "Ghana", "Angola"])
def test_the_same_mechanisms_could_explain_the_pattern_from_every_country(country):
    result = run(Drivers(country=country))
    assert [name for name in LEVELS if follows(result, name)] == ["transmission", "risk_sd"]
    assert ("had no couple survey" in tell(result.scenario, result).figures["puzzle"].finding) == (country == "Angola")


def test_a_surveys_point_is_the_one_on_the_start_page():
    assert run(Drivers()).value("surveyed_sdp", country="Kenya") == run(Overview(country="Kenya")).value("observed_sdp")


def test_the_chart_of_next_years_shares_has_the_headlines():
    result = run(Routes(country="Kenya", study=2013))
    for sex in ("male", "female"):
        own = result.value("incidence_share", sex=sex, route="extra", couples="any")
        assert result.value("country_incidence_share", country="Kenya", sex=sex) == own


@pytest.mark.parametrize(
    "scenario", [Discordant(country="Niger"), Discordant(country="Niger", acts=20), Overview(country="Niger")]
)
def test_no_chart_or_table_has_a_share_above_100_percent(scenario):
    result = run(scenario)
    [highest] = sorted(result.select("identifiable_share", "paper_share"), key=lambda item: -item["upper"])[:1]
    assert highest["upper"] > 1 and words_for(scenario).amount(highest, "upper") == "100%"
    for figure in tell(scenario, result).figures.values():
        assert all(item.get("upper", 0) <= 1 for item in figure.rows if "share" in item["quantity"]), figure.title
