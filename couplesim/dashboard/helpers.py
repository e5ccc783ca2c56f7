"""Long jobs in another process. In a thread of a busy server, they would wait for the GIL after every array operation.

Nothing private comes here. Whatever a helper does not finish is left to the server, which raises any error itself.
"""

import contextlib
import pickle
import subprocess
import sys
from queue import Empty, LifoQueue
from typing import IO, Any

from couplesim.core.running import Job, packed
from couplesim.core.scenarios import Scenario
from couplesim.funding.settings import Funding
from couplesim.planner.settings import Plan, no_search
from couplesim.region.settings import Region
from couplesim.runtime.cache import release_digest
from couplesim.runtime.threads import CORES, Progress, at_most, heavy

_MOST = 2
"""Each holds several hundred megabytes."""


def _send(pipe: IO[bytes] | None, message: Any) -> None:
    assert pipe
    pipe.write(pickle.dumps(message))
    pipe.flush()


class Helper:
    """It answers a job with fractions done, each of which waits for leave to go on, and then with a result or None.

    It starts when it is needed, and ends when its pipe closes.
    """

    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None

    def _ask(self, message: Any) -> Any:
        try:
            if self.process is None:
                command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
                self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
            _send(self.process.stdin, message)
            assert self.process.stdout
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.PickleError):
            return self.stop()

    def stop(self) -> None:
        if process := self.process:
            self.process = None
            process.kill()
            with contextlib.suppress(OSError):
                process.communicate()

    def work_out(self, scenario: Scenario | Job, progress: Progress) -> bytes | None:
        answer = self._ask((release_digest(), scenario))
        while isinstance(answer, float):
            try:
                progress(answer)
            except BaseException:  # the visitor has moved on
                self._ask(False)
                raise
            answer = self._ask(True)
        return answer


_idle: LifoQueue[Helper] = LifoQueue()
for _ in range(min(CORES // 2, _MOST)):
    _idle.put(Helper())


def _is_long(scenario: Scenario | Job) -> bool:
    if not isinstance(scenario, Scenario):
        return scenario.is_long
    if type(scenario) is Plan:  # beside strategies, a search is run as a scenario of its own
        return not scenario.strategies and any(getattr(scenario, name) is not off for name, off in no_search().items())
    return type(scenario) in (Funding, Region)


def work_out(scenario: Scenario | Job, progress: Progress) -> bytes | None:
    """The packed result of a long job, if a helper is free."""
    if not _is_long(scenario):
        return None
    with heavy():
        try:
            helper = _idle.get_nowait()
        except Empty:
            return None
        try:
            return helper.work_out(scenario, progress)
        finally:
            _idle.put(helper)


def _serve(jobs: IO[bytes], answers: IO[bytes]) -> None:
    def progress(done: float) -> None:
        _send(answers, float(done))
        if not pickle.load(jobs):
            raise InterruptedError

    while True:
        (release, work), result = pickle.load(jobs), None
        with contextlib.suppress(Exception), at_most(1):
            result = packed(work, progress) if release == release_digest() else None
        _send(answers, result)


if __name__ == "__main__":
    pipes, sys.stdout = (sys.stdin.buffer, sys.stdout.buffer), sys.stderr
    with contextlib.suppress(EOFError, KeyboardInterrupt):
        _serve(*pipes)
