"""Finds the compound that a measurement is of."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from gcpredict.errors import GCPredictError, StructureError, quoted
from gcpredict.sentences import Advice, joined
from gcpredict.structures.molecule import read_molecule
from gcpredict.tables.headings import looks_like_structure
from gcpredict.tables.layouts.identity import elements_in

_MAX_NOTED = 30
_REMEDY = Advice("To settle what a name means, give NAME=SMILES in {compound:option}.")


class Compound(NamedTuple):
    smiles: str
    molar_mass_g_mol: float


class Structures:
    """Reads each distinct text once. Without `checked`, an unusable one is kept as it is."""

    def __init__(self, by_name: Mapping[str, str], checked: bool) -> None:
        self._by_name, self._checked = by_name, checked
        self._found: dict[tuple[str, str, str], Compound | GCPredictError] = {}
        self._looked_up: dict[str, str] = {}

    def identify(self, text: str, name: str = "", formula: str = "") -> Compound:
        """From a SMILES, InChI, CAS number or name in `text`, or else from `name`.

        A stated `formula` must agree, since one name can mean several compounds.
        """
        key = text, name, formula
        if key not in self._found:
            try:
                self._found[key] = self._read(text, name, formula)
            except GCPredictError as error:
                self._found[key] = error if self._checked else Compound(text or name, math.nan)
        if isinstance(found := self._found[key], GCPredictError):
            raise found.with_traceback(None)
        return found

    def identify_any(self, cas_number: str, names: Sequence[str], formula: str) -> Compound:
        """From the first identifier that can be read. A name that the user settled goes first."""
        settled = [name for name in (*names, cas_number) if name.casefold() in self._by_name]
        attempts = settled[:1] or [*filter(None, (cas_number, *names))] or [""]
        for name in attempts:
            with suppress(GCPredictError):
                found = self.identify("", name, formula)
                if not math.isnan(found.molar_mass_g_mol):
                    return found
        return self.identify("", attempts[0], formula)

    def notes(self) -> list[str]:
        pairs = list(self._looked_up.items())
        notes = [f"Took {quoted(name)} to be {smiles}." for name, smiles in pairs[:_MAX_NOTED]]
        return notes + [f"Looked up {len(pairs):,} names in all."] * (len(pairs) > _MAX_NOTED)

    def _read(self, text: str, name: str, formula: str) -> Compound:
        given = self._by_name.get((name or text).casefold())
        try:
            molecule = read_molecule(given or text or name)
        except GCPredictError as error:
            if looks_like_structure(text) or not (text or name):
                raise
            only = "" if text else f"The file only names {quoted(name)}."
            raise StructureError(joined(only, error.sentence, _REMEDY), error.code) from None
        if formula and elements_in(formula) != elements_in(molecule.formula):
            raise StructureError(
                joined(
                    f"{quoted(name or text)} was read as {molecule.formula}, but the file says "
                    f"{quoted(formula)}.",
                    _REMEDY,
                ),
                "wrong_formula",
            )
        if not given and (not looks_like_structure(text) or text[0].isdigit()):
            self._looked_up[text or name] = molecule.canonical_smiles
        return Compound(molecule.canonical_smiles, molecule.molar_mass_g_mol)
