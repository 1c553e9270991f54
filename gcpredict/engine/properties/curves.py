"""What a set says of one property of each compound, before any state is given."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.pure.phase_limits import SMALLEST_CHECKED_VOLUME
from gcpredict.groups.batch import Batch
from gcpredict.model.counts import TermCounts, TermTable, family_of
from gcpredict.model.full_range import SALT_CRITICAL_K
from gcpredict.model.properties import sums
from gcpredict.model.properties.law import COEFFICIENTS, Known, Law
from gcpredict.sets.parameter_set import ParameterSet, PropertyAnchor, PropertyTerm
from gcpredict.structures.identity import CompoundIndex, keys_checksum

Row = TypeVar("Row")

_COLUMN = {name: column for column, name in enumerate(PropertyTerm._fields)}
_LOWEST_BOILING = 0.65  # of the one that is known; chosen
_MIN_COMPOUNDS = 3  # with each of its elements, for a molecule to be answered from its terms


class Subjects(NamedTuple):
    """A batch of molecules, with what the laws build on."""

    batch: Batch
    terms: TermCounts
    known: Known
    boiling_is_measured: Bools
    structure_only: bool

    @property
    def units(self) -> Floats:
        return np.maximum(self.batch.description.pieces / 2, 1)

    def for_law(self, law: Law) -> "Subjects":
        if law.salts is None:
            return self
        return self._replace(terms=sums.with_pairs(self.terms, self.batch.description.is_salt))


class Curves(NamedTuple):
    """A row for each molecule. The coefficients are NaN where the set has no answer."""

    coefficients: Floats
    half_widths: Floats  # of each coefficient, from structure
    data_range: Floats  # the lowest and highest temperatures behind it
    own_half_widths: Floats  # of an anchor's ln(value) at those two; NaN without an anchor
    has_unseen_group: Floats

    @classmethod
    def of(cls, numbers: Floats) -> "Curves":
        *blocks, last = np.split(numbers, np.cumsum([COEFFICIENTS, COEFFICIENTS, 2, 2]), axis=1)
        return cls(*blocks, last[:, 0])  # type: ignore[call-arg]


CURVE_WIDTH = 2 * COEFFICIENTS + 5


def curves_of(packed: Floats, properties: Sequence[str]) -> tuple[Known, dict[str, Curves]]:
    """From rows of `Compound.curves`."""
    known = Known(*packed[:, : len(Known._fields)].T)
    blocks = np.split(packed[:, len(known) :], len(properties), axis=1)
    return known, dict(zip(properties, map(Curves.of, blocks), strict=True))


def prefix_of(law: Law, of_salts: bool = False) -> str:
    """How the keys of a property's rows begin. Salts have terms and constants of their own."""
    return f"{'salt ' * of_salts}{law.name}: "


def rows_under(prefix: str, table: Mapping[str, Row]) -> dict[str, Row]:
    return {key[len(prefix) :]: row for key, row in table.items() if key.startswith(prefix)}


class _Kind:
    """The terms of molecules, or those of salts."""

    def __init__(self, law: Law, parameter_set: ParameterSet, of_salts: bool) -> None:
        prefix = prefix_of(law, of_salts)
        self.law, self.of_salts = law, of_salts
        self.rows = rows_under(prefix, parameter_set.property_terms)
        self._table = TermTable(self.rows, len(_COLUMN))
        self._traits, _ = self._table.look_up(sums.TRAITS)
        constants = rows_under(prefix, parameter_set.constants)
        self._constants = {name: row.value for name, row in constants.items()}
        self._in_use = np.flatnonzero([any(row[k] for row in self._terms()) for k in range(4)])

    def _terms(self) -> list[PropertyTerm]:
        return [row for name, row in self.rows.items() if name not in sums.TRAITS]

    def constant(self, name: str) -> float:
        return self._constants.get(name, np.nan)

    def coefficients(self, subjects: Subjects) -> Floats:
        terms, known = subjects.terms, subjects.known
        values, _ = self._table.look_up(terms.names)
        found = _dot(sums.trait_counts(known, self.of_salts), self._traits[:, :COEFFICIENTS])
        dilution = sums.dilution(known, subjects.units)[:, None]
        found[:, self._in_use] += terms.total(values[:, self._in_use]) * dilution
        if self.law.starts_at_boiling_point:
            found[:, 0] = known.boiling_K
        else:
            present = sums.presence(terms, subjects.units)
            found[:, 0] += present.total(values[:, _COLUMN["c0_if_present"]])
        return found

    def curves(self, subjects: Subjects) -> Floats:
        terms, known = subjects.terms, subjects.known
        values, _ = self._table.look_up(terms.names)
        compounds, families = values[:, _COLUMN["compounds"]], list(map(family_of, terms.names))
        once = terms._replace(count=np.ones_like(terms.count))

        def total(weights: Floats | Bools, *among: str) -> Floats:
            return once.total(weights * np.array([name in among for name in families], float))

        rarity = total(sums.rarity_of(compounds), *sums.RARITY_FAMILIES)
        spread = np.exp(
            self.constant("rarity exponent") * np.log(rarity + sums.RARITY_FLOOR)
            + _dot(sums.trait_counts(known, self.of_salts), self._traits[:, -2:-1])[:, 0]
            + sums.presence(terms, subjects.units).total(values[:, _COLUMN["log_spread"]])
        )
        widths = np.where(
            subjects.boiling_is_measured[:, None],
            [self.constant(half_width_name(k, True)) for k in range(COEFFICIENTS)],
            [self.constant(half_width_name(k, False)) for k in range(COEFFICIENTS)],
        )
        coefficients, unseen_groups = self.coefficients(subjects), total(compounds == 0, "group")
        if not self.law.starts_at_boiling_point:  # `may_boil` needs that of every molecule
            is_unlike = known.mcgowan_volume > self.constant("largest bulk")
            is_unlike |= total(compounds < _MIN_COMPOUNDS, "element") > 0
            is_unlike |= 2 * unseen_groups > total(compounds >= 0, "group")
            coefficients[is_unlike] = np.nan
        data_range = [self.constant("lowest temperature"), self.constant("highest temperature")]
        return np.column_stack(
            [
                coefficients,
                widths * sums.spread_by_coefficient(spread),
                np.tile([*data_range, np.nan, np.nan], (len(spread), 1)),
                unseen_groups > 0,
            ]
        )


