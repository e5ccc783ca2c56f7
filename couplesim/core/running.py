"""Running a scenario, through the precomputed default views and the cache."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from pathlib import Path
from typing import Any, Protocol

from couplesim.core.results import Result
from couplesim.core.scenarios import Scenario
from couplesim.core.subjects import as_computed, entry_of, part_for
from couplesim.runtime.paths import PRECOMPUTED
from couplesim.runtime.threads import Progress, silent


class Job(Protocol):
    """Work other than a whole scenario's, which is cached and handed to helpers as a scenario's is."""

    @property
    def name(self) -> str:
        """It differs whenever the result may."""

    @property
    def private(self) -> bool: ...

    @property
    def is_long(self) -> bool: ...

    def work_out(self, progress: Progress) -> Result: ...


Elsewhere = Callable[[Scenario | Job, Progress], bytes | None]
_elsewhere: ContextVar[Elsewhere] = ContextVar("elsewhere", default=lambda scenario, progress: None)


@contextmanager
def helped_by(elsewhere: Elsewhere) -> Iterator[None]:
    """Inside the block, it is offered whatever is neither stored nor private. It gives a packed result, or None."""
    token = _elsewhere.set(elsewhere)
    try:
        yield
    finally:
        _elsewhere.reset(token)


def fingerprint(scenario: Scenario) -> str:
    return f"{scenario.analysis}-{hashlib.sha256(scenario.model_dump_json().encode()).hexdigest()[:32]}"


def view_file(scenario: Scenario, folder: Path = PRECOMPUTED) -> Path:
    """Where the scenario's result is, if it ships precomputed."""
    return folder / "views" / f"{fingerprint(scenario)}.json.z"


def compute(scenario: Scenario, progress: Progress = silent) -> Result:
    """Work a scenario out afresh."""
    return replace(part_for(scenario, "analysis").analyse(scenario, progress), scenario=scenario)


def packed(work: Scenario | Job, progress: Progress) -> bytes:
    return (compute(work, progress) if isinstance(work, Scenario) else work.work_out(progress)).pack()


def _cached(name: str, work: Scenario | Job, progress: Progress) -> bytes:
    from couplesim.runtime.cache import release_digest, shared

    return shared().fetch(
        f"{release_digest()}-{name}", lambda: _elsewhere.get()(work, progress) or packed(work, progress)
    )


def _stored(scenario: Scenario, progress: Progress) -> bytes:
    if (shipped := view_file(scenario)).is_file():
        return shipped.read_bytes()
    return _cached(fingerprint(scenario), scenario, progress)


def do(job: Job, progress: Progress = silent) -> Result:
    return job.work_out(progress) if job.private else Result.unpack(_cached(job.name, job, progress))


def run(scenario: Scenario, progress: Progress = silent) -> Result:
    """The result of a scenario. ``progress`` is called with the fraction done during long jobs."""
    if scenario.private:
        return compute(scenario, progress)
    return replace(Result.unpack(_stored(as_computed(scenario), progress)), scenario=scenario)


def run_for_charts(scenario: Scenario, progress: Progress = silent, **changes: Any) -> Result:
    """As ``run``, with every row that its charts need. ``changes`` alter what is run, but not what is told."""
    wider = scenario.at_each({**entry_of(scenario).charted_with, **changes})
    return replace(run(wider, progress), scenario=scenario)
