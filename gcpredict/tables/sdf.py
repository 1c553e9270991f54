"""SD files. Records are cut apart here, as RDKit's reader loses the one after a broken record."""

import re
from collections.abc import Iterable, Iterator

from rdkit import Chem, rdBase

from gcpredict.chem.parsing import MAX_HEAVY_ATOMS, MAX_RINGS
from gcpredict.errors import TableError
from gcpredict.tables.decoding import Line, read_lines
from gcpredict.tables.keyed import Entry, keyed_table
from gcpredict.tables.source import Source
from gcpredict.tables.table import Cell, ReadOptions, Table

_HEADER_LINES = 3
_MAX_RECORD_LINES = 200_000
_COUNTS_LINE = re.compile(r"[ \d]{6,}V[23]000\s*", re.IGNORECASE)
_HUGE_COUNT = re.compile(r"V30 +COUNTS +(?:\d+ +)*(?:-|\d{5})", re.IGNORECASE)
_FIELD_NAME = re.compile(r">[^<]*<(.*)>")
_NOT_ONE_MOLECULE = frozenset(
    ["SRU", "COP", "MON", "MER", "CRO", "GRA", "MIX", "FOR", "GEN", "ANY"]
)


def read_sdf(source: Source, options: ReadOptions, sample_only: bool) -> Table:
    """The columns are `smiles`, from the connection table; `title`; and the data fields."""
    notes: list[str] = []

    def blocks() -> Iterator[list[Line]]:
        return _blocks(read_lines(source.stream, options.encoding, notes))

    def entries() -> Iterator[Entry]:
        for block in blocks():
            fields, problem = _fields(block), None
            try:
                fields["smiles"] = _smiles([text for _, text in block])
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
    for _, text in block[1:]:
        if current is None and (match := _FIELD_NAME.match(text)):
            name = match[1]
            current = values.setdefault(f"sdf_{name}" if name in ("smiles", "title") else name, [])
        elif not text.strip():
            current = None
        elif current is not None:
            current.append(text)
    return {name: "\n".join(lines) for name, lines in values.items()}


def _smiles(lines: list[str]) -> str:
    end = next((place for place, text in enumerate(lines) if text.startswith("M  END")), None)
    if end is None:
        raise ValueError("is cut short: it has no 'M  END'")
    molblock = "\n".join(["", *lines[1 : end + 1], ""])
    if _HUGE_COUNT.search(molblock):  # RDKit would set aside room for all that it claims
        raise ValueError(f"is over the limit of {MAX_HEAVY_ATOMS} atoms")
    with rdBase.BlockLogs():
        drawn = Chem.MolFromMolBlock(molblock, sanitize=False, removeHs=False)
        if drawn is None:
            raise ValueError("has a connection table that cannot be read")
        if not drawn.GetNumAtoms():
            raise ValueError("has no atoms")
        rings = drawn.GetNumBonds() - drawn.GetNumAtoms() + 1
        if drawn.GetNumHeavyAtoms() > MAX_HEAVY_ATOMS or rings > MAX_RINGS:
            raise ValueError(f"is over the limit of {MAX_HEAVY_ATOMS} atoms or {MAX_RINGS} rings")
        kinds = {group.GetProp("TYPE") for group in Chem.GetMolSubstanceGroups(drawn)}
        if kinds & _NOT_ONE_MOLECULE:
            raise ValueError("is a polymer or a mixture, not one molecule")
        if any(text.startswith("A  ") for text in lines[4:end]):
            raise ValueError("has a text label in place of atoms: expand its abbreviations")
        # An impossible structure is passed on as drawn, so that its error names the fault.
        return str(Chem.MolToSmiles(Chem.MolFromMolBlock(molblock) or drawn))
