"""Numbers as they are typed in any country, without guessing what 1,234 means."""

import math
import re
from dataclasses import dataclass

from gcpredict.errors import TableError, quoted
from gcpredict.tables.table import AmbiguityError, Cell, Table, text_of

_NUMBER_AND_REST = re.compile(r"([+-]?[.,]?\d(?:[\d.,'’]|\s(?=\d))*)([eE][+-]?\d{1,3})?\s*(\D*)")
# Minus signs and full-width forms. Full Unicode folding would turn 10⁵ into 105.
_TO_ASCII = {ord("−"): "-", ord("–"): "-"} | {0xFEE0 + code: chr(code) for code in range(33, 127)}
_UNGROUPED = re.compile(r"[+-]?\d*[.,]?\d*")
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?")


@dataclass(frozen=True)
class NumberStyle:
    """Reads the numbers of one table: `NumberStyle.of(table).parse(cell)`.

    '25,5', '25.5' and '1 234,5' are plain in any table. '1,234' and '1.234' are decimals only
    where that is the table's decimal mark, and thousands only where the user stated the mark.
    """

    decimal: str = "."
    is_stated: bool = False

    @classmethod
    def of(cls, table: Table, decimal: str | None = None) -> "NumberStyle":
        """The stated decimal mark, or else the one that the table's first numbers use."""
        if decimal is not None:
            if decimal not in (".", ","):
                raise TableError(f"The decimal mark is '.' or ',', not {quoted(decimal)}.")
            return cls(decimal, is_stated=True)
        cells = (cell for record in table.sample for cell in record.cells if isinstance(cell, str))
        matches = (_NUMBER_AND_REST.fullmatch(text_of(cell)[:100]) for cell in cells)
        numbers = [m[1] for m in matches if m and len(m[3]) < 5 and _UNGROUPED.fullmatch(m[1])]
        telling = "".join(number for number in numbers if not _EITHER_WAY.fullmatch(number))
        if table.delimiter == ";" and "." not in telling and "," in "".join(numbers):
            return cls(",")  # spreadsheets use semicolons where commas are taken
        return cls("," if telling.count(",") > telling.count(".") else ".")

    def parse(self, cell: Cell) -> float:
        """A finite number. Raises `TableError`, with the cell quoted, for anything else."""
        number, rest = self.split(cell)
        if rest:
            raise _not_a_number(cell)
        return number

    def split(self, cell: Cell) -> tuple[float, str]:
        """The number and the text after it: '25,5 °C' gives (25.5, '°C')."""
        text = text_of(cell).translate(_TO_ASCII)
        match = _NUMBER_AND_REST.fullmatch(text) if len(text) <= 100 else None
        if match is None:
            raise _not_a_number(cell)
        digits = self._plain(match[1]) if isinstance(cell, str) else match[1]
        if digits is None or not math.isfinite(number := float(digits + (match[2] or ""))):
            raise _not_a_number(cell)
        return number, match[3]

    def _plain(self, digits: str) -> str | None:
        either = _EITHER_WAY.fullmatch(digits)
        if either and either[1] != self.decimal:
            if self.is_stated:
                return digits.replace(either[1], "")
            question = f"In {quoted(digits)}, {either[1]!r} may mark decimals or thousands."
            raise AmbiguityError(question, "decimal", (".", ","))
        if _UNGROUPED.fullmatch(digits):
            return digits.replace(",", ".")
        grouped = _GROUPED.fullmatch(digits)
        return grouped and f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"


def looks_like_number(cell: Cell) -> bool:
    match = _NUMBER_AND_REST.fullmatch(text_of(cell)[:100].translate(_TO_ASCII))
    return match is not None and not match[3]


def unambiguous(digits: str) -> str:
    """'1.234' as '1.2340', which is a decimal whatever the table's decimal mark."""
    return digits + "0" if _EITHER_WAY.fullmatch(digits) else digits


def _not_a_number(cell: Cell) -> TableError:
    return TableError(f"{quoted(text_of(cell))} is not a number.", "invalid_number")
