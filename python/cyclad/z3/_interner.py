"""One object for each key, for as long as something else holds it."""

import threading
import weakref
from collections.abc import Hashable
from typing import Generic, TypeVar

T = TypeVar("T")
_LEAST_CAPACITY = 1024


class Interner(Generic[T]):
    """It drops dead entries in batches. `WeakValueDictionary` calls back for each, which is slower."""

    def __init__(self) -> None:
        self._references: dict[Hashable, weakref.ref[T]] = {}
        self._capacity = _LEAST_CAPACITY
        self._lock = threading.RLock()

    def intern(self, key: Hashable, candidate: T) -> T:
        """The object of this key, which is `candidate` if there was none."""
        with self._lock:
            reference = self._references.get(key)
            if reference is not None and (known := reference()) is not None:
                return known
            self._references[key] = weakref.ref(candidate)
            if len(self._references) > self._capacity:
                self._drop_the_dead()
        return candidate

    def _drop_the_dead(self) -> None:
        self._references = {key: reference for key, reference in self._references.items() if reference() is not None}
        self._capacity = max(_LEAST_CAPACITY, 4 * len(self._references))
