"""Parquet files, through the optional pyarrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from gcpredict.errors import TableError, quoted
from gcpredict.extras import require
from gcpredict.tables.formats.parquet_pages import pages
from gcpredict.tables.formats.source import Source
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.table import (
    SAMPLE_RECORDS,
    ReadOptions,
    Record,
    Table,
    cell_of,
    characters_in,
    distinct_names,
)

_BATCH_ROWS = 1024
_BATCH_BYTES = 8_000_000
_BYTES_PER_VALUE = 2
_BYTES_PER_ROW = 16  # or item of a list


def arrow_modules() -> tuple[Any, Any]:
    arrow, parquet = (
        require(name, extra="parquet", purpose="Parquet") for name in ("pyarrow", "pyarrow.parquet")
    )
    return arrow, parquet


def read_parquet(source: Source, options: ReadOptions) -> Table:
    arrow, parquet = arrow_modules()

    @contextmanager
    def refusing_damage() -> Iterator[None]:
        try:
            yield
        except (arrow.ArrowException, OSError, ValueError, OverflowError) as error:
            raise TableError(f"The Parquet file cannot be read: {quoted(error, 120)}.") from error

    allowance = Allowance(source.size)
    with refusing_damage():
        file = parquet.ParquetFile(source.stream, buffer_size=1 << 20, pre_buffer=False)
        header = distinct_names(file.schema_arrow.names)
        sizes = [_group_bytes(source, file, n, allowance) for n in range(file.num_row_groups)]
        check_size(sum(sizes), options)
    row_bytes = 1 + sum(sizes) // max(file.metadata.num_rows, 1)
    room = min(allowance.total, options.max_unpacked_bytes or allowance.total)
    # Each row may repeat a value as large as its group.
    safe_rows = 2 * room // max([1, *sizes])
    rows_read, batch_rows = 0, min(_BATCH_ROWS, 1 + _BATCH_BYTES // row_bytes, safe_rows)

    def read() -> Iterator[Record]:
        nonlocal rows_read
        unpacked_bytes = 0
        with refusing_damage():
            _check_lists(source, file, allowance, options)
            for batch in file.iter_batches(batch_rows, use_threads=False):
                unpacked_bytes += batch.nbytes  # repeated values are stored once
                check_size(unpacked_bytes, options)
                for values in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                    rows_read += 1
                    cells = [*map(cell_of, values)]
                    allowance.spend(characters_in(cells))
                    yield Record(rows_read, cells)

    records = read()
    sample = list(islice(records, SAMPLE_RECORDS))
    table = Table(header, chain(sample, records), sample)
    kinds = {arrow.types.is_signed_integer: int, arrow.types.is_floating: float}
    kinds[arrow.types.is_boolean] = bool
    for column, declared in enumerate(file.schema_arrow.types):
        for applies, kind in kinds.items():
            if applies(declared):
                table.types[column] = kind
    table.fraction_read = lambda: rows_read / max(file.metadata.num_rows, 1)
    return table


def _group_bytes(source: Source, file: Any, index: int, allowance: Allowance) -> int:
    """A run of equal values is stored in a few bytes, so the values are counted too."""
    group, size = file.metadata.row_group(index), 0
    allowance.spend(_BYTES_PER_ROW * max(group.num_rows, 0))
    for place in range(group.num_columns):
        column = file.schema.column(place)
        each = _BYTES_PER_ROW if column.max_repetition_level else _BYTES_PER_VALUE
        for page in pages(source.stream, group.column(place)):
            page_bytes = page.unpacked_bytes + page.values * max(each, column.length)
            allowance.spend(page_bytes, 1)
            size += page_bytes
    return size


def _check_lists(source: Source, file: Any, allowance: Allowance, options: ReadOptions) -> None:
    """One row's list can repeat a long text without end, so those are measured while packed."""
    arrow, parquet = arrow_modules()
    compute = require("pyarrow.compute", extra="parquet", purpose="Parquet")

    def text_bytes(array: Any) -> int:
        if arrow.types.is_dictionary(array.type):
            lengths = compute.binary_length(array.dictionary).take(array.indices)
            return int(compute.sum(lengths).as_py() or 0)
        if arrow.types.is_struct(array.type):
            return sum(map(text_bytes, array.flatten()))
        return text_bytes(array.values) if hasattr(array, "values") else 0

    columns = map(file.schema.column, range(file.metadata.num_columns))
    paths = [c.path for c in columns if c.max_repetition_level and c.physical_type == "BYTE_ARRAY"]
    if paths:
        packed = parquet.ParquetFile(source.stream, read_dictionary=paths, pre_buffer=False)
        for group in range(file.num_row_groups):
            lists = packed.read_row_group(group, paths, use_threads=False)
            size = sum(text_bytes(chunk) for column in lists.columns for chunk in column.chunks)
            check_size(size, options)
            allowance.spend(size)
