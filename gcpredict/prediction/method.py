"""What either kind of parameter set makes of the structures of a batch."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gcpredict.arrays import Bools, Floats, Number
from gcpredict.errors import GCPredictError, UnsupportedError, quoted
from gcpredict.groups.batch import Batch
from gcpredict.model.mlir import Liquid, Response
from gcpredict.model.uncertainty import Doubts
from gcpredict.sets.parameter_set import Anchor, ParameterSet

Flag = tuple[str, str]  # its code and its sentence

CRITICAL_MARGIN = 0.03  # the error of an estimated critical temperature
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
    """Sums become totals at a temperature. Those add up over a mixture, and give the liquid."""

    max_temperature_K: float
    sum_count: int
    critical_margin: float  # how far above an estimated critical temperature it still answers
    max_reduced_temperature: float  # T/Tc, beyond which its equation goes astray

    def estimate(self, batch: Batch, estimated_boiling_K: Floats, critical_K: Floats) -> Estimate:
        """`critical_K` is the best that is known."""

    def use_anchor(self, estimate: Estimate, row: int, anchor: Anchor) -> None: ...
    def totals(self, sums: Sequence[Number], temperature_K: Number) -> Sequence[Number]: ...
    def liquid(self, totals: Sequence[Number], temperature_K: Number) -> Liquid: ...
    def slopes_of(self, liquid_at: Callable[[Number], Liquid], temperature_K: Number) -> Liquid: ...
    def half_width(self, doubts: Doubts, response: Response) -> Floats: ...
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
