import numpy as np
import pytest

from couplesim import Plan, Validate, run
from couplesim.core import store
from couplesim.core.countries import GROUPS
from couplesim.couples.precompute.archives import Archives
from couplesim.estimates.couples import sampled_share


@pytest.fixture(scope="module")
def checks():
    return run(Validate())


def test_each_surveys_own_counts_are_found_again(sources):
    archives = Archives(sources)
    for group in GROUPS[2018]:
        counts = [counts for *_, counts in archives.survey_counts(group)]
        assert np.sum(counts, axis=0).tolist() == archives.group_counts(group).tolist()
    assert archives.survey_counts("Malawi") == [
        ("Malawi", 2004, [51, 33, 26, 617]),
        ("Malawi", 2010, [79, 91, 50, 1797]),
    ]


def test_wilsons_interval_is_the_textbooks():
    """Newcombe 1998, examples 1 and 3."""
    assert list(sampled_share(81, 263).values()) == pytest.approx([0.308, 0.2553, 0.3662], abs=1e-4)
    assert list(sampled_share(0, 20).values()) == pytest.approx([0, 0, 0.1611], abs=1e-4)


def test_discordant_couples_are_near_the_surveys(checks):
    rows, outside = checks.select("discordant_couples"), []
    for item in rows:
        size = sum(sum(each[1:]) for each in store.document("baselines")[item["country"]]["surveys"] if each[0] < 2013)
        sampled = sampled_share(item["published"] * size, size)
        if (
            abs(item["value"] / item["published"] - 1) > 0.25
            and not sampled["lower"] < item["value"] < sampled["upper"]
        ):
            outside.append(item["country"])
    assert len(rows) == 25 and set(outside) <= {"Malawi"}
    assert np.median([item["value"] / item["published"] for item in rows]) == pytest.approx(1, abs=0.1)


def test_zambias_later_surveys_are_predicted_first_and_then_fitted(checks):
    predicted, fitted = checks.select("couple_sdp", year=2018)
    assert (predicted["case"], fitted["case"]) == ("Predicted", "Fitted")
    assert predicted["published"] == pytest.approx(7.6 / 15.4, abs=0.001)
    assert abs(fitted["difference"]) < abs(predicted["difference"])
    assert fitted["lower"] < fitted["published"] < fitted["upper"]


def test_the_papers_share_from_partners_is_the_art_pages(checks):
    theirs = {item["country"]: item["published"] for item in checks.select("partner_share")}
    assert len(theirs) == 15
    assert [theirs[name] for name in ("Zambia", "Kenya", "Malawi", "Zimbabwe")] == pytest.approx(
        [0.46, 0.54, 0.34, 0.48], abs=0.01
    )


@pytest.mark.parametrize(("country", "surveys"), [("Zambia", [2007, 2013, 2018]), ("Botswana", [])])
def test_a_plan_gives_its_couples_by_year_beside_the_surveys(country, surveys):
    result = run(Plan(country=country, strategies=(), horizon=2040))
    both, man, woman = (item["value"] for item in result.select("couple_share", year=2024))
    assert result.value("couple_sdp", year=2024) == pytest.approx((man + woman) / (both + man + woman))
    assert [item["year"] for item in result.select("couple_share", status="both_positive")] == list(range(1990, 2041))
    assert [item["year"] for item in result.select("reported_couple_share", status="male_positive")] == surveys
