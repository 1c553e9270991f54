"""Sorts rows on disk, so that a ranking of millions needs no more memory than any other run."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing


def ranked(
    lines: Iterable[bytes], column: int, descending: bool, top: int | None
) -> Iterator[bytes]:
    """Each line is a JSON array. Ties keep their order, and rows with no value come last."""
    order = "DESC" if descending else "ASC"
    try:
        with closing(sqlite3.connect("")) as database:  # no name: a temporary file
            database.execute("CREATE TABLE ranking (value REAL, line BLOB)")
            values = ((json.loads(line)[column], line) for line in lines)
            database.executemany("INSERT INTO ranking VALUES (?, ?)", values)
            query = f"SELECT line FROM ranking ORDER BY value {order} NULLS LAST, rowid LIMIT ?"
            for (line,) in database.execute(query, (top or -1,)):
                yield line
    except sqlite3.OperationalError as error:
        raise OSError(f"sorting in the temporary folder failed: {error}") from error
