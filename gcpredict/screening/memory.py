"""Keeps Python and the C library from tidying memory that a chunk is about to use again."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import numpy as np

_BYTES_KEPT_FOR_REUSE = 30_000_000


@contextmanager
def tidying_put_off() -> Iterator[None]:
    """A chunk makes many small objects and few cycles: one search for them, afterwards, will do."""
    _keep_freed_pages()
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            gc.enable()


@cache
def _keep_freed_pages() -> None:
    # Having freed a block this large, glibc keeps the pages of smaller ones (see mallopt(3)).
    np.empty(_BYTES_KEPT_FOR_REUSE, np.uint8)
