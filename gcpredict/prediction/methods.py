"""From the structures of a batch to their coefficients, by either kind of parameter set."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.chem.batch import Batch, read_batch
from gcpredict.chem.ten_groups import (
    TEN_GROUPS,
    count_ten_groups,
    resembles_basic_compounds,
    ten_group_of,
)
from gcpredict.errors import GCPredictError, ParameterSetError, UnsupportedError, quoted
from gcpredict.model import phase, sized, ten_groups
from gcpredict.model.counts import family_of
from gcpredict.model.mlir import Liquid
from gcpredict.model.uncertainty import NOVELTY_FLOOR
from gcpredict.parameter_set import Contribution, ParameterSet

Flag = tuple[str, str]  # its code and its sentence

RARE_BELOW = 3  # compounds behind a group
_COLUMN = {name: column for column, name in enumerate(Contribution._fields)}
_MAX_GROUPS_NAMED = 4
_MAX_HALF_WIDTH = 0.5
_ROOM_K, _ROOM_MPA = 298.15, 0.1


@dataclass
class Estimate:
    """What the groups say of each molecule of a batch."""

    sums: Floats
    half_width: Floats
    data_range: Floats  # lowest T, highest T and highest P behind its groups
    groups: list[dict[str, int]]
    flags: dict[int, list[Flag]] = field(default_factory=lambda: defaultdict(list))
    errors: dict[int, GCPredictError] = field(default_factory=dict)


class Method(Protocol):
    max_temperature_K: float

    def estimate(self, batch: Batch, boiling_K: Floats) -> Estimate: ...
    def liquid(self, sums: Floats, temperature_K: Floats) -> Liquid: ...
    def slopes(self, sums: Floats, temperature_K: Floats) -> Liquid: ...
    def group_names(self, batch: Batch) -> list[str]: ...


def method_of(parameter_set: ParameterSet) -> Method:
    if parameter_set.basic_compounds:
        return TenGroupMethod(parameter_set)
    return SizedMethod(parameter_set)


def constant(parameter_set: ParameterSet, name: str, default: float) -> float:
    return parameter_set.constants[name].value if name in parameter_set.constants else default


class SizedMethod:
    """Fitted groups with sizes, and their corrections."""

    max_temperature_K = np.inf
    liquid = staticmethod(sized.liquid)
    slopes = staticmethod(sized.slopes)

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set

    def group_names(self, batch: Batch) -> list[str]:
        return [name for name, _ in batch.grouping.members()]

    def estimate(self, batch: Batch, boiling_K: Floats) -> Estimate:
        terms = phase.with_volatility(batch.description.terms, boiling_K, batch.description.bulk)
        known: Mapping[str, Contribution] = self._set.contributions
        values = terms.values(known, len(_COLUMN))
        sums = terms.total(values[:, : len(sized.COEFFICIENTS)])

        variance = values[:, _COLUMN["size_variance"]].copy()
        unseen = [term for term, name in enumerate(terms.names) if name not in known]
        for term in unseen:
            variance[term] = constant(self._set, f"unseen {family_of(terms.names[term])}", 0.0)
        with np.errstate(all="ignore"):
            novelty = np.sqrt(terms.total(variance, power=2)) / sums[:, 0]
            half_width = np.exp(
                constant(self._set, "log half-width", -3.0)
                + constant(self._set, "novelty exponent", 0.0) * np.log(novelty + NOVELTY_FLOOR)
                + terms.total(values[:, _COLUMN["log_spread"]])
            )
        estimate = Estimate(sums, half_width, np.empty((0, 3)), batch.grouping.counts())
        self._judge_groups(batch, estimate)
        self._refuse_unknown_atoms(batch, estimate)
        is_sane = (sums[:, 0] > 0) & (half_width < _MAX_HALF_WIDTH)
        for molecule in np.flatnonzero(~is_sane).tolist():
            estimate.errors.setdefault(molecule, _too_unlike(batch.molecules[molecule].smiles))
        return estimate

    def _judge_groups(self, batch: Batch, estimate: Estimate) -> None:
        """Find the states that all of a molecule's groups were measured at, and its rare groups."""
        grouping = batch.grouping
        rows = [self._set.contributions.get(f"group {name}") for name in grouping.group.names]
        bounds = [
            (row.min_temperature_K, -row.max_temperature_K, -row.max_pressure_MPa)
            if row
            else (_ROOM_K, -_ROOM_K, -_ROOM_MPA)
            for row in rows
        ]
        by_atom = np.array(bounds).reshape(-1, 3)[grouping.group.codes]
        narrowest = np.maximum.reduceat(by_atom, grouping.graph.first_atom)
        estimate.data_range = narrowest * (1, -1, -1)

        support = {
            name: row.compounds if row else 0
            for name, row in zip(grouping.group.names, rows, strict=True)
        }
        is_rare = np.array([support[name] < RARE_BELOW for name in support], bool)
        rare_atoms = is_rare[grouping.group.codes]
        for molecule in np.unique(grouping.graph.molecule[rare_atoms]).tolist():
            groups = estimate.groups[molecule]
            if unseen := ", ".join(name for name in groups if not support[name]):
                sentence = f"No compound in the fit has the group {unseen}; its atoms stand in."
                estimate.flags[molecule].append(("unseen_group", sentence))
            if rare := ", ".join(name for name in groups if 0 < support[name] < RARE_BELOW):
                sentence = f"Fewer than {RARE_BELOW} compounds in the fit have the group {rare}."
                estimate.flags[molecule].append(("rare_group", sentence))

    def _refuse_unknown_atoms(self, batch: Batch, estimate: Estimate) -> None:
        """Atoms can stand in for an unseen group only on a carbon skeleton, among known elements."""
        grouping, known = batch.grouping, self._set.contributions
        symbols = [atom.element.symbol for atom in grouping.types]
        no_element = np.array([f"element {s}" not in known for s in symbols], bool)
        is_carbon = np.array([symbol == "C" for symbol in symbols], bool)[grouping.type_of]
        no_group = np.array([f"group {name}" not in known for name in grouping.group.names], bool)
        carbons = np.bincount(grouping.graph.molecule, is_carbon, grouping.graph.molecules)
        is_inorganic = carbons[grouping.graph.molecule] == 0
        lacking = no_element[grouping.type_of] | (no_group[grouping.group.codes] & is_inorganic)
        estimate.errors = _lacking_groups(batch, lacking, self._set, "")


