"""Learns which pairs split into two liquids, by regression on the likeness of pairs."""

from collections.abc import Mapping

import numpy as np
from scipy import linalg

from gcpredict.engine.mixtures import miscibility
from gcpredict.engine.mixtures.components import Component
from gcpredict.fitting.mixtures.similar_pairs import kernel_of
from gcpredict.sets.parameter_set import members_of

_NOISE = 0.03  # the variance of a label, over that of the score


def splitting_weights(
    does_split: Mapping[str, bool], components: Mapping[str, Component]
) -> dict[str, float]:
    """By pair. The rule of thumb is the prior, and so stays in force far from any of them."""
    if not any(does_split.values()):
        return {}  # one class alone would only teach that everything mixes
    pairs = sorted(does_split)
    kernel = kernel_of(pairs, components)
    first, second = (
        np.array([components[members_of(pair)[side]].repulsions for pair in pairs])
        for side in (0, 1)
    )
    labels = np.where([does_split[p] for p in pairs], miscibility.TWO_PHASES, miscibility.ONE_PHASE)
    covariance = kernel.even.astype(float)
    covariance[np.diag_indices_from(covariance)] += _NOISE * (kernel.unlikeness**2 + 0.1)
    factor = linalg.cho_factor(covariance.T, overwrite_a=True, check_finite=False)
    weights = linalg.cho_solve(factor, labels - miscibility.prior_splitting(first, second))
    return dict(zip(pairs, (weights * kernel.unlikeness).tolist(), strict=True))
