"""Cuts lines with quotes into cells.

The `csv` module is not used: its limit on a cell's length can be raised only for the whole process.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import cast

from gcpredict.tables.formats.decoding import MAX_LINE_CHARACTERS, Line
from gcpredict.tables.table import Cell, Record

_MAX_LINES_IN_RECORD = 200
_INSIDE = r'(?>(?:[^"]++|"")*)'


def delimited_rows(lines: Iterable[Line], delimiter: str) -> Iterator[Record]:
    """A quoted cell may span lines, but a quote that is never closed spoils only its own."""
    mark = re.escape(delimiter)
    cell = rf' *+(?:"{_INSIDE}"|(?!")[^{mark}]*+)'
    is_whole = re.compile(rf"(?>(?:{cell}{mark})*){cell}").fullmatch
    ends_open = re.compile(rf'(?>(?:{cell}{mark})*) *+"{_INSIDE}').fullmatch
    parts = re.compile(rf' *+(?:"({_INSIDE})")?([^{mark}]*+){mark}').findall
    lines = iter(lines)
    ahead: deque[Line] = deque()

    def completed(text: str) -> str | None:
        """With the lines that its open quote runs on to, if they close it properly."""
        texts, room = [text], MAX_LINE_CHARACTERS - len(text)
        for place in range(_MAX_LINES_IN_RECORD):
            if place == len(ahead):
                if (line := next(lines, None)) is None:
                    break
                ahead.append(line)
            texts.append(more := ahead[place][1])
            if (room := room - len(more)) < 0:
                break
            if '"' in more and not ends_open('"' + more):
                if not is_whole('"' + more):
                    break
                return "\n".join([text, *(ahead.popleft()[1] for _ in texts[1:])])
        return None

    while line := (ahead.popleft() if ahead else next(lines, None)):
        number, text = line
        if '"' not in text:
            yield Record(number, cast(list[Cell], text.split(delimiter)))
            continue
        if is_whole(text):
            whole: str | None = text
        elif ends_open(text):
            whole = completed(text)
        else:  # text or a space follows a closing quote
            whole = None if text.count('"') % 2 else text
        if whole:
            yield Record(number, [a.replace('""', '"') + b for a, b in parts(whole + delimiter)])
        else:
            problem = f"Line {number} opens a quote that is never closed."
            yield Record(number, [*text.split(delimiter)], problem)
