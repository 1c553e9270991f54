"""The one cache for what is worked out in batches, where `functools.lru_cache` does not fit."""

from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


class BoundedCache(dict[Key, Value]):
    """Starts afresh when it is full. Threads may share it; at worst they repeat some work."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self._limit = limit

    def keep(self, key: Key, value: Value) -> Value:
        if len(self) >= self._limit:
            self.clear()
        self[key] = value
        return value

    def values_for(
        self, keys: Iterable[Key], work_out: Callable[[list[Key]], Mapping[Key, Value]]
    ) -> dict[Key, Value]:
        """`work_out` gets all the keys that are missing, at once."""
        found = {key: self.get(key) for key in keys}
        if missing := [key for key, value in found.items() if value is None]:
            new = work_out(missing)
            found |= new
            if len(self) >= self._limit:
                self.clear()
            if len(new) <= 2 * self._limit:
                self.update(new)
        return found  # type: ignore[return-value]  # every None has been replaced
