"""Reads many SMILES at once, keeping each one's failure apart."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.batching import batched
from gcpredict.errors import GCPredictError
from gcpredict.groups.cis_trans import cis_counts
from gcpredict.groups.from_rdkit import Skeletons
from gcpredict.groups.graph import Graph
from gcpredict.groups.grouping import Grouping, split_into_groups
from gcpredict.groups.terms import Description, describe
from gcpredict.structures.identity import Identity
from gcpredict.structures.molecule import read_molecules
from gcpredict.structures.sanitising import has_stereo

_MOLECULES_AT_ONCE = 4096
_ATOMS_AT_ONCE = 200_000  # each takes up to a kilobyte while its terms are counted
_READ_TOGETHER = 128  # few enough for their RDKit molecules to stay in the processor's cache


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
    return 8 * ("." in text) + 4 * ("+" in text) + 2 * has_stereo(text) + ("[" in text)


def read_batch(texts: Sequence[str], written_formulas: Container[str] | None = None) -> Batch:
    """`written_formulas` are those whose canonical SMILES will be needed, if not all will."""
    molecules: list[Identity] = []
    pieces, errors, skeletons = [], {}, Skeletons()
    cis: dict[int, dict[str, int]] = {}
    for start in range(0, len(texts), _READ_TOGETHER):
        block, parents = texts[start : start + _READ_TOGETHER], []
        for text, read in zip(block, read_molecules(block, written_formulas), strict=True):
            if isinstance(read, GCPredictError):
                errors[text] = read
            else:
                if has_stereo(read.smiles):
                    cis[len(molecules)] = cis_counts(read.parent, read.smiles)
                molecules.append(Identity(read))
                pieces.append(read.pieces)
                parents.append(read.parent)
        skeletons.add(parents)
    grouping = split_into_groups(Graph(skeletons))
    description = describe(grouping, np.array(pieces, np.int64), cis)
    return Batch(molecules, grouping, description, errors)
