"""Reads many SMILES at once, keeping each one's failure apart."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.batching import batched
from gcpredict.chem.graph import Graph
from gcpredict.chem.groups import Grouping, split_into_groups
from gcpredict.chem.heap import on_own_heap
from gcpredict.chem.reading import Molecule, read_molecules
from gcpredict.chem.skeletons import Skeletons
from gcpredict.chem.terms import Description, describe
from gcpredict.errors import GCPredictError

_MOLECULES_AT_ONCE = 4096
_ATOMS_AT_ONCE = 200_000  # each takes up to a kilobyte while its terms are counted
_READ_TOGETHER = 64  # few enough for their RDKit molecules to stay in the processor's cache


class Identity(NamedTuple):
    """A `Molecule` without its RDKit object, and the text it was read from."""

    smiles: str
    canonical_smiles: str
    molar_mass_g_mol: float
    formula: str
    is_protic_pair: bool
    has_atoms_as_typed: bool


class Batch(NamedTuple):
    """The readable molecules, in the order given, and why each other text was refused."""

    molecules: list[Identity]
    grouping: Grouping
    description: Description
    errors: dict[str, GCPredictError]


def in_batches(texts: Sequence[str]) -> Iterator[list[str]]:
    """Runs of texts that fit in memory together. A SMILES has no more atoms than characters."""
    return batched(texts, _MOLECULES_AT_ONCE, _ATOMS_AT_ONCE, len)


def read_batch(texts: Sequence[str]) -> Batch:
    is_long = len(texts) > _READ_TOGETHER
    molecules, skeletons, errors = on_own_heap(lambda: _read(texts)) if is_long else _read(texts)
    grouping = split_into_groups(Graph(skeletons))
    pieces = np.array([1 + m.canonical_smiles.count(".") for m in molecules], np.int64)
    return Batch(molecules, grouping, describe(grouping, pieces), errors)


def _read(texts: Sequence[str]) -> tuple[list[Identity], Skeletons, dict[str, GCPredictError]]:
    molecules, errors = [], {}
    skeletons = Skeletons()
    for start in range(0, len(texts), _READ_TOGETHER):
        block, parents = texts[start : start + _READ_TOGETHER], []
        for text, read in zip(block, read_molecules(block), strict=True):
            if isinstance(read, GCPredictError):
                errors[text] = read
                continue
            molecules.append(_identity(read))
            parents.append(read.parent)
        skeletons.add(parents)
    return molecules, skeletons, errors


def _identity(molecule: Molecule) -> Identity:
    return Identity(
        molecule.text,
        molecule.canonical_smiles,
        molecule.molar_mass_g_mol,
        molecule.formula,
        molecule.is_protic_pair,
        molecule.has_atoms_as_typed,
    )
