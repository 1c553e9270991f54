"""The liquids of some mixtures, position by position, and their amounts.

For one list of components a position's numbers are plain. Mixtures of different components, as in
a screen, can share a lineup if they have as many: each number is then an array over the rows.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from gcpredict.arrays import Ints, Number, dot, shares_of
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.pure.compounds import CompoundTable
from gcpredict.findings import At
from gcpredict.model import excess

Components = tuple[Component, ...]

# Of the McGowan volume. Less cannot move the density by a tenth of the narrowest interval.
TRACE = 1e-5


class Lineup:
    def __init__(self, lists: Sequence[Components], list_of_row: Ints | None = None) -> None:
        self.lists, self._list_of_row = lists, list_of_row
        self.count = len(lists[0])
        self.tables = [
            CompoundTable.unpacked(self.by_row([each[position].compound.row for each in lists]).T)
            for position in range(self.count)
        ]
        self._cores_L_mol = self.each(lambda each: each.core_cm3_mol / 1000)
        self.molar_masses = self.each(lambda each: each.compound.molar_mass_g_mol)
        self.mcgowan_volumes = self.each(
            lambda each: float(each.compound.table.traits.mcgowan_volume)
        )

    def by_row(self, values: Sequence[Any]) -> Any:
        """From a number or an array for each list. The rows, if any, run along the last axis."""
        if self._list_of_row is None:
            return values[0]
        return np.moveaxis(np.array(values), 0, -1)[..., self._list_of_row]

    def each(self, number_of: Callable[[Component], float]) -> list[Number]:
        """For each position."""
        return [
            self.by_row([number_of(each[position]) for each in self.lists])
            for position in range(self.count)
        ]

    def components(self, at: At) -> Components:
        """Those of one row."""
        return self.lists[0 if self._list_of_row is None else int(at(self._list_of_row))]

    def free_volumes(self, volumes_L_mol: Sequence[Number]) -> list[Number]:
        """From the liquids' own molar volumes."""
        return list(map(excess.free_volume, volumes_L_mol, self._cores_L_mol))

    def blend(self, mole_fractions: Sequence[Number]) -> "Blend":
        volumes = [x * own for x, own in zip(mole_fractions, self.mcgowan_volumes, strict=True)]
        return Blend(mole_fractions, shares_of(volumes), dot(mole_fractions, self.molar_masses))


class Blend(NamedTuple):
    """The amounts of a lineup's liquids, which do not depend on the state."""

    mole_fractions: Sequence[Number]
    volume_shares: Sequence[Number]  # of the McGowan volume
    molar_mass_g_mol: Number
