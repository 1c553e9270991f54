"""How often each named term occurs in each molecule of a batch."""

from collections.abc import Mapping, Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Bools, Floats, Ints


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
        columns = np.ascontiguousarray(np.atleast_2d(values.T))
        sums = np.zeros((len(columns), self.molecules))
        for column, column_sums in zip(columns, sums, strict=True):
            amounts = column.take(self.term, mode="clip")  # which spares a check of the bounds
            amounts *= counts
            np.add.at(column_sums, self.molecule, amounts)
        return sums.T if values.ndim > 1 else sums[0]


class TermTable:
    """Rows of numbers by the names of their terms, ready for looking up many at once."""

    def __init__(self, rows: Mapping[str, Sequence[float]], width: int) -> None:
        self._place = dict(zip(rows, range(len(rows)), strict=True))
        numbers = chain(chain.from_iterable(rows.values()), repeat(0.0, width))
        self._rows = np.fromiter(numbers, float).reshape(-1, width)

    def look_up(self, names: Sequence[str]) -> tuple[Floats, Bools]:
        """A row for each name, and whether the table has it. If not, the row is zeros."""
        places = np.fromiter(map(self._place.get, names, repeat(-1)), np.int64)
        return self._rows.take(places, axis=0), places >= 0


def family_of(term: str) -> str:
    return term.partition(" ")[0]
