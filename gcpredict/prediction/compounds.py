"""What a parameter set says of a compound before any state is given."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import compress, product
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.engine.properties.fields import Properties
from gcpredict.errors import GCPredictError
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.groups.batch import Batch, in_batches, read_batch
from gcpredict.model.interactions import pair_name
from gcpredict.model.properties import LAWS, vapour_pressure
from gcpredict.prediction.full_range_method import FullRangeMethod
from gcpredict.prediction.method import Estimate, Flag, Method
from gcpredict.prediction.phase_limits import (
    LIMIT_NAMES,
    LimitFinder,
    estimate_limits,
    liquid_from_K,
    melting_margin_K,
)
from gcpredict.prediction.property_curves import CurveFinder, Subjects, known_of
from gcpredict.prediction.sized_method import SizedMethod
from gcpredict.prediction.ten_group_method import TenGroupMethod
from gcpredict.sets.parameter_set import Anchor, Interaction, ParameterSet
from gcpredict.structures.identity import CompoundIndex, Identity, parent_of

NO_INTERACTION = Interaction(0.0, 0.0, 0.0, 0.0, 0)

_ISOTOPE_EFFECT = 8e-3  # a half-width: deuterium changes a molar volume by up to about 0.5 %
_REMEMBERED_COMPOUNDS = 4096
_MEASURED_NAMES = [
    tuple(compress(LIMIT_NAMES, is_measured)) for is_measured in product((False, True), repeat=3)
]
_PROTIC = (
    "protic_ionic_liquid",
    "The acid and base were read as their 1:1 salt; for a blend of the two, give a mixture.",
)


class Traits(NamedTuple):
    """The numbers that describe compounds, an array of each. Yes and no are 1 and 0."""

    molar_mass_g_mol: Floats
    half_width: Floats
    min_temperature_K: Floats
    max_temperature_K: Floats
    max_pressure_MPa: Floats
    anchor_points: Floats
    anchor_min_temperature_K: Floats
    anchor_max_temperature_K: Floats
    anchor_max_pressure_MPa: Floats
    melting_K: Floats
    boiling_K: Floats
    critical_K: Floats
    melting_is_measured: Floats
    boiling_is_measured: Floats
    critical_is_measured: Floats
    melting_margin_K: Floats
    liquid_from_K: Floats
    association: Floats
    vapour_c1: Floats  # with the boiling point, the law of its vapour pressure; NaN if it has none
    vapour_c2: Floats
    vapour_c3: Floats
    bulk: Floats
    is_salt: Floats


class Compound(NamedTuple):
    """`numbers` holds the traits, then the character shares, then the method's sums."""

    numbers: Floats
    canonical_smiles: str | None = None
    groups: dict[str, int] | None = None
    basis: str | None = None
    measured_limits: tuple[str, ...] = ()
    flags: Sequence[Flag] = ()
    anchor_key: str | None = None
    error: GCPredictError | None = None
    curves: Floats | None = None  # what the laws build on, then the `Curves` that were asked for

    @property
    def molar_mass_g_mol(self) -> float:
        return float(self.numbers[Traits._fields.index("molar_mass_g_mol")])


class Columns(NamedTuple):
    """The numbers of several compounds, a row for each; or those of one, as they are."""

    traits: Traits
    shares: Floats
    sums: Floats

    @classmethod
    def of(cls, numbers: Floats) -> "Columns":
        traits, sums = len(Traits._fields), len(Traits._fields) + len(CHARACTERS)
        return cls(Traits(*numbers[..., :traits].T), numbers[..., traits:sums], numbers[..., sums:])


