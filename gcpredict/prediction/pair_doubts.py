"""The half-width of a mixture's 95 % interval, from its components and from each two of them.

Within a pair's own data only their doubt counts. Away from them, that of the pure liquids and of
an unmeasured pair comes back. Half-widths are relative to the density.
"""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.model import excess
from gcpredict.prediction.pairing import Pairing
from gcpredict.units import STANDARD_TEMPERATURE_K

BETWEEN_LABORATORIES = 1.2e-3  # no pair is known better than this, at even shares

# This far from its data, a pair is as good as unmeasured.
_REACH_SHARE, _REACH_K, _REACH_MPA = 0.5, 120.0, 150.0
_GROWTH_K = 150.0  # from room temperature, over which an unmeasured pair's doubt grows by √2
_BY_CONTRAST = 5.0  # the excess of a liquid near its critical point is known only roughly
_THREE_BODY, _THREE_BODY_WITH_SALT = 2.5e-3, 1.2e-2  # with three components in even shares


class Distance(NamedTuple):
    """Of each pair's state from its own data; NaN without any."""

    shares: Floats
    kelvins: Floats
    megapascals: Floats


class Doubts(NamedTuple):
    """For each mixture. They add in quadrature."""

    settled: Floats  # all but the next
    unmeasured: Floats  # of pairs, or states of them, that were not measured


def distance_from_data(pairing: Pairing) -> Distance:
    data, share = pairing.pairs.evidence, (1 + pairing.lean) / 2
    temperature_K = pairing.state("temperature_K")
    in_gap = np.minimum(share - data("gap_from"), data("gap_to") - share)
    beyond = np.maximum(data("min_share") - share, share - data("max_share"))
    kelvins = np.maximum(
        data("min_temperature_K") - temperature_K, temperature_K - data("max_temperature_K")
    )
    return Distance(
        np.maximum(np.maximum(beyond, in_gap - 0.1), 0),
        np.maximum(kelvins, 0),
        np.maximum(pairing.state("pressure_MPa") - data("max_pressure_MPa"), 0),
    )


def doubt_of_pairs(pairing: Pairing) -> Floats:
    """From 0 within a pair's own data to 1 far from any."""
    shares, kelvins, megapascals = distance_from_data(pairing)
    away = np.hypot(shares / _REACH_SHARE, np.hypot(kelvins / _REACH_K, megapascals / _REACH_MPA))
    return np.fmin(away, 1)


def doubts_of(pairing: Pairing) -> Doubts:
    blend, pairs, (first, second) = pairing.blend, pairing.pairs, pairing.two_shares()
    doubt, evenness = doubt_of_pairs(pairing), 4 * first * second

    looseness = excess.looseness(1 / blend.of_parts("molar_density_mol_L"), pairing.cores_L_mol)
    contrast = looseness[pairs.first] - looseness[pairs.second]
    of_contrast = pairing.total(doubt * first * second * _BY_CONTRAST * np.abs(contrast) ** 3)
    own = np.nan_to_num(pairs.evidence("relative_half_width"), nan=BETWEEN_LABORATORIES)
    own_variance = pairing.total(own**2 * evenness)
    # Six times the sum of the products of three shares, by Newton's identities.
    triples = 1 - 3 * blend.total(pairing.shares**2) + 2 * blend.total(pairing.shares**3)
    salts = np.minimum(blend.total(pairing.shares * blend.solved.columns.traits.is_salt) / 0.02, 1)
    three_body = _THREE_BODY + salts * (_THREE_BODY_WITH_SALT - _THREE_BODY)
    settled = np.sqrt(
        _of_components(pairing, doubt) ** 2
        + of_contrast**2
        + own_variance
        + three_body**2 * np.clip(4.5 * triples, 0, 1)
    )
    growth = np.hypot(1, (pairing.state("temperature_K") - STANDARD_TEMPERATURE_K) / _GROWTH_K)
    return Doubts(settled, pairing.total(doubt * evenness * pairs.half_width * growth))


def _of_components(pairing: Pairing, doubt: Floats) -> Floats:
    blend, pairs, (first, second) = pairing.blend, pairing.pairs, pairing.two_shares()
    as_pure = blend.half_widths()
    own, dissolved = np.array(
        [(each.half_width, each.solute_half_width) for each in pairing.ingredients], float
    ).T
    # Solutions tell a solute's volume, and nothing of how it changes with the state.
    as_solute = np.fmin(as_pure, np.sqrt(np.maximum(as_pure**2 - own**2, 0) + dissolved**2))
    widths = as_pure.copy()
    for part, share, other in ((pairs.first, first, second), (pairs.second, second, first)):
        relief = excess.dissolved(share, other) * (as_pure[part] - doubt * as_solute[part])
        widths -= np.bincount(part, relief, len(widths))
    volumes = blend.volumes_L_mol()
    return np.sqrt(blend.total((volumes * widths) ** 2)) / blend.total(volumes)
