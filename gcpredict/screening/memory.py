"""Settings for processes that do nothing but screen. A library call leaves them alone."""

import gc

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000
_BYTES_KEPT_FOR_REUSE = 30_000_000


def tune_memory() -> None:
    # A chunk makes many small objects and few cycles, so most searches for them find nothing.
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    # Once it has freed a block this large, glibc keeps smaller ones for the next chunk's arrays
    # instead of returning their pages (see M_MMAP_THRESHOLD in mallopt(3)).
    bytes(_BYTES_KEPT_FOR_REUSE)
