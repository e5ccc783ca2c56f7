"""Visitors' reruns in order of arrival.

Reruns that overlap fight for the GIL, and all of them finish late. In a queue most finish sooner, and the slowest too.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class _Turn:
    def __init__(self) -> None:
        self.begun, self.over = threading.Event(), threading.Event()
        self.runs_out = 0.0


class Turns:
    """So many go at once. One that outlasts its ``seconds`` carries on, but holds nobody up any longer."""

    def __init__(self, at_once: int, seconds: float) -> None:
        self._latest: deque[_Turn | None] = deque([None] * at_once)
        self._seconds, self._lock = seconds, threading.Lock()

    @contextmanager
    def take(self) -> Iterator[None]:
        mine = _Turn()
        with self._lock:
            ahead = self._latest.popleft()
            self._latest.append(mine)
        if ahead:
            ahead.begun.wait()
            ahead.over.wait(ahead.runs_out - time.monotonic())
        mine.runs_out = time.monotonic() + self._seconds
        mine.begun.set()
        try:
            yield
        finally:
            mine.over.set()
