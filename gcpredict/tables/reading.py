"""Opens a table in any supported format."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from gcpredict.tables.formats.cdxml import read_cdxml
from gcpredict.tables.formats.delimited import read_delimited
from gcpredict.tables.formats.garbled import pointing_to_encoding
from gcpredict.tables.formats.json_lines import read_json_lines
from gcpredict.tables.formats.parquet import read_parquet
from gcpredict.tables.formats.sdf import read_sdf
from gcpredict.tables.formats.source import open_source
from gcpredict.tables.formats.spreadsheet import read_spreadsheet
from gcpredict.tables.table import ReadOptions, Table


@contextmanager
def open_table(
    source: Path | IO[bytes],
    options: ReadOptions | None = None,
    *,
    name: str | None = None,
    sample_only: bool = False,
) -> Iterator[Table]:
    """Read a path or an open binary file, record by record.

        with open_table(path) as table:
            substances = find_substances(Columns(table, LayoutOptions()))  # see tables.layouts
            for line, cells, problem in table.records:
                substance, remark = substances.read(cells)

    The format follows from the content and the extension of `name` (by default the path's own).
    `sample_only` spares SDF and JSON Lines a pass over the whole file, and leaves out
    fields that first appear after `table.sample`.

    Faults of the whole file raise `TableError`, also while reading:
    its code is 'too_large' past a limit, and it is an `AmbiguityError` where an option would help.
    """
    options = options or ReadOptions()
    name = name or (source.name if isinstance(source, Path) else "")
    with open_source(source, name, options) as opened:
        match opened.format:
            case "xlsx" | "xls" | "ods":
                table = read_spreadsheet(opened, options)
            case "parquet":
                table = read_parquet(opened, options)
            case "sdf":
                table = read_sdf(opened, options, sample_only)
            case "cdxml":
                table = read_cdxml(opened, options)
            case "jsonl":
                table = read_json_lines(opened, options, sample_only)
            case _:
                table = read_delimited(opened, options)
        table.format = opened.format
        if opened.format != "parquet":
            table.fraction_read = opened.fraction_read
        with pointing_to_encoding(table):
            yield table
