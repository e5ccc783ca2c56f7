"""A teacher and three phones, each in a browser of its own."""

import csv
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from benchmarks.serving import workshop
from tests.support.browsing import Tab, assert_accessible

pytestmark = pytest.mark.thorough


@pytest.fixture
def classroom(browser, tmp_path):
    with workshop(tmp_path / "log", "--room-size", "3") as (server, key), ExitStack() as browsers:

        def arrive(path="room", width=390):
            own = browser.new_context(reduced_motion="reduce", viewport={"width": width, "height": 800})
            return Tab(browsers.enter_context(own).new_page(), server.address).go(path)

        yield arrive(f"teacher?{key}", 1280), arrive
    assert "Traceback" not in (tmp_path / "log").read_text(encoding="utf-8")


def says(tab, words):
    expect(tab.page.get_by_text(words).first).to_be_visible()
    return tab.settled()


def counts(teacher, guessed, joined):
    says(teacher, f"Guessed: {guessed} of {joined}")


def guess(phone, choice):
    phone.settled().page.get_by_test_id("stRadio").get_by_text(choice).click()
    says(phone, f"Your guess is in: {choice}")


def test_a_class_goes_through_a_lesson(classroom):
    teacher, arrive = classroom
    first, second = arrive(), arrive()
    says(teacher, "Joined: 2. The room holds 3.")
    assert "key" not in teacher.query
    second.page.get_by_role("link", name="Look around").click()
    says(second, "adults were infected")

    teacher.choose("Lesson", "When does living")
    says(teacher, "hardly anyone lives in a couple").press("Ask question 1")
    for phone in (first, second):
        guess(says(phone, "a tenth of that"), "Over 15%")
    assert_accessible(first)
    guess(says(first.reload(), "Your guess is in: Over 15%"), "5% to 15%")
    counts(teacher, 2, 2)
    late = arrive()
    guess(late, "Over 15%")
    says(arrive(), "The room is full")
    counts(teacher.reload(), 3, 3)

    teacher.press("Show only the guesses")
    says(late, "Guessing has ended")
    assert "2.1%" not in says(teacher, "First guess: 3 in.").page.content() + late.page.content()
    late.page.context.set_offline(True)
    teacher.press("Ask again")
    says(first, "Guess again")
    late.page.context.set_offline(False)
    for phone in (first, late):
        guess(says(phone, "Guess again"), "Under 5%")
    counts(teacher, 2, 3)
    teacher.press("Show the answer")
    says(teacher, "First guess: 3 in. After discussion: 2 in.")
    says(teacher, "Prevalence: 2.1%")
    assert_accessible(teacher)
    says(first, "You predicted it")
    says(second, "The model's answer")

    teacher.press("Close the question")
    says(teacher, "Guess a number").page.get_by_text("Guess a number").click()
    teacher.settled().press("Ask question 2")
    says(first, "half of that").type("Your guess", "140")
    first.refused("from 0% to 100%").type("Your guess", "12,5")
    counts(teacher, 1, 3)
    teacher.press("Show the answer")
    says(teacher, "Model: 21%").press("Close the question")
    with teacher.download("Guesses (CSV)").open(encoding="utf-8-sig") as file:
        assert [line[3:6] for line in csv.reader(file)][1:] == [
            ["First guess", "5% to 15%", "1"],
            ["First guess", "Over 15%", "2"],
            ["After discussion", "Under 5%", "2"],
            ["First guess", "0.125", "1"],
        ]

    teacher.press("Clear the room")
    teacher.press("Remove all")
    expect(teacher.page.get_by_text("Guesses (CSV)")).to_have_count(0)
    says(teacher, "Joined: 3.")


def test_a_scenario_goes_to_the_room_and_comes_back_under_names(classroom):
    teacher, arrive = classroom
    phones = arrive(), arrive()
    teacher.go("sdp?country=KEN&scale_extra=0").page.get_by_role("button", name="Send to the room").click()
    names = "<b>Lions</b> *1*", "=Zebras"
    for phone, name, key in zip(phones, names, ("ArrowLeft", "End")):
        says(phone, "The teacher has sent you")
        assert phone.scenario == teacher.scenario and not phone.page.get_by_text("Send to the room").count()
        with phone.changing_the_answer():
            phone.slide("Transmission rate", key)
        own = phone.scenario
        assert phone.reload().scenario == own
        phone.page.get_by_role("button", name="Send to the teacher").click()
        phone.type("Your group's name", name)
        says(phone, "Sent.")
    teacher.page.get_by_test_id("stMain").get_by_role("link", name="The projector").click()
    says(teacher, "The groups' scenarios (2)").show("The groups' scenarios (2)")
    expect(teacher.page.locator("div.rows th")).to_have_text(["Scenario", *names])

    for path in ("teacher", "teacher?key=mistyped"):
        says(phones[0].go(path), "This page is the teacher's")
        assert not phones[0].page.get_by_role("button", name="Ask question").count()


def test_lessons_work_with_no_room_and_outlast_a_reload(server, new_tab):
    says(new_tab(server, "room"), "This server has no room")
    tab = new_tab(server, "lesson?lesson=pairs&rounds=0")
    assert not tab.page.get_by_role("link", name="The room").count()
    tab.page.get_by_test_id("stRadio").get_by_text("Under 5%").click()
    for number in (1, 2):
        says(tab, f"Question {number} of 2").press("Run the model")
    says(tab, "Finished: When does living").choose("Lesson", "Survival bias")
    says(tab, "What does a survey miss?").reload()
    says(tab, "Finished: When does living").choose("Lesson", "When does living")
    says(tab, "You predicted it: “Under 5%”")
    locked = tab.page.get_by_test_id("stRadio").get_by_text("Over 15%").first
    colour = "each => getComputedStyle(each).color"
    assert locked.evaluate(colour) == tab.answer.evaluate(colour)
    assert tab.download("Worksheet (PDF)").read_bytes().startswith(b"%PDF")
