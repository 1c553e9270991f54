"""JSON Lines: one object, or one SMILES string, on each line."""

import json
from collections.abc import Iterator

from gcpredict.errors import TableError, quoted
from gcpredict.sentences import Words
from gcpredict.tables.formats.decoding import read_lines
from gcpredict.tables.formats.keyed import Entry, keyed_table
from gcpredict.tables.formats.source import Source
from gcpredict.tables.table import Cell, ReadOptions, Table, cell_of


def read_json_lines(source: Source, options: ReadOptions, sample_only: bool) -> Table:
    notes: list[Words] = []

    def entries() -> Iterator[Entry]:
        for number, text in read_lines(source.stream, options.encoding, notes):
            if number == 1 and (text.strip() == "{" or text.lstrip().startswith("[")):
                raise TableError(
                    "The file is one JSON document. JSON Lines has one whole object on each line."
                )
            if text.strip():
                yield _entry(number, text)

    return keyed_table((entry.fields for entry in entries()), entries, notes, sample_only)


def _entry(number: int, text: str) -> Entry:
    try:
        value = json.loads(text, object_pairs_hook=_without_repeats, parse_constant=str)
        if isinstance(value, str):
            value = {"smiles": value}
        if not isinstance(value, dict):
            raise ValueError("it is another kind of value")
        fields: dict[str, Cell] = {name: cell_of(item) for name, item in value.items()}
        if "\\u" in text:
            json.dumps(fields, ensure_ascii=False).encode()  # half a character cannot be written
    except (ValueError, RecursionError) as error:
        reason = error.msg if isinstance(error, json.JSONDecodeError) else str(error)[:80]
        return Entry(
            number, {}, f"Line {number} is not a JSON object ({reason}): {quoted(text, 200)}."
        )
    return Entry(number, fields)


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("a key is repeated")
    return fields
