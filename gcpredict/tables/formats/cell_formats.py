"""What a workbook's number format makes of a number: a date, a percentage, an id such as 007."""

import math
import re
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from gcpredict.tables.numbers import unambiguous
from gcpredict.tables.table import Cell, cell_of

_MAX_FORMAT_CHARACTERS = 255  # as in Excel
_PIECE = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|.')  # quoted, bracketed, escaped or plain


class CellFormat(NamedTuple):
    is_date: bool = False
    is_duration: bool = False
    is_percent: bool = False  # 0.005 is shown as 0.5%
    has_percent_label: bool = False  # the sign is mere text, so 0.5 is shown as 0.5%
    padded_digits: int = 0

    @classmethod
    def of(cls, code: str) -> "CellFormat":
        """By the format's first section, which is that of positive numbers."""
        from openpyxl.styles.numbers import is_date_format, is_timedelta_format

        code = code[:_MAX_FORMAT_CHARACTERS]
        pieces = [*_PIECE.findall(code), ";"]
        pieces = pieces[: pieces.index(";")]
        return cls(
            is_date=is_date_format(code),
            is_duration=is_timedelta_format(code),
            is_percent="%" in pieces,
            has_percent_label=any(
                p[0] not in "_*" and p.rstrip('" ').endswith("%") for p in pieces
            ),
            padded_digits=len(code) if re.fullmatch("00+", code) else 0,
        )

    def shown(self, number: float, epoch: datetime) -> Cell:
        """A percentage becomes text with its sign, as in a CSV file, but is not rounded."""
        if isinstance(number, float) and not math.isfinite(number):
            return cell_of(number)
        if self.is_date:
            from openpyxl.utils.datetime import from_excel

            try:
                return cell_of(from_excel(number, epoch, timedelta=self.is_duration))
            except (OverflowError, ValueError):
                return "#VALUE!"
        if self.has_percent_label:
            percent = Decimal(f"{number:.15g}").scaleb(2 if self.is_percent else 0)
            return unambiguous(f"{percent:f}") + "%"
        if self.padded_digits and isinstance(number, int):
            return f"{number:0{self.padded_digits}}"
        return number
