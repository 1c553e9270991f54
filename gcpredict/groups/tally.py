"""Occurrences of terms in a batch, and their tally."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcpredict.arrays import Floats, Ints
from gcpredict.batching import batched
from gcpredict.groups.interning import Labels
from gcpredict.model.counts import TermCounts

_SORTED_TOGETHER = 20_000  # occurrences: one molecule needs few calls, and many stay in the cache

_Part = tuple[NDArray[Any], ...]  # the arguments of `_totals`


class Found(NamedTuple):
    """Occurrences of one family's terms, in the order of their molecules."""

    molecule: Ints
    labels: Labels
    amount: Floats | None = None  # of each occurrence, if not 1


def tally(found: list[Found], molecules: int) -> TermCounts:
    own_names = [name for part in found for name in part.labels.names]
    terms = Labels.renamed(np.arange(len(own_names)), own_names)
    # A stable sort of narrow integers is a radix sort. The default is slow on some processors.
    places = np.arange(len(own_names), dtype=np.min_scalar_type(len(own_names)))
    whole: list[_Part] = []
    weighted: list[_Part] = []
    first = 0
    for molecule, labels, amount in found:
        part = molecule, places[first:].take(labels.codes)
        first += len(labels.names)
        if amount is None:
            whole.append(part)
        else:
            weighted.append((*part, amount))
    entries = [
        _totals(*map(np.concatenate, zip(*parts, strict=True)))
        for alike in (whole, weighted)
        for parts in batched(alike, len(alike), _SORTED_TOGETHER, lambda part: len(part[0]))
    ]
    molecule, place, count = map(np.concatenate, zip(*entries, strict=True))
    return TermCounts(terms.names, molecule, terms.codes.take(place), count, molecules)


def _totals(
    molecule: Ints, codes: Ints, amounts: Floats | None = None
) -> tuple[Ints, Ints, Floats]:
    """A molecule, a code and a total amount for each term of each molecule, by code."""
    order = codes.argsort(kind="stable")
    molecule, codes = molecule.take(order), codes.take(order)
    # `run_starts` would need both in one wide key, which is slower.
    is_edge = np.ones(len(order) + 1, bool)
    is_edge[1:-1] = (molecule[1:] != molecule[:-1]) | (codes[1:] != codes[:-1])
    edges = np.flatnonzero(is_edge)
    firsts = edges[:-1]
    if amounts is None:
        totals = np.diff(edges).astype(float)
    else:
        totals = np.add.reduceat(amounts.take(order), firsts)
    return molecule.take(firsts), codes.take(firsts), totals


def prefixed(family: str, labels: Labels, items: Ints | slice = slice(None)) -> Labels:
    return Labels(labels.codes[items], [f"{family} {name}" for name in labels.names])


def each_molecule(name: str, molecules: Ints, amounts: Floats) -> Found:
    return Found(molecules, Labels(np.zeros(len(molecules), np.int64), [name]), amounts[molecules])
