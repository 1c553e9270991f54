"""Rarer names and CAS numbers, from the identifier tables of the optional `chemicals` package.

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
from gcpredict.structures.names import refusals
from gcpredict.structures.names.built_in import Named
from gcpredict.structures.names.long_tail_checks import (
    Entry,
    has_doubtful_ions,
    is_misfiled,
    is_product,
    names_a_product,
    spells_structure,
    with_hydrides,
)
from gcpredict.structures.names.long_tail_isomers import isomer_of_cas, isomer_of_name
from gcpredict.structures.names.products import is_code
from gcpredict.structures.names.spelling import with_capitals

# The common compounds come first, and the large table is opened only if they lack a name.
_FILES = (
    "chemical identifiers pubchem small.tsv",
    "chemical identifiers example user db.tsv",
    "Inorganic db.tsv",
    "chemical identifiers pubchem large.tsv",
)
_CAS_FIELD, _SMILES_FIELD, _FIRST_NAME_FIELD = 1, 4, 7
_MAX_ABBREVIATION = 5
_MOST_MEANINGS = 3
EXTRA = "the 'names' extra: run pip install \".[names]\" in the gcpredict checkout"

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
                entry = _entry(file.readline())
            if entry:
                yield entry


def is_installed() -> bool:
    return bool(_paths())


def compound_of_cas(number: str) -> Named:
    if not is_installed():
        raise UnsupportedError(
            f"The CAS number {number} is not built in, and needs {EXTRA}.", "missing_extra"
        )
    for path in _paths():
        for entry in _table(path).candidates(number):
            if entry.cas == number:
                return Named(_structure_of_cas(entry), _reliable_name(entry))
    raise StructureError(
        f"The CAS number {number} is not in the table: give the SMILES.", "unknown_cas"
    )


def compound_of_name(text: str) -> Named | None:
    """None if the tables lack the name. Raises if they have it, but cannot be trusted with it."""
    name = text.lower()
    if is_code(name):  # FC-75 is listed under one of its components
        return None
    loose: list[Entry] = []
    for path in _paths():
        # Among rare compounds a short name is an abbreviation: MDEA is an amphetamine there.
        if path.name == _FILES[-1] and len(name) <= _MAX_ABBREVIATION:
            break
        entries = [entry for entry in _table(path).candidates(name) if name in entry.names]
        sound = [entry for entry in entries if not is_misfiled(entry, name)]
        own = [entry for entry in sound if name in entry.names[:2]]
        found = own or (sound if is_systematic(name) else [])
        if len({entry.smiles for entry in found}) == 1:
            return Named(_structure_of_name(found[0], name), text)
        loose += found or entries
        if found:
            break
    if not loose:
        return None
    if name in loose[0].names[:2]:
        _structure_of_name(loose[0], name)  # a closer reason, if there is one, and no choice of it
    raise _only_listed(text, loose)


def _only_listed(text: str, loose: list[Entry]) -> StructureError:
    """Even a first synonym may be wrong: sulfur is listed under hydrogen sulfide."""
    name = text.lower()
    if names_a_product(name):
        return refusals.not_pure(text)
    distinct = [*{entry.smiles: entry for entry in loose}.values()][:_MOST_MEANINGS]
    meanings = " or ".join(f"{e.names[1]} ({e.smiles}, CAS {e.cas})" for e in distinct)
    if all(is_misfiled(entry, name) for entry in distinct):
        reason = f"is listed under {meanings}, but spells another structure"
    elif len(distinct) > 1:
        reason = f"is listed under several structures: {meanings}"
    else:
        reason = f"is known only as an unchecked synonym of {meanings}"
    return StructureError(
        f"The name {quoted(text)} {reason}. Give the SMILES or the CAS number of what you mean.",
        "ambiguous_name",
        choices=[entry.smiles for entry in distinct],
    )


def is_systematic(name: str) -> bool:
    return _SYSTEMATIC.search(name) is not None and not names_a_product(name)


def entries(common_only: bool = False) -> Iterator[Entry]:
    """For the scripts that make and check the built-in tables."""
    for path in _paths()[:1] if common_only else _paths():
        with path.open("rb") as file:
            yield from filter(None, map(_entry, file))


def _entry(line: bytes) -> Entry | None:
    fields = line.decode().rstrip("\r\n").split("\t")
    names = [name.lower() for name in fields[_FIRST_NAME_FIELD:]]
    if not fields[_SMILES_FIELD]:
        return None
    return Entry(fields[_CAS_FIELD], with_hydrides(fields[_SMILES_FIELD]), names)


def _reliable_name(entry: Entry) -> str | None:
    """The tables have their names in lower case, and some with marks of their own."""
    sound = (n for n in entry.names[1::-1] if n and "$" not in n and not is_misfiled(entry, n))
    return next(map(with_capitals, sound), None)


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
