"""Each two components of a blend, with their interaction parameters.

A few pairs are worked one at a time, on plain numbers where there is one state. Many are worked
at once, as arrays with a first axis over the pairs. The arithmetic is the same for both.
"""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gcpredict.arrays import Ints, Number, Truth, dot
from gcpredict.engine.mixtures.lineup import Blend, Lineup
from gcpredict.engine.mixtures.pairs import WIDTH_TERMS, PairTable, two_of
from gcpredict.model import excess
from gcpredict.sets.parameter_set import Pair, Split

_FEW_PAIRS = 15


class PairParameters(NamedTuple):
    """Of one pair or of all, from a `PairTable`. `first` and `second` are positions."""

    first: int | Ints
    second: int | Ints
    constants: Sequence[Number]
    sides: Sequence[Number]
    half_width: Number
    log_support: Number  # how many measured pairs resemble it
    splitting: Number
    measured: Pair
    split: Split

    def ends(self, values: Sequence[Number]) -> tuple[Number, Number]:
        """From a value for each position, those of the first and of the second."""
        if isinstance(self.first, int) and isinstance(self.second, int):
            return values[self.first], values[self.second]
        stacked = np.array(np.broadcast_arrays(*values)).reshape(len(values), -1)
        return stacked[self.first], stacked[self.second]

    def total(self, values: Any) -> Number:
        summed: Number = values if isinstance(self.first, int) else sum(values)
        return summed

    def one_by_one(self, *values: Number | Truth) -> Iterable[tuple[Any, ...]]:
        """The two positions and these values, for each pair."""
        if isinstance(self.first, int):
            return [(self.first, self.second, *values)]
        return zip(self.first, self.second, *np.broadcast_arrays(*values), strict=True)  # type: ignore[arg-type]


class PairState(NamedTuple):
    """With their shares of the McGowan volume."""

    pair: PairParameters
    first: Number
    second: Number
    asymmetry: Number

    @property
    def share(self) -> Number:
        """The first's, as a measured pair's range gives it."""
        return (1 + self.asymmetry) / 2

    def factors(
        self, free_volumes: Sequence[Number], temperature_K: Number, pressure_MPa: Number
    ) -> tuple[Number, ...]:
        one, other = self.pair.ends(free_volumes)
        return excess.factors(*self[1:], one - other, temperature_K, pressure_MPa)


def parameters_of(lineup: Lineup, tables: Sequence[PairTable]) -> list[PairParameters]:
    """`tables` has one for each of the lineup's lists."""
    table = PairTable(*map(lineup.by_row, zip(*tables, strict=True)))
    support = table.width_terms[:, WIDTH_TERMS.index("support")]
    columns = table._replace(width_terms=support)
    first, second = two_of(lineup.count)
    is_plain = table.half_width.ndim == 1
    if len(first) > _FEW_PAIRS:
        arrays = (each[..., None] if is_plain else each for each in columns)
        rows = [(first, second, *(a.swapaxes(0, 1) if a.ndim > 2 else a for a in arrays))]
    else:
        lists = (each.tolist() if is_plain else each for each in columns)
        rows = list(zip(first.tolist(), second.tolist(), *lists, strict=True))
    return [PairParameters._make([*row[:-2], Pair(*row[-2]), Split(*row[-1])]) for row in rows]


def states_of(pairs: Sequence[PairParameters], blend: Blend) -> list[PairState]:
    shares = blend.volume_shares
    return [PairState(pair, *pair.ends(shares), dot(shares, pair.sides)) for pair in pairs]
