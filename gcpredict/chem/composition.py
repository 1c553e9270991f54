"""The formulas and molar masses of a batch, which RDKit gives several times more slowly."""

from typing import NamedTuple

import numpy as np
from rdkit import Chem

from gcpredict.arrays import Floats
from gcpredict.chem.groups import Grouping


class Composition(NamedTuple):
    """For each molecule, as if it had no isotope labels."""

    formulas: list[str]
    molar_mass_g_mol: Floats


def composition_of(grouping: Grouping) -> Composition:
    graph, elements = grouping.graph, [atom.element for atom in grouping.types]
    symbols = ["C", "H", *sorted({element.symbol for element in elements} - {"C", "H"})]
    rows = np.array([symbols.index(element.symbol) for element in elements], np.int64)
    cells = rows[grouping.type_of] * graph.molecules + graph.molecule
    counts = np.bincount(cells, minlength=len(symbols) * graph.molecules)
    counts = counts.reshape(len(symbols), graph.molecules)
    hydrogens = np.array([element.hydrogens for element in elements], np.int64)
    np.add.at(counts[1], graph.molecule, hydrogens[grouping.type_of])

    parts = []
    for symbol, numbers in zip(symbols, counts, strict=True):
        texts = ["", symbol, *(f"{symbol}{n}" for n in range(2, numbers.max(initial=0) + 1))]
        parts.append(np.array(texts, object)[numbers].tolist())
    weights = np.array([*map(Chem.GetPeriodicTable().GetAtomicWeight, symbols)])
    masses = (weights @ counts).round(6)  # the other molecules' elements move its last bit
    return Composition([*map("".join, zip(*parts, strict=True))], masses)
