"""Reads texts as compounds of a parameter set, and remembers them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import compress, product

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.cache import BoundedCache
from gcpredict.engine.options import Options
from gcpredict.engine.properties.curves import CurveFinder, Subjects, known_of
from gcpredict.engine.pure.compounds import Compound, CompoundTable, Traits
from gcpredict.engine.pure.full_range_method import FullRangeMethod
from gcpredict.engine.pure.method import Estimate, Method
from gcpredict.engine.pure.phase_limits import (
    LIMIT_NAMES,
    LimitFinder,
    liquid_from_K,
    melting_margin_K,
)
from gcpredict.engine.pure.sized_method import SizedMethod
from gcpredict.engine.pure.ten_group_method import TenGroupMethod
from gcpredict.errors import GCPredictError
from gcpredict.findings import REMARK, Finding
from gcpredict.groups.atom_classes import CHARACTERS
from gcpredict.groups.batch import Batch, in_batches, read_batch
from gcpredict.model.properties import LAWS, vapour_pressure
from gcpredict.sets.parameter_set import Equation, ParameterSet
from gcpredict.structures.identity import Identity, parent_of
from gcpredict.structures.names import lab

_METHODS: dict[Equation, Callable[[ParameterSet], Method]] = {
    "ten groups": TenGroupMethod,
    "sized": SizedMethod,
    "full range": FullRangeMethod,
}
_ISOTOPE_EFFECT = 8e-3  # a half-width: deuterium changes a molar volume by up to about 0.5 %
_REMEMBERED_COMPOUNDS = 4096
_MEASURED_NAMES = [
    tuple(compress(LIMIT_NAMES, is_measured)) for is_measured in product((False, True), repeat=3)
]
_PROTIC = Finding(
    "protic_ionic_liquid",
    "The acid and base were read as their 1:1 salt; for a blend of the two, give a mixture.",
)
_ISOTOPOLOGUE = Finding(
    REMARK,
    "Its molar volume is taken to be that of the unlabelled compound; only the mass is its own.",
)


class SetTables:
    """A parameter set made ready for look-up."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        self.method: Method = _METHODS[parameter_set.equation](parameter_set)
        self.limits = LimitFinder(parameter_set)
        self.anchors = self.limits.anchors
        self.curve_finders = {name: CurveFinder(law, parameter_set) for name, law in LAWS.items()}

    @cached_property
    def measured_formulas(self) -> set[str]:
        tables = self._set.anchors, self._set.phase_shifts, self._set.property_anchors
        return {row.formula for table in tables for row in table.values()}


