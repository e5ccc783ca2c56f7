"""A bounded cache of bytes, in memory and on disk. Whatever goes wrong with it costs time, never a result."""

import contextlib
import hashlib
import sqlite3
import threading
import zlib
from collections import OrderedDict
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

import diskcache

from couplesim.runtime.paths import PACKAGE, PRECOMPUTED, cache_folder

DISK_BYTES = 256 * 2**20
MEMORY_BYTES = 16 * 2**20


class _BytesOnly(diskcache.Disk):
    """Text keys and bytes held in the database itself. diskcache would otherwise unpickle what it finds."""

    def put(self, key: Any) -> tuple[str, bool]:
        return str(key), True

    def get(self, key: Any, raw: bool) -> str:
        return str(key)

    def store(self, value: bytes, read: bool, key: Any = None) -> tuple[int, int, None, bytes]:
        return 0, diskcache.core.MODE_RAW, None, bytes(value)

    def fetch(self, mode: int, filename: Any, value: Any, read: bool) -> bytes | None:
        return value if mode == diskcache.core.MODE_RAW and isinstance(value, bytes) else None

    def remove(self, file_path: str) -> None:
        """No value has a file, so a file name in the database is not ours to delete."""


@cache
def release_digest() -> str:
    """A digest of the code and the data, so that no result outlives either."""
    digest = hashlib.sha256()
    for path in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.csv"), *PRECOMPUTED.glob("*.*")]):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:16]


def _seal(key: str, value: bytes) -> bytes:
    return zlib.crc32(value, zlib.crc32(key.encode())).to_bytes(4) + value


class Cache:
    def __init__(self, folder: Path | None, disk_bytes: int = DISK_BYTES) -> None:
        self._folder, self._disk_bytes = folder, disk_bytes
        self._memory: OrderedDict[str, bytes] = OrderedDict()
        self._held = 0
        self._lock = threading.Lock()
        self._computing: WeakValueDictionary[str, Any] = WeakValueDictionary()
        self._disk: diskcache.Cache | None = None

    def _on_disk(self, act: Callable[[diskcache.Cache], Any]) -> Any:
        if self._folder is None:
            return None
        try:
            if self._disk is None:
                self._disk = diskcache.Cache(self._folder, 0.5, _BytesOnly, size_limit=self._disk_bytes)
            return act(self._disk)
        except Exception as error:
            if type(error) is sqlite3.DatabaseError:  # damaged, not merely busy or full: start again
                self._disk = None
                for path in self._folder.glob("cache.db*"):
                    with contextlib.suppress(OSError):
                        path.unlink()
            return None

    def _remember(self, key: str, value: bytes) -> None:
        with self._lock:
            self._held += len(value) - len(self._memory.pop(key, b""))
            self._memory[key] = value
            while self._held > MEMORY_BYTES:
                self._held -= len(self._memory.popitem(last=False)[1])

    def fetch(self, key: str, compute: Callable[[], bytes]) -> bytes:
        """The stored value, or else the computed one. Threads that ask for one key at once compute it once."""
        with self._lock:
            turn = self._computing.setdefault(key, threading.Lock())
        with turn:
            value = self._memory.get(key)
            if value is None:
                sealed = self._on_disk(lambda disk: disk.get(key))
                if sealed and sealed == _seal(key, sealed[4:]):
                    value = sealed[4:]
                else:
                    value = compute()
                    self._on_disk(lambda disk: disk.set(key, _seal(key, value)))
            self._remember(key, value)
            return value


_shared_lock = threading.Lock()


def shared() -> Cache:
    """This user's cache of results."""
    with _shared_lock:
        return _shared()


@cache
def _shared() -> Cache:
    return Cache(cache_folder("results"))
