"""Gives each measured compound its own coefficients, and an interval from their agreement."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gcpredict.arrays import Floats
from gcpredict.fitting.properties.compound_curves import OwnCurves, Points, fit_own
from gcpredict.fitting.properties.intervals import MIN_COMPOUNDS, covering
from gcpredict.fitting.properties.measured import BOILING_POINT, HANDBOOKS, Measured
from gcpredict.model.properties import intervals
from gcpredict.model.properties.law import COEFFICIENTS, Known, Law
from gcpredict.sets.parameter_set import PropertyAnchor

SCALE = "scale of anchors' half-widths"  # the name of a set's constant
UNCALIBRATED_SCALE = 4.0
WIDENING_WITHOUT_TERMS = 4.0  # how much less is known of a compound that terms do not describe
# An anchor should follow its data wherever there are any, so its prior is loose.
_PRIOR_WIDENING = np.array([3.0, 1.5, 1.5, 1.5])
_IMPLAUSIBLE = 3.0  # half-widths from the prediction, for a level that only one source gives
_MISFIT = 8.0  # the median error of a compound's points, in their deviations
_BOILING_CONFLICT_K = 3.0
_SOURCE_FOLDS = 3
_LEAST_SHAPE_UNCERTAINTY = 0.3  # the law itself is not exact
_ROUNDED_K = 0.15  # a tabulated boiling point that agrees this well stands as it is
_USELESS = 3.0  # a half-width in ln(value)
_NO_CURVE = "the points lie on no one curve"


class Expected(NamedTuple):
    """The prior of each compound's coefficients, a row for each."""

    coefficients: Floats
    deviations: Floats
    half_widths: Floats


class Anchors(NamedTuple):
    """A row for each compound, which means nothing where it has no points."""

    coefficients: Floats
    data_range: Floats
    half_widths: Floats  # at the two ends
    shape_uncertainty: Floats  # stored as `shape_doubt`
    faults: list[str]  # why it deserves no anchor, if so


def fit_anchors(
    law: Law, measured: Measured, table: pd.DataFrame, expected: Expected, scale: float
) -> Anchors:
    points, known = Points.of(table), measured.subjects.known
    own = fit_own(law, points, known, expected.coefficients, expected.deviations * _PRIOR_WIDENING)
    compounds = pd.RangeIndex(len(own.coefficients))
    by_compound = table.groupby("compound")["temperature_K"]
    data_range = by_compound.agg(["min", "max"]).reindex(compounds).fillna(300.0).to_numpy(float)

    salts, is_salt = law.salts or law.molecules, measured.traits.is_salt > 0
    of_laboratory = np.where(
        is_salt, *(np.hypot(p.source, p.point) for p in (salts, law.molecules))
    )
    half_widths = []
    for end_K in data_range.T:
        slopes = law.slopes(own.coefficients.T, end_K, known)[:COEFFICIENTS]
        of_curve = np.einsum("in,nij,jn->n", slopes, own.covariance, slopes)
        value = np.clip(np.exp(law.log_value(own.coefficients.T, end_K, known)), *law.values)
        half_widths.append(np.sqrt(of_curve + (of_laboratory * law.difficulty(value)) ** 2))
    widths = np.column_stack(half_widths) * scale * _scatter(points, own)[:, None]
    faults = _faults(law, measured, table, points, own, expected)
    faults[~(widths < _USELESS).all(axis=1) & (faults == "")] = _NO_CURVE
    of_shape = np.maximum(
        *(
            _shape_uncertainty(law, own, known, expected, end_K, end_K * factor)
            for end_K, factor in zip(data_range.T, (0.87, 1.15), strict=True)
        )
    )
    return Anchors(own.coefficients, data_range, widths, of_shape, list(faults))


def _shape_uncertainty(
    law: Law, own: OwnCurves, known: Known, expected: Expected, end_K: Floats, beyond_K: Floats
) -> Floats:
    """The uncertainty of the curve's shape beyond its data, relative to that without any data."""
    beyond_K = np.minimum(beyond_K, np.maximum(0.99 * known.critical_K, end_K + 0.01))
    at_end, further = (law.slopes(own.coefficients.T, t, known) for t in (end_K, beyond_K))
    slopes = (further - at_end * further[0] / at_end[0])[:COEFFICIENTS]
    after = np.einsum("in,nij,jn->n", slopes, own.covariance, slopes)
    before = ((slopes.T * expected.deviations) ** 2).sum(axis=1)
    of_shape: Floats = np.minimum(
        np.sqrt(np.nan_to_num(after / before, nan=1) + _LEAST_SHAPE_UNCERTAINTY**2), 1
    )
    return of_shape


def _relative_errors(points: Points, own: OwnCurves) -> "pd.Series[float]":
    return pd.Series(np.abs(own.errors) / np.hypot(points.point_deviation, points.series_deviation))


def _scatter(points: Points, own: OwnCurves) -> Floats:
    """How far a compound's sources disagree, relative to the usual, with two more imagined."""
    series = _relative_errors(points, own).groupby([points.compound, points.series]).mean()
    total = np.zeros((2, len(own.coefficients)))
    compound = series.index.get_level_values(0).to_numpy(np.int64)
    np.add.at(total[0], compound, np.minimum(series.to_numpy(), 10))
    np.add.at(total[1], compound, 1)
    scatter: Floats = (2 + total[0]) / (1 + np.maximum(total[1], 1))
    return scatter


