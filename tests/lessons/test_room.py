import json

import pytest

from couplesim import InputError, Sdp
from couplesim.exploring.kept import Kept, Tag
from couplesim.exports.pictures import as_svg
from couplesim.lessons import guesses
from couplesim.lessons.courses import LESSONS
from couplesim.lessons.room import Poll, Question, Room

QUESTION = Question("pairs", 1)


@pytest.fixture
def room():
    opened = Room(size=2)
    opened.admit("teacher", opened.key)
    for token in ("teacher", "a", "b", "a"):
        opened.join(token)
    opened.ask("teacher", QUESTION)
    return opened


def test_the_room_counts_each_browser_once_and_refuses_one_too_many(room):
    with pytest.raises(InputError, match="full: it holds 2"):
        room.join("c")
    with pytest.raises(InputError, match="no longer in the room"):
        room.guess("c", room.poll, 1, 0)
    assert room.joined == 2 and room.take_call("c") is None
    room.clear("teacher")
    room.join("c")
    assert (room.joined, room.polls, room.received, room.take_call("c")) == (1, [], [], None)


@pytest.mark.parametrize("token", ["a", "stranger", None])
@pytest.mark.parametrize(
    "act", [("ask", QUESTION), ("ask_again",), ("show", "answer"), ("close",), ("send", "x"), ("clear",)]
)
def test_only_the_teacher_can_reveal_send_or_clear(room, token, act):
    for key in ("", room.key[:-1], "é"):
        room.admit("a", key)
    before = dict(room.changes), room.poll, room.call
    with pytest.raises(InputError, match="Only the teacher"):
        getattr(room, act[0])(token, *act[1:])
    assert (room.changes, room.poll, room.call) == before and room.poll.shown == "count"


def test_a_browser_has_one_guess_a_round_and_a_late_one_is_refused(room):
    poll = room.poll
    for token, guess in (("a", 0), ("b", 1), ("a", 2)):
        room.guess(token, poll, 1, guess)
    room.show("teacher", "guesses")
    with pytest.raises(InputError, match="too late"):
        room.guess("b", poll, 1, 0)
    room.ask_again("teacher")
    with pytest.raises(InputError, match="too late"):
        room.guess("b", poll, 1, 0)
    room.guess("b", poll, 2, 0)
    room.ask("teacher", QUESTION)
    with pytest.raises(InputError, match="too late"):
        room.guess("a", poll, 1, 0)
    assert [line[3:7] for line in guesses.as_lines(room.polls)[1:]] == [
        ["First guess", "5% to 15%", 1, "Under 5%"],
        ["First guess", "Over 15%", 1, "Under 5%"],
        ["After discussion", "Under 5%", 1, "Under 5%"],
    ]


def test_a_phone_follows_the_latest_call_once(room):
    room.send("teacher", "code")
    assert (room.take_call("a").link, room.take_call("a"), room.take_call("teacher")) == ("code", None, None)
    room.ask("teacher", QUESTION)
    assert room.take_call("b").link == ""
    room.close("teacher")
    assert room.take_call("a") is None


def test_a_group_replaces_its_own_scenario_and_no_others(room):
    for token, name, year in (("a", "Lions", 2000), ("b", "Zebras", 2001), ("a", "Lions", 2002)):
        room.hand_in(token, Kept(Sdp(year=year), Tag(name=name)))
    with pytest.raises(InputError, match="Another group is called “Lions”"):
        room.hand_in("b", Kept(Sdp(), Tag(name="Lions")))
    assert [each.scenario.year for each, _lacks in room.received] == [2001, 2002]


@pytest.mark.parametrize("as_a_number", [False, True])
def test_the_spread_has_every_guess_and_the_answer_only_once_it_is_shown(as_a_number):
    poll = Poll(QUESTION._replace(as_a_number=as_a_number), [{"a": 0, "b": 1, "c": 1}, {"a": 0}], "guesses")
    records = guesses.spread(poll).chart()["layer"][0]["data"]["values"]
    assert [each["x" if as_a_number else "y"] for each in records] == (
        [0, 1, 1, 0] if as_a_number else [1, 1, 2, 0, 0, 0]
    )
    mark = "Model: 2.1%" if as_a_number else "✓ Under 5%"
    assert mark not in json.dumps(guesses.spread(poll).chart(), ensure_ascii=False)
    poll.shown = "answer"
    assert mark in as_svg(guesses.spread(poll))


@pytest.mark.parametrize("name", LESSONS)
def test_the_models_own_answer_can_be_typed_as_a_guess(name):
    for number, part in enumerate(LESSONS[name].rounds, 1):
        if part.choices:
            question = Question(name, number, True)
            right = guesses.as_lines([Poll(question, [{"a": 0}])])[1][6]
            assert guesses.control_for(question).checked("guess", right) == right > 0
