"""Which text can be kept."""

import re

from gcpredict.errors import GCPredictError, quoted

_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def storable(text: str) -> str:
    """Text that both databases can hold: PostgreSQL has no NUL, and UTF-8 no lone surrogate."""
    if _UNSTORABLE.search(text):
        raise GCPredictError(
            f"{quoted(text)} has a NUL or a broken character: remove it.", "invalid_text"
        )
    return text