def _faults(
    law: Law,
    measured: Measured,
    table: pd.DataFrame,
    points: Points,
    own: OwnCurves,
    expected: Expected,
) -> NDArray[Any]:
    compounds = pd.RangeIndex(len(own.coefficients))

    def sources(among: pd.DataFrame) -> Floats:
        found = among.groupby("compound")["source"].nunique()
        return np.asarray(found.reindex(compounds, fill_value=0), float)

    values = table[table["source"] != BOILING_POINT]
    departures = np.abs(own.coefficients - expected.coefficients)[:, :2]
    is_implausible = departures > _IMPLAUSIBLE * expected.half_widths[:, :2] + 1e-6
    # A measured boiling point confirms the level, or contradicts it.
    is_pinned = measured.subjects.boiling_is_measured & law.starts_at_boiling_point
    is_implausible[is_pinned, 0] = False
    is_off = is_pinned & (departures[:, 0] > _BOILING_CONFLICT_K)
    of_laboratories = sources(values[~values["source"].isin(HANDBOOKS)])
    misfit = _relative_errors(points, own).groupby(points.compound).quantile(0.4)
    too_late = own.coefficients[:, 0] > 0.95 * measured.subjects.known.critical_K
    faults = {
        "no measurement": sources(values) == 0,
        "implausible for this structure, and no second source confirms it": (
            is_implausible.any(axis=1) & (sources(values) < 2)
        ),
        "contradicts the boiling point": is_off & (of_laboratories == 0),
        "contradicts the critical point": too_late & law.starts_at_boiling_point,
        _NO_CURVE: ~(misfit.reindex(compounds).to_numpy() < _MISFIT),
    }
    return np.select(list(faults.values()), list(faults), "")


def calibrated_scale(law: Law, measured: Measured, expected: Expected) -> float:
    """The scale at which anchors' intervals hold the points of laboratories that are left out."""
    table = measured.table
    is_laboratory = ~table["source"].isin([*HANDBOOKS, BOILING_POINT])
    table = table[
        table["source"].where(is_laboratory).groupby(table["compound"]).transform("nunique") > 1
    ]
    if table["compound"].nunique() < MIN_COMPOUNDS:
        return UNCALIBRATED_SCALE
    place = table.groupby("compound")["source"].rank(method="dense")
    folds = (place % _SOURCE_FOLDS).where(is_laboratory)
    ratios, compounds = [], []
    for fold in range(_SOURCE_FOLDS):
        anchors = fit_anchors(law, measured, table[folds != fold], expected, 1.0)
        points = Points.of(table[folds == fold])
        rows, known = points.compound, measured.subjects.known.take(points.compound)
        coefficients = anchors.coefficients[rows].T
        errors = points.log_value - law.log_value(coefficients, points.temperature_K, known)
        beyond, whole = (
            intervals.half_width(
                law,
                coefficients,
                expected.half_widths[rows].T * anchors.shape_uncertainty[rows],
                known,
                measured.traits.column("critical_is_measured")[rows] > 0,
                anchors.data_range[rows].T,
                anchors.half_widths[rows].T * factor,
                points.temperature_K,
            )
            for factor in (1e-9, 1)
        )
        is_anchored = np.array(anchors.faults)[rows] == ""
        ratio = np.sqrt(np.maximum(errors**2 - beyond**2, 0) / (whole**2 - beyond**2))
        ratios.append(ratio[is_anchored])
        compounds.append(rows[is_anchored])
    return round(covering(np.concatenate(ratios), np.concatenate(compounds)), 2)


def anchor_rows(
    law: Law, measured: Measured, table: pd.DataFrame, anchors: Anchors
) -> dict[str, PropertyAnchor]:
    """By compound key."""
    about = table[table["source"] != BOILING_POINT].groupby("compound")["source"]
    rows = {}
    for compound, points, sources in about.agg(["size", "nunique"]).itertuples():
        if anchors.faults[compound]:
            continue
        molecule = measured.subjects.batch.molecules[compound]
        level, *shape = anchors.coefficients[compound].tolist()
        boiling_K = float(measured.subjects.known.boiling_K[compound])
        is_pinned = law.starts_at_boiling_point and measured.subjects.boiling_is_measured[compound]
        if is_pinned and abs(level - boiling_K) < _ROUNDED_K:
            level = boiling_K
        numbers = [
            round(level, 2 if law.starts_at_boiling_point else 4),
            *(round(value, 4 - (k > 0)) + 0.0 for k, value in enumerate(shape)),
            *(round(value, 1) for value in anchors.data_range[compound].tolist()),
            *(float(f"{value:.2g}") for value in anchors.half_widths[compound].tolist()),
            round(float(anchors.shape_uncertainty[compound]), 2),
        ]
        rows[molecule.smiles] = PropertyAnchor._make([molecule.formula, *numbers, points, sources])
    return rows
