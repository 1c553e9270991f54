"""The sheets of an .xlsx file, as rows of cells.

openpyxl builds each row, the styles and many other parts whole before it gives a cell, which lets
a small file take gigabytes. This streams the few parts that hold values, within an allowance.
"""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from copy import copy
from datetime import datetime
from typing import IO, NamedTuple

from gcpredict.tables.formats.cell_formats import CellFormat
from gcpredict.tables.formats.merges import BYTES_PER_RANGE, Range
from gcpredict.tables.formats.unpacking import Allowance, check_limit, check_row, check_size
from gcpredict.tables.formats.xml_stream import Element, elements
from gcpredict.tables.table import Cell, ReadOptions, Record, cell_of, characters_in

MAX_SHEET_ROWS = 1_048_576
MAX_SHEET_COLUMNS = 16_384
MAX_SHEETS = 1000
_MAX_PARTS = 10_000
_MAX_STYLES = 100_000  # Excel stops at 65,490
_MAX_NUMBER_FORMATS = 5000
_BYTES_PER_STRING = 64
_BYTES_PER_CELL = 4
_ESCAPE = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")
_MERGED = re.compile(
    rb"""<(?:\w++:)?mergeCell\s++ref\s*+=\s*+["']"""
    rb"\$?([A-Z]{1,3})\$?(\d{1,7}):\$?([A-Z]{1,3})\$?(\d{1,7})"
)
_CHUNK_BYTES, _MAX_TAG_BYTES = 1_000_000, 1000


class Sheet(NamedTuple):
    part: str
    is_visible: bool


class _Link(NamedTuple):
    kind: str
    part: str


