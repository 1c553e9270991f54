"""The sheets of an OpenDocument spreadsheet.

odfpy and calamine build a whole sheet before they give a cell, and a few bytes can say that a
cell repeats a billion times. This streams the XML as that of .xlsx is, within an allowance.
"""

import re
import zipfile
from datetime import datetime

from gcpredict.tables.formats.cell_formats import CellFormat
from gcpredict.tables.formats.loaded_book import LoadedBook
from gcpredict.tables.formats.merges import Range
from gcpredict.tables.formats.unpacking import Allowance, check_limit, check_row
from gcpredict.tables.formats.workbook import MAX_SHEET_COLUMNS, member_stream
from gcpredict.tables.formats.xml_stream import TEXT, elements
from gcpredict.tables.table import Cell, ReadOptions, cell_of

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_PADDED = re.compile(r"0[0-9]+")


def read_ods(archive: zipfile.ZipFile, allowance: Allowance, options: ReadOptions) -> LoadedBook:
    book = LoadedBook(allowance, options)
    hidden_styles, hides = set(), False
    pieces: list[str] = []
    paragraphs: list[str] = []
    row: list[Cell] = []
    spans: list[tuple[int, int, int]] = []  # the column, height and width of each merged cell
    line = column = spaces = 0
    with member_stream(archive, "content.xml") as stream:
        for name, parent, prefixed, text in elements(stream, allowance, keeps_all_text=True):
            attributes = {key.rpartition(":")[2]: value for key, value in prefixed.items()}
            if name in ("span", "a") or (name == TEXT and parent in ("p", "span", "a")):
                pieces.append(text)
            elif name in _SPACES:
                spaces += (count := _count(attributes, "c"))
                check_row(spaces)
                allowance.spend(count)
                pieces.append(_SPACES[name] * count)
            elif name == "p":
                if parent in _CELLS:  # and not a comment on one
                    paragraphs.append("".join(pieces) + text)
                pieces.clear()
            elif name in _CELLS:
                count = _count(attributes, "number-columns-repeated")
                is_shown = name == "table-cell"
                if is_shown and (cell := _cell(attributes, paragraphs)) is not None:
                    check_limit(column + count, MAX_SHEET_COLUMNS, "cells in a row")
                    row += [None] * (column - len(row)) + [cell] * count
                    size = [_count(attributes, f"number-{n}-spanned") for n in ("rows", "columns")]
                    if max(size) > 1:
                        spans += [(left, size[0], size[1]) for left in range(column, len(row))]
                column += count
                paragraphs.clear()
            elif name == "table-row":
                count = _count(attributes, "number-rows-repeated")
                for top in range(line + 1, line + count + 1) if row else ():
                    book.add_row(top, row)
                    for left, height, width in spans:
                        book.add_merged(Range(top, top + height - 1, left, left + width - 1))
                row, spans, column, spaces, line = [], [], 0, 0, line + count
            elif name == "table" and parent == "spreadsheet":
                is_visible = attributes.get("style-name") not in hidden_styles
                book.end_sheet(attributes.get("name", f"Sheet{len(book.sheets) + 1}"), is_visible)
                line = 0
            elif name == "table-properties":
                hides = attributes.get("display") == "false"
            elif name == "style" and hides:
                hidden_styles.add(attributes["name"])
                hides = False
    return book


def _count(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)


def _cell(attributes: dict[str, str], paragraphs: list[str]) -> Cell:
    """As `Workbook` gives that of an .xlsx file."""
    kind, shown = attributes.get("value-type"), "\n".join(paragraphs)
    if kind in ("float", "percentage", "currency") and (value := attributes.get("value")):
        if _PADDED.fullmatch(shown) and float(shown) == float(value):
            return shown  # an id such as 007
        is_percent = kind == "percentage"
        format = CellFormat(is_percent=is_percent, has_percent_label=is_percent or "%" in shown)
        number = int(value) if value.lstrip("-").isdigit() else float(value)
        return cell_of(format.shown(number, datetime.min))
    if kind == "date" and (value := attributes.get("date-value")):
        return value.removesuffix("T00:00:00")
    if kind == "boolean":
        return attributes.get("boolean-value") == "true"
    # A result of "" is saved as an empty paragraph. With none at all, no result was saved.
    if kind is None and not paragraphs and (formula := attributes.get("formula")):
        return "=" + formula.partition("=")[2]
    return shown or attributes.get("string-value") or None
