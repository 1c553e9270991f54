"""Recognises a CAS number that a spreadsheet has turned into a date."""

import re

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.identifiers import check_digit_fits

_TIME = r"(?:[ T]0?0:00(?::00)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})(?:-(?=\d\d-\d\d)|[/.])(\d\d?)[-/.](\d\d?){_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)[-/.](\d\d?)[-/.](\d{{4}}|\d\d){_TIME}")


def refuse_date(text: str) -> None:
    """The number is only suggested, since a date may have come from several."""
    if match := _YEAR_FIRST.fullmatch(text):
        year, one, other = match.groups()
    elif match := _YEAR_LAST.fullmatch(text):
        one, other, year = match.groups()
    else:
        return
    # Two digits were taken for a year of the last century, or of this one.
    firsts = dict.fromkeys([year[2:] if year[:2] in ("19", "20") else year, year])
    orders = [(one, other)] if match.re is _YEAR_FIRST else [(one, other), (other, one)]
    numbers = [f"{a}-{int(b):02}-{int(c)}" for a in firsts for b, c in orders if int(c) < 10]
    fitting = " or ".join(dict.fromkeys(filter(check_digit_fits, numbers)))
    raise StructureError(
        f"{quoted(text)} is a date. A spreadsheet may have made it from "
        f"{f'the CAS number {fitting}' if fitting else 'a CAS number'}: "
        "format the column as text, and enter the number again.",
        "invalid_cas",
    )
