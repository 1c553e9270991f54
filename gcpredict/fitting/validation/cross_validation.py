"""Sets measurements beside their predictions, cross-validated or as a set stands."""

from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.errors import GCPredictError, ParameterSetError
from gcpredict.fitting import scoring
from gcpredict.fitting.build import fit
from gcpredict.fitting.data import LIMIT_COLUMNS, FitData, identified
from gcpredict.fitting.folds import FOLDS, fold_of, isomer_group
from gcpredict.fitting.mixtures import build as mixtures
from gcpredict.fitting.outcome import Progress, silent
from gcpredict.fitting.pure.refit import refit
from gcpredict.fitting.pure.sources import HANDBOOK_SOURCES, REFERENCE
from gcpredict.fitting.validation.liquid_or_solid import ROOM_K
from gcpredict.fitting.validation.mixtures import predicted_mixtures, with_pair_left_out
from gcpredict.sets.parameter_set import Anchor, ParameterSet
from gcpredict.units import ATMOSPHERE_MPA


@dataclass(frozen=True)
class Validation:
    """Measurements beside their predictions. A table is empty if there were no data for it."""

    densities: pd.DataFrame
    anchored: pd.DataFrame  # the source was left out, and the compound's others anchor it
    phase_limits: pd.DataFrame
    mixtures: pd.DataFrame
    # The reference equations' points, from a set that was fitted to them.
    followed: pd.DataFrame = field(default_factory=pd.DataFrame)


def score(parameter_set: ParameterSet, data: FitData, structure_only: bool) -> Validation:
    """One set as it stands, which may well have been fitted to these very measurements."""
    return Validation(
        scoring.predicted(parameter_set, data.densities, structure_only),
        pd.DataFrame(),
        predicted_limits(parameter_set, data.phase_limits),
        predicted_mixtures(parameter_set, mixtures.with_keys(data.mixtures), structure_only),
    )


def fold_sets(data: FitData, progress: Progress = silent) -> list[ParameterSet]:
    """A set for pure liquids without each of five folds of compounds, across all tables at once."""
    density_folds, limit_folds = compound_folds(data.densities), compound_folds(data.phase_limits)
    if density_folds.nunique() < 2:
        raise ParameterSetError(
            "Cross-validation needs more compounds than these.", "nothing_to_fit"
        )
    sets = []
    for fold in range(FOLDS):

        def report(stage: str, finished: float, fold: int = fold) -> None:
            progress(f"Fold {fold + 1} of {FOLDS}: {stage}", 0.8 * (fold + finished) / FOLDS)

        training = FitData(
            data.densities[density_folds != fold], data.phase_limits[limit_folds != fold]
        )
        sets.append(fit(training, "fold", report).parameter_set)
    return sets


def cross_validate(
    data: FitData, progress: Progress = silent, sets: list[ParameterSet] | None = None
) -> Validation:
    """Each fold of compounds from its one of `fold_sets`; for mixtures, folds of anchored pairs."""
    sets = sets or fold_sets(data, progress)
    progress("Predicting what was left out", 0.8)
    density_folds, limit_folds = compound_folds(data.densities), compound_folds(data.phase_limits)
    parts: list[tuple[pd.DataFrame, ...]] = []
    anchors: dict[str, Anchor] = {}
    for fold, fitted in enumerate(sets):
        test = data.densities[density_folds == fold]
        parts.append(
            (
                scoring.predicted(fitted, test, structure_only=True),
                with_source_left_out(fitted, test),
                predicted_limits(fitted, data.phase_limits[limit_folds == fold]),
                scoring.predicted(sets[fold - 1], test[test["source"] == REFERENCE], False),
            )
        )
        anchors |= fitted.anchors
    progress("Mixtures", 0.9)
    blends = with_pair_left_out(replace(fitted, anchors=anchors), data.mixtures)
    progress("Done", 1.0)
    densities, anchored, limits, followed = (pd.concat(each) for each in zip(*parts, strict=True))
    return Validation(densities, anchored, limits, blends, followed)


def compound_folds(table: pd.DataFrame) -> "pd.Series[int]":
    keys = identified(table)["key"]
    return keys.where(keys != "", table["smiles"]).map(isomer_group).map(fold_of)


def with_source_left_out(parameter_set: ParameterSet, unseen: pd.DataFrame) -> pd.DataFrame:
    """Anchor compounds that the set has never seen on some sources, and predict the others."""
    folds = unseen["source"].map(fold_of).mask(unseen["source"].isin(HANDBOOK_SOURCES))
    keys = identified(unseen)["key"]
    found = [scoring.predicted(parameter_set, unseen.iloc[:0], structure_only=False)]
    for fold in range(FOLDS):
        is_test = folds == fold
        measured_elsewhere = keys[~is_test & folds.notna()]
        is_used = keys.isin(set(keys[is_test]) & set(measured_elsewhere) - {""})
        try:
            anchored = refit(parameter_set, unseen[is_used & ~is_test], anchors_only=True)
        except GCPredictError:
            continue  # no compound of this fold has a second usable source
        points = scoring.predicted(anchored.parameter_set, unseen[is_used & is_test], False)
        found.append(points)
    return pd.concat(found)


def predicted_limits(parameter_set: ParameterSet, limits: pd.DataFrame) -> pd.DataFrame:
    """Adds each limit and the flags at 20 °C, from structure alone, as `predicted_…`."""
    results = predict_batch(
        list(limits["smiles"]),
        np.full(len(limits), ROOM_K),
        np.full(len(limits), ATMOSPHERE_MPA),
        Options(parameter_set, structure_only=True),
    )
    names = [*LIMIT_COLUMNS[1:], "status", "flags"]
    return limits.assign(**{f"predicted_{name}": results.columns[name] for name in names})
