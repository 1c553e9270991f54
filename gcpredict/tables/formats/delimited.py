"""CSV, TSV, SMILES files and plain text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, dropwhile, islice

from gcpredict.batching import batched
from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Words
from gcpredict.tables.formats.decoding import Line, read_lines
from gcpredict.tables.formats.header import find_header, table_of
from gcpredict.tables.formats.quoting import delimited_rows
from gcpredict.tables.formats.source import Source
from gcpredict.tables.headings import is_heading, looks_like_structure, structure_kind
from gcpredict.tables.table import MAX_COLUMNS, SAMPLE_RECORDS, Cell, ReadOptions, Record, Table

_DELIMITERS = "\t;,|"
_SPACE = " "
_SNIFFED_CHARACTERS = 200_000
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
# The commas of an InChI, of 1,2-dichloroethane and of N,N-dimethylaniline part nothing.
# A run of digits and commas matches even with no hyphen after it, so it is gone through only once.
_OWN_COMMAS = re.compile(r"(InChI=\S+?(?=,[^\d(+-]|\s|$))|\b(?>(?:[\dNOS]'*+,)+)([\dNOS]'*+-)?")
_CX_SUFFIX = re.compile(r" \|[^|\s][^|]*\|")
_STRUCTURE_AND_REST = re.compile(
    r'(?:"((?>(?:[^"]|"")*))"(?!\S)|(\S+(?:\s+\|[^|]*\|(?!\S))?))\s*(.*)', re.DOTALL
)


def read_delimited(source: Source, options: ReadOptions) -> Table:
    notes: list[Words] = []
    lines = read_lines(source.stream, options.encoding, notes)
    lines = dropwhile(lambda line: not line[1].strip(), lines)
    first = list(islice(lines, SAMPLE_RECORDS))
    hint = _EXCEL_HINT.fullmatch(first[0][1]) if first else None
    if hint:
        del first[0]
    delimiter = _stated(options.delimiter) or (hint[1] if hint else _sniff(first, source.format))
    if delimiter == _SPACE:
        rows = _spaced_rows(first, lines, options.header_line)
    else:
        rows = delimited_rows(chain(first, lines), delimiter)
    if source.format == "smi" or delimiter == _SPACE:
        rows = _without_comments(rows, notes)
    table = table_of(rows, options.header_line, notes)
    table.delimiter = delimiter
    return table


def _stated(delimiter: str | None) -> str | None:
    if delimiter is None:
        return None
    character = {"tab": "\t", "\\t": "\t", "space": _SPACE}.get(delimiter, delimiter)
    if len(character) != 1 or character in '"\r\n':
        raise TableError(
            f"A delimiter is one character, 'tab' or 'space', not {quoted(delimiter)}."
        )
    return character


def _sniff(lines: Sequence[Line], format: str) -> str:
    """The delimiter that lays bare the most column names and structures."""
    sample = batched(
        lines, len(lines) or 1, _SNIFFED_CHARACTERS, lambda line: len(line[1][:20_000])
    )
    lines = [(number, _masked(text)) for number, text in next(sample, []) if text.strip()]
    scores = {}
    for delimiter in _DELIMITERS:
        rows = list(delimited_rows(lines, delimiter))
        split = [row.cells[:MAX_COLUMNS] for row in rows if len(row.cells) > 1]
        position = find_header(rows)
        names = [] if position is None else rows[position].cells[:MAX_COLUMNS]
        if len(names) == 1:
            continue
        structures = sum(any(map(looks_like_structure, cells)) for cells in split)
        headings = sum(map(is_heading, names))
        is_even = len(split) == len(rows) > 1 and len(set(map(len, split))) == 1
        if headings or 2 * structures >= len(rows) > 0 or (is_even and format in ("csv", "tsv")):
            scores[delimiter] = (structures + headings, is_even)
    return max(scores, key=scores.__getitem__, default=_SPACE)


def _masked(text: str) -> str:
    """Without the commas and bars that belong to a name or a structure."""
    text = _CX_SUFFIX.sub("", text)
    return _OWN_COMMAS.sub(lambda match: "C" if match.lastindex else match[0], text)


def _spaced_rows(
    first: list[Line], others: Iterable[Line], header_line: int | None
) -> Iterator[Record]:
    """A structure and then its name, or as many words as the header has."""
    tentative = [
        Record(number, _column_names(text, number == header_line) or _words(text.strip(), None))
        for number, text in first
        if text.strip()
    ]
    if header_line is None:
        header = None if (place := find_header(tentative)) is None else tentative[place]
    else:
        header = next((row for row in tentative if row.line == header_line), None)
    columns = None if header is None else sum(map(bool, header.cells))
    for number, text in chain(first, others):
        if header and number <= header.line:
            yield header if number == header.line else Record(number, [text])
        else:
            yield Record(number, _words(text.strip(), columns))


def _column_names(text: str, is_header: bool) -> list[Cell] | None:
    text = text.strip().lstrip("#").strip().strip('"')
    words = re.findall(r"\S+(?:\s+[(\[][^)\]]{0,60}[)\]])?", text)  # 'T (K)' is one name
    if structure_kind(text, exactly=True):
        return [text]
    if not words or (looks_like_structure(words[0]) and not is_header):
        return None
    is_named = is_heading(words[0]) and any(structure_kind(word) == "smiles" for word in words)
    return words if is_header or is_named else None


def _words(text: str, columns: int | None) -> list[Cell]:
    match = _STRUCTURE_AND_REST.fullmatch(text)
    if match is None:
        return [text]
    structure, rest = match[2] or match[1].replace('""', '"'), match[3]
    if columns is not None and (columns > 1 or not rest):
        return [structure, *rest.split(maxsplit=columns - 2)]
    # 'acetic acid' is one name, not a structure and its title.
    is_whole = rest and (columns == 1 or not (match[1] or looks_like_structure(structure)))
    return [text] if is_whole else [structure, rest]


def _without_comments(rows: Iterable[Record], notes: list[Words]) -> Iterator[Record]:
    """No SMILES begins with '#'; anywhere else it is a triple bond."""
    note = "Lines that begin with '#' were passed over as comments."
    for row in rows:
        if not row.cells or not str(row.cells[0]).startswith("#") or structure_kind(row.cells[0]):
            yield row
        elif note not in notes:
            notes.append(note)