def half_width_name(coefficient: int, boiling_is_measured: bool) -> str:
    return f"half-width of c{coefficient}{', boiling point measured' * boiling_is_measured}"


def _dot(counts: Floats, values: Floats) -> Floats:
    """Unlike a matrix product, it rounds a row alike whatever its neighbours are."""
    total: Floats = sum(counts[:, [trait]] * values[trait] for trait in range(len(values)))  # type: ignore[assignment]
    return total


class CurveFinder:
    """One property of one set, made ready for look-up when it is first asked for."""

    def __init__(self, law: Law, parameter_set: ParameterSet) -> None:
        self.law, self._set = law, parameter_set

    @cached_property
    def _kinds(self) -> list[_Kind]:
        kinds = (_Kind(self.law, self._set, of_salts) for of_salts in (False, True))
        return [kind for kind in kinds if kind.rows]

    @cached_property
    def _anchors(self) -> CompoundIndex[PropertyAnchor]:
        prefix = prefix_of(self.law)
        checksum = self._set.constant(f"{prefix}checksum of anchors", -1)
        return CompoundIndex(rows_under(prefix, self._set.property_anchors), checksum)

    @property
    def has_current_keys(self) -> bool:
        """Whether this release of RDKit wrote the keys of its anchors."""
        prefix = prefix_of(self.law)
        keys = rows_under(prefix, self._set.property_anchors)
        return self._set.constant(f"{prefix}checksum of anchors", -1) == keys_checksum(keys)

    @property
    def is_fitted(self) -> bool:
        return bool(self._kinds)

    def coefficients(self, subjects: Subjects) -> Floats:
        """All that a value without an interval needs."""
        subjects = subjects.for_law(self.law)
        found = np.full((len(subjects.known.mcgowan_volume), COEFFICIENTS), np.nan)
        for kind, rows in self._served(subjects.batch):
            found[rows] = kind.coefficients(subjects)[rows]
        for row, anchor in self._anchored(subjects):
            found[row] = anchor.coefficients
        return found

    def curves(self, subjects: Subjects) -> Floats:
        """The numbers of `Curves`, side by side."""
        found = np.full((len(subjects.known.mcgowan_volume), CURVE_WIDTH), np.nan)
        subjects = subjects.for_law(self.law)
        for kind, rows in self._served(subjects.batch):
            found[rows] = kind.curves(subjects)[rows]
        curves = Curves.of(found)
        unseen = 3 * np.array(self.law.molecules.unseen)
        np.copyto(curves.half_widths, unseen, where=np.isnan(curves.half_widths))
        for row, anchor in self._anchored(subjects):
            curves.coefficients[row] = anchor.coefficients
            curves.half_widths[row] *= anchor.shape_doubt
            curves.data_range[row] = anchor.min_temperature_K, anchor.max_temperature_K
            curves.own_half_widths[row] = anchor.cold_half_width, anchor.warm_half_width
            curves.has_unseen_group[row] = False
        return found

    def _served(self, batch: Batch) -> list[tuple[_Kind, Bools]]:
        is_salt, is_organic = batch.description.is_salt, batch.grouping.is_organic
        served = ((kind, is_organic & (is_salt == kind.of_salts)) for kind in self._kinds)
        return [(kind, rows) for kind, rows in served if rows.any()]

    def _anchored(self, subjects: Subjects) -> list[tuple[int, PropertyAnchor]]:
        """Water is one group, which only it can measure, so its anchor is its structure's too."""
        found = (
            (row, self._anchors.find(molecule.formula, molecule.canonical_smiles))
            for row, molecule in self._anchors.candidates(subjects.batch.molecules)
            if not subjects.structure_only or molecule.canonical_smiles == "O"
        )
        # A curve through a boiling point that the structure refutes is refuted with it.
        known = subjects.known
        lowest = (
            _LOWEST_BOILING * known.boiling_K * (known.mcgowan_volume > SMALLEST_CHECKED_VOLUME)
        )
        return [
            (row, anchor)
            for row, anchor in found
            if anchor and not (self.law.starts_at_boiling_point and anchor.c0 < lowest[row])
        ]


def known_of(batch: Batch, boiling_K: Floats, critical_K: Floats, size: Floats) -> Known:
    description = batch.description
    units = np.maximum(description.pieces / 2, 1)
    critical_K = np.where(description.is_salt, SALT_CRITICAL_K, critical_K)
    return Known(boiling_K, critical_K, description.mcgowan_volume / units, size / units)
