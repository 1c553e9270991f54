"""Turns the .xls file on standard input into lines of JSON. `xls` runs it, and reads them.

The first says whether dates count from 1904. Then come each sheet's rows, as a line number and
cells, and its name and merged ranges. A number comes with its format. It imports nothing of
gcpredict.
"""

import json
import sys
from contextlib import suppress
from io import StringIO
from typing import Any

import xlrd  # type: ignore[import-untyped]


def _hold_to(seconds: int, memory_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        for kind, limit in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_CPU, seconds),
            (resource.RLIMIT_FSIZE, memory_bytes),
            (resource.RLIMIT_DATA, memory_bytes),
        ):
            with suppress(ValueError, OSError):  # it is lower already, or the system has none
                resource.setrlimit(kind, (limit, limit))


def _cell(book: Any, cell: Any) -> Any:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        key = book.xf_list[cell.xf_index].format_key
        code = book.format_map[key].format_str if key in book.format_map else None
        return [cell.value, code or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else "")]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    return cell.value or None


def main() -> None:
    _hold_to(*map(int, sys.argv[1:]))
    book = xlrd.open_workbook(
        file_contents=sys.stdin.buffer.read(),
        logfile=StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    )
    print(book.datemode)
    for place in range(book.nsheets):
        sheet = book.sheet_by_index(place)
        for line, row in enumerate(sheet.get_rows(), 1):
            cells = [_cell(book, cell) for cell in row]
            while cells and cells[-1] is None:
                cells.pop()
            if cells:
                print(json.dumps([line, *cells]))
        about = {"name": sheet.name, "is_visible": not sheet.visibility}
        print(json.dumps(about | {"merged": sheet.merged_cells}))
        book.unload_sheet(place)


if __name__ == "__main__":
    main()
