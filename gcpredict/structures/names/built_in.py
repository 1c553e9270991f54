"""The names that need no extra: of compounds, of ions, and those that fix no one compound."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import chain
from typing import NamedTuple

from gcpredict.structures.names.spelling import key_of, keys_of, may_mean
from gcpredict.structures.names.tables import lines_of

# Valid SMILES, and so not in the tables: they are names only in a column of names.
ALSO_SMILES = {
    "PC": "propylene carbonate",
    "CO": "carbon monoxide",
    "NO": "nitric oxide",
    "COS": "carbonyl sulfide",
    "OCS": "carbonyl sulfide",
}
CAS_NUMBER = re.compile(r"\d{2,10}-\d\d-\d")
_CHARGE = re.compile(r"([+-])(\d?)\]")


class Named(NamedTuple):
    smiles: str
    name: str | None


class Spelling(NamedTuple):
    text: str
    smiles: str


class Ambiguity(NamedTuple):
    kind: str  # several, mixture, isomers, polymer or solution
    choices: tuple[str, ...]


class NameTable:
    """Lines of a canonical SMILES and its names. Each direction is indexed on its first use."""

    def __init__(self, table: str) -> None:
        self._table = table

    @cached_property
    def names(self) -> dict[str, str]:
        """The name to show, by SMILES."""
        return dict(line.split("\t", 2)[:2] for line in lines_of(self._table))

    @cached_property
    def spellings(self) -> dict[str, list[Spelling]]:
        """By key, in the table's order."""
        rows = (line.split("\t") for line in lines_of(self._table))
        listed = [Spelling(name, smiles) for smiles, *names in rows for name in names]
        by_key = defaultdict(list)
        for key, spelling in zip(keys_of(each.text for each in listed), listed, strict=True):
            by_key[key].append(spelling)
        return dict(by_key)


# The short ones are kept by hand, and answer most questions before the long ones are opened.
COMPOUNDS = NameTable("everyday"), NameTable("measured")
IONS = NameTable("everyday_ions"), NameTable("measured_ions")


def compounds_named(name: str) -> list[str]:
    """SMILES. Several if the name is typed without the spaces or brackets that tell them apart."""
    key = key_of(name)
    for table in COMPOUNDS:
        known = table.spellings.get(key, ())
        fitting = [each for each in known if each.text.lower() == name.lower()] or [
            each for each in known if may_mean(name, each.text)
        ]
        if fitting:
            return list(dict.fromkeys(each.smiles for each in fitting))
    return []


def ion_with_key(key: str, sign: int) -> str | None:
    found = (each.smiles for table in IONS for each in table.spellings.get(key, ()))
    return next((smiles for smiles in found if sign * charge_of(smiles) > 0), None)


def charge_of(smiles: str) -> int:
    return sum(int(sign + (size or "1")) for sign, size in _CHARGE.findall(smiles))


def name_of(canonical_smiles: str) -> str | None:
    """An RDKit release that writes a structure otherwise loses its name, and gets no wrong one."""
    if (name := _shown_names().get(canonical_smiles)) or "." not in canonical_smiles:
        return name
    ions = sorted(set(canonical_smiles.split(".")), key=charge_of, reverse=True)
    names = [*map(ion_name, ions)]
    return f"{names[0]} {names[1]}" if len(names) == 2 and all(names) else None


def ion_name(smiles: str) -> str | None:
    return IONS[0].names.get(smiles) or IONS[1].names.get(smiles)


def all_spellings(tables: tuple[NameTable, ...]) -> Iterator[tuple[str, Spelling]]:
    """With their keys, commonest first."""
    return ((key, own[0]) for table in tables for key, own in table.spellings.items())


@cache
def ambiguities() -> dict[str, tuple[str, Ambiguity]]:
    """By key: the spelling, and what it is."""
    found = {}
    for line in lines_of("ambiguous"):
        kind, names, *choices = line.split("\t")
        ambiguity = Ambiguity(kind, tuple(choices[0].split("; ")) if choices else ())
        spellings = names.split("; ")
        for key, spelling in zip(keys_of(spellings), spellings, strict=True):
            found[key] = spelling, ambiguity
    return found


@cache
def cas_numbers() -> frozenset[str]:
    """All that the tables mention. Far quicker than a look-up, for a long list of others."""
    lines = chain.from_iterable(map(lines_of, ("everyday", "measured", "ambiguous")))
    return frozenset(re.findall(rf"(?<=[\t ]){CAS_NUMBER.pattern}", "\n".join(lines)))


@cache
def _shown_names() -> dict[str, str]:
    return COMPOUNDS[1].names | COMPOUNDS[0].names
