import re

import pytest
from pypdf import PdfReader

from couplesim import Drivers, Fit, InputError, Lesson, Sdp, run
from couplesim.exports.pictures import as_svg
from couplesim.language.i18n import _, speaking
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.labels import WORDS
from couplesim.lessons.view import answer_to, explanation
from couplesim.presenting.story import tell


@pytest.mark.parametrize(
    ("name", "choices"),
    [
        ("discordance", [3, 3]),
        ("survival", [3, 1]),
        ("countries", [2, 1]),
        ("pairs", [1, 3]),
        ("denominators", [3, 1]),
        ("treating", [2, 1]),
        ("uncertainty", [3, 2]),
        ("funding", [3]),
    ],
)
def test_the_model_gives_the_answers_that_the_explanations_assume(name, choices):
    lesson = Lesson(lesson=name)
    result = run(lesson)
    assert [row["value"] for row in result.select("right_choice")] == choices
    figures = tell(lesson, result).figures
    assert all(figures[key].rows and figures[key].chart() for key in ("round_1", "round_2"))
    assert all(any(map(str.isdigit, explanation(lesson, result, number))) for number in (1, 2))


def drawn(figure, name):
    """The records of the chart's layers that have this field."""
    return [each for layer in figure.chart()["layer"] for each in layer["data"]["values"] if name in each]


@pytest.mark.parametrize("name", LESSONS)
@pytest.mark.parametrize("number", [1, 2])
def test_the_stated_answer_is_the_figure_in_the_chart_beside_it(name, number):
    lesson = Lesson(lesson=name)
    result = run(lesson)
    figures, answer = tell(lesson, result).figures, answer_to(result, number)
    figure, stated = figures[f"round_{number}"], WORDS.middle(answer)
    assert stated in explanation(lesson, result, number)
    if (name, number) == ("uncertainty", 1):  # the length of a bar's whisker
        [bar, *_] = [each for each in drawn(figure, "lower") if each["tip"].startswith("Men, Outside")]
        assert bar["upper"] - bar["lower"] == pytest.approx(answer["value"], abs=1e-3)
    elif (name, number) == ("funding", 1):  # the gap between two lines
        lines = {(each["series"], each["x"]): each["y"] for each in drawn(figure, "y")}
        gap = sum(lines["With no money moved", x] - y for (series, x), y in lines.items() if series == "With no loss")
        assert gap == pytest.approx(answer["value"], rel=0.005)
    elif (name, number) == ("funding", 2):  # a table stands beside it
        table = figures["harms"].table(WORDS, figures["harms"].rows)
        assert next(cells[1] for cells in table.cells if cells[0] == "Your budget").startswith(stated)
    else:
        texts = re.findall(r">([^<>]+)<", as_svg(figure, captioned=False))
        assert any(re.search(rf"(?<![\d.]){re.escape(stated)}(?!\d)", text) for text in texts)


@pytest.mark.parametrize("name", ["denominators", "countries"])
def test_the_first_picture_does_not_answer_the_second_question(name):
    lesson = Lesson(lesson=name)
    result = run(lesson)
    figures, later = tell(lesson, result).figures, answer_to(result, 2)["value"]
    assert [later in [row["value"] for row in figures[key].rows] for key in ("round_1", "round_2")] == [False, True]


def test_programs_still_find_the_rows_that_rebuilt_lessons_do_not_show():
    assert run(Lesson(lesson="survival")).value("sdp_change", round=1) < -0.03
    assert run(Lesson(lesson="uncertainty")).value("rank_correlation", round=2) > 0.3


@pytest.mark.parametrize(
    ("name", "language"),
    [
        pytest.param(name, code, marks=[] if (name, code) == ("pairs", "fr") else pytest.mark.thorough)
        for name, code in zip(LESSONS, ["en", "fr", "pt"] * 3)
    ],
)
def test_a_worksheet_has_the_answers_on_a_page_of_their_own(cli, tmp_path, name, language):
    assert cli("lesson", "--lesson", name, "--worksheet", str(tmp_path / "a.pdf"), "--language", language)[0] == 0
    learners, teachers = (re.sub(r"\W", "", page.extract_text()) for page in PdfReader(tmp_path / "a.pdf").pages)
    lesson = Lesson(lesson=name)
    with speaking(language):
        for number, part in enumerate(LESSONS[name].rounds, 1):
            question, answer = (
                re.sub(r"\W", "", text) for text in (_(part.question), explanation(lesson, run(lesson), number))
            )
            assert question in learners and answer in teachers and answer[:40] not in learners


def test_a_worksheet_is_refused_a_name_that_promises_another_format(cli, tmp_path):
    status, _out, error = cli("lesson", "--worksheet", str(tmp_path / "a.docx"))
    assert status == 2 and ".pdf" in error


def test_what_the_questions_take_for_granted_holds():
    assert round(run(Sdp()).value("sdp", year=2008), 1) == 0.6
    surveyed = {row["country"]: row["value"] for row in run(Drivers()).select("surveyed_sdp")}
    assert surveyed["Eswatini"] < 0.5 < surveyed["Zambia"] < surveyed["DR Congo"]
    for number in (1, 2):
        pairs = Lesson(lesson="pairs").source(number)
        assert run(pairs.but(run_m=0.01)).value("run_prevalence", year=40) == pytest.approx(0.2, abs=0.02)
    assert run(pairs.but(run_rho=0.1, run_delta=1)).value("run_prevalence", year=40) > 0.15
    tipping, start = run(Lesson(lesson="uncertainty")).value("tipping_contact"), Lesson(lesson="uncertainty").source(2)
    assert run(start.but(run_c_u=tipping)).value("run_r0") == pytest.approx(1, abs=0.01)
    assert start.c_u[0] < tipping < start.c_u[1] and start.run_c_u == 0.25
    assert round(run(Fit(example=True)).value("coefficient", route="pre", sex="female"), 1) == 0.3


def test_a_learner_who_keeps_medicines_beats_the_even_cut_and_loses_more_lives_than_the_list():
    for cuts in ({"cut_testing": 0, "cut_pregnancy": 0, "cut_prevention": 0}, {"cut_testing": 1, "cut_prevention": 1}):
        result = run(Lesson(lesson="funding", **cuts))
        lost = {row["goal"]: -row["value"] for row in result.select("mix_deaths_averted")}
        assert lost["even_cut"] > lost["own_cut"] > 0.9 * lost["best_cut"] > 0


def test_a_group_shares_out_its_own_countrys_dollars():
    lesson = Lesson(lesson="funding", country="KEN", give_testing=15, give_condoms=0)
    result = run(lesson)
    given, need = (
        {row["programme"]: row["value"] for row in result.select(name)} for name in ("lesson_given", "lesson_need")
    )
    assert (given["testing"], given["condoms"]) == pytest.approx((15e6, 0)) and sum(given.values()) == pytest.approx(
        0.7 * sum(need.values())
    )
    assert result.value("share_kept", response="own", programme="testing") == pytest.approx(15e6 / need["testing"])
    theirs = run(lesson.source(2)).value("deaths_added", response="reallocated")
    assert result.value("compared_deaths_added", response="reallocated") == pytest.approx(theirs)
    with pytest.raises(InputError, match="Testing needs only"):
        run(lesson.but(give_testing=500))
