"""The column names of a header that has merged cells, in one row or in several."""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from gcpredict.tables.formats.merges import Range
from gcpredict.tables.formats.unit_row import is_unit, with_units
from gcpredict.tables.headings import is_heading, words_of
from gcpredict.tables.table import MAX_COLUMNS, Cell, Record, is_blank, text_of

_MAX_HEADER_ROWS = 3
# Above a group of headings, these say nothing of any one of them, as 'Boiling point' does.
_GROUP_WORDS = frozenset(
    """condition conditions state operating process test experimental measured measurement
    measurements result results data input inputs properties identifiers identity""".split()  # noqa: SIM905
)


def header_lines(line: int, values: Mapping[Range, Cell]) -> range:
    """The header on `line` takes in the lines that one of its headings is merged over.

    Below it, only a sure heading does so: a remark may run down beside the records.
    """
    tall = [
        each
        for each, value in values.items()
        if each.top <= line <= each.bottom < each.top + _MAX_HEADER_ROWS
        and (each.bottom == line or is_heading(value))
    ]
    top = min((each.top for each in tall), default=line)
    return range(top, max((each.bottom for each in tall), default=line) + 1)


def column_names(
    header: Sequence[Record], records: Sequence[Record], values: Mapping[Range, Cell]
) -> list[Cell]:
    """A heading that is merged across columns belongs to each of them that holds anything."""
    used = {
        column
        for row in (*header, *records)
        for column, cell in enumerate(row.cells[:MAX_COLUMNS])
        if not is_blank(cell)
    }
    tiers = []
    for row in header:
        cells = dict(enumerate(row.cells))
        for each, value in values.items():
            if max(each.top, header[0].line) == row.line <= each.bottom:
                cells |= {column: value for column in used if each.left <= column <= each.right}
        tiers.append([*map(cells.get, range(max(cells) + 1))])
    return [_joined(parts) for parts in zip_longest(*tiers)]


def _joined(parts: Sequence[Cell]) -> Cell:
    """'Mass fraction' above 'MEA' is 'Mass fraction MEA', and 'T' above '°C' is 'T (°C)'."""
    name, *lower = [part for part in parts if not is_blank(part)] or [None]
    for part in lower:
        if is_unit(part):
            (name,) = with_units([name], [part])
        elif _GROUP_WORDS.issuperset(words_of(name)):
            name = part
        else:
            name = f"{text_of(name)} {text_of(part)}"
    return name
