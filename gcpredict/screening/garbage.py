"""A setting for processes that do nothing but screen."""

import gc

_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def collect_garbage_rarely() -> None:
    """A chunk makes many small objects and few cycles, so most searches for them find nothing."""
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