class TenGroupMethod:
    """The published method."""

    max_temperature_K = ten_groups.MAX_TEMPERATURE_K
    _DATA_RANGE = (293.0, 353.0, 140.0)

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        basic = read_batch(list(parameter_set.basic_compounds))
        column = ten_group_of(basic.grouping)
        counts = count_ten_groups(basic.grouping, column)
        if (
            basic.errors
            or (column < 0).any()
            or not len(counts) == len(TEN_GROUPS) == np.linalg.matrix_rank(counts)
        ):
            raise ParameterSetError(
                f"The basic compounds of {parameter_set.label} do not determine the ten groups."
            )
        constants = list(parameter_set.basic_compounds.values())
        self.equation = ten_groups.TenGroupEquation(constants, counts)

    def liquid(self, sums: Floats, temperature_K: Floats) -> Liquid:
        return self.equation.liquid(sums, temperature_K)

    def slopes(self, sums: Floats, temperature_K: Floats) -> Liquid:
        return self.equation.slopes(sums, temperature_K)

    def group_names(self, batch: Batch) -> list[str]:
        return [TEN_GROUPS[c] for c in ten_group_of(batch.grouping)[batch.grouping.centres]]

    def estimate(self, batch: Batch, boiling_K: Floats) -> Estimate:
        column = ten_group_of(batch.grouping)
        counts = count_ten_groups(batch.grouping, column)
        groups = [
            {name: int(count) for name, count in zip(TEN_GROUPS, row, strict=True) if count}
            for row in counts.tolist()
        ]
        estimate = Estimate(
            self.equation.sums(counts),
            np.where(
                resembles_basic_compounds(batch.grouping, counts),
                constant(self._set, "half-width, familiar", 0.2),
                constant(self._set, "half-width, other", 0.2),
            ),
            np.tile(self._DATA_RANGE, (len(counts), 1)),
            groups,
        )
        remedy = " It has ten groups only; use the set 'general'."
        estimate.errors = _lacking_groups(batch, column < 0, self._set, remedy)
        return estimate


def _too_unlike(smiles: str) -> UnsupportedError:
    return UnsupportedError(
        f"{quoted(smiles)} is too unlike the compounds in the fit for any estimate.",
        "unsupported_group",
    )


def _lacking_groups(
    batch: Batch, is_lacking: Bools, parameter_set: ParameterSet, remedy: str
) -> dict[int, GCPredictError]:
    """An error for each molecule with such atoms, naming them."""
    grouping, graph = batch.grouping, batch.grouping.graph
    found: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for atom in np.flatnonzero(is_lacking).tolist():
        molecule = int(graph.molecule[atom])
        found[molecule][grouping.group[atom]].append(atom - int(graph.first_atom[molecule]) + 1)
    errors: dict[int, GCPredictError] = {}
    for molecule, groups in found.items():
        named = [
            f"{name} (atom{'s' * (len(atoms) > 1)} {', '.join(map(str, atoms[:8]))})"
            for name, atoms in list(groups.items())[:_MAX_GROUPS_NAMED]
        ]
        errors[molecule] = UnsupportedError(
            f"The set {parameter_set.label} lacks the group {' and the group '.join(named)} "
            f"of {quoted(batch.molecules[molecule].smiles)}.{remedy}",
            "unsupported_group",
        )
    return errors
