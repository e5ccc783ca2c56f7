"""From a moved slider to the finished rerun, on a real server with an empty result cache."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import psutil

from benchmarks.kernels import seconds
from benchmarks.printing import print_heading, print_row
from benchmarks.serving import Server, serving, spare_port
from benchmarks.visitor import SLIDERS, Visitor
from couplesim.dashboard.warming import compile_kernels
from couplesim.runtime.paths import cache_folder


@contextmanager
def fresh_server(**environment: str) -> Iterator[Server]:
    """A server whose kernels are compiled, but which has no stored result."""
    with tempfile.TemporaryDirectory() as folder:
        for name in ("kernels", "compiled"):
            if kept := cache_folder(name):
                shutil.copytree(kept, Path(folder) / name)
        with serving(Path(folder) / "server.log", COUPLESIM_CACHE=folder, port=spare_port(), **environment) as server:
            yield server


def settle(server: Server) -> None:
    """Wait for the background warm-up to end."""
    before = -1.0
    while (used := processor_seconds(server)) > before + 0.05:
        before = used
        time.sleep(1)


def _family(server: Server) -> list[psutil.Process]:
    process = psutil.Process(server.process.pid)
    return [process, *process.children(recursive=True)]


def processor_seconds(server: Server) -> float:
    """With its helpers'."""
    used = 0.0
    for process in _family(server):
        with suppress(psutil.NoSuchProcess):
            used += sum(process.cpu_times()[:4])
    return used


def server_megabytes(server: Server) -> float:
    """What it and its helpers hold now. Where the system can tell, the libraries that they share count once."""
    held = [process.memory_full_info() for process in _family(server)]
    return sum(getattr(each, "pss", each.rss) for each in held) / 1e6


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status")
    if not status.exists():
        return psutil.Process(pid).memory_info().rss / 1e6
    return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def _first_slider() -> None:
    """As after ``make run``. The visitor reads the front door for two seconds, and the planner for one."""
    with fresh_server() as server:
        Visitor(server, "overview").close()
        time.sleep(2)
        visitor, label = Visitor(server, "plan"), SLIDERS["plan"]
        time.sleep(1)
        first, *later = (visitor.choose(label, option) for option in visitor.control(label).options[10:20])
    print(f"The first moved slider: {1000 * first:.0f} ms, {first / np.median(later):.1f}× a later one")


def report() -> None:
    compile_kernels()
    asking = [sys.executable, "-m", "couplesim", "--help"]
    print(f"\ncouplesim --help: {seconds(lambda: subprocess.run(asking, capture_output=True, check=True), 3):.1f} s")
    _first_slider()
    with tempfile.TemporaryDirectory() as folder:
        started = time.perf_counter()
        subprocess.run([*asking[:-1], "compile"], env=os.environ | {"COUPLESIM_CACHE": f"{folder}/one"}, check=True)
        print(f"Compiling, as make run does first: {time.perf_counter() - started:.0f} s")
    with fresh_server() as server:
        first = Visitor(server, "overview")
        print(f"Launch to first chart: {first.first_chart - server.launched:.1f} s")
        settle(server)
        print_heading("Page", "Control", "Median rerun, uncached", "Slowest", "Payload")
        for page, label in SLIDERS.items():
            visitor = Visitor(server, page)
            options = list(visitor.control(label).options)
            times = [1000 * visitor.choose(label, option) for option in options[1 :: max(len(options) // 7, 1)]]
            assert not visitor.failed, page
            print_row(
                page, label, f"{np.median(times):.0f} ms", f"{max(times):.0f} ms", f"{visitor.payload / 1000:.0f} kB"
            )
            visitor.close()
        print(f"\nServer's memory: {server_megabytes(server):.0f} MB")
