"""Gives RDKit a heap of its own.

RDKit makes and frees thousands of small blocks for each molecule. In a heap full of other work's
holes they scatter, and miss the processor's cache. The C library gives each thread its own heap.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_Result = TypeVar("_Result")


def on_own_heap(work: Callable[[], _Result]) -> _Result:
    """Wait for the work to be done in a thread, which has ended when this returns."""
    with ThreadPoolExecutor(1) as thread:
        try:
            outcome = thread.submit(work)
        except RuntimeError:  # no thread may start, as when the main one has ended
            return work()
        return outcome.result()
