"""The ten groups of the published method, from the general ones."""

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.groups.grouping import Grouping

TEN_GROUPS = (
    "C=O", "CH2NH2", "CH2OH", "CH3", "CHNH2", "CHOH", "COH", "COOH", "middle CH2", "terminal CH2",
)  # fmt: skip
_COLUMN = {name: column for column, name in enumerate(TEN_GROUPS)}
_COLUMN["CH2"] = _COLUMN["terminal CH2"]


def ten_group_of(grouping: Grouping) -> Ints:
    """For each atom, the place of its group in TEN_GROUPS, or -1."""
    graph, group = grouping.graph, grouping.group
    columns = [_COLUMN.get(name.removeprefix("ring "), -1) for name in group.names]
    column = np.array(columns, np.int64)[group.codes]
    is_plain = column == _COLUMN["CH2"]
    plain_neighbours = np.bincount(graph.tail, is_plain[graph.head], graph.atoms)
    return np.where(is_plain & (plain_neighbours == 2), _COLUMN["middle CH2"], column)


def count_ten_groups(grouping: Grouping, column: Ints) -> Floats:
    """A row for each molecule and a column for each of TEN_GROUPS."""
    centres = grouping.centres[column[grouping.centres] >= 0]
    counts = np.zeros((grouping.graph.molecules, len(TEN_GROUPS)))
    np.add.at(counts, (grouping.graph.molecule[centres], column[centres]), 1)
    return counts


def resembles_basic_compounds(grouping: Grouping, counts: Floats) -> Bools:
    """An open chain of four to eight carbons with one functional group at most."""
    graph, carbons = grouping.graph, counts.sum(axis=1)
    alkyl = counts[:, [_COLUMN["CH3"], _COLUMN["middle CH2"], _COLUMN["terminal CH2"]]].sum(axis=1)
    rings = np.bincount(graph.ring_molecule, minlength=graph.molecules)
    return np.asarray((carbons >= 4) & (carbons <= 8) & (carbons - alkyl <= 1) & (rings == 0))
