"""What either kind of parameter set makes of the structures of a batch."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gcpredict.arrays import Bools, Floats, Number
from gcpredict.engine.pure.liquid_range import Reach
from gcpredict.errors import GCPredictError, UnsupportedError, quoted
from gcpredict.findings import Finding
from gcpredict.groups.batch import Batch
from gcpredict.model.mlir import Liquid, Response
from gcpredict.model.uncertainty import Circumstances
from gcpredict.sentences import Words, joined
from gcpredict.sets.parameter_set import Anchor, ParameterSet

_MAX_GROUPS_NAMED = 4


@dataclass
class Estimate:
    """What the groups say of each molecule of a batch."""

    sums: Floats
    half_width: Floats
    data_range: Floats  # lowest T, highest T and highest P behind its groups
    groups: list[dict[str, int]]
    findings: dict[int, list[Finding]] = field(default_factory=lambda: defaultdict(list))
    errors: dict[int, GCPredictError] = field(default_factory=dict)
    anchor_keys: dict[int, str] = field(default_factory=dict)

    def anchor(self, row: int, key: str, half_width: float) -> None:
        """With an anchor's sums in their place, nothing is left to say of the groups."""
        self.anchor_keys[row], self.half_width[row] = key, half_width
        self.findings.pop(row, None)
        self.errors.pop(row, None)


class Method(Protocol):
    """Sums become totals at a temperature. Those add up over a mixture, and give the liquid."""

    sum_count: int
    takes_anchors: bool
    reach: Reach

    def estimate(self, batch: Batch, estimated_boiling_K: Floats, critical_K: Floats) -> Estimate:
        """`critical_K` is the best that is known."""

    def use_anchor(self, estimate: Estimate, row: int, anchor: Anchor) -> None: ...
    def isotherm(self, sums: Sequence[Number], temperature_K: Number) -> Liquid:
        """Of one compound: the `liquid` of its `totals`."""

    def totals(self, sums: Sequence[Number], temperature_K: Number) -> Sequence[Number]: ...
    def liquid(self, totals: Sequence[Number], temperature_K: Number) -> Liquid: ...
    def slopes_of(self, liquid_at: Callable[[Number], Liquid], temperature_K: Number) -> Liquid: ...
    def half_width(self, given: Circumstances, response: Response) -> Number: ...
    def group_names(self, batch: Batch) -> list[str]: ...


def lacking_groups(
    batch: Batch, is_lacking: Bools, parameter_set: ParameterSet, remedy: Callable[[int], Words]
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
        lack = (
            f"The set {parameter_set.label} lacks the group {' and the group '.join(named)} "
            f"of {quoted(batch.molecules[molecule].smiles)}."
        )
        errors[molecule] = UnsupportedError(joined(lack, remedy(molecule)), "unsupported_group")
    return errors
