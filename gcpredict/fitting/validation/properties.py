"""Cross-validates the properties beside the density, and sets two peers beside them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from gcpredict.fitting.data import identified
from gcpredict.fitting.folds import FOLDS, fold_of
from gcpredict.fitting.properties.build import with_properties
from gcpredict.fitting.properties.measured import HANDBOOKS, without_repeats
from gcpredict.fitting.properties.refit import with_property_anchors
from gcpredict.fitting.properties.scoring import predicted
from gcpredict.fitting.pure.phase_limits import measured_limits, with_shifts
from gcpredict.fitting.scoring import kinds_of
from gcpredict.fitting.validation.cross_validation import compound_folds
from gcpredict.fitting.validation.property_peers import peer_values
from gcpredict.groups.batch import read_batch
from gcpredict.model.properties import LAWS
from gcpredict.sets.parameter_set import ParameterSet

TEMPERATURES_K = (260, 480)
LOWEST_VAPOUR_PRESSURE_MPA = 1e-4


class PropertyValidation(NamedTuple):
    """Measurements, each with what was `predicted` and whether it `is_inside` the interval."""

    from_structure: pd.DataFrame
    anchored: pd.DataFrame  # the source was left out, and the compound's others anchor it


def cross_validate_properties(
    table: pd.DataFrame, fold_sets: Sequence[ParameterSet], limits: pd.DataFrame
) -> PropertyValidation:
    """Each of `fold_sets` has the phase limits and densities of a fit without that fold.

    `limits` are tabulated phase limits, which an anchored compound has as it would in a real set.
    """
    table = without_repeats(identified(table))
    folds, tabulated = compound_folds(table), measured_limits(limits)
    parts = []
    for fold, base in enumerate(fold_sets):
        fitted, unseen = with_properties(base, table[folds != fold]), table[folds == fold]
        from_structure = predicted(fitted, scored(unseen), structure_only=True)
        parts.append((from_structure, _with_source_left_out(fitted, unseen, tabulated)))
    return PropertyValidation(*(pd.concat(each) for each in zip(*parts, strict=True)))


def scored(table: pd.DataFrame) -> pd.DataFrame:
    """The points within the stated scope, which are not cleaned in any other way."""
    is_scored = table["temperature_K"].between(*TEMPERATURES_K) & (table["fault"] == "")
    is_salt = table["key"].str.contains(".", regex=False)
    for law in LAWS.values():
        is_beyond = table["pressure_MPa"].astype(float) > law.max_pressure_MPa
        is_beyond |= table["value"] <= LOWEST_VAPOUR_PRESSURE_MPA * law.starts_at_boiling_point
        is_beyond |= is_salt & (law.salts is None)
        is_scored &= ~(is_beyond & (table["property"] == law.name))
    return table[is_scored]


def _with_source_left_out(
    fitted: ParameterSet, unseen: pd.DataFrame, tabulated: pd.DataFrame
) -> pd.DataFrame:
    """Handbooks take no part, since one may well rest on the source that is left out."""
    unseen = unseen[~unseen["source"].isin(HANDBOOKS) & (unseen["fault"] == "")]
    batch = read_batch(sorted(set(unseen["key"])))
    limits = tabulated.reindex([molecule.smiles for molecule in batch.molecules])
    known = replace(with_shifts(fitted, limits, batch), property_anchors={})
    folds, subject = unseen["source"].map(fold_of), unseen["property"] + " " + unseen["key"]
    found = []
    for fold in range(FOLDS):
        is_test = folds == fold
        is_used = subject.isin(set(subject[is_test]) & set(subject[~is_test]))
        anchored = with_property_anchors(known, unseen[is_used & ~is_test]).parameter_set
        found.append(predicted(anchored, scored(unseen[is_used & is_test]), structure_only=False))
    return pd.concat(found)


def accuracy_table(validation: PropertyValidation) -> pd.DataFrame:
    """Errors are means within a compound, in per cent; the figures are across compounds."""
    alone, anchored = (each.reset_index(drop=True) for each in validation)
    alone = alone.assign(peer=peer_values(alone))
    rows = [
        {"property": law.label, "compounds_of": name + remark, **_figures(points[chosen])}
        for law in LAWS.values()
        for table, remark in ((alone, ""), (anchored, ", anchored"))
        for points in [table[table["property"] == law.name]]
        for name, chosen in _families(points, with_laboratories=not remark).items()
        if chosen.any()
    ]
    return pd.DataFrame(rows).rename(columns={"compounds_of": "family"}).round(1)


def _families(points: pd.DataFrame, with_laboratories: bool) -> dict[str, "pd.Series[bool]"]:
    kinds = points["smiles"].map(kinds_of)
    is_salt = points["key"].str.contains(".", regex=False)
    organics = kinds.map(lambda found: "organic" in found).astype(bool) & ~is_salt
    of_laboratories = organics & ~points["source"].isin(HANDBOOKS)
    return {
        "organics": organics,
        **({"organics, without handbooks": of_laboratories} if with_laboratories else {}),
        "amines": organics & kinds.map(lambda found: "amines" in found).astype(bool),
        "ionic liquids": is_salt,
    }


def _figures(points: pd.DataFrame) -> dict[str, Any]:
    def errors(among: pd.DataFrame, column: str) -> "pd.Series[float]":
        return (100 * (among[column] / among["value"] - 1).abs()).groupby(among["key"]).mean()

    own, answered = errors(points, "predicted"), points.dropna(subset="predicted")
    figures = {
        "compounds": len(own),
        "answered": 100 * own.notna().mean(),
        "median": own.median(),
        "p90": own.quantile(0.9),
        "in_interval": 100 * answered.groupby("key")["is_inside"].mean().mean(),
    }
    if "peer" in points and len(both := answered.dropna(subset="peer")):
        figures["thermo_answered"] = 100 * errors(points, "peer").notna().mean()
        figures["thermo_median"] = errors(both, "peer").median()
        figures["ours_on_the_same"] = errors(both, "predicted").median()
    return figures
