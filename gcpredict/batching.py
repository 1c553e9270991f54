"""Cuts a stream into lists that fit in memory."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")


def batched(
    items: Iterable[_Item], max_items: int, max_size: int, size_of: Callable[[_Item], int]
) -> Iterator[list[_Item]]:
    """A list ends with the item that reaches either limit, so none is empty."""
    batch, size = [], 0
    for item in items:
        batch.append(item)
        size += size_of(item)
        if size >= max_size or len(batch) >= max_items:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
