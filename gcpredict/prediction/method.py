"""What either kind of parameter set makes of the structures of a batch."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.errors import GCPredictError, UnsupportedError, quoted
from gcpredict.groups.batch import Batch
from gcpredict.model.mlir import Liquid
from gcpredict.parameter_set import ParameterSet

Flag = tuple[str, str]  # its code and its sentence

_MAX_GROUPS_NAMED = 4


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


def lacking_groups(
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
            if batch.molecules[molecule].has_atoms_as_typed
            else name
            for name, atoms in list(groups.items())[:_MAX_GROUPS_NAMED]
        ]
        errors[molecule] = UnsupportedError(
            f"The set {parameter_set.label} lacks the group {' and the group '.join(named)} "
            f"of {quoted(batch.molecules[molecule].smiles)}.{remedy}",
            "unsupported_group",
        )
    return errors
