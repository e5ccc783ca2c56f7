"""Many independent jobs, on local threads."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import Any, TypeVar

from couplesim.runtime.threads import CORES

Answer = TypeVar("Answer")


def finished(work: Callable[..., Answer], jobs: Sequence[tuple[Any, ...]]) -> Iterator[tuple[int, Answer]]:
    """Call ``work(*job)`` for each job, and yield each job's place and answer as it finishes."""
    pool = ThreadPoolExecutor(CORES)
    try:
        places = {pool.submit(work, *job): place for place, job in enumerate(jobs)}
        for future in as_completed(places):
            yield places.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)
