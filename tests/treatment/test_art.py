import json

import pytest

from couplesim import Art, InputError, run
from couplesim.core.results import Result
from couplesim.language.i18n import percent
from couplesim.presenting.story import tell


def told(scenario):
    result = run(scenario)
    return tell(scenario, result).glance(), result


def test_today_starts_at_the_real_coverage_and_a_lower_one_is_a_cut(cli):
    unchanged = Result(json.loads(cli("art", "--country", "AGO", "--today", "--json")[1]))
    assert unchanged.value("averted_share") == 0 and unchanged.value("coverage_today") == pytest.approx(0.51, abs=0.02)
    for coverage, is_cut in ((0.4, True), (0.6, False)):
        glance, result = told(Art(country="Angola", today=True, coverage=coverage))
        assert (result.value("averted_share") < 0) == is_cut == ("is a cut" in glance.sentence)
        assert percent(abs(result.value("averted_share"))) in glance.sentence and "2025 to 2040" in glance.sentence


@pytest.mark.parametrize(("within", "averted"), [(True, 0.81), (False, 0.34)])
def test_the_studys_sentence_says_whether_art_protects_within_couples(within, averted):
    glance, result = told(Art(coverage=0.9, within_couple=within))
    assert result.value("averted_share") == pytest.approx(averted, abs=0.005)
    assert ("leaves out that ART protects within couples" in glance.sentence) != within
    assert ("has no interval" in glance.remark) == within and "2011" in glance.sentence
    assert [figure.value for figure in glance.figures] == [
        percent(result.value(quantity)) for quantity in ("study_incidence", "incidence")
    ]
    assert all(figure.interval for figure in glance.figures)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"effectiveness": 0.5}, "only to the study's year"),
        ({"study": 2013}, "only to the study's year"),
        ({"country": "West Africa"}, "Choose one of its countries"),
    ],
)
def test_what_today_cannot_use_is_refused(settings, cause):
    with pytest.raises(InputError, match=cause):
        Art(today=True, **settings)
