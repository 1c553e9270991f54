"""Parquet files, through the optional pyarrow."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any

from gcpredict.errors import TableError, quoted
from gcpredict.extras import require
from gcpredict.tables.source import Source, check_size
from gcpredict.tables.table import (
    SAMPLE_RECORDS,
    ReadOptions,
    Record,
    Table,
    cell_of,
    distinct_names,
)

_BATCH_ROWS = 1024
_BATCH_BYTES = 8_000_000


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

    with refusing_damage():
        file = parquet.ParquetFile(source.stream, buffer_size=1 << 20, pre_buffer=False)
        sizes = [file.metadata.row_group(n).total_byte_size for n in range(file.num_row_groups)]
        check_size(sum(sizes), options)
        header = distinct_names(file.schema_arrow.names)
    row_bytes = 1 + sum(sizes) // max(file.metadata.num_rows, 1)
    rows_read, batch_rows = 0, min(_BATCH_ROWS, 1 + _BATCH_BYTES // row_bytes)
    if options.max_unpacked_bytes is not None:  # each row may repeat a value as large as its group
        batch_rows = min(batch_rows, 8 * options.max_unpacked_bytes // max([1, *sizes]))

    def read() -> Iterator[Record]:
        nonlocal rows_read
        unpacked_bytes = 0
        with refusing_damage():
            for batch in file.iter_batches(batch_rows, use_threads=False):
                unpacked_bytes += batch.nbytes  # repeated values are stored once
                check_size(unpacked_bytes, options)
                for values in zip(*(column.to_pylist() for column in batch.columns), strict=True):
                    rows_read += 1
                    yield Record(rows_read, [*map(cell_of, values)])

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
