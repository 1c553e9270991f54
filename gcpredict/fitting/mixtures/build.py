"""Fits a set's tables for mixtures, on top of its pure liquids. The same data give the same set."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from gcpredict.engine.mixtures.components import Component, components_of
from gcpredict.engine.mixtures.pairs import COMMON, LEARNED
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.engine.trust.pair_flags import WIDEST_ONE_PHASE_GAP
from gcpredict.errors import ParameterSetError
from gcpredict.fitting.mixtures import intervals, pair_curves, similar_pairs
from gcpredict.fitting.mixtures.miscibility import splitting_weights
from gcpredict.fitting.mixtures.pair_curves import (
    DEVIATIONS_PER_HALF_WIDTH,
    MAX_DEPARTURE,
    UNKNOWNS,
    Curve,
    rounded,
)
from gcpredict.fitting.mixtures.points import as_reacted, points_of, thinned
from gcpredict.fitting.mixtures.points import with_keys as with_keys
from gcpredict.fitting.mixtures.similar_pairs import Shared
from gcpredict.sets.parameter_set import (
    Constant,
    MixingDescriptors,
    Pair,
    PairWeights,
    ParameterSet,
    Split,
    VolumeInSolution,
    members_of,
)

FOLDS = 5
MAX_PAIRS = 12_000  # memory grows with the square of their number

_POINTS_PER_PAIR, _CALIBRATING_POINTS = 150, 12
# A pair gets a row of its own if its data are smooth and credible.
_MAX_MISFIT = 4e-3
_UNCERTAINTY_OF_DEPARTURE = 0.15
_LEAST_SOLUTE_HALF_WIDTH = 4e-3  # so a well-measured pure liquid keeps its own volume


def with_interactions(
    parameter_set: ParameterSet, densities: pd.DataFrame, splits: pd.DataFrame | None = None
) -> ParameterSet:
    """Both tables come from `with_keys`. `splits` has states on the edge of a miscibility gap."""
    problem = Problem(parameter_set, densities, splits)
    fitted = problem.fitted(lambda _: True)
    misses = [problem.left_out(fold)[1] for fold in range(FOLDS)]
    return with_widths(fitted, [each for each in misses if each])


def with_widths(parameter_set: ParameterSet, misses: list[intervals.Misses]) -> ParameterSet:
    return with_constants(parameter_set, intervals.width_constants(misses))


def with_constants(parameter_set: ParameterSet, constants: Mapping[str, Constant]) -> ParameterSet:
    return replace(parameter_set, constants={**parameter_set.constants, **constants})


def fold_of_pair(pair: str) -> int:
    return zlib.crc32(pair.encode()) % FOLDS


def without_mixing(parameter_set: ParameterSet) -> ParameterSet:
    constants = {k: v for k, v in parameter_set.constants.items() if not k.startswith("mixing ")}
    return replace(
        parameter_set,
        constants=constants,
        interactions={},
        components={},
        natures={},
        pair_weights={},
        pairs={},
        splits={},
        co2_volumes={},
    )


class Problem:
    """The measurements, made ready once for fits to any of their pairs."""

    def __init__(
        self, parameter_set: ParameterSet, densities: pd.DataFrame, splits: pd.DataFrame | None
    ) -> None:
        self._pure = without_mixing(parameter_set)
        catalogue = Catalogue(Options(self._pure))
        densities = as_reacted(catalogue, densities[densities["density_kg_m3"] > 0])
        self.fitted_pairs = densities["pair"]  # by row, the pair that it is fitted as
        self._curves: list[Curve] = []
        self._components: dict[str, Component] = {}
        self.does_split: dict[str, bool] = {}
        self._splits: dict[str, Split] = {}
        if densities.empty:
            return
        _require_room(densities["pair"].nunique())
        self.points = points = points_of(catalogue, thinned(densities, _POINTS_PER_PAIR))
        self._components |= points.components
        for pair, rows in sorted(points.table.groupby("pair").indices.items()):
            one, other = (points.components[key] for key in members_of(str(pair)))
            prior = np.zeros(UNKNOWNS), pair_curves.own_deviations(one, other)
            self._curves.append(pair_curves.curve_of(points, str(pair), np.asarray(rows), *prior))
            low, high = pair_curves.widest_gap(np.append(points.share[rows], (0, 1)))
            if high - low < WIDEST_ONE_PHASE_GAP:
                self.does_split[str(pair)] = False
        if splits is not None:
            self._add_splits(catalogue, as_reacted(catalogue, splits))

    def _add_splits(self, catalogue: Catalogue, splits: pd.DataFrame) -> None:
        if keys := sorted({*splits["key_1"], *splits["key_2"]} - set(self._components)):
            self._components |= zip(keys, components_of(catalogue, keys), strict=True)
        for pair, temperatures in splits.groupby("pair")["temperature_K"]:
            descriptors = [self._components[key].descriptors for key in members_of(str(pair))]
            if np.isfinite(descriptors).all():
                self.does_split[str(pair)] = True
                self._splits[str(pair)] = Split(
                    *rounded([temperatures.min(), temperatures.max()], 1)
                )

    def left_out(self, fold: int) -> tuple[ParameterSet, intervals.Misses | None]:
        """The set without one fold of pairs, and how it misses them."""
        fitted = self.fitted(lambda pair: fold_of_pair(pair) != fold)
        if not fitted.mixes_by_pairs:
            return fitted, None
        table = self.points.table
        unseen = thinned(table[table["pair"].map(fold_of_pair) == fold], _CALIBRATING_POINTS)
        return fitted, intervals.misses_of(fitted, unseen) if len(unseen) else None

    def fitted(self, is_used: Callable[[str], bool]) -> ParameterSet:
        """With half-widths that are not yet calibrated."""
        curves = [curve for curve in self._curves if is_used(curve.key)]
        if not curves:
            return self._pure
        kernel = similar_pairs.kernel_of([curve.key for curve in curves], self._components)
        widths = np.array([self._components[key].half_width for key in kernel.keys])
        shared = similar_pairs.shared_by(curves, kernel, widths)
        solutes = dict(
            zip(kernel.keys, np.c_[shared.offsets, shared.offset_deviations], strict=True)
        )
        del kernel

        labels = {pair: label for pair, label in self.does_split.items() if is_used(pair)}
        splitting = splitting_weights(labels, self._components)
        learned = dict(zip((curve.key for curve in curves), shared.weights.tolist(), strict=True))
        weights = {
            pair: PairWeights(
                *(
                    _short(w)
                    for w in (*learned.get(pair, [0] * len(LEARNED)), splitting.get(pair, 0))
                )
            )
            for pair in sorted({*learned, *splitting})
        }
        keys = sorted({key for pair in weights for key in members_of(pair)})
        common = zip(COMMON, rounded(shared.common, 4), strict=True)
        return replace(
            self._pure,
            components={key: self._component(key, *solutes.get(key, (0, 1))) for key in keys},
            natures={
                key: MixingDescriptors(*rounded(self._components[key].descriptors, 4))
                for key in keys
            },
            pair_weights=weights,
            pairs=self._own_rows(curves, shared),
            splits={pair: split for pair, split in self._splits.items() if is_used(pair)},
            constants={**self._pure.constants, **{f"mixing {k}": Constant(v) for k, v in common}},
        )

    def _component(self, key: str, offset: float, deviation: float) -> VolumeInSolution:
        component = self._components[key]
        half_width = np.hypot(DEVIATIONS_PER_HALF_WIDTH * deviation, _LEAST_SOLUTE_HALF_WIDTH)
        volume = round(float(component.volume_cm3_mol * (1 + offset)), 3)
        return VolumeInSolution(
            component.compound.formula, volume, round(min(float(half_width), 1.0), 5)
        )

    def _own_rows(self, curves: list[Curve], shared: Shared) -> Mapping[str, Pair]:
        rows = {}
        for curve, expected, inflation in zip(
            curves, shared.expected, shared.inflation, strict=True
        ):
            constants = pair_curves.refined(curve, expected, inflation)
            misfit = pair_curves.misfits(self.points, curve.rows, constants)
            change = pair_curves.misfits(self.points, curve.rows, expected) - misfit
            departure = float(np.abs(change).max())
            widths = sum(self._components[key].half_width for key in members_of(curve.key))
            if np.median(np.abs(misfit)) < _MAX_MISFIT and departure < MAX_DEPARTURE + widths:
                uncertainty = _UNCERTAINTY_OF_DEPARTURE * departure
                rows[curve.key] = pair_curves.row_of(self.points, curve, constants, uncertainty)
        return rows


def _require_room(pairs: int) -> None:
    if pairs > MAX_PAIRS:
        raise ParameterSetError(
            f"A fit takes at most {MAX_PAIRS:,} pairs of compounds, not {pairs:,}.", "too_large"
        )


def _short(weight: float) -> float:
    return float(f"{weight:.4g}") + 0.0
