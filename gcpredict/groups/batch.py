"""Reads many SMILES at once, keeping each one's failure apart."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.batching import batched
from gcpredict.errors import GCPredictError
from gcpredict.groups.formulas import composition_of
from gcpredict.groups.from_rdkit import Skeletons
from gcpredict.groups.graph import Graph
from gcpredict.groups.splitting import Grouping, split_into_groups
from gcpredict.groups.terms import Description, describe
from gcpredict.structures.identity import Identity
from gcpredict.structures.molecule import read_molecules
from gcpredict.structures.sanitising import has_stereo
from gcpredict.structures.smiles import SIMPLE

_MOLECULES_AT_ONCE = 4096
_ATOMS_AT_ONCE = 200_000  # each takes up to a kilobyte while its terms are counted
_READ_TOGETHER = 32  # few enough for their RDKit molecules to stay in the processor's cache


class Batch(NamedTuple):
    """The readable molecules, in the order given, and why each other text was refused."""

    molecules: list[Identity]
    grouping: Grouping
    description: Description
    errors: dict[str, GCPredictError]


def in_batches(texts: Iterable[str]) -> Iterator[list[str]]:
    """Lists of texts that fit in memory together. A SMILES has no more atoms than characters.

    Like texts come together, so that the code for salts or stereo marks stays in the cache.
    """
    alike = sorted(sorted(texts), key=_kind)
    return batched(alike, _MOLECULES_AT_ONCE, _ATOMS_AT_ONCE, len)


def _kind(text: str) -> int:
    if SIMPLE.fullmatch(text):
        return -1
    return 8 * ("." in text) + 4 * ("+" in text) + 2 * has_stereo(text) + ("[" in text)


def read_batch(texts: Sequence[str]) -> Batch:
    read = _Read(texts)
    grouping = split_into_groups(Graph(read.skeletons))
    formulas, masses = composition_of(grouping)
    masses[list(read.labelled_masses)] = list(read.labelled_masses.values())
    weighed = zip(read.answers, masses.tolist(), formulas, strict=True)
    molecules = [Identity(*answer, mass, formula) for answer, mass, formula in weighed]
    pieces = np.array([1 + m.canonical_smiles.count(".") for m in molecules], np.int64)
    return Batch(molecules, grouping, describe(grouping, pieces), read.errors)


class _Read:
    """What is kept of the RDKit molecules, which live only for a block of texts."""

    def __init__(self, texts: Sequence[str]) -> None:
        self.answers: list[tuple[str, str, bool, bool]] = []  # the start of each `Identity`
        self.skeletons = Skeletons()
        self.labelled_masses: dict[int, float] = {}  # by place in `answers`
        self.errors: dict[str, GCPredictError] = {}
        for start in range(0, len(texts), _READ_TOGETHER):
            self._add_block(texts[start : start + _READ_TOGETHER])

    def _add_block(self, texts: Sequence[str]) -> None:
        molecules = []
        for text, read in zip(texts, read_molecules(texts), strict=True):
            if isinstance(read, GCPredictError):
                self.errors[text] = read
                continue
            if read.parent is not read.mol:
                self.labelled_masses[len(self.answers)] = read.molar_mass_g_mol
            answer = text, read.canonical_smiles, read.is_protic_pair, read.has_atoms_as_typed
            self.answers.append(answer)
            molecules.append(read)
        self.skeletons.add(molecules)
