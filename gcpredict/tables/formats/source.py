"""A file's bytes, unpacked within a limit, and its format."""

import gzip
import io
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from gcpredict.errors import TableError, quoted
from gcpredict.tables.formats.unpacking import Allowance, check_size
from gcpredict.tables.table import ReadOptions

FORMATS = ("csv", "tsv", "smi", "txt", "xlsx", "xls", "ods", "sdf", "parquet", "jsonl", "cdxml")

_EXTENSIONS = {name: name for name in ("csv", "tsv", "smi", "sdf", "jsonl")} | {
    "tab": "tsv",
    "smiles": "smi",
    "cxsmiles": "smi",
    "sd": "sdf",
    "mol": "sdf",
    "ndjson": "jsonl",
    "json": "jsonl",
}
_XML = re.compile(rb"\s*<(?:\?xml|!|html|CDXML|DataReport)", re.IGNORECASE)
_UNREAD_FORMATS = {
    b"%PDF": "a PDF, not a table",
    b"\x89PNG": "a picture, not a table",
    b"\xff\xd8\xff": "a picture, not a table",
    b"VjCD0100": "a binary ChemDraw file: save it as ChemDraw XML (.cdxml), or as SDF",
    b"BZh9": "packed with bzip2: unpack it, or use gzip",
    b"\xfd7zXZ": "packed with xz: unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with Zstandard: unpack it, or use gzip",
    b"\x1f\x8b": "packed twice: unpack it first",
}


class Source(NamedTuple):
    """`stream` is unpacked and can be rewound. `file` is what lies on disk."""

    stream: IO[bytes]
    file: IO[bytes]
    size: int
    format: str

    def fraction_read(self) -> float:
        return self.file.tell() / self.size


@contextmanager
def seekable(source: Path | IO[bytes]) -> Iterator[IO[bytes]]:
    """The file, open at its start. A pipe is first copied to a temporary file."""
    with ExitStack() as stack:
        try:
            file = stack.enter_context(source.open("rb")) if isinstance(source, Path) else source
        except OSError as error:
            raise TableError(f"Cannot read {source}: {error.strerror}.") from error
        if not file.seekable() or file.tell():
            file = _copied(file, stack)
        yield file


@contextmanager
def open_source(source: Path | IO[bytes], name: str, options: ReadOptions) -> Iterator[Source]:
    if options.input_format not in (None, *FORMATS):
        raise TableError(
            f"There is no input format {quoted(options.input_format)}: use {', '.join(FORMATS)}."
        )
    with ExitStack() as stack:
        stream = file = stack.enter_context(seekable(source))
        size = file.seek(0, io.SEEK_END)
        check_size(size, options)
        if start_of(file).startswith(b"\x1f\x8b"):
            stream = stack.enter_context(io.BufferedReader(_Unpacked(file, size, options)))
        start = start_of(stream)
        if not start:
            raise TableError("The file is empty.")
        format = options.input_format or _format_of(start, name)
        if format in ("xlsx", "ods", "parquet") and stream is not file:
            stream = file = _copied(stream, stack)  # these formats jump about in the file
        yield Source(stream, file, size, format)


class _Unpacked(io.RawIOBase):
    def __init__(self, file: IO[bytes], size: int, options: ReadOptions) -> None:
        self._gzip, self._options = gzip.GzipFile(fileobj=file, mode="rb"), options
        self._allowance, self._furthest = Allowance(size), 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._gzip.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        try:
            count = self._gzip.readinto(buffer)
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise TableError(f"The gzip file is damaged or cut short: {error}.") from None
        check_size(self._gzip.tell(), self._options)
        if (new := self._gzip.tell() - self._furthest) > 0:  # a second pass is not charged
            self._furthest += new
            fresh = bytes(buffer[:count])[-new:]
            self._allowance.spend(new, max(fresh.count(b"\n"), fresh.count(b"\r")))
        return count


def _copied(stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return copy


def start_of(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    start = stream.read(4096)
    stream.seek(0)
    return start


def _as_ascii(start: bytes) -> bytes:
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")


def is_xml(start: bytes) -> bool:
    return _XML.match(_as_ascii(start)) is not None


def is_drawing(start: bytes) -> bool:
    return is_xml(start) and b"<CDXML" in _as_ascii(start)


def _format_of(start: bytes, name: str) -> str:
    """By content where that is certain, since files are often misnamed."""
    if start.startswith(b"PK\x03\x04"):
        return "ods" if b"opendocument.spreadsheet" in start[:200] else "xlsx"
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if start.startswith(b"PAR1\x15"):
        return "parquet"
    for magic, what in _UNREAD_FORMATS.items():
        if start.startswith(magic):
            raise TableError(f"The file is {what}.")
    text = _as_ascii(start)
    if is_drawing(start):
        return "cdxml"
    if is_xml(start):
        if b"DataReport" in text:
            raise TableError("The file is ThermoML, not a table: import it as measurements.")
        raise TableError("The file is XML or a web page, not a table: save it as CSV or .xlsx.")
    if format := _EXTENSIONS.get(Path(name.lower().removesuffix(".gz")).suffix[1:]):
        return format
    if text.lstrip().startswith(b"{"):
        return "jsonl"
    if any(line.rstrip().endswith((b"V2000", b"V3000")) for line in text.splitlines()[:6]):
        return "sdf"
    return "txt"
