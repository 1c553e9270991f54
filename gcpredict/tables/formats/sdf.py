"""SD files. Records are cut apart here, as RDKit's reader loses the one after a broken record."""

import re
from collections.abc import Iterable, Iterator

from gcpredict.errors import TableError
from gcpredict.sentences import Words
from gcpredict.tables.formats.decoding import Line, read_lines
from gcpredict.tables.formats.keyed import Entry, keyed_table
from gcpredict.tables.formats.molblock import smiles_of_molblock
from gcpredict.tables.formats.source import Source
from gcpredict.tables.headings import structure_kind
from gcpredict.tables.table import Cell, ReadOptions, Table

_HEADER_LINES = 3
_MAX_RECORD_LINES = 200_000
_COUNTS_LINE = re.compile(r"[ \d]{6,}V[23]000\s*", re.IGNORECASE)
_FIELD_NAME = re.compile(r">[^<]*<(.*)>|>.*?\b(DT\d+)")


def read_sdf(source: Source, options: ReadOptions, sample_only: bool) -> Table:
    """The columns are `smiles`, from the connection table; `title`; and the data fields."""
    notes: list[Words] = []

    def blocks() -> Iterator[list[Line]]:
        return _blocks(read_lines(source.stream, options.encoding, notes))

    def entries() -> Iterator[Entry]:
        for block in blocks():
            fields, problem = _fields(block), None
            try:
                fields["smiles"] = smiles_of_molblock([text for _, text in block])
                if not any(value and structure_kind(name) for name, value in fields.items()):
                    raise ValueError("has no atoms")
            except ValueError as error:
                problem = f"The record at line {block[0][0]} {error}."
            except RuntimeError:
                problem = f"The record at line {block[0][0]} has a structure that RDKit rejects."
            yield Entry(block[0][0], fields, problem)

    table = keyed_table(map(_fields, blocks()), entries, notes, sample_only)
    table.structure_column = 0
    return table


def _blocks(lines: Iterable[Line]) -> Iterator[list[Line]]:
    block: list[Line] = []
    has_counts = False
    for line in lines:
        if line[1].startswith("$$$$"):
            if any(text.strip() for _, text in block):
                yield block
            block, has_counts = [], False
            continue
        if _COUNTS_LINE.fullmatch(line[1]):
            before, block = block[:-_HEADER_LINES], block[-_HEADER_LINES:]
            if has_counts or any(text.strip() for _, text in before):
                yield before or block[:1]  # it has lost its closing $$$$
            # An editor may have trimmed the blank title of the first record.
            block = [(line[0], "")] * (_HEADER_LINES - len(block)) + block
            has_counts = True
        block.append(line)
        if len(block) > _MAX_RECORD_LINES:
            raise TableError(
                f"The record at line {block[0][0]} is over the limit of "
                f"{_MAX_RECORD_LINES:,} lines.",
                "too_large",
            )
    if any(text.strip() for _, text in block):
        yield block


def _fields(block: list[Line]) -> dict[str, Cell]:
    values: dict[str, list[str]] = {"smiles": [], "title": [block[0][1]]}
    current = None
    for _, text in block[_HEADER_LINES:]:
        if current is None and text.startswith(">"):
            match = _FIELD_NAME.match(text)
            name = (match and (match[1] or match[2])) or "unnamed"
            current = values.setdefault(f"sdf_{name}" if name in ("smiles", "title") else name, [])
        elif not text.strip():
            current = None
        elif current is not None:
            current.append(text)
    return {name: "\n".join(lines) for name, lines in values.items()}
