"""A room of 100 phones: how soon a question reaches them, and what they cost while they wait."""

import json
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import numpy as np

from benchmarks.pages import processor_seconds, settle
from benchmarks.printing import print_heading, print_row
from benchmarks.serving import Server, workshop
from benchmarks.visitor import Visitor
from couplesim.dashboard.attending import CHANGES
from couplesim.dashboard.own.keeping import COOKIE, new_token
from couplesim.dashboard.warming import compile_kernels

PHONES, QUESTIONS, IDLE_SECONDS = 100, 5, 20


class Phone:
    """It does what the page's script does: it asks for changes each second, and reruns when it is behind."""

    def __init__(self, server: Server) -> None:
        self.visitor = Visitor(server, "room", cookie=f"{COOKIE}={new_token()}")
        self._asking = HTTPConnection("127.0.0.1", server.port)
        self.drawn, self.drawn_at = 0, 0.0

    def attend(self, wait: float, over: threading.Event) -> None:
        while not over.wait(wait):
            self._asking.request("GET", f"/{CHANGES}")
            changes, wait = json.load(self._asking.getresponse())["phone"], 1
            if changes != self.drawn:
                self.visitor.choose("·")
                self.drawn_at, self.drawn = time.perf_counter(), changes


def _reach(teacher: Visitor, phones: list[Phone], button: str) -> list[float]:
    before, started = phones[0].drawn, time.perf_counter()
    teacher.choose(button)
    while any(phone.drawn == before for phone in phones):
        time.sleep(0.1)
    return [phone.drawn_at - started for phone in phones]


def report() -> None:
    compile_kernels()
    with tempfile.TemporaryDirectory() as folder, workshop(Path(folder) / "log") as (server, key):
        teacher, over = Visitor(server, "teacher", key, cookie=f"{COOKIE}={new_token()}"), threading.Event()
        settle(server)
        phones, waits, lacking = [Phone(server) for _ in range(PHONES)], [], 0
        with ThreadPoolExecutor(PHONES) as pool:
            for place, phone in enumerate(phones):
                pool.submit(phone.attend, place / PHONES, over)
            time.sleep(2)
            before = processor_seconds(server)
            time.sleep(IDLE_SECONDS)
            idle = (processor_seconds(server) - before) / IDLE_SECONDS
            for _question in range(QUESTIONS):
                waits += _reach(teacher, phones, "Ask question 1")
                lacking += sum("Suppose that" not in phone.visitor.answer for phone in phones)
                _reach(teacher, phones, "Close the question")
            over.set()
    print_heading("Phones", "Without the question", "Median", "95th percentile", "Waiting, of one core")
    print_row(
        f"{PHONES}", f"{lacking}", f"{np.median(waits):.1f} s", f"{np.quantile(waits, 0.95):.1f} s", f"{idle:.0%}"
    )
