"""What a parameter set says of a compound before any state is given."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.chem.batch import Batch, Identity, read_batch
from gcpredict.chem.identity import CompoundIndex, parent_of
from gcpredict.chem.kinds import CHARACTERS
from gcpredict.errors import GCPredictError, UnsupportedError, quoted
from gcpredict.model import phase, sized
from gcpredict.model.interactions import pair_name
from gcpredict.parameter_set import Interaction, ParameterSet, PhaseTerm
from gcpredict.prediction.methods import Flag, method_of

_REMEMBERED_COMPOUNDS = 4096
_READ_AT_ONCE = 2048
_LIMIT_NAMES = ("melting_point_K", "boiling_point_K", "critical_temperature_K")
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
    melting_K: Floats
    boiling_K: Floats
    critical_K: Floats
    melting_is_measured: Floats
    boiling_is_measured: Floats
    critical_is_measured: Floats
    association: Floats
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
    error: GCPredictError | None = None

    @property
    def molar_mass_g_mol(self) -> float:
        return float(self.numbers[Traits._fields.index("molar_mass_g_mol")])


class Columns(NamedTuple):
    """The numbers of several compounds, a row for each."""

    traits: Traits
    shares: Floats
    sums: Floats

    @classmethod
    def of(cls, numbers: Floats) -> "Columns":
        traits, sums = len(Traits._fields), len(Traits._fields) + len(CHARACTERS)
        return cls(Traits(*numbers[:, :traits].T), numbers[:, traits:sums], numbers[:, sums:])


class Catalogue:
    """A parameter set made ready for look-up. Safe to share between threads."""

    def __init__(self, parameter_set: ParameterSet) -> None:
        self.parameter_set = parameter_set
        self.method = method_of(parameter_set)
        self._anchors = CompoundIndex(parameter_set.anchors)
        self._shifts = CompoundIndex(parameter_set.phase_shifts)
        self._remembered: dict[bool, dict[str, Compound]] = {True: {}, False: {}}
        sums = 1 + len(parameter_set.basic_compounds or sized.COEFFICIENTS[1:])
        self._no_numbers = np.full(len(Traits._fields) + len(CHARACTERS) + sums, np.nan)
        absent = Interaction(0.0, 0.0, 0.0, 0.0, 0)
        self.interactions = np.array(
            [
                parameter_set.interactions.get(pair_name(first, second), absent)
                for first in CHARACTERS
                for second in CHARACTERS
            ]
        )

    def refusal(self, error: GCPredictError) -> Compound:
        return Compound(self._no_numbers, error=error)

    def compounds(self, texts: Iterable[str], structure_only: bool) -> dict[str, Compound]:
        remembered = self._remembered[structure_only]
        found = {text: remembered.get(text) for text in texts}
        new = [text for text, compound in found.items() if compound is None]
        for start in range(0, len(new), _READ_AT_ONCE):
            read = self._read(new[start : start + _READ_AT_ONCE], structure_only)
            found |= read
            if len(remembered) > _REMEMBERED_COMPOUNDS:
                remembered.clear()
            remembered.update(read)
        return found  # type: ignore[return-value]  # every None has been replaced

    def _read(self, texts: Sequence[str], structure_only: bool) -> dict[str, Compound]:
        batch = read_batch(texts)
        found = {text: self.refusal(error) for text, error in batch.errors.items()}
        if not batch.molecules:
            return found
        limits, critical_sum = estimate_limits(self.parameter_set, batch)
        estimate = self.method.estimate(batch, limits.boiling_K)
        description, count = batch.description, len(batch.molecules)
        numbers = np.column_stack(
            [
                [molecule.molar_mass_g_mol for molecule in batch.molecules],
                estimate.half_width,
                estimate.data_range,
                np.zeros(count),
                *limits,
                np.zeros((count, len(limits))),
                _association(description.character_shares),
                description.bulk,
                description.is_salt,
                description.character_shares,
                estimate.sums,
            ]
        )
        columns = Columns.of(numbers)
        for row, molecule in enumerate(batch.molecules):
            is_anchored = not structure_only and self._apply_anchor(molecule, columns, row)
            measured = (
                () if structure_only else self._apply_shift(molecule, columns, row, critical_sum)
            )
            error = (
                None if is_anchored else estimate.errors.get(row) or _absurd(molecule, columns, row)
            )
            flags = [] if is_anchored else estimate.flags.get(row, [])
            found[molecule.smiles] = Compound(
                self._no_numbers if error else numbers[row],
                molecule.canonical_smiles,
                None if error else estimate.groups[row],
                "anchored" if is_anchored else "groups",
                measured,
                [_PROTIC, *flags] if molecule.is_protic_pair else flags,
                error,
            )
        return found

    def _apply_anchor(self, molecule: Identity, columns: Columns, row: int) -> bool:
        anchor = self._anchors.find(molecule.formula, molecule.canonical_smiles)
        if anchor is None or self.parameter_set.basic_compounds:
            return False
        columns.sums[row] = [getattr(anchor, name) for name in sized.COEFFICIENTS]
        traits = columns.traits
        traits.half_width[row] = anchor.relative_half_width
        traits.min_temperature_K[row] = anchor.min_temperature_K
        traits.max_temperature_K[row] = anchor.max_temperature_K
        traits.max_pressure_MPa[row] = anchor.max_pressure_MPa
        traits.anchor_points[row] = anchor.points
        return True

    def _apply_shift(
        self, molecule: Identity, columns: Columns, row: int, critical_sum: Floats
    ) -> tuple[str, ...]:
        """Bring in the measured phase limits, and name them."""
        traits = columns.traits
        if molecule.formula == "H2O":
            traits.melting_K[row], traits.boiling_K[row], traits.critical_K[row] = phase.WATER
            for is_measured in traits[9:12]:
                is_measured[row] = 1
            return _LIMIT_NAMES if molecule.canonical_smiles == "O" else ()
        shift = self._shifts.find(molecule.formula, molecule.canonical_smiles)
        is_own = shift is not None
        if shift is None and (parent := parent_of(molecule.canonical_smiles)):
            # An isotopologue melts and boils within a few kelvins of its parent.
            shift = self._shifts.find(molecule.formula, parent)
        if shift is None:
            return ()
        if shift.melting_K is not None:
            traits.melting_K[row] = round(traits.melting_K[row] + shift.melting_K, 1)
            traits.melting_is_measured[row] = 1
        if shift.boiling_K is not None:
            traits.boiling_K[row] = round(traits.boiling_K[row] + shift.boiling_K, 1)
            traits.boiling_is_measured[row] = 1
        if shift.critical_K is not None:
            traits.critical_K[row] = round(traits.critical_K[row] + shift.critical_K, 1)
            traits.critical_is_measured[row] = 1
        elif shift.boiling_K is not None:
            boiling_K = traits.boiling_K[row]
            traits.critical_K[row] = phase.critical_temperature(critical_sum[row], boiling_K)
        known = zip(_LIMIT_NAMES, shift[1:], strict=True)
        return tuple(name for name, value in known if is_own and value is not None)


@lru_cache(maxsize=4)
def catalogue_of(parameter_set: ParameterSet) -> Catalogue:
    return Catalogue(parameter_set)


def estimate_limits(parameter_set: ParameterSet, batch: Batch) -> tuple[phase.PhaseLimits, Floats]:
    """The phase limits from structure alone, and the critical sum.

    They are NaN for salts and inorganic compounds, which the tables behind the terms lack.
    """
    terms, bulk, _, is_salt = batch.description
    carbons = terms.total(np.array([name == "element C" for name in terms.names], float))
    sums = terms.total(terms.values(parameter_set.phase_terms, len(PhaseTerm._fields)))
    sums[is_salt | (carbons == 0) | (not parameter_set.phase_terms)] = np.nan
    melting, boiling, critical = sums.T
    boiling_K = phase.boiling_point(boiling)
    critical_K = phase.critical_temperature(critical, boiling_K)
    return phase.PhaseLimits(phase.melting_point(melting, bulk), boiling_K, critical_K), critical


def _association(shares: Floats) -> Floats:
    hydroxyl = shares[:, CHARACTERS.index("hydroxyl")] + shares[:, CHARACTERS.index("water")]
    return np.minimum(10 * hydroxyl, 1.0)


def _absurd(molecule: Identity, columns: Columns, row: int) -> GCPredictError | None:
    if columns.sums[row, 0] > 0 and columns.traits.half_width[row] < 0.5:
        return None
    return UnsupportedError(
        f"{quoted(molecule.smiles)} is too unlike the compounds in the fit for any estimate.",
        "unsupported_group",
    )
