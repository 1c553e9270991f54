"""The half-width of a property's 95 % interval, in ln(value). Its parts add in quadrature."""

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.model.properties.law import Known, Law

# Of a critical temperature, at 95 %.
_MEASURED_CRITICAL, _ESTIMATED_CRITICAL = 0.005, 0.035


def from_structure(slopes: Floats, half_widths: Floats, critical_is_measured: Bools) -> Floats:
    """`slopes` are those of `Law.slopes`, and `half_widths` has a row for each coefficient."""
    critical = np.where(critical_is_measured, _MEASURED_CRITICAL, _ESTIMATED_CRITICAL)
    width: Floats = np.sqrt(((slopes * np.vstack([half_widths, critical])) ** 2).sum(axis=0))
    return width


def half_width(
    law: Law,
    coefficients: Floats,
    half_widths: Floats,
    known: Known,
    critical_is_measured: Bools,
    data_range: Floats,
    own_half_widths: Floats,
    temperature_K: Floats,
) -> Floats:
    """An anchor has its own half-widths at the ends of its data, and NaN stands for no anchor.

    Beyond them, its level is held at the nearer end, and its shape is as uncertain as that of a
    compound that nobody measured.
    """
    slopes = law.slopes(coefficients, temperature_K, known)
    (coldest_K, warmest_K), (cold, warm) = data_range, own_half_widths
    edge_K = np.clip(temperature_K, coldest_K, warmest_K)
    at_edge = law.slopes(coefficients, edge_K, known)
    beyond = from_structure(
        slopes - at_edge * slopes[0] / at_edge[0], half_widths, critical_is_measured
    )
    # Towards an end where measuring is hard, the width grows late.
    share = (edge_K - coldest_K) / np.maximum(warmest_K - coldest_K, 1e-9)
    within = cold * (warm / cold) ** share
    unanchored = from_structure(slopes, half_widths, critical_is_measured)
    return np.where(np.isnan(cold), unanchored, np.hypot(within, beyond))
