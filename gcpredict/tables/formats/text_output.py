"""Rows as CSV, TSV or JSON Lines, a chunk at a time, so that chunks can be laid end to end."""

import gzip
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import cast

import numpy as np
from pydantic_core import to_json  # writes floats exactly, and ten times as fast as `repr`

from gcpredict.arrays import Floats
from gcpredict.tables.table import Cell

TEXT_FORMATS = ("csv", "tsv", "jsonl")
ROW_ARRAYS = "rows"  # a JSON array on each line: how rows wait to be sorted or converted

Column = Sequence[Cell] | Floats  # NaN is a blank cell

_FORMULA = re.compile(r"[\t\r]|[\s\x00-\x1f]*[=+\-@＝＋－＠]")
_UNUSUAL_LINE = re.compile(r"\n[^\w\['\n]")  # every formula is one
_SIGNED_NUMBER = re.compile(r"[+-](?:\d+[.,]?\d*|[.,]\d+)(?:[eE][+-]?\d+)?")


@dataclass(frozen=True)
class Encoder:
    """Makes UTF-8. A gzip file may consist of many members, so each chunk is one."""

    format: str
    header: tuple[str, ...]
    is_gzipped: bool = False

    def opening(self) -> bytes:
        has_header = self.format in ("csv", "tsv")
        return self.rows([[name] for name in self.header]) if has_header else self._bytes([])

    def rows(self, columns: Sequence[Column]) -> bytes:
        """The rows whose cells are given column by column."""
        if self.format in ("csv", "tsv"):
            delimiter = "\t" if self.format == "tsv" else ","
            parts = zip(*_csv_columns(columns, delimiter), strict=True)
            return self._bytes([*map(delimiter.join, parts)])
        rows = zip(*map(_cells, columns), strict=True)
        if self.format == ROW_ARRAYS:
            return self._bytes([*map(_to_json, rows)])
        return self._bytes([_to_json(dict(zip(self.header, row, strict=True))) for row in rows])

    def _bytes(self, lines: list[str]) -> bytes:
        content = "\n".join([*lines, ""]).encode(errors="backslashreplace")
        return gzip.compress(content, 6, mtime=0) if self.is_gzipped else content


def _to_json(value: object) -> str:
    return to_json(value).decode()


def _cells(column: Column) -> Sequence[Cell]:
    if not isinstance(column, np.ndarray):
        return column
    cells: list[Cell] = np.where(np.isnan(column), np.array(None), column).tolist()
    return cells


def _csv_columns(columns: Sequence[Column], delimiter: str) -> Iterator[Sequence[str]]:
    """Whole columns at a time, and adjacent arrays as one: far quicker than the csv module."""
    for are_arrays, adjacent in groupby(columns, lambda column: isinstance(column, np.ndarray)):
        if are_arrays:
            numbers = _to_json(np.array([*adjacent]).T.tolist())[2:-2].replace("NaN", "")
            yield numbers.replace(",", delimiter).split(f"]{delimiter}[")
        else:
            yield from map(_csv_cells, adjacent)


def _csv_cells(column: Column) -> Sequence[str]:
    texts = cast(Sequence[str], column)
    try:
        lines = "\n".join(["", *texts])
    except TypeError:  # not all text
        if set(map(type, column)) <= {float, type(None)}:
            return _to_json(column)[1:-1].replace("null", "").split(",")
        return [_csv_text(c) if isinstance(c, str) else "" if c is None else str(c) for c in column]
    is_one_line_each = lines.count("\n") == len(column)
    if not is_one_line_each or _UNUSUAL_LINE.search(lines) or any(c in lines for c in '"\t\r'):
        return [*map(_csv_text, texts)]
    if ";" not in lines and "," not in lines:
        return texts
    return [f'"{text}"' if ";" in text or "," in text else text for text in texts]


def _csv_text(text: str) -> str:
    may_be_formula = len(text) > 1 and not text[0].isalnum() and _FORMULA.match(text)
    if may_be_formula and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text  # a spreadsheet then shows it instead of running it
    # A semicolon is quoted too: a spreadsheet set to split there would find a formula behind it.
    if ";" in text or "," in text or '"' in text or "\t" in text or "\r" in text or "\n" in text:
        return '"' + text.replace('"', '""') + '"'
    return text
