"""Rows as CSV, TSV or JSON Lines, a chunk at a time, so that chunks can be laid end to end."""

import gzip
import re
from collections.abc import Sequence
from dataclasses import dataclass

from pydantic_core import to_json  # writes floats exactly, and ten times as fast as `repr`

from gcpredict.tables.table import Cell

TEXT_FORMATS = ("csv", "tsv", "jsonl")
ROW_ARRAYS = "rows"  # a JSON array on each line: how rows wait to be sorted or converted

_FORMULA = re.compile(r"[\t\r]|[\s\x00-\x1f]*[=+\-@＝＋－＠]")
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

    def rows(self, columns: Sequence[Sequence[Cell]]) -> bytes:
        """The rows whose cells are given column by column."""
        if self.format == ROW_ARRAYS:
            return self._bytes([*map(_to_json, zip(*columns, strict=True))])
        if self.format == "jsonl":
            rows = zip(*columns, strict=True)
            return self._bytes([_to_json(dict(zip(self.header, r, strict=True))) for r in rows])
        delimiter = "\t" if self.format == "tsv" else ","
        return self._bytes([*map(delimiter.join, zip(*map(_csv_cells, columns), strict=True))])

    def _bytes(self, lines: list[str]) -> bytes:
        content = "\n".join([*lines, ""]).encode(errors="backslashreplace")
        return gzip.compress(content, 6, mtime=0) if self.is_gzipped else content


def _to_json(value: object) -> str:
    return to_json(value).decode()


def _csv_cells(column: Sequence[Cell]) -> Sequence[str]:
    """A whole column at a time: several times as quick as the csv module."""
    kinds = set(map(type, column))
    if kinds <= {float, type(None)}:
        return _to_json(column)[1:-1].replace("null", "").split(",")
    written = {cell: _csv_text(cell) for cell in set(column) if isinstance(cell, str)}
    if kinds == {str}:
        return [*map(written.__getitem__, column)]  # type: ignore[arg-type]
    return [written[c] if isinstance(c, str) else "" if c is None else str(c) for c in column]


def _csv_text(text: str) -> str:
    may_be_formula = len(text) > 1 and not text[0].isalnum() and _FORMULA.match(text)
    if may_be_formula and not _SIGNED_NUMBER.fullmatch(text):
        text = "'" + text  # a spreadsheet then shows it instead of running it
    # A semicolon is quoted too: a spreadsheet set to split there would find a formula behind it.
    if ";" in text or "," in text or '"' in text or "\t" in text or "\r" in text or "\n" in text:
        return '"' + text.replace('"', '""') + '"'
    return text