class Workbook:
    """Besides `TableError`, a damaged file raises whatever the zip and XML parsers do."""

    def __init__(self, archive: zipfile.ZipFile, allowance: Allowance, options: ReadOptions):
        self._archive, self._allowance, self._options = archive, allowance, options
        self._epoch = datetime(1899, 12, 30)
        self.sheets: dict[str, Sheet] = {}
        main = {link.kind: link.part for link in self._links("").values()}["officeDocument"]
        links = self._links(main)
        self._read_sheets(main, links)
        present = set(archive.namelist())
        parts = {link.kind: link.part for link in links.values() if link.part in present}
        self._strings = self._read_strings(parts.get("sharedStrings"))
        self._formats = self._read_formats(parts.get("styles"))

    def rows(self, sheet: str) -> Iterator[Record]:
        """The rows that hold something. The range that a sheet declares is often wrong."""
        from openpyxl.utils import column_index_from_string

        row: dict[int, Cell] = {}
        line = column = characters = 0
        texts: list[str] = []
        value = formula = None
        for name, parent, attributes, text in self._elements(self.sheets[sheet].part):
            if name == "v":
                value = value or text
            elif name == "f" and parent == "c":
                formula = text
            elif name == "t" and parent != "rPh":
                texts.append(text)
            elif name == "c" and parent == "row":
                letters = attributes.get("r", "").rstrip("0123456789").strip("$")
                column = column_index_from_string(letters) if letters else column + 1
                check_limit(column, MAX_SHEET_COLUMNS, "cells in a row")
                if (cell := self._cell(attributes, value, formula, texts)) is not None:
                    row[column] = cell
                value, formula, texts = None, None, []
            elif name == "row" and parent == "sheetData":
                line = int(float(attributes.get("r", line + 1)))
                check_limit(line, MAX_SHEET_ROWS, "rows in a sheet")
                if row:
                    # A shared string is stored once, however many cells repeat it.
                    length, width = characters_in(row.values()), max(row)
                    check_row(length)
                    self._allowance.spend(length + _BYTES_PER_CELL * width)
                    check_size(characters := characters + length, self._options)
                    yield Record(line, [*map(row.get, range(1, width + 1))])
                row, column = {}, 0
            elif name == "sheetData":
                return

    def merged(self, sheet: str) -> Iterator[Range]:
        """They are listed after the rows, so the bytes are searched: parsing twice is slow."""
        from openpyxl.utils import column_index_from_string

        allowance, count, rest = copy(self._allowance), 0, b""  # `rows` pays for the bytes
        with member_stream(self._archive, self.sheets[sheet].part) as stream:
            while (chunk := stream.read(_CHUNK_BYTES)) or rest:
                allowance.spend(len(chunk))
                text = rest + chunk.replace(b"\0", b"")  # which reads UTF-16 too
                cut = text.rfind(b"<", -_MAX_TAG_BYTES) if chunk else -1
                text, rest = (text, b"") if cut < 0 else (text[:cut], text[cut:])
                for found in _MERGED.finditer(text) if b"mergeCell" in text else ():
                    allowance.spend(BYTES_PER_RANGE)
                    check_size(BYTES_PER_RANGE * (count := count + 1), self._options)
                    lines = sorted(map(int, found.group(2, 4)))
                    columns = (column_index_from_string(c.decode()) - 1 for c in found.group(1, 3))
                    yield Range(*lines, *sorted(columns))

    def _cell(
        self, attributes: dict[str, str], value: str | None, formula: str | None, texts: list[str]
    ) -> Cell:
        kind = attributes.get("t", "n")
        if kind == "inlineStr" and texts:
            return _unescaped("".join(texts))
        if not value:
            # Without a saved result the formula's text stands, and is no number or structure.
            is_empty_text = kind == "str" and value is not None
            return None if formula is None or is_empty_text else f"={formula}"
        if kind == "n":
            number = int(value) if value.lstrip("-").isdigit() else float(value)
            format = self._formats.get(int(attributes.get("s") or 0))
            return cell_of(number) if format is None else format.shown(number, self._epoch)
        if kind == "s":
            if not 0 <= (index := int(value)) < len(self._strings):
                raise ValueError(f"shared string {index} is missing")
            return self._strings[index]
        if kind == "b":
            return value in ("1", "true")
        if kind == "d":
            return value.removesuffix("Z").removesuffix("T00:00:00")
        return _unescaped(value)

    def _elements(self, part: str) -> Iterator[Element]:
        with member_stream(self._archive, part) as stream:
            yield from elements(stream, self._allowance)

    def _links(self, part: str) -> dict[str, _Link]:
        folder, file = posixpath.split(part)
        links = {}
        for name, _, attributes, _ in self._elements(posixpath.join(folder, f"_rels/{file}.rels")):
            if name == "Relationship":
                target = posixpath.normpath(posixpath.join(folder, attributes["Target"]))
                kind = posixpath.basename(attributes["Type"])
                links[attributes["Id"]] = _Link(kind, target.lstrip("/"))
                check_limit(len(links), _MAX_PARTS, "parts")
        return links

    def _read_sheets(self, part: str, links: dict[str, _Link]) -> None:
        for name, parent, attributes, _ in self._elements(part):
            if name == "workbookPr" and attributes.get("date1904") in ("1", "true"):
                self._epoch = datetime(1904, 1, 1)
            elif name == "sheet" and parent == "sheets":
                key = next((text for key, text in attributes.items() if key.endswith(":id")), "")
                if key in links and links[key].kind == "worksheet":
                    is_visible = attributes.get("state", "visible") == "visible"
                    self.sheets[attributes["name"]] = Sheet(links[key].part, is_visible)
                    check_limit(len(self.sheets), MAX_SHEETS, "sheets")

    def _read_strings(self, part: str | None) -> list[str]:
        strings: list[str] = []
        runs: list[str] = []
        for name, parent, _, text in self._elements(part) if part else ():
            if name == "t" and parent != "rPh":  # which is a hint on pronunciation
                runs.append(text)
            elif name == "si":
                strings.append(_unescaped("".join(runs)))
                runs.clear()
                check_size(_BYTES_PER_STRING * len(strings), self._options)
        return strings

    def _read_formats(self, part: str | None) -> dict[int, CellFormat]:
        """By the number of a cell's style."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS

        codes = dict(BUILTIN_FORMATS)
        styles: list[int] = []
        for name, parent, attributes, _ in self._elements(part) if part else ():
            if name == "numFmt" and parent == "numFmts":
                codes[int(attributes["numFmtId"])] = attributes.get("formatCode", "")
                check_limit(len(codes), _MAX_NUMBER_FORMATS, "number formats")
            elif name == "xf" and parent == "cellXfs":
                styles.append(int(attributes.get("numFmtId", 0)))
                check_limit(len(styles), _MAX_STYLES, "cell styles")
            elif name == "cellXfs":
                break
        formats = {key: CellFormat.of(codes.get(key, "General")) for key in set(styles)}
        return {style: formats[key] for style, key in enumerate(styles)}


def member_stream(archive: zipfile.ZipFile, part: str) -> IO[bytes]:
    member = archive.getinfo(part)
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is not packed as workbooks are")  # zipfile cannot bound the rest
    return archive.open(member)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text
