"""A dashboard server on loopback, for benchmarks and browser tests."""

import os
import re
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    port: int
    launched: float
    """As ``time.perf_counter`` counts."""

    @property
    def address(self) -> str:
        return f"http://127.0.0.1:{self.port}"


def spare_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


@contextmanager
def serving(
    log: Path,
    *options: str,
    command: Sequence[str] = (sys.executable, "-m", "couplesim"),
    port: int = 0,
    **environment: str,
) -> Iterator[Server]:
    """Start a server in the log's folder, and wait until it listens without making any request."""
    port, launched = port or spare_port(), time.perf_counter()
    with log.open("ab") as output:
        process = subprocess.Popen(
            [*command, "--host", "127.0.0.1", "--port", str(port), "--no-browser", *options],
            cwd=log.parent,
            env=os.environ | environment,
            stdout=output,
            stderr=output,
        )
    try:
        while True:
            if process.poll() is not None:
                raise RuntimeError(log.read_text())
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        yield Server(process, port, launched)
    finally:
        process.kill()
        process.wait()


_WITH_A_COLD_CACHE = """
from couplesim.__main__ import main
from couplesim.dashboard import workshop
workshop.warm_cache = lambda: None
main()"""


@contextmanager
def workshop(log: Path, *options: str) -> Iterator[tuple[Server, str]]:
    """A workshop on loopback, with the query of its teacher's address. It skips the minutes of warming the cache."""
    with serving(log, "--workshop", *options, command=(sys.executable, "-c", _WITH_A_COLD_CACHE)) as server:
        yield server, re.findall(r"/teacher\?(\S+)", log.read_text(encoding="utf-8"))[-1]
