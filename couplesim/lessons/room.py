"""A workshop's room: who has joined, the question that is open, and what has been sent. It is in memory only.

A browser is known by its cookie's token. Each of the teacher's acts checks that token here, whatever page asks.
"""

import hmac
import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from couplesim.exploring.kept import Kept
from couplesim.language.messages import InputError

USUAL_SIZE = 200
Shown = Literal["count", "guesses", "answer"]


class Question(NamedTuple):
    lesson: str
    number: int
    as_a_number: bool = False
    """Otherwise a guess is the place of a choice, from 0."""


@dataclass(eq=False)
class Poll:
    question: Question
    rounds: list[dict[str, float]] = field(default_factory=lambda: [{}])
    """Each browser's guess, before discussion and perhaps after it."""
    shown: Shown = "count"
    """What the projector shows. Guessing ends once that is more than the count."""

    @property
    def guesses(self) -> list[list[float]]:
        """For each round, in order of size, which says nothing of who guessed when."""
        return [sorted(each.values()) for each in self.rounds]


class Call(NamedTuple):
    """Where the teacher last asked the phones to go."""

    number: int
    link: str = ""
    """The code of a scenario. Without one, it is to the open question."""


class Room:
    def __init__(self, size: int = USUAL_SIZE, addresses: Callable[[], list[str]] = list) -> None:
        self.size, self.addresses, self.key = size, addresses, secrets.token_urlsafe(24)
        self.polls: list[Poll] = []
        self.poll: Poll | None = None
        self.call: Call | None = None
        self.changes = {"phone": 0, "projector": 0}
        """Each goes up whenever that kind of screen must be drawn again."""
        self._teachers: set[str] = set()
        self._followed: dict[str, int] = {}
        """By member: the number of the last call that it has followed."""
        self._received: dict[str, tuple[Kept, bool]] = {}
        self._lock = threading.Lock()

    def admit(self, token: str, key: str) -> None:
        """A browser that has once given the key is a teacher's."""
        with self._lock:
            if hmac.compare_digest(key.encode(), self.key.encode()):
                self._teachers.add(token)
                self._followed.pop(token, None)

    def is_teacher(self, token: str | None) -> bool:
        return token in self._teachers

    def is_member(self, token: str | None) -> bool:
        return token in self._followed

    @property
    def joined(self) -> int:
        return len(self._followed)

    @property
    def received(self) -> list[tuple[Kept, bool]]:
        """Each group's scenario, and whether its own data was left out of it. The newest is last."""
        with self._lock:
            return list(self._received.values())

    def join(self, token: str) -> None:
        with self._lock:
            if self.is_member(token) or self.is_teacher(token):
                return
            if self.joined >= self.size:
                raise InputError(
                    "The room is full: it holds {size:int}. Share a neighbour's phone. Every other page still works.",
                    size=self.size,
                )
            self._followed[token] = 0
            self.changes["projector"] += 1

    def take_call(self, token: str | None) -> Call | None:
        """A member is given each call once, however long it has been away."""
        with self._lock:
            if token is None or self.call is None or self._followed.get(token, self.call.number) == self.call.number:
                return None
            self._followed[token] = self.call.number
            return self.call

    @contextmanager
    def _as_a_member(self, token: str) -> Iterator[None]:
        with self._lock:
            if not self.is_member(token):
                raise InputError("You are no longer in the room. Open “The room” to join again.")
            yield
            self.changes["projector"] += 1

    def guess(self, token: str, poll: Poll, attempt: int, value: float) -> None:
        """It takes the place of that browser's last one. The poll and its attempt are those that the phone showed."""
        with self._as_a_member(token):
            if poll is not self.poll or attempt != len(poll.rounds) or poll.shown != "count":
                raise InputError("That guess came too late: the teacher has moved on.")
            poll.rounds[-1] = poll.rounds[-1] | {token: value}

    def hand_in(self, token: str, scenario: Kept, lacks_own_data: bool = False) -> None:
        """It takes the place of that browser's last one."""
        with self._as_a_member(token):
            if any(
                each.tag.name == scenario.tag.name for own, (each, _lacks) in self._received.items() if own != token
            ):
                raise InputError("Another group is called “{name}”. Choose another name.", name=scenario.tag.name)
            self._received.pop(token, None)
            self._received[token] = scenario, lacks_own_data

    @contextmanager
    def _as_the_teacher(self, token: str | None) -> Iterator[None]:
        with self._lock:
            if not self.is_teacher(token):
                raise InputError("Only the teacher can do that.")
            yield
            self.changes = {screen: count + 1 for screen, count in self.changes.items()}

    def _summon(self, link: str = "") -> None:
        self.call = Call(self.changes["phone"] + 1, link)

    def ask(self, token: str | None, question: Question) -> None:
        with self._as_the_teacher(token):
            self.poll = Poll(question)
            self.polls.append(self.poll)
            self._summon()

    def ask_again(self, token: str | None) -> None:
        with self._as_the_teacher(token):
            if self.poll and len(self.poll.rounds) == 1:
                self.poll.rounds.append({})
                self.poll.shown = "count"
                self._summon()

    def show(self, token: str | None, shown: Shown) -> None:
        with self._as_the_teacher(token):
            if self.poll:
                self.poll.shown = shown

    def close(self, token: str | None) -> None:
        with self._as_the_teacher(token):
            self.poll = None
            if self.call and not self.call.link:
                self.call = None

    def send(self, token: str | None, link: str) -> None:
        with self._as_the_teacher(token):
            self._summon(link)

    def clear(self, token: str | None) -> None:
        """Phones that are still open join again by themselves."""
        with self._as_the_teacher(token):
            self.polls, self.poll, self.call, self._followed, self._received = [], None, None, {}, {}