class Catalogue:
    """A parameter set made ready for look-up. Safe to share between threads."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self.parameter_set = parameter_set
        self.method = _method_of(parameter_set)
        self._anchors = CompoundIndex(
            parameter_set.anchors, parameter_set.constant("checksum of anchors", -1)
        )
        self._limits = LimitFinder(parameter_set)
        self.curve_finders = {name: CurveFinder(law, parameter_set) for name, law in LAWS.items()}
        self.properties: Properties = ()
        self._asking: dict[Properties, Catalogue] = {}
        self._remembered: dict[bool, dict[str, Compound]] = {True: {}, False: {}}
        self._written_formulas: set[str] | None = None  # all
        width = len(Traits._fields) + len(CHARACTERS) + self.method.sum_count
        self._no_numbers = np.full(width, np.nan)
        self.interactions = np.array(
            [
                parameter_set.interactions.get(pair_name(first, second), NO_INTERACTION)
                for first in CHARACTERS
                for second in CHARACTERS
            ]
        )

    @cached_property
    def anonymous(self) -> "Catalogue":
        """The same, but with a canonical SMILES only for isomers of what the set has measured."""
        twin = self._twin()
        twin._written_formulas = {row.formula for row in self.parameter_set.anchors.values()}
        twin._written_formulas |= {row.formula for row in self.parameter_set.phase_shifts.values()}
        twin._written_formulas |= {a.formula for a in self.parameter_set.property_anchors.values()}
        return twin

    def asking(self, properties: Properties) -> "Catalogue":
        """The same, but its compounds carry these properties' curves, which others are spared."""
        if properties == self.properties:
            return self
        if properties not in self._asking:
            twin = self._twin()
            twin.properties = properties
            self._asking[properties] = twin
        return self._asking[properties]

    def _twin(self) -> "Catalogue":
        twin = copy(self)
        twin._remembered, twin._asking = {True: {}, False: {}}, {}
        vars(twin).pop("anonymous", None)
        return twin

    def refusal(self, error: GCPredictError) -> Compound:
        return Compound(self._no_numbers, error=error)

    def compounds(self, texts: Iterable[str], structure_only: bool) -> dict[str, Compound]:
        remembered = self._remembered[structure_only]
        found = {text: remembered.get(text) for text in texts}
        new = [text for text, compound in found.items() if compound is None]
        for batch in in_batches(new):
            read = self._read(batch, structure_only)
            found |= read
            if len(remembered) > _REMEMBERED_COMPOUNDS:
                remembered.clear()
            remembered.update(read)
        return found  # type: ignore[return-value]  # every None has been replaced

    def _read(self, texts: Sequence[str], structure_only: bool) -> dict[str, Compound]:
        batch = read_batch(texts, self._written_formulas)
        found = {text: self.refusal(error) for text, error in batch.errors.items()}
        if not batch.molecules:
            return found
        limits = estimated = estimate_limits(self.parameter_set, batch)
        if not structure_only:
            limits = self._limits.with_measured(batch, estimated)
        estimate = self.method.estimate(batch, estimated.limits.boiling_K, limits.limits.critical_K)
        anchored = np.zeros((len(batch.molecules), 4))  # its points, and their range
        anchor_keys = {} if structure_only else self._apply_anchors(batch, estimate, anchored)
        description = batch.description
        melting_K, boiling_K, critical_K = limits.limits
        known = known_of(batch, boiling_K, critical_K, estimate.sums[:, 0])
        subjects = Subjects(
            batch, description.terms, known, limits.is_measured[:, 1], structure_only
        )
        vapour = self.curve_finders[vapour_pressure.LAW.name].coefficients(subjects)
        numbers = np.column_stack(
            [
                [molecule.molar_mass_g_mol for molecule in batch.molecules],
                estimate.half_width,
                estimate.data_range,
                anchored,
                melting_K,
                np.where(np.isnan(vapour[:, 0]), boiling_K, vapour[:, 0]),  # its anchor may move it
                critical_K,
                limits.is_measured,
                melting_margin_K(self.parameter_set, limits.is_measured[:, 0]),
                liquid_from_K(self.parameter_set, anchored[:, 0], anchored[:, 1]),
                _association(description.character_shares),
                vapour[:, 1:],
                description.bulk,
                description.is_salt,
                description.character_shares,
                estimate.sums,
            ]
        )
        curves = self._curves(subjects)
        measured = (limits.is_measured @ (4, 2, 1)).tolist()
        for row, molecule in enumerate(batch.molecules):
            if (error := estimate.errors.get(row)) is not None:
                found[molecule.smiles] = Compound(self._no_numbers, molecule.written, error=error)
                continue
            flags = estimate.flags.get(row, ())
            found[molecule.smiles] = Compound(
                numbers[row],
                molecule.written,
                estimate.groups[row],
                "anchored" if row in anchor_keys else "groups",
                _MEASURED_NAMES[measured[row]],
                [_PROTIC, *flags] if molecule.is_protic_pair else flags,
                anchor_keys.get(row),
                None,
                None if curves is None else curves[row],
            )
        return found

    def _curves(self, subjects: Subjects) -> Floats | None:
        if not self.properties:
            return None
        curves = (self.curve_finders[name].curves(subjects) for name in self.properties)
        return np.column_stack([*subjects.known, *curves])

    def _apply_anchors(self, batch: Batch, estimate: Estimate, anchored: Floats) -> dict[int, str]:
        """A compound's own sums replace its groups', and with them any doubt about the groups."""
        keys: dict[int, str] = {}
        if self.parameter_set.basic_compounds:
            return keys
        for row, molecule in self._anchors.candidates(batch.molecules):
            if key := self._anchors.stored_smiles(molecule.formula, molecule.canonical_smiles):
                keys[row], anchor = key, self.parameter_set.anchors[key]
                self.method.use_anchor(estimate, row, anchor)
                estimate.half_width[row] = anchor.relative_half_width
                anchored[row] = max(anchor.points, 1), *anchor.data_range
                estimate.flags.pop(row, None)
                estimate.errors.pop(row, None)
            elif self.parameter_set.is_full_range and (parent := self._parent_anchor(molecule)):
                self.method.use_anchor(estimate, row, parent)
                estimate.half_width[row] = np.hypot(parent.relative_half_width, _ISOTOPE_EFFECT)
                estimate.flags.pop(row, None)
        return keys

    def _parent_anchor(self, molecule: Identity) -> Anchor | None:
        """An isotopologue fills nearly its parent's volume."""
        parent = parent_of(molecule.canonical_smiles)
        return self._anchors.find(molecule.formula, parent) if parent else None


@lru_cache(maxsize=4)
def catalogue_of(parameter_set: ParameterSet) -> Catalogue:
    return Catalogue(parameter_set)


def _method_of(parameter_set: ParameterSet) -> Method:
    if parameter_set.basic_compounds:
        return TenGroupMethod(parameter_set)
    return (FullRangeMethod if parameter_set.is_full_range else SizedMethod)(parameter_set)


def _association(shares: Floats) -> Floats:
    hydroxyl = shares[:, CHARACTERS.index("hydroxyl")] + shares[:, CHARACTERS.index("water")]
    return np.minimum(10 * hydroxyl, 1.0)
