"""Results, shared by all visitors. Each is keyed by its whole input, and never changed."""

import pickle
from collections.abc import Hashable
from contextlib import suppress
from hashlib import sha256
from threading import Lock
from typing import Any

from cachetools import LRUCache

MOST_RESULTS = 300
MOST_BYTES = 64_000_000


class Cache:
    def __init__(self, most_results: int = MOST_RESULTS, most_bytes: int = MOST_BYTES) -> None:
        self._least = (
            most_bytes // most_results
        )  # no result counts for less, which bounds their number
        self._entries: LRUCache[Hashable, tuple[Any, int]] = LRUCache(most_bytes, lambda e: e[1])
        self._lock = Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            return self._entries.get(key, (None,))[0]

    def put(self, key: Hashable, value: Any) -> None:
        size = max(len(pickle.dumps(value)), self._least)
        with self._lock, suppress(ValueError):  # too large to keep
            self._entries[key] = value, size


cache = Cache()


def fingerprint(*things: object) -> str:
    """Gives a short hash of the things' reprs."""
    return sha256(repr(things).encode(errors="replace")).hexdigest()[:24]
