"""The sizes that a Parquet column's pages declare.

pyarrow sets aside what each page asks for, whatever the file's summary says, and does not show the
pages. Their headers are structs in Thrift's compact protocol.
"""

from collections.abc import Iterator
from typing import IO, Any, NamedTuple

_BOOLEANS, _INTEGERS, _BINARY, _STRUCT = (1, 2), (4, 5, 6), 8, 12
_MAX_DEPTH = 4
# Fields of PageHeader. The first field of each kind of page is its number of values.
_UNPACKED_SIZE, _PACKED_SIZE, _DATA_PAGE, _DICTIONARY_PAGE, _DATA_PAGE_V2 = 2, 3, 5, 7, 8


class Page(NamedTuple):
    unpacked_bytes: int
    values: int


def pages(stream: IO[bytes], column: Any) -> Iterator[Page]:
    """Of one column's metadata in one row group. Raises `ValueError` for a damaged header."""
    position, values_left = column.data_page_offset, column.num_values
    if column.has_dictionary_page and 0 < column.dictionary_page_offset < position:
        position = column.dictionary_page_offset
    while values_left > 0:
        stream.seek(position)
        header = _struct(stream, _MAX_DEPTH)
        kinds = (_DATA_PAGE, _DATA_PAGE_V2, _DICTIONARY_PAGE)
        counts = [_count(header.get(kind, {1: 0}), 1) for kind in kinds]
        position = stream.tell() + _count(header, _PACKED_SIZE)
        values_left -= min(filter(None, counts[:2]), default=0)
        yield Page(_count(header, _UNPACKED_SIZE), sum(counts))


def _count(struct: object, field: int) -> int:
    count = struct.get(field) if isinstance(struct, dict) else None
    if not isinstance(count, int) or not 0 <= count < 2**31:
        raise ValueError("a page has no valid size")
    return count


def _struct(stream: IO[bytes], depth: int) -> dict[int, object]:
    """Its integers and structs, by field number."""
    fields: dict[int, object] = {}
    field = 0
    while mark := _byte(stream):
        step, kind = divmod(mark, 16)
        field = field + step if step else _signed(stream)
        if field in fields:
            raise ValueError("a page's header repeats a field")
        if kind in _INTEGERS:
            fields[field] = _signed(stream)
        elif kind == _STRUCT and depth:
            fields[field] = _struct(stream, depth - 1)
        elif kind == _BINARY:
            stream.seek(_unsigned(stream), 1)
        elif kind not in _BOOLEANS:
            raise ValueError("a page's header is damaged")
    return fields


def _signed(stream: IO[bytes]) -> int:
    zigzag = _unsigned(stream)
    return (zigzag >> 1) ^ -(zigzag & 1)


def _unsigned(stream: IO[bytes]) -> int:
    number = 0
    for shift in range(0, 70, 7):
        byte = _byte(stream)
        number |= (byte & 127) << shift
        if byte < 128:
            return number
    raise ValueError("a page's header is damaged")


def _byte(stream: IO[bytes]) -> int:
    if not (byte := stream.read(1)):
        raise ValueError("a page is cut short")
    return byte[0]
