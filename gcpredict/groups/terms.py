"""Counts the named terms of each molecule: its groups, and the corrections around them.

A term's first word is its family, which sets its prior in a fit. docs/model.md lists them.
Stored parameter sets are keyed by these names, so a name keeps its meaning for good.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.groups import local_terms, whole_terms
from gcpredict.groups.atom_classes import CHARACTERS, classify
from gcpredict.groups.cis_trans import cis_terms
from gcpredict.groups.grouping import Grouping
from gcpredict.groups.tally import tally
from gcpredict.model.counts import TermCounts


class Description(NamedTuple):
    """All that the models need to know of a batch of molecules."""

    terms: TermCounts
    mcgowan_volume: Floats  # in 100 cm³/mol
    character_shares: Floats  # of the McGowan volume, a column for each of CHARACTERS
    pieces: Ints  # 1 for a molecule, and the number of ions for a salt

    @property
    def is_salt(self) -> Bools:
        return self.pieces > 1


def describe(grouping: Grouping, pieces: Ints, cis: Mapping[int, Mapping[str, int]]) -> Description:
    """`cis` has the `cis_counts` of the molecules with stereo marks."""
    graph, kinds = grouping.graph, classify(grouping)
    position = np.array([CHARACTERS.index(name) for name in kinds.character.names], np.int64)
    cells = graph.molecule * len(CHARACTERS) + position[kinds.character.codes]
    mcgowan_volumes = np.bincount(cells, kinds.mcgowan_volume, graph.molecules * len(CHARACTERS))
    mcgowan_volumes = mcgowan_volumes.reshape(graph.molecules, len(CHARACTERS))
    mcgowan_volume = mcgowan_volumes.sum(axis=1) / 1e5
    shares = mcgowan_volumes / mcgowan_volumes.sum(axis=1, keepdims=True)

    shape = local_terms.shapes(graph, kinds)
    found = [
        *local_terms.atom_terms(grouping, kinds, pieces > 1),
        *local_terms.path_terms(grouping, kinds, shape),
        *local_terms.ring_terms(graph, kinds, shape),
        *whole_terms.composition_terms(mcgowan_volume, shares, pieces),
        *whole_terms.molecule_terms(grouping, shape, mcgowan_volume, pieces == 1),
        *whole_terms.hydrogen_bond_terms(grouping, kinds, mcgowan_volume, pieces == 1),
        *cis_terms(cis),
    ]
    return Description(tally(found, graph.molecules), mcgowan_volume, shares, pieces)
