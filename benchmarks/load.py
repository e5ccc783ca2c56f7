"""A hall of 100 on one server, a third of them on the funding page. Each moves a control every ten seconds, while one
more runs heavy jobs."""

import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from html import escape
from urllib.parse import parse_qs

import numpy as np

from benchmarks.pages import fresh_server, processor_seconds, server_megabytes, settle
from benchmarks.printing import print_heading, print_row
from benchmarks.serving import Server
from benchmarks.visitor import SLIDERS, Visitor
from couplesim.catalogue import PAGES, SCENARIOS
from couplesim.core.countries import COUNTRIES, GROUPS, WEST_AFRICA
from couplesim.dashboard.varying import TITLE
from couplesim.dashboard.warming import compile_kernels
from couplesim.economics.spending import estimate
from couplesim.funding.settings import PATHS
from couplesim.planner.settings import Plan
from couplesim.sharing.stored import link_code, open_link

VISITORS, SECONDS, PAUSE = 100, 120, (5, 15)
_PAGES = tuple(page for page in SLIDERS if page != "funding")
_COUNTRIES = [name for name in GROUPS[2018] if name != WEST_AFRICA]
_FUNDED = sorted(COUNTRIES, key=lambda name: -estimate(name).paid_by("us"))


class Participant:
    """Each has a page and a country of their own, so few of their requests are in the cache."""

    def __init__(self, server: Server, number: int, own_paths: float) -> None:
        """``own_paths`` is the share of moves on the funding page that set a path by slider, and not by a tap."""
        place = number - number // 3
        page = "funding" if number % 3 == 0 else _PAGES[place % len(_PAGES)]
        self.random, self.tapping = random.Random(number), (1 - own_paths) * (page == "funding")
        self.own: dict[str, object] = {"run_phi": 1 + number / 10} if page == "dynamics" else {}
        if "country" in SCENARIOS[page].controls() and SLIDERS[page] != "Country":
            self.own["country"] = _FUNDED[number // 3] if page == "funding" else _COUNTRIES[place // len(_PAGES)]
        scenario = SCENARIOS[page](**{**PAGES[page].opens_with, **self.own})
        self.visitor = Visitor(server, page, f"s={link_code(scenario)}")
        self.options = list(self.visitor.control(SLIDERS[page]).options)
        self.errors = self.strays = 0

    def move(self) -> float:
        if self.random.random() < self.tapping:
            taken = self.visitor.choose("Funding path", self.random.choice(list(PATHS)))
        else:
            taken = self.visitor.choose(SLIDERS[self.visitor.page], self.random.choice(self.options))
        state = dict(open_link(parse_qs(self.visitor.query)["s"][0]))
        self.errors += self.visitor.failed
        self.strays += not (
            self.own.items() <= state.items() and escape(str(self.own.get("country", ""))) in self.visitor.answer
        )
        return taken

    def attend(self, until: float, asks: bool) -> list[float]:
        """One who ``asks`` what would change the answer keeps that open. Those waits are for the tornado, and so are
        not counted."""
        times = []
        time.sleep(self.random.uniform(0, PAUSE[0] * 2))
        asks = asks and self.visitor.unfold(TITLE)
        while time.time() < until:
            times.append(self.move())
            time.sleep(self.random.uniform(*PAUSE))
        return [] if asks else times


def _heavy_job(server: Server, budget: float) -> float:
    started = time.perf_counter()
    Visitor(server, "plan", f"s={link_code(Plan(budget=budget))}").close()
    return time.perf_counter() - started


def _processor_seconds(server: Server, budget: float, visitors: int) -> float:
    before = processor_seconds(server)
    with ThreadPoolExecutor(visitors) as pool:
        list(pool.map(lambda _: _heavy_job(server, budget), range(visitors)))
    return processor_seconds(server) - before


def _warmed(server: Server, own_paths: float) -> list[Participant]:
    Visitor(server, "overview").close()
    settle(server)
    return [Participant(server, number, own_paths) for number in range(VISITORS)]


def _one_at_a_time(room: list[Participant]) -> list[float]:
    return [person.move() for person in room for _ in range(2)]


def _crowd(own_paths: float, asking: bool = False) -> None:
    """Lone moves are timed before and after the crowd, on the same server, since a machine's speed drifts."""
    with fresh_server(NUMBA_THREADING_LAYER="workqueue") as server, ThreadPoolExecutor(VISITORS) as pool:
        room = _warmed(server, own_paths)
        alone = _one_at_a_time(room)
        until, memory, heavy = time.time() + SECONDS, [], []

        def analyst() -> None:
            for budget in (60, 70, 80):
                time.sleep(SECONDS / 5)
                heavy.append(_heavy_job(server, budget))

        extra = threading.Thread(target=analyst)
        extra.start()
        attending = [
            pool.submit(person.attend, until, asking and number % 10 == 0) for number, person in enumerate(room)
        ]
        while time.time() < until:
            time.sleep(2)
            memory.append(server_megabytes(server))
        times = [taken for future in attending for taken in future.result()]
        extra.join()
        slow, lone = np.quantile(times, 0.95), np.quantile(alone + _one_at_a_time(room), 0.95)
        print_row(
            f"{own_paths:.0%}" + ", and a tenth of visitors open the tornado" * asking,
            f"{len(times)}",
            f"{sum(p.errors for p in room)}, {sum(p.strays for p in room)}",
            f"{1000 * np.median(times):.0f} ms",
            f"{1000 * slow:.0f} ms, {slow / lone:.1f}× a lone visitor's {1000 * lone:.0f}",
            f"{max(memory):.0f} MB",
            f"{np.median(heavy):.1f} s",
        )


def report() -> None:
    compile_kernels()
    with fresh_server() as server:
        Visitor(server, "overview").close()
        settle(server)
        one, ten = _processor_seconds(server, 90, 1), _processor_seconds(server, 91, 10)
    print(f"\nProcessor time for one optimisation: {one:.1f} s; for ten visitors asking for the same one: {ten:.1f} s")
    print_heading(
        "Funding moves by slider", "Moves", "Errors, strays", "Median", "95th percentile", "Peak memory", "Heavy job"
    )
    for own_paths in (0, 0.5, 1):
        _crowd(own_paths)
    _crowd(0, asking=True)
