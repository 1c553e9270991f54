"""Reads many SMILES at once, keeping each one's failure apart."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.chem.graph import Graph, skeleton_of
from gcpredict.chem.groups import Grouping, split_into_groups
from gcpredict.chem.reading import read_molecule
from gcpredict.chem.terms import Description, describe
from gcpredict.errors import GCPredictError


class Identity(NamedTuple):
    """A `Molecule` without its RDKit object, and the text it was read from."""

    smiles: str
    canonical_smiles: str
    molar_mass_g_mol: float
    formula: str
    is_protic_pair: bool


class Batch(NamedTuple):
    """The readable molecules, in the order given, and why each other text was refused."""

    molecules: list[Identity]
    grouping: Grouping
    description: Description
    errors: dict[str, GCPredictError]


def read_batch(texts: Sequence[str]) -> Batch:
    molecules, skeletons, errors = [], [], {}
    for text in texts:
        try:
            canonical, mass, formula, parent, is_protic_pair = read_molecule(text)
        except GCPredictError as error:
            errors[text] = error.with_traceback(None)  # its frames would keep the molecule alive
            continue
        molecules.append(Identity(text, canonical, mass, formula, is_protic_pair))
        skeletons.append(skeleton_of(parent))
    grouping = split_into_groups(Graph(skeletons))
    pieces = np.array([1 + m.canonical_smiles.count(".") for m in molecules], np.int64)
    return Batch(molecules, grouping, describe(grouping, pieces), errors)
