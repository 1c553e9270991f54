"""Keeps the work of reading a packed file in proportion to its size on disk."""

from gcpredict.errors import TableError
from gcpredict.tables.formats.decoding import MAX_LINE_CHARACTERS
from gcpredict.tables.table import ReadOptions

# A line or an XML element costs the reader far more than its few bytes.
_BYTES_PER_ITEM = 64
_FREE_BYTES = 32_000_000
_MAX_RATIO = 200  # real tables pack about tenfold


class Allowance:
    """What is left to unpack. `max_unpacked_bytes` is a further limit, held by `check_size`."""

    def __init__(self, packed_bytes: int) -> None:
        self.total = self._left = _FREE_BYTES + _MAX_RATIO * packed_bytes

    def spend(self, unpacked_bytes: int, items: int = 0) -> None:
        self._left -= unpacked_bytes + _BYTES_PER_ITEM * items
        if self._left < 0:
            raise TableError(
                f"The file unpacks to over {_MAX_RATIO} times its size. If it is meant to, "
                "unpack it or save it as plain CSV.",
                "too_large",
            )


def check_limit(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise TableError(f"The workbook is over the limit of {limit:,} {what}.", "too_large")


def check_row(characters: int) -> None:
    check_limit(characters, MAX_LINE_CHARACTERS, "characters in a row")


def check_size(unpacked_bytes: int, options: ReadOptions) -> None:
    limit = options.max_unpacked_bytes
    if limit is not None and unpacked_bytes > limit:
        raise TableError(f"Unpacked, the file is over the limit of {limit:,} bytes.", "too_large")
