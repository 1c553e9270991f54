"""Gives each compound with trustworthy measurements its own sums."""

import numpy as np
import pandas as pd

from gcpredict.arrays import Bools, Floats
from gcpredict.fitting import priors
from gcpredict.fitting.observations import SCALE, TO_DIRECTIONS, Points, linearise, refine
from gcpredict.fitting.training import Training
from gcpredict.parameter_set import Anchor

_ROUNDS = 4
_TAIL = 4.0  # typical errors in a 95 % half-width; sources have heavy tails
_MIN_HALF_WIDTH = 1e-3
# A lone source this far from the groups' prediction is more likely wrong than right.
_GROSS_HALF_WIDTHS = 2.0
_GROSS_ERROR = 0.04
_SERIES_POINTS = 3


def is_confirmed(table: pd.DataFrame) -> Bools:
    """By compound: two sources have a series of it. Lone values get copied, misprints and all."""
    is_series = table.groupby(["key", "source"]).size() >= _SERIES_POINTS
    return np.asarray(is_series.groupby("key").sum() >= 2)


def is_gross_outlier(table: pd.DataFrame, left_out_error: Floats, half_width: Floats) -> Bools:
    """By compound: contradicted by the groups, with no second series to confirm it."""
    is_alone = ~is_confirmed(table)
    limit = np.maximum(_GROSS_HALF_WIDTHS * half_width, _GROSS_ERROR)
    return np.asarray(is_alone & (np.abs(left_out_error) > limit))


def doubt_of(table: pd.DataFrame, left_out_error: Floats, half_width: Floats) -> Floats:
    """By compound: how much of the gap to the groups may be an unconfirmed source's fault."""
    gap = np.abs(left_out_error)
    return np.where(is_confirmed(table), 0.0, gap * np.minimum(gap / half_width, 1))


def fit_anchors(
    training: Training,
    start: Floats,
    from_groups: Floats,
    doubt: Floats,
) -> dict[str, Anchor]:
    """The groups' sums are the prior, so beyond its data an anchor bends back to their shape."""
    sums = start
    for _ in range(_ROUNDS):
        # A heavy tail: an odd compound may depart as far as its data demand.
        departure = (sums - from_groups) @ TO_DIRECTIONS.T / sums[:, :1]
        departure[:, SCALE] = 0
        deviations = np.hypot(priors.ANCHOR, departure / 2)
        sums = refine(training.guided, sums, from_groups, deviations, rounds=4, tolerance=10)
    half_widths = _half_widths(training.measured, sums, doubt)
    return {
        molecule.smiles: Anchor._make(
            [
                molecule.formula,
                *(round(value, 6) for value in own),
                round(half_width, 5),
                *extent,
                *Anchor._field_defaults.values(),
            ]
        )
        for molecule, own, half_width, extent in zip(
            training.molecules,
            sums.tolist(),
            half_widths.tolist(),
            training.ranges.itertuples(index=False),
            strict=True,
        )
    }


def _half_widths(points: Points, sums: Floats, doubt: Floats) -> Floats:
    """From the sources' reliability and number, their scatter, and any other doubt."""
    fitted = linearise(points, sums)
    series = pd.DataFrame(
        {
            "compound": points.compound,
            "deviation": points.series_deviation,
            "misfit": np.abs(fitted.residuals),
        }
    ).groupby(points.series)
    compounds = series.mean().groupby("compound")
    level = compounds["deviation"].agg(lambda each: (each**-2).sum() ** -0.5).to_numpy()
    scatter = compounds["misfit"].median().to_numpy()
    width: Floats = np.sqrt((_TAIL * level) ** 2 + (_TAIL * scatter) ** 2 + doubt**2)
    return np.maximum(width, _MIN_HALF_WIDTH)
