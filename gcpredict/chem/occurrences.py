"""Occurrences of terms in a batch, and their tally."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.chem.labels import Labels
from gcpredict.model.counts import TermCounts


class Found(NamedTuple):
    """Occurrences of one family's terms."""

    molecule: Ints
    labels: Labels
    amount: Floats | None = None  # of each occurrence, if not 1


def tally(found: list[Found], molecules: int) -> TermCounts:
    own_names = [name for part in found for name in part.labels.names]
    terms = Labels.renamed(np.arange(len(own_names)), own_names)
    bits = molecules.bit_length()
    # A cell is a term and a molecule. The narrower its type, the quicker the sort.
    first_cells = (terms.codes << bits).astype(np.min_scalar_type(len(terms.names) << bits))
    whole, weighted, amounts, first = [], [], [], 0
    for part in found:
        cells = first_cells[first:].take(part.labels.codes)
        cells |= part.molecule.astype(cells.dtype)
        first += len(part.labels.names)
        if part.amount is None:
            whole.append(cells)
        else:
            weighted.append(cells)
            amounts.append(part.amount)

    # Most occurrences count 1, and counting them needs only a plain sort, which is far quicker.
    whole_cells, counts = _counted(np.concatenate(whole))
    weighted_cells, cell_of = np.unique(np.concatenate(weighted), return_inverse=True)
    cells = np.concatenate([whole_cells, weighted_cells], dtype=np.int64)
    totals = np.concatenate([counts, np.bincount(cell_of, np.concatenate(amounts))], dtype=float)
    return TermCounts(terms.names, cells & ((1 << bits) - 1), cells >> bits, totals, molecules)


def _counted(cells: Ints) -> tuple[Ints, Ints]:
    """`np.unique` with its counts, in half the time since `cells` may be sorted in place."""
    cells.sort()
    is_edge = np.ones(len(cells) + 1, bool)
    np.not_equal(cells[1:], cells[:-1], out=is_edge[1:-1])
    edges = np.flatnonzero(is_edge)
    return cells.take(edges[:-1]), np.diff(edges)


def prefixed(family: str, labels: Labels, items: Ints | slice = slice(None)) -> Labels:
    return Labels(labels.codes[items], [f"{family} {name}" for name in labels.names])


def each_molecule(name: str, molecules: Ints, amounts: Floats) -> Found:
    return Found(molecules, Labels(np.zeros(len(molecules), np.int64), [name]), amounts[molecules])
