"""What a parameter set says of a compound before any state is given."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.errors import GCPredictError
from gcpredict.findings import Finding
from gcpredict.groups.atom_classes import CHARACTERS

_WATER = CHARACTERS.index("water")


class Traits(NamedTuple):
    """The numbers that describe a compound. Yes and no are 1 and 0."""

    molar_mass_g_mol: Number
    half_width: Number
    min_temperature_K: Number  # of the data behind it
    max_temperature_K: Number
    max_pressure_MPa: Number
    anchor_points: Number
    anchor_min_temperature_K: Number
    anchor_max_temperature_K: Number
    anchor_max_pressure_MPa: Number
    melting_K: Number
    boiling_K: Number
    critical_K: Number
    melting_is_measured: Number
    boiling_is_measured: Number
    critical_is_measured: Number
    melting_margin_K: Number
    liquid_from_K: Number
    association: Number
    vapour_c1: Number  # with the boiling point, the law of its vapour pressure; NaN if it has none
    vapour_c2: Number
    vapour_c3: Number
    mcgowan_volume: Number  # in 100 cm³/mol
    is_salt: Number

    def column(self, name: str) -> Floats:
        """As an array, for a table of several."""
        return np.asarray(getattr(self, name))


class CompoundTable(NamedTuple):
    """Several compounds, with an array for each of their numbers; or one, with plain numbers."""

    traits: Traits
    character_shares: Sequence[Number]  # of the McGowan volume, for each of CHARACTERS
    sums: Sequence[Number]  # the method's

    @property
    def water(self) -> Number:
        return self.character_shares[_WATER]

    def packed(self) -> Floats:
        """A row for each compound, which is quick to keep and to gather again."""
        return np.column_stack([*self.traits, *self.character_shares, *self.sums])

    @classmethod
    def unpacked(cls, rows: Floats) -> "CompoundTable":
        columns, traits = list(rows.T) if rows.ndim > 1 else rows.tolist(), len(Traits._fields)
        sums = traits + len(CHARACTERS)
        return cls(Traits(*columns[:traits]), columns[traits:sums], columns[sums:])

    @classmethod
    def of(cls, compounds: Sequence["Compound"]) -> "CompoundTable":
        """For one or more."""
        rows = np.concatenate([compound.row for compound in compounds])
        return cls.unpacked(rows.reshape(len(compounds), -1))


@dataclass(eq=False)
class Compound:
    """One that was refused has an `error`, and NaN for its numbers."""

    row: Floats  # of `CompoundTable.packed`
    canonical_smiles: str | None = None
    formula: str = ""
    groups: dict[str, int] | None = None
    basis: str | None = None
    measured_limits: tuple[str, ...] = ()
    findings: Sequence[Finding] = ()  # those that hold at any state
    anchor_key: str | None = None
    curves: Floats | None = None  # what the laws build on, then the `Curves` that were asked for
    error: GCPredictError | None = None

    @cached_property
    def table(self) -> CompoundTable:
        return CompoundTable.unpacked(self.row)

    @cached_property
    def molar_mass_g_mol(self) -> float:
        return float(self.table.traits.molar_mass_g_mol)
