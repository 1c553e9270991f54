"""The sheets of an .xls file, from Excel 2003 or before.

xlrd trusts the file: a loop in its sectors, or names defined by one another, would take all the
memory there is. So it runs in a process of its own, which has limits.
"""

import json
import subprocess
import sys
from datetime import datetime
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile

from gcpredict.errors import TableError, quoted
from gcpredict.tables.formats.cell_formats import CellFormat
from gcpredict.tables.formats.loaded_book import LoadedBook
from gcpredict.tables.formats.merges import Range
from gcpredict.tables.formats.passwords import is_encrypted_xlsx, protected
from gcpredict.tables.formats.unpacking import Allowance
from gcpredict.tables.table import Cell, ReadOptions

_SCRIPT = Path(__file__).with_name("xls_script.py")
# Each limit has a part for any file, and a part for each of its megabytes.
_SECONDS, _SECONDS_PER_MB = 3, 3
_MEMORY_MB, _MEMORY_PER_MB = 200, 40
_WAIT_FOR_EACH_SECOND = 20  # on a busy machine, and on Windows, which has no other limit


def read_xls(content: bytes, allowance: Allowance, options: ReadOptions) -> LoadedBook:
    megabytes = len(content) / 1e6
    seconds = round(_SECONDS + _SECONDS_PER_MB * megabytes)
    memory_bytes = round(1e6 * (_MEMORY_MB + _MEMORY_PER_MB * megabytes))
    command = [sys.executable, "-P", str(_SCRIPT), str(seconds), str(memory_bytes)]
    with TemporaryFile() as lines:
        try:
            timeout = _WAIT_FOR_EACH_SECOND * seconds
            run = subprocess.run(
                command, input=content, stdout=lines, stderr=subprocess.PIPE, timeout=timeout
            )
        except subprocess.TimeoutExpired:
            raise _too_much_work() from None
        if run.returncode and is_encrypted_xlsx(content):
            raise protected()
        if run.returncode:
            raise _refusal(run.returncode, run.stderr.decode(errors="replace"))
        lines.seek(0)
        epoch = datetime(1904, 1, 1) if json.loads(next(lines)) else datetime(1899, 12, 30)
        book, format_of = LoadedBook(allowance, options), cache(CellFormat.of)

        def shown(cell: Cell | list[Cell]) -> Cell:
            if not isinstance(cell, list):
                return cell
            number = float(cell[0] or 0)
            is_whole = number.is_integer() and abs(number) < 1e15
            return format_of(str(cell[1])).shown(int(number) if is_whole else number, epoch)

        for item in map(json.loads, lines):
            if isinstance(item, dict):
                for top, bottom, left, right in item.pop("merged"):  # as slices, from 0
                    book.add_merged(Range(top + 1, bottom, left, right - 1))
                book.end_sheet(**item)
            else:
                book.add_row(item[0], [*map(shown, item[1:])])
    return book


def _refusal(status: int, complaint: str) -> TableError:
    cause = complaint.strip().rpartition("\n")[2]
    if status < 0 or cause.startswith(("MemoryError", "OSError")):
        return _too_much_work()
    if cause.endswith("Workbook is encrypted"):
        return protected()
    return TableError(
        "The file is a damaged Excel file, or another Office document "
        f"({quoted(cause.rpartition('Error: ')[2])}): save it as plain .xlsx or CSV."
    )


def _too_much_work() -> TableError:
    return TableError(
        "The .xls file takes more time or memory than its size warrants: save it as .xlsx or CSV.",
        "too_large",
    )
