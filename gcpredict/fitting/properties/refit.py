"""Anchors compounds on further measurements of their properties, leaving the terms as they are."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.engine.options import Options
from gcpredict.engine.properties.curves import CurveFinder, Curves, prefix_of, rows_under
from gcpredict.engine.pure.catalogue import Catalogue
from gcpredict.fitting.properties import anchors
from gcpredict.fitting.properties.build import with_anchors
from gcpredict.fitting.properties.contributions import start_of
from gcpredict.fitting.properties.measured import (
    BOILING_POINT,
    Measured,
    measured_of,
    without_properties,
)
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Law
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.structures.identity import CompoundIndex

_EARLIER = "earlier anchor"
_GUIDE_POINTS = 6
_NEAR_K = 30.0
_OUTLYING_GAP = 1.5  # in ln(value); a slip between two units is more


class Anchored(NamedTuple):
    parameter_set: ParameterSet
    dropped: pd.DataFrame  # the points that anchor nothing, each with its `reason`


@np.errstate(all="ignore")
def with_property_anchors(parameter_set: ParameterSet, table: pd.DataFrame) -> Anchored:
    """`table` has `measured.PROPERTY_COLUMNS`. An anchor in the set counts as one more source."""
    catalogue = Catalogue(Options(without_properties(parameter_set)))
    dropped = [table.iloc[:0].assign(reason="")]
    for law in LAWS.values():
        points, finder = table[table["property"] == law.name], CurveFinder(law, parameter_set)
        if points.empty:
            continue
        if not finder.is_fitted:
            dropped.append(points.assign(reason=f"the set was not fitted to {law.label}"))
            continue
        measured = measured_of(law, points, catalogue)
        dropped.append(measured.dropped)
        if not measured.table.empty:
            parameter_set, faulty = _anchored(parameter_set, law, measured, finder)
            dropped.append(faulty)
    return Anchored(parameter_set, pd.concat(dropped)[[*table.columns, "reason"]])


def _anchored(
    parameter_set: ParameterSet, law: Law, measured: Measured, finder: CurveFinder
) -> Anchored:
    subjects, is_salt = measured.subjects, measured.traits.column("is_salt")[:, None] > 0
    unanchored = Curves.of(finder.curves(subjects._replace(structure_only=True)))
    kinds = law.salts or law.molecules, law.molecules
    typical = np.where(is_salt, *(start_of(law, priors, subjects.known) for priors in kinds))
    unseen = np.where(is_salt, *(priors.unseen for priors in kinds))
    is_new = np.isnan(unanchored.coefficients)
    expected = anchors.Expected(
        np.where(is_new, typical, unanchored.coefficients),
        unseen * np.where(is_new, anchors.WIDENING_WITHOUT_TERMS, 1),
        np.where(is_new, 3 * anchors.WIDENING_WITHOUT_TERMS * unseen, unanchored.half_widths),
    )

    scale = parameter_set.constant(prefix_of(law) + anchors.SCALE, anchors.UNCALIBRATED_SCALE)
    earlier = Curves.of(finder.curves(subjects))
    gaps = _gaps(law, measured, earlier)
    is_outlier = (
        gaps
        > np.maximum(_OUTLYING_GAP, 3 * earlier.own_half_widths.max(axis=1))[
            measured.table["compound"]
        ]
    )
    outliers = measured.table[is_outlier].assign(reason="far from the set's anchor: check the unit")
    measured = measured._replace(table=measured.table[~is_outlier])
    if measured.table.empty:
        return Anchored(parameter_set, outliers)
    gap = np.zeros(len(is_salt))
    np.maximum.at(gap, measured.table["compound"].to_numpy(np.int64), gaps[~is_outlier])
    table = pd.concat([measured.table, _guide_points(law, measured, earlier, scale, gap)])
    found = anchors.fit_anchors(law, measured, table, expected, scale)
    found = found._replace(half_widths=np.maximum(found.half_widths, gap[:, None]))

    stored = rows_under(prefix_of(law), parameter_set.property_anchors)
    index, rows = CompoundIndex(stored), dict(stored)
    for key, row in anchors.anchor_rows(law, measured, measured.table, found).items():
        if old_key := index.stored_smiles(row.formula, key):
            old = rows.pop(old_key)
            row = row._replace(points=row.points + old.points, sources=row.sources + old.sources)
        rows[key] = row
    points = measured.table[measured.table["source"] != BOILING_POINT]
    reasons = np.array(found.faults)[points["compound"].to_numpy(np.int64)]
    is_current = finder.has_current_keys
    return Anchored(
        with_anchors(parameter_set, law, rows, is_current),
        pd.concat([outliers, points.assign(reason=reasons)[reasons != ""]]),
    )


def _gaps(law: Law, measured: Measured, earlier: Curves) -> Floats:
    """For each point, how far its series lies from the set's anchor, where that has data."""
    table = measured.table
    compound, temperature_K = table["compound"].to_numpy(np.int64), table["temperature_K"]
    at = temperature_K.to_numpy(float), measured.subjects.known.take(compound)
    errors = np.log(table["value"].astype(float)) - law.log_value(
        earlier.coefficients[compound].T, *at
    )
    coldest_K, warmest_K = earlier.data_range[compound].T
    is_known = temperature_K.between(coldest_K - _NEAR_K, warmest_K + _NEAR_K)
    is_known &= np.isfinite(earlier.own_half_widths[compound, 0]) & (
        table["source"] != BOILING_POINT
    )
    medians = (
        pd.Series(errors)
        .where(is_known)
        .groupby([table["compound"], table["source"]])
        .transform("median")
    )
    gaps: Floats = np.abs(medians.fillna(0).to_numpy(float))
    return gaps


def _guide_points(
    law: Law, measured: Measured, earlier: Curves, scale: float, gap: Floats
) -> pd.DataFrame:
    """Points on the anchors that the set has, as good as their intervals say.

    Where new measurements disagree, the anchor gives way, but still lends its shape.
    """
    has_anchor = np.flatnonzero(np.isfinite(earlier.own_half_widths[:, 0]))
    compound = np.repeat(np.intersect1d(has_anchor, measured.table["compound"]), _GUIDE_POINTS)
    share = np.resize(np.linspace(0, 1, _GUIDE_POINTS), len(compound))
    (coldest_K, warmest_K), (cold, warm) = (each[compound].T for each in earlier[2:4])
    temperature_K = coldest_K + share * (warmest_K - coldest_K)
    known = measured.subjects.known.take(compound)
    deviation = cold * (warm / cold) ** share / scale
    return pd.DataFrame(
        {
            "compound": compound,
            "source": _EARLIER,
            "temperature_K": temperature_K,
            "value": np.exp(law.log_value(earlier.coefficients[compound].T, temperature_K, known)),
            "point_deviation": deviation / 2,
            "source_deviation": np.hypot(deviation, gap[compound]),
        }
    )
