"""Gives each compound with trustworthy measurements its own sums."""

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats, run_starts
from gcpredict.fitting.pure import consensus
from gcpredict.fitting.pure.equations import FULL_RANGE, TERM_SUMS
from gcpredict.fitting.pure.intervals import T_95
from gcpredict.fitting.pure.observations import refine
from gcpredict.fitting.pure.sources import HANDBOOK_SOURCES, SINGLE_VALUES
from gcpredict.fitting.pure.training import Training
from gcpredict.sets.parameter_set import Anchor

_ROUNDS = 3
_PRIOR_WIDENING = 2.0  # an anchor should follow its data wherever there are any
_MIN_HALF_WIDTH = 1e-4
_SHARED_ERROR = 9e-4  # sources share impurities and calibrations; water's standard has neither
_MISFITS = 3.0  # in a 95 % half-width
# A lone source this far from the groups' prediction is more likely wrong than right.
_GROSS_HALF_WIDTHS = 2.5
_GROSS_ERROR = 0.04
_OUTVOTED_GAP = 0.02
_SERIES_POINTS = 3
_MAX_SOURCES_NAMED = 12


def is_confirmed(table: pd.DataFrame) -> Bools:
    """By compound: two sources have a series of it. Lone values get copied, misprints and all."""
    is_series = table.groupby(["key", "source"]).size() >= _SERIES_POINTS
    return np.asarray(is_series.groupby("key").sum() >= 2)


def is_gross_outlier(table: pd.DataFrame, left_out_error: Floats, half_width: Floats) -> Bools:
    """By compound: contradicted by the groups, with no second source to confirm it."""
    sources = table.groupby("key")["source"].nunique().to_numpy()
    limit = np.maximum(_GROSS_HALF_WIDTHS * half_width, _GROSS_ERROR) * np.minimum(sources, 2)
    return np.asarray(~is_confirmed(table) & (np.abs(left_out_error) > limit))


def is_outvoted(series: pd.DataFrame, level_prior: consensus.LevelPrior) -> Bools:
    """By series: far from where another source and the groups agree."""
    median, low, high = (each[series["compound"]] for each in consensus.bounds(series, level_prior))
    gap = (series["level"] - median).abs()
    has_rival = gap.groupby(series["compound"]).transform("min") < _OUTVOTED_GAP / 2
    return np.asarray(has_rival & (gap > np.maximum(_OUTVOTED_GAP, high - low)))


def fit_anchors(
    training: Training, expected: Floats, is_expected: Bools, level_prior: consensus.LevelPrior
) -> dict[str, Anchor]:
    """Beyond its data an anchor bends back to the `expected` shape, where there is one.

    `level_prior` is what the groups say of its level, relative to `training.alone`.
    """
    equation, points, sums = training.equation, training.points, training.alone
    expected = np.where(is_expected[:, None], expected, 0)
    expected[:, 0] = sums[:, 0]
    for _ in range(_ROUNDS):
        # A heavy tail: an odd compound may depart as far as its data demand.
        departure = equation.in_directions(sums - expected, sums[:, 0])
        usual = np.where(is_expected[:, None], _PRIOR_WIDENING * equation.own, points.any_liquid())
        deviations = np.hypot(usual, np.where(points.any_liquid() > 0.01, departure / 2, 0))
        deviations[:, 0] = equation.any_liquid[0]
        sums = refine(points, sums, expected, deviations, rounds=3, tolerance=9)

    series = consensus.series_of(training.picked, points, sums)
    median, low, high = consensus.bounds(series, level_prior)
    best = series.loc[series.groupby("compound")["deviation"].idxmin()]
    is_water = points.is_water[run_starts(points.compound)]
    shared = np.maximum(best["deviation"].to_numpy(), _SHARED_ERROR * ~is_water)
    of_curve = np.hypot(shared, _MISFITS * best["misfit"].to_numpy())
    shift = np.where(np.abs(median) > of_curve / 4, median, 0)
    half_widths = np.maximum(
        np.hypot(np.maximum(high - shift, shift - low), of_curve), _MIN_HALF_WIDTH
    )
    return _rows(training, sums * np.exp(-shift)[:, None], half_widths)


def level_prior_of(left_out_error: Floats, half_width: Floats) -> consensus.LevelPrior:
    return consensus.LevelPrior(
        -np.nan_to_num(left_out_error), np.nan_to_num(half_width, nan=1) / T_95
    )


def _rows(training: Training, sums: Floats, half_widths: Floats) -> dict[str, Anchor]:
    critical_K = training.points.fixed[run_starts(training.points.compound), 0].tolist()
    extents = training.ranges.itertuples(index=False)
    rows = {}
    for row, (molecule, extent) in enumerate(zip(training.molecules, extents, strict=True)):
        digits = 7 if molecule.formula == "H2O" else 5
        own = [round(value, digits) + 0.0 for value in sums[row].tolist()]
        further = list(Anchor._field_defaults.values())
        if training.equation is FULL_RANGE:
            further[: len(own) - TERM_SUMS + 1] = *own[TERM_SUMS:], critical_K[row]
        width = round(float(half_widths[row]), 5)
        rows[molecule.smiles] = Anchor._make(
            [molecule.formula, *own[:TERM_SUMS], width, *extent, *further]
        )
    return rows


def source_lines(table: pd.DataFrame) -> "pd.Series[str]":
    """By key, a line for each source: handbook curves first, then by their number of points."""
    found = table.groupby(["key", "source"]).size().rename("points").reset_index()
    found["is_curve"] = found["source"].isin(set(HANDBOOK_SOURCES) - set(SINGLE_VALUES))
    found = found.sort_values(["is_curve", "points"], ascending=False, kind="stable")

    def lines(sources: "pd.Series[str]") -> str:
        named = [" ".join(source.split()) for source in sources.iloc[:_MAX_SOURCES_NAMED]]
        more = len(sources) - len(named)
        return "\n".join([*named, *([f"and {more} more"] if more else [])])

    return found.groupby("key")["source"].agg(lines)
