"""Occurrences of terms in a batch, and their tally."""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.chem.labels import Labels
from gcpredict.model.counts import TermCounts


class Found(NamedTuple):
    """Occurrences of one family's terms, in the order of their molecules."""

    molecule: Ints
    labels: Labels
    amount: Floats | None = None  # of each occurrence, if not 1


def tally(found: list[Found], molecules: int) -> TermCounts:
    own_names = [name for part in found for name in part.labels.names]
    terms = Labels.renamed(np.arange(len(own_names)), own_names)
    entries, first = [], 0
    for part in found:
        molecule, code, count = _totals(part)
        entries.append((molecule, terms.codes[first:].take(code), count))
        first += len(part.labels.names)
    molecule, term, count = map(np.concatenate, zip(*entries, strict=True))
    return TermCounts(terms.names, molecule, term, count, molecules)


def _totals(part: Found) -> tuple[Ints, Ints, Floats]:
    """A molecule, a code and a total amount for each term of each molecule, by code."""
    # A stable sort of narrow integers is a radix sort. The default is slow on some processors.
    codes = part.labels.codes.astype(np.min_scalar_type(len(part.labels.names)))
    order = codes.argsort(kind="stable")
    molecule, codes = part.molecule.take(order), codes.take(order)
    is_edge = np.ones(len(order) + 1, bool)
    is_edge[1:-1] = (molecule[1:] != molecule[:-1]) | (codes[1:] != codes[:-1])
    edges = np.flatnonzero(is_edge)
    firsts = edges[:-1]
    if part.amount is None:
        totals = np.diff(edges).astype(float)
    else:
        totals = np.add.reduceat(part.amount.take(order), firsts)
    return molecule.take(firsts), codes.take(firsts), totals


def prefixed(family: str, labels: Labels, items: Ints | slice = slice(None)) -> Labels:
    return Labels(labels.codes[items], [f"{family} {name}" for name in labels.names])


def each_molecule(name: str, molecules: Ints, amounts: Floats) -> Found:
    return Found(molecules, Labels(np.zeros(len(molecules), np.int64), [name]), amounts[molecules])
