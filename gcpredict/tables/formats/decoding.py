"""Bytes to numbered lines of text, whatever the encoding and the line ends."""

import codecs
import io
from collections.abc import Iterator
from typing import IO

from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Advice, Words, joined

MAX_LINE_CHARACTERS = 1_000_000

Line = tuple[int, str]  # its number from 1, and its text without the line end

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Python's 'surrogateescape' keeps an undecodable byte as U+DC00 plus its value.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "backslashreplace") for byte in range(128, 256)
}
CODE_PAGE_NOTE = joined(
    "The text is not UTF-8 and was read as Windows-1252.",
    Advice("If names look wrong, set {encoding:option}."),
)


def read_lines(stream: IO[bytes], encoding: str | None, notes: list[Words]) -> Iterator[Line]:
    """From the start of the stream. A byte-order mark overrules `encoding`."""
    stream.seek(0)
    start = stream.read(4096)
    known = marked_encoding(start) or encoding
    guesses = encoding is None and known in (None, "utf-8")
    text = text_stream(stream, known or "utf-8", "surrogateescape" if guesses else "strict")
    number = 0
    try:
        while line := text.readline(MAX_LINE_CHARACTERS + 1):
            number += 1
            if len(line) > MAX_LINE_CHARACTERS:
                raise TableError(
                    f"Line {number:,} is over the limit of {MAX_LINE_CHARACTERS:,} characters.",
                    "too_large",
                )
            if not line.isascii():
                # Files joined end to end have a byte-order mark at each seam.
                line = _repaired(line, notes).removeprefix("\ufeff")
            yield number, line.rstrip("\n\x1a")  # DOS ended its files with Ctrl-Z
    except UnicodeError:
        raise TableError(
            joined(
                f"The text after line {number:,} is not valid {known}: the file is cut short, "
                "or has another encoding.",
                Advice("Name that with {encoding:option}."),
            )
        ) from None


def text_stream(stream: IO[bytes], encoding: str, errors: str = "strict") -> IO[str]:
    """From the start of the stream, which stays open."""
    stream.seek(0)
    try:
        return io.TextIOWrapper(_Borrowed(stream), encoding, errors)
    except (LookupError, ValueError):
        raise TableError(
            f"There is no text encoding {quoted(encoding)}: try utf-8, cp1252 or cp1251."
        ) from None


def misread(content: bytes) -> str:
    """How bytes in an unknown encoding come out."""
    return content.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)


class _Borrowed(io.BufferedReader):
    """Leaves the stream open for the next pass over it."""

    def __init__(self, stream: IO[bytes]) -> None:
        super().__init__(stream)  # type: ignore[arg-type]

    def close(self) -> None:
        pass


def marked_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    controls = sum(byte < 9 or 13 < byte < 26 for byte in start)
    if controls > 2 + len(start) / 50:
        raise TableError("The file is not text, nor a table in a format that can be read.")
    return None


def _repaired(line: str, notes: list[Words]) -> str:
    """Bytes that were not UTF-8 are read in the commonest Windows code page."""
    repaired = line.translate(_WINDOWS_1252)
    if repaired != line and CODE_PAGE_NOTE not in notes:
        notes.append(CODE_PAGE_NOTE)
    return repaired
