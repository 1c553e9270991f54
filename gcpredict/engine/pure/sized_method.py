"""Estimates from fitted groups with sizes, and their corrections."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from gcpredict.arrays import Floats, Number
from gcpredict.engine.pure import liquid_range
from gcpredict.engine.pure.method import Estimate, lacking_groups
from gcpredict.errors import UnsupportedError, quoted
from gcpredict.findings import Finding
from gcpredict.groups.batch import Batch
from gcpredict.model import mlir, phase, sized, uncertainty
from gcpredict.model.counts import TermTable, family_of
from gcpredict.model.mlir import Liquid, Response
from gcpredict.model.uncertainty import NOVELTY_FLOOR, Circumstances
from gcpredict.sentences import Sentence
from gcpredict.sets.parameter_set import Anchor, Contribution, ParameterSet

RARE_BELOW = 3  # compounds behind a group
_COLUMN = {name: column for column, name in enumerate(Contribution._fields)}
_MAX_HALF_WIDTH = 0.5
_ROOM_K, _ROOM_MPA = 298.15, 0.1
_UNSEEN = (
    "No compound in the fit has the group {groups}, so its atoms stand in: "
    "check the value against a measurement."
)
_RARE = (
    "Fewer than {fewest} compounds in the fit have the group {groups}: "
    "check the value against a measurement."
)
_MEASURE_IT = "Import measured densities of it, and refit."


class SizedMethod:
    sum_count = len(sized.COEFFICIENTS)
    takes_anchors = True
    reach = liquid_range.SIZED
    slopes_of = staticmethod(mlir.slopes_of)

    def __init__(self, parameter_set: ParameterSet) -> None:
        self._set = parameter_set
        self._contributions = TermTable(parameter_set.contributions, len(_COLUMN))
        self._unseen_variance = {
            name.removeprefix("unseen "): constant.value
            for name, constant in parameter_set.constants.items()
            if name.startswith("unseen ")
        }

    def group_names(self, batch: Batch) -> list[str]:
        return [name for name, _ in batch.grouping.members()]

    def isotherm(self, sums: Sequence[Number], temperature_K: Number) -> Liquid:
        return self.liquid(sums, temperature_K)

    def totals(self, sums: Sequence[Number], temperature_K: Number) -> Sequence[Number]:
        return sums

    def liquid(self, totals: Sequence[Number], temperature_K: Number) -> Liquid:
        return sized.liquid(totals, temperature_K)

    def half_width(self, given: Circumstances, response: Response) -> Number:
        return uncertainty.half_width(given, response)

    def use_anchor(self, estimate: Estimate, row: int, anchor: Anchor) -> None:
        estimate.sums[row] = anchor.size or np.nan, *anchor.sums[1:]
        estimate.data_range[row] = anchor.data_range

    def estimate(self, batch: Batch, estimated_boiling_K: Floats, critical_K: Floats) -> Estimate:
        description = batch.description
        terms = phase.with_volatility(
            description.terms, estimated_boiling_K, description.mcgowan_volume
        )
        values, is_known = self._contributions.look_up(terms.names)
        sums = terms.total(values[:, : len(sized.COEFFICIENTS)])

        variance = values[:, _COLUMN["size_variance"]].copy()
        unseen = compress(terms.names, (~is_known).tolist())
        variance[~is_known] = [self._unseen_variance.get(family_of(name), 0.0) for name in unseen]
        with np.errstate(all="ignore"):
            novelty = np.sqrt(terms.total(variance, power=2)) / sums[:, 0]
            half_width = np.exp(
                self._set.constant("log half-width", -3.0)
                + self._set.constant("novelty exponent", 0.0) * np.log(novelty + NOVELTY_FLOOR)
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
        for molecule in np.flatnonzero(np.bincount(grouping.graph.molecule, rare_atoms)).tolist():
            groups = estimate.groups[molecule]
            if unseen := ", ".join(name for name in groups if not support[name]):
                sentence = Sentence(_UNSEEN, groups=unseen)
                estimate.findings[molecule].append(Finding("unseen_group", sentence))
            if rare := ", ".join(name for name in groups if 0 < support[name] < RARE_BELOW):
                sentence = Sentence(_RARE, fewest=RARE_BELOW, groups=rare)
                estimate.findings[molecule].append(Finding("rare_group", sentence))

    def _refuse_unknown_atoms(self, batch: Batch, estimate: Estimate) -> None:
        """Groups are fitted to carbon compounds and to water, and say nothing of any other."""
        grouping, known = batch.grouping, self._set.contributions
        symbols = [atom.element.symbol for atom in grouping.types]
        lacking = np.array([f"element {s}" not in known for s in symbols], bool)[grouping.type_of]
        estimate.errors = lacking_groups(batch, lacking, self._set, lambda _: _MEASURE_IT)
        for row in np.flatnonzero(~grouping.is_organic).tolist():
            molecule = batch.molecules[row]
            if molecule.formula != "H2O" or "group H2O" not in known:
                estimate.errors[row] = UnsupportedError(
                    f"{quoted(molecule.smiles)} has no carbon, so groups cannot predict it. Only "
                    f"its own measurements can, as an anchor of the set {self._set.label}. "
                    + _MEASURE_IT,
                    "unsupported_group",
                )


def _too_unlike(smiles: str) -> UnsupportedError:
    return UnsupportedError(
        f"{quoted(smiles)} is too unlike the compounds in the fit for any estimate. " + _MEASURE_IT,
        "unsupported_group",
    )
