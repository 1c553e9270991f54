"""Names and CAS numbers, from the identifier tables of the optional `chemicals` package.

Its files are read here, and not through its search, which takes several hundred megabytes and
answers loosely: petroleum ether is benzene there, and polyethylene glycol is ethylene glycol.
Nothing but structures is taken from it.
"""

import re
from array import array
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from gcpredict.errors import StructureError, UnsupportedError, quoted
from gcpredict.structures.name_checks import (
    Entry,
    has_doubtful_ions,
    is_product,
    names_a_product,
    spells_structure,
)
from gcpredict.structures.named_isomers import isomer_of_cas, isomer_of_name

# The common compounds come first, and the large table is opened only if they lack a name.
_FILES = (
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers example user db.tsv",
    "Inorganic db.tsv",
    "chemical identifiers pubchem large.tsv",
)
_CAS_FIELD, _SMILES_FIELD, _FIRST_NAME_FIELD = 1, 4, 7
_MAX_ABBREVIATION = 5
_INSTALL = "the 'names' extra: run pip install \".[names]\" in the gcpredict checkout"

# Synonyms are trade names, abbreviations and mistakes too. These spell out one structure.
_SYSTEMATIC = re.compile(
    r"(?:^|[-( \[,])(?:\d+'*|[nomp]|sec|tert|cis|trans)[-)\]].*[a-z]{3}"
    r"|^(?:iso|mono|neo)[a-z ]+$"
    r"|^(?:[a-z]+(?:yl|ylene) )+(?:glycol )?[a-z]*(?:ate|ide|ether|ketone|alcohol|amine|glycol)$"
    r"|^[a-z]+ic (?:acid|anhydride)$|^[a-z]+ylamine$|^[a-z]+ylene glycol [a-z ]+ ether$"
    r"|^[a-z()]+(?:methane|silane|oroethene|oroethylene)$|^\([a-z]+\)benzene$|^perfluoro[a-z]+ane$"
    r"|(?:alpha|beta|gamma|delta|epsilon)\.?-[a-z]{3}"
)
_PRODUCT = "seems to be a polymer or a mixture"
_DOUBTFUL_IONS = "is a salt whose ions, or their ratio, the table may have wrong"
_LOST_GEOMETRY = "may mean one stereoisomer, and the table does not fix which"


class _Table:
    """Keeps only a hash of each name and where its line starts."""

    def __init__(self, path: Path) -> None:
        self._path = path
        hashes, counts, starts = array("q"), [], [0]
        with path.open("rb") as file:
            for line in file:
                fields = line.rstrip(b"\r\n").lower().split(b"\t")
                keys = {*fields[_CAS_FIELD : _CAS_FIELD + 1], *fields[_FIRST_NAME_FIELD:]}
                hashes.extend(map(hash, keys))
                counts.append(len(keys))
                starts.append(starts[-1] + len(line))
        order = np.argsort(hashes)
        self._hashes = np.array(hashes)[order]
        self._starts = np.repeat(starts[:-1], counts)[order]

    def candidates(self, key: str) -> Iterator[Entry]:
        hashed = hash(key.encode(errors="replace"))
        first, last = self._hashes.searchsorted([hashed, hashed + 1])
        for start in sorted(self._starts[first:last]):
            with self._path.open("rb") as file:
                file.seek(start)
                fields = file.readline().decode().rstrip("\r\n").split("\t")
            names = [name.lower() for name in fields[_FIRST_NAME_FIELD:]]
            if fields[_SMILES_FIELD]:
                yield Entry(fields[_CAS_FIELD], fields[_SMILES_FIELD], names)


def smiles_of_cas(number: str) -> str:
    if not _paths():
        raise UnsupportedError(f"The CAS number {number} needs {_INSTALL}.", "missing_extra")
    for path in _paths():
        for entry in _table(path).candidates(number):
            if entry.cas == number:
                return _structure_of_cas(entry)
    raise StructureError(
        f"The CAS number {number} is not in the table: give the SMILES.", "unknown_cas"
    )


def smiles_of_name(text: str, fault: StructureError) -> str:
    """`fault` is why the text is no SMILES, and stands if it is no known name either."""
    no_smiles = f"{quoted(text)} is not a valid SMILES." if " " in text else str(fault)
    if not _paths():
        raise StructureError(f"{no_smiles} If it is a name, that needs {_INSTALL}.")
    name = " ".join(text.lower().replace("’", "'").replace("′", "'").split())
    is_systematic = _SYSTEMATIC.search(name) and not names_a_product(name)
    loose: list[Entry] = []
    for path in _paths():
        entries = [entry for entry in _table(path).candidates(name) if name in entry.names]
        # Among rare compounds a short name is an abbreviation: MDEA is an amphetamine there.
        is_abbreviation = path.name == _FILES[-1] and len(name) <= _MAX_ABBREVIATION
        own = [entry for entry in entries if name in entry.names[:2] and not is_abbreviation]
        found = own or (entries if is_systematic else [])
        if len({entry.smiles for entry in found}) == 1:
            return _structure_of_name(found[0], name)
        loose += found or entries
        if found:
            break
    if not loose:
        raise StructureError(f"{no_smiles} Nor is it a name in the table.")
    meanings = " or ".join(f"{e.names[1]} ({e.smiles}, CAS {e.cas})" for e in loose[:3])
    raise StructureError(
        f"The name {quoted(text)} does not fix one structure. The table lists it under "
        f"{meanings}; give the SMILES or the CAS number of what you mean.",
        "ambiguous_name",
    )


def _structure_of_cas(entry: Entry) -> str:
    subject = f"The CAS number {entry.cas}"
    if is_product(entry):
        raise _doubt(subject, _PRODUCT, entry)
    if has_doubtful_ions(entry, None):
        raise _doubt(subject, _DOUBTFUL_IONS, entry)
    if (smiles := isomer_of_cas(entry)) is None:
        raise _doubt(subject, _LOST_GEOMETRY, entry)
    return smiles


def _structure_of_name(entry: Entry, name: str) -> str:
    subject = f"The name {quoted(name)}"
    if names_a_product(name) or (is_product(entry) and not spells_structure(entry, name)):
        raise _doubt(subject, _PRODUCT, entry)
    if has_doubtful_ions(entry, name):
        raise _doubt(subject, _DOUBTFUL_IONS, entry)
    if (smiles := isomer_of_name(entry.smiles, name)) is None:
        raise _doubt(subject, _LOST_GEOMETRY, entry)
    return smiles


def _doubt(subject: str, reason: str, entry: Entry) -> StructureError:
    return StructureError(
        f"{subject} {reason}. The table has only {entry.smiles} for it; "
        "give the SMILES of what you mean.",
        "ambiguous_name",
    )


@cache
def _paths() -> tuple[Path, ...]:
    """Found without importing the package, which takes longer than a prediction."""
    spec = find_spec("chemicals")
    if spec is None or spec.origin is None:
        return ()
    paths = (Path(spec.origin).parent / "Identifiers" / name for name in _FILES)
    return tuple(path for path in paths if path.is_file())


_table = cache(_Table)
