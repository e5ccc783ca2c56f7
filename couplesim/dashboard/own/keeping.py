"""Where visitors' own figures outlast a reload: in this process's memory, under a random cookie, for a while."""

import re
import secrets
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from couplesim.core.scenarios import Scenario
from couplesim.dashboard.own.figures import OwnFigures, Packed, Values
from couplesim.exploring.kept import Tag

COOKIE = "couplesim"
HOURS = 2
MOST_BYTES_EACH = 10 * 10**6
MOST_BYTES = 100 * 10**6
_BYTES_APART_FROM_FIGURES = 10_000
_SWEEP_EVERY = 60
PackedKept = tuple[Packed[Scenario], Tag]


def new_token() -> str:
    return secrets.token_urlsafe(32)


def is_token(text: str | None) -> bool:
    return isinstance(text, str) and bool(re.fullmatch(r"[\w-]{43}", text, re.ASCII))


class Learnt(NamedTuple):
    """How far a lesson has gone."""

    rounds: int = 0
    guesses: tuple[int | None, int | None] = (None, None)
    """For each question, the place of the learner's choice."""


@dataclass(eq=False)
class Visitor:
    """One browser's. All its tabs share it."""

    figures: dict[str, OwnFigures] = field(default_factory=dict)
    """By country. The last is the one that was changed last."""
    built: dict[str, Values] = field(default_factory=dict)
    """By page: the settings that took work, such as strategies. A reload of any other page would lose them."""
    kept: dict[str, tuple[PackedKept, ...]] = field(default_factory=dict)
    """By page: the scenarios that are kept to compare."""
    lessons: dict[str, Learnt] = field(default_factory=dict)

    @property
    def is_empty(self) -> bool:
        return not (self.figures or self.built or self.kept or self.lessons)

    @property
    def size(self) -> int:
        """In bytes, generously."""
        scenarios = [scenario for each in self.kept.values() for scenario, _tag in each]
        large = sum(each.size for each in self.figures.values()) + sum(each.size for each in scenarios)
        return _BYTES_APART_FROM_FIGURES + large + 4 * len(repr(self.built))


class Keeping:
    """When it is full, the visitor who has been away longest is forgotten first."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._kept: OrderedDict[str, tuple[Visitor, float, int]] = OrderedDict()
        """Each with when it was last seen, and its size then."""
        self._clock, self._lock, self._is_swept = clock, threading.Lock(), False

    def find(self, token: str) -> Visitor | None:
        with self._lock:
            if token in self._kept and self._kept[token][1] <= self._clock() - 3600 * HOURS:
                self._trim()
            return self._kept[token][0] if token in self._kept else None

    def keep(self, token: str, visitor: Visitor) -> None:
        """A visitor who has given nothing leaves nothing."""
        with self._lock:
            self._kept.pop(token, None)
            if not visitor.is_empty:
                self._kept[token] = visitor, self._clock(), visitor.size
            self._trim()
            if self._kept and not self._is_swept:
                self._is_swept = True
                threading.Thread(target=self._sweep, name="forgetting", daemon=True).start()

    @property
    def size(self) -> int:
        return sum(size for _visitor, _seen, size in self._kept.values())

    def _trim(self) -> None:
        size, oldest = self.size, self._clock() - 3600 * HOURS
        for token, (_visitor, seen, own_size) in list(self._kept.items()):
            if seen > oldest and size <= MOST_BYTES:
                break
            del self._kept[token]
            size -= own_size

    def _sweep(self) -> None:
        """So that figures are forgotten on time even if nobody comes."""
        while True:
            time.sleep(_SWEEP_EVERY)
            with self._lock:
                self._trim()


KEEPING = Keeping()