class Catalogue:
    """The compounds as one choice of options has them. Safe to share between threads."""

    def __init__(self, options: Options) -> None:
        self.options, self.parameter_set = options, options.parameter_set
        self.tables = tables_of(options.parameter_set)
        self.method = self.tables.method
        self._remembered = BoundedCache[str, Compound](_REMEMBERED_COMPOUNDS)
        self._no_row = np.full(
            len(Traits._fields) + len(CHARACTERS) + self.method.sum_count, np.nan
        )

    def compound(self, text: str) -> Compound:
        return self._remembered.get(text) or self.compounds([text])[text]

    def compounds(self, texts: Iterable[str]) -> dict[str, Compound]:
        return self._remembered.values_for(texts, self._read_all)

    def table(self, texts: Sequence[str]) -> CompoundTable:
        """With a row for each."""
        known = self.compounds(texts)
        rows = np.array([known[text].row for text in texts]).reshape(-1, len(self._no_row))
        return CompoundTable.unpacked(rows)

    def _read_all(self, texts: list[str]) -> dict[str, Compound]:
        found: dict[str, Compound] = {}
        # An anonymous batch needs a canonical SMILES only to find what the set has measured.
        written = self.tables.measured_formulas if self.options.is_anonymous else None
        for some in in_batches(texts):
            batch = read_batch(some, written)
            found |= {text: self._refusal(error) for text, error in batch.errors.items()}
            if batch.molecules:
                found |= self._compounds_of(batch)
        return found

    def _refusal(self, error: GCPredictError, canonical_smiles: str | None = None) -> Compound:
        return Compound(self._no_row, canonical_smiles, error=error)

    def _compounds_of(self, batch: Batch) -> dict[str, Compound]:
        structure_only, description = self.options.structure_only, batch.description
        estimated_boiling_K, limits, is_measured = self.tables.limits.of(batch, structure_only)
        estimate = self.method.estimate(batch, estimated_boiling_K, limits.critical_K)
        own_data = np.zeros((len(batch.molecules), 4))
        if self.method.takes_anchors and not structure_only:
            self._apply_anchors(batch, estimate, own_data)
        points, coldest_K, warmest_K, highest_MPa = own_data.T
        known = known_of(batch, limits.boiling_K, limits.critical_K, estimate.sums[:, 0])
        subjects = Subjects(batch, description.terms, known, is_measured[:, 1], structure_only)
        vapour = self.tables.curve_finders[vapour_pressure.LAW.name].coefficients(subjects).T
        traits = Traits(
            molar_mass_g_mol=np.array([each.molar_mass_g_mol for each in batch.molecules]),
            half_width=estimate.half_width,
            min_temperature_K=estimate.data_range[:, 0],
            max_temperature_K=estimate.data_range[:, 1],
            max_pressure_MPa=estimate.data_range[:, 2],
            anchor_points=points,
            anchor_min_temperature_K=coldest_K,
            anchor_max_temperature_K=warmest_K,
            anchor_max_pressure_MPa=highest_MPa,
            melting_K=limits.melting_K,
            # Its own vapour pressures may move it.
            boiling_K=np.where(np.isnan(vapour[0]), limits.boiling_K, vapour[0]),
            critical_K=limits.critical_K,
            melting_is_measured=is_measured[:, 0].astype(float),
            boiling_is_measured=is_measured[:, 1].astype(float),
            critical_is_measured=is_measured[:, 2].astype(float),
            melting_margin_K=melting_margin_K(self.parameter_set, is_measured[:, 0]),
            liquid_from_K=liquid_from_K(self.parameter_set, points, coldest_K),
            association=_association(description.character_shares),
            vapour_c1=vapour[1],
            vapour_c2=vapour[2],
            vapour_c3=vapour[3],
            mcgowan_volume=description.mcgowan_volume,
            is_salt=description.is_salt.astype(float),
        )
        shares, sums = list(description.character_shares.T), list(estimate.sums.T)
        rows, curves = CompoundTable(traits, shares, sums).packed(), self._curves(subjects)
        measured, has_own = (is_measured @ (4, 2, 1)).tolist(), (points > 0).tolist()
        found = {}
        for row, molecule in enumerate(batch.molecules):
            if (error := estimate.errors.get(row)) is not None:
                found[molecule.smiles] = self._refusal(error, molecule.written)
                continue
            findings = estimate.findings.get(row, ())
            if molecule.is_protic_pair:
                findings = [_PROTIC, *findings]
            if molecule.has_isotopes and not has_own[row]:
                findings = [*findings, _ISOTOPOLOGUE]
            anchor_key = estimate.anchor_keys.get(row)
            found[molecule.smiles] = Compound(
                rows[row],
                molecule.written,
                molecule.formula,
                estimate.groups[row],
                "groups" if anchor_key is None else "anchored",
                _MEASURED_NAMES[measured[row]],
                findings,
                anchor_key,
                None if curves is None else curves[row],
            )
        return found

    def _curves(self, subjects: Subjects) -> Floats | None:
        if not self.options.properties:
            return None
        finders = (self.tables.curve_finders[name] for name in self.options.properties)
        return np.column_stack([*subjects.known, *(finder.curves(subjects) for finder in finders)])

    def _apply_anchors(self, batch: Batch, estimate: Estimate, own_data: Floats) -> None:
        """A compound's own sums replace its groups'. `own_data` gets its points and their range."""
        index, anchors = self.tables.anchors, self.parameter_set.anchors
        for row, molecule in index.candidates(batch.molecules):
            if key := index.stored_smiles(molecule.formula, molecule.canonical_smiles):
                half_width = anchors[key].relative_half_width
                own_data[row] = max(anchors[key].points, 1), *anchors[key].data_range
            elif row not in estimate.errors and (key := self._anchor_of_parent(molecule)):
                half_width = np.hypot(anchors[key].relative_half_width, _ISOTOPE_EFFECT)
            else:
                continue
            self.method.use_anchor(estimate, row, anchors[key])
            estimate.anchor(row, key, half_width)

    def _anchor_of_parent(self, molecule: Identity) -> str | None:
        """An isotopologue fills nearly its parent's volume."""
        parent = self.parameter_set.is_full_range and parent_of(molecule.canonical_smiles)
        return self.tables.anchors.stored_smiles(molecule.formula, parent) if parent else None


@lru_cache(maxsize=4)
def tables_of(parameter_set: ParameterSet) -> SetTables:
    return SetTables(parameter_set)


def catalogue_of(options: Options) -> Catalogue:
    return _catalogue_with(options, lab.in_use())


@lru_cache(maxsize=8)
def _catalogue_with(options: Options, _: lab.LabNames) -> Catalogue:
    """A catalogue remembers what each text meant, so other lab names need another."""
    return Catalogue(options)


def _association(shares: Floats) -> Floats:
    hydroxyl = shares[:, CHARACTERS.index("hydroxyl")] + shares[:, CHARACTERS.index("water")]
    return np.minimum(10 * hydroxyl, 1.0)
