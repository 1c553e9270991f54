"""Refits the pairs and the CO2 volumes that a few new measurements bear on, and nothing else."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats, Ints
from gcpredict.composition import Composition
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.mixtures.contents import Contents, contents_of
from gcpredict.engine.mixtures.mixer import mixer_of
from gcpredict.engine.mixtures.pairs import PairFinder
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.errors import GCPredictError
from gcpredict.fitting.mixtures import co2_volumes, pair_curves
from gcpredict.fitting.mixtures.pair_curves import DEVIATIONS_PER_HALF_WIDTH, MAX_DEPARTURE
from gcpredict.fitting.mixtures.points import Points, in_order, points_of
from gcpredict.fitting.outcome import Fitted
from gcpredict.sets.parameter_set import Pair, ParameterSet, VolumeInSolution, members_of
from gcpredict.structures.identity import compound_key

_NO_TABLES = "the prior set has no pairs to refit: start from general@2"
_MANY = "three or more components are predicted from their pairs, and only pairs are refitted"
_ONE = "it is one compound, or an acid and a base that make one salt"
_BLEND = "a loaded blend of measured amines has no volumes of its own"
_STRAYS = "far from the mixture's other points"
_UNLIKELY = (
    "too far from what such a mixture can be: check the fractions, their order and the units"
)

# Times a pair's usual departure from like pairs: how well these, or its earlier data, know it.
_UNMEASURED, _MEASURED = 2.0, 0.3
_LEAST_STRAY, _STRAY_SCATTERS = 3e-3, 8.0
_UNKNOWN_HALF_WIDTH = 1.0
_BETWEEN_FEW_POINTS = 1.5e-3  # a half-width: the curve follows a few points better than the liquid


def refit_mixtures(
    prior: ParameterSet, points: pd.DataFrame, mixtures: Sequence[Composition]
) -> Fitted:
    """`points` has `temperature_K`, `pressure_MPa` and `density_kg_m3`: a row for each mixture.

    Unloaded points of two components refit that pair, whether or not the two are anchored. Loaded
    points then refit their amine's volumes. Only answers with that pair, or with CO2 in that
    amine, change. `dropped` has the other rows of `points`, each with its `reason`.
    """
    if not prior.mixes_by_pairs or points.empty:
        return Fitted(prior, points.assign(reason=_NO_TABLES))
    table = points[["temperature_K", "pressure_MPa", "density_kg_m3"]].reset_index(drop=True)
    temperature_K, pressure_MPa, density = table.to_numpy(float).T
    catalogue = Catalogue(Options(prior))
    before = predict_batch(mixtures, temperature_K, pressure_MPa, catalogue.options)
    reasons = {row: f"the set has no answer ({error.code})" for row, error in before.errors.items()}
    gaps = np.abs(before.columns["density_kg_m3"] - density) - before.columns["uncertainty_kg_m3"]
    reasons |= dict.fromkeys(np.flatnonzero(gaps > MAX_DEPARTURE * density).tolist(), _UNLIKELY)

    contents: dict[int, Contents] = {}
    for row, mixture in enumerate(mixtures):
        own = contents_of(mixer_of(catalogue), mixture)
        if row in reasons or isinstance(own, GCPredictError):
            continue
        if own.loads or len(own.liquids) == 2:
            contents[row] = own
        else:
            reasons[row] = _MANY if len(own.liquids) > 2 else _ONE

    made, keys = _with_components(prior, catalogue, list(contents.values()))
    if unloaded := {row: own for row, own in contents.items() if not own.loads}:
        made = _with_pairs(made, _binaries(table, unloaded, keys), reasons)
    if loaded := [row for row, own in contents.items() if own.loads]:
        made = _with_volumes(made, table.iloc[loaded], [mixtures[row] for row in loaded], reasons)
    rows = sorted(reasons)
    return Fitted(made, points.iloc[rows].assign(reason=[reasons[row] for row in rows]))


def _with_components(
    prior: ParameterSet, catalogue: Catalogue, contents: Sequence[Contents]
) -> tuple[ParameterSet, dict[str, str]]:
    """Gives each compound a key. A new row says nothing of its volume, so no answer changes."""
    texts = {text for own in contents for text in own.liquids}
    components, keys = dict(prior.components), {}
    for text, each in mixer_of(catalogue).components(sorted(texts)).items():
        keys[text] = each.key or compound_key(each.smiles)
        row = VolumeInSolution(
            each.compound.formula, round(each.volume_cm3_mol, 3), _UNKNOWN_HALF_WIDTH
        )
        components.setdefault(keys[text], row)
    return replace(prior, components=components), keys


def _binaries(
    table: pd.DataFrame, contents: dict[int, Contents], keys: dict[str, str]
) -> pd.DataFrame:
    two = [[keys[text] for text in own.liquids] for own in contents.values()]
    first, second = zip(*two, strict=True)
    return in_order(
        table.iloc[list(contents)].assign(
            smiles_1=first,
            smiles_2=second,
            key_1=first,
            key_2=second,
            mole_fraction_1=[next(iter(own.liquids.values())) for own in contents.values()],
        )
    )


def _with_pairs(made: ParameterSet, table: pd.DataFrame, reasons: dict[int, str]) -> ParameterSet:
    is_same = table["key_1"] == table["key_2"]  # mirror images
    reasons |= dict.fromkeys(table.index[is_same], _ONE)
    if is_same.all():
        return made
    catalogue = Catalogue(Options(made))
    points, pairs = points_of(catalogue, table[~is_same]), dict(made.pairs)
    finder = PairFinder(made)
    for key, places in points.table.groupby("pair").indices.items():
        pair, rows = str(key), np.asarray(places)
        (constants,) = finder.table([points.components[k] for k in members_of(pair)]).constants
        expected = np.append(constants, (0, 0))
        row, misfit = _followed(points, pair, rows, expected, pairs.get(pair))
        if (strays := _strays(misfit)).any():
            reasons |= dict.fromkeys(points.table.index[rows[strays]], _STRAYS)
            row, _ = _followed(points, pair, rows[~strays], expected, pairs.get(pair))
        pairs[pair] = row
    return replace(made, pairs=pairs)


def _followed(
    points: Points, pair: str, rows: Ints, expected: Floats, earlier: Pair | None
) -> tuple[Pair, Floats]:
    one, other = (points.components[key] for key in members_of(pair))
    deviations = pair_curves.own_deviations(one, other)
    widths = np.array([each.solute_half_width or each.half_width for each in (one, other)])
    deviations[:-4] *= _MEASURED if earlier else _UNMEASURED
    if not earlier:
        deviations[-4:-2] = np.maximum(deviations[-4:-2], widths / DEVIATIONS_PER_HALF_WIDTH)
    curve, inflation = pair_curves.curve_of(points, pair, rows, expected, deviations), 1.0
    for _ in range(5):
        inflation = max(pair_curves.surprise(curve, expected, inflation), 1.0)
    constants = pair_curves.refined(curve, expected, inflation)
    misfit = pair_curves.misfits(points, rows, constants)
    # New data that overrule earlier ones leave it open which are right.
    change = np.abs(pair_curves.misfits(points, rows, expected) - misfit).max()
    row = pair_curves.row_of(points, curve, constants, change if earlier else _BETWEEN_FEW_POINTS)
    return (_with_evidence_of(row, earlier, points.share[rows]) if earlier else row), misfit


def _with_evidence_of(row: Pair, old: Pair, shares: Floats) -> Pair:
    stretches = np.linspace((old.min_share, old.gap_to), (old.gap_from, old.max_share), 101)
    gap_from, gap_to = pair_curves.widest_gap(np.append(stretches, shares))
    lowest = ("min_temperature_K", "min_share", "first_melts_below_K", "second_melts_below_K")
    highest = ("max_temperature_K", "max_pressure_MPa", "max_share", "relative_half_width")
    return row._replace(
        points=row.points + old.points,
        gap_from=round(gap_from, 3),
        gap_to=round(gap_to, 3),
        **{name: min(getattr(row, name), getattr(old, name)) for name in lowest},
        **{name: max(getattr(row, name), getattr(old, name)) for name in highest},
    )


def _with_volumes(
    made: ParameterSet, table: pd.DataFrame, mixtures: list[Composition], reasons: dict[int, str]
) -> ParameterSet:
    """An amine is refitted if it was never measured, or if it is alone in one of the solutions."""
    found = co2_volumes.loaded_of(made, table, mixtures)
    assert found is not None  # the set has answered for each
    holds = {key: own[:, :2].sum(axis=1) > 0 for key, own in found.factors.items()}
    is_alone = np.sum(list(holds.values()), axis=0) == 1
    keys = [key for key in holds if key not in made.co2_volumes or (holds[key] & is_alone).any()]
    is_used = np.any([np.zeros(len(table), bool), *(holds[key] for key in keys)], axis=0)
    reasons |= dict.fromkeys(table.index[~is_used], _BLEND)
    if not keys:
        return made
    rows, misfit = co2_volumes.refined(made, found, keys)
    reasons |= dict.fromkeys(table.index[is_used & _strays(misfit)], _STRAYS)
    return replace(made, co2_volumes={**made.co2_volumes, **rows})


def _strays(misfit: Floats) -> Bools:
    sizes = np.abs(misfit)
    return sizes > max(_LEAST_STRAY, _STRAY_SCATTERS * float(np.median(sizes)))
