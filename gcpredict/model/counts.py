"""How often each named term occurs in each molecule of a batch."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints


class TermCounts(NamedTuple):
    """A sparse table. A molecule's entries are in a fixed order, so its sums never vary."""

    names: list[str]
    molecule: Ints
    term: Ints
    count: Floats  # type: ignore[assignment]  # hides tuple.count, which is not wanted
    molecules: int

    def total(self, values: Floats, power: int = 1) -> Floats:
        """Σ count^power × value for each molecule. `values` has a row for each name."""
        counts = self.count if power == 1 else self.count**power
        if values.ndim == 1:
            sums = np.bincount(self.molecule, counts * values[self.term], self.molecules)
            return sums.astype(float, copy=False)  # it is of integers when there are no terms
        totals = [
            np.bincount(self.molecule, counts * column.take(self.term), self.molecules)
            for column in np.ascontiguousarray(values.T)
        ]
        return np.stack(totals, axis=1)

    def values(self, table: Mapping[str, Sequence[float]], width: int) -> Floats:
        """The rows of `table` in the order of `names`, with zeros for names that it lacks."""
        absent = (0.0,) * width
        rows = [table.get(name, absent) for name in self.names]
        return np.fromiter(chain.from_iterable(rows), float).reshape(len(rows), width)


def family_of(term: str) -> str:
    return term.partition(" ")[0]
