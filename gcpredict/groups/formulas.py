"""The formulas and molar masses of a batch, which RDKit gives several times more slowly."""

from typing import NamedTuple

import numpy as np
from rdkit import Chem

from gcpredict.arrays import Floats
from gcpredict.groups.splitting import Grouping


class Composition(NamedTuple):
    """For each molecule, as if it had no isotope labels."""

    formulas: list[str]
    molar_mass_g_mol: Floats


def composition_of(grouping: Grouping) -> Composition:
    graph, present = grouping.graph, grouping.symbols
    symbols = ["C", "H", *(symbol for symbol in present.names if symbol not in ("C", "H"))]
    rows = np.array([*map(symbols.index, present.names)], np.int64)
    cells = rows[present.codes] * graph.molecules + graph.molecule
    counts = np.bincount(cells, minlength=len(symbols) * graph.molecules)
    counts = counts.reshape(len(symbols), graph.molecules)
    np.add.at(counts[1], graph.molecule, grouping.hydrogens)

    parts = []
    for symbol, numbers in zip(symbols, counts, strict=True):
        texts = ["", symbol, *(f"{symbol}{n}" for n in range(2, numbers.max(initial=0) + 1))]
        parts.append(np.array(texts, object)[numbers].tolist())
    weights = np.array([*map(Chem.GetPeriodicTable().GetAtomicWeight, symbols)])
    masses = (weights @ counts).round(6)  # the other molecules' elements move its last bit
    return Composition([*map("".join, zip(*parts, strict=True))], masses)
