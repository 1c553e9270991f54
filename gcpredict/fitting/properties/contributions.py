"""Fits the terms of one property to one kind of liquid.

Each coefficient is a regression of its own. What a compound's measurements say of it depends on
the other coefficients, for which their left-out predictions stand in, so the fit goes round twice.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gcpredict.arrays import Bools, Floats
from gcpredict.engine.properties.curves import Subjects
from gcpredict.fitting.properties.compound_curves import Points, fit_own
from gcpredict.fitting.regression import Matrix, count_matrix, prior_variances, robust_regression
from gcpredict.model.properties import sums
from gcpredict.model.properties.law import COEFFICIENTS, Known, Law, Priors

# How large each family's contributions are, relative to a law's `Priors.terms`.
FAMILIES = {
    "element": 1.5, "kind": 2, "atom": 0.8, "group": 1, "neighbours": 1.1, "link": 1, "bond": 0.9,
    "1,3": 0.7, "branching": 0.5, "1,4": 1, "across": 0.7, "ring": 3, "cycle": 1.8, "first": 5,
    "share": 8, "contact": 22, "small": 1.6, "small-group": 0.9, "hydrogen-bond": 4,
    "small-hydrogen-bond": 2, "salt-group": 4, "salt-first": 6, "salt-share": 30,
    "salt-contact": 90,
}  # fmt: skip
# The same for a term's presence, relative to `Priors.presence`.
PRESENT_FAMILIES = {
    "element": 2, "kind": 3, "group": 0.7, "neighbours": 0.8, "branching": 0.8, "1,4": 1.2,
    "across": 0.7, "first": 3, "contact": 15, "small": 1, "hydrogen-bond": 6,
    "small-hydrogen-bond": 8, "salt-group": 5, "salt-first": 3, "salt-contact": 25,
    "pair": 1.0,
}  # fmt: skip
_TRAIT_DEVIATION = 10.0  # in units of `Priors.unseen`
_SWEEPS, _ROUNDS = 2, 3
_INFORMATIVE = 0.3  # the least precision of a compound's data, relative to the prior's


class Terms(NamedTuple):
    """`values` has a column for each coefficient, and a last one for the first's presence."""

    values: Floats  # a row for each term
    traits: Floats  # a row for each trait
    left_out: Floats  # each compound's coefficients, had it been left out
    own: Floats  # and with its own measurements
    is_determined: Bools  # whether those fix the first coefficient


def fit_terms(law: Law, priors: Priors, subjects: Subjects, points: Points) -> Terms:
    """The points are of one kind of liquid. Other compounds of `subjects` take no part."""
    known, names = subjects.known, subjects.terms.names
    diluted = count_matrix(subjects.terms) * sums.dilution(known, subjects.units)[:, None]
    present = count_matrix(sums.presence(subjects.terms, subjects.units))
    traits = sums.trait_counts(known, subjects.batch.description.is_salt)
    design = sparse.csr_array(sparse.hstack([diluted, present, sparse.csr_array(traits)]))

    start = start_of(law, priors, known)
    fitted = [k for k in range(law.starts_at_boiling_point, COEFFICIENTS) if priors.unseen[k]]
    left_out, weights = start.copy(), np.zeros((design.shape[1], COEFFICIENTS))
    deviation, own = 3 * np.array(priors.unseen), None
    for _ in range(_SWEEPS):
        for k in fitted:
            curves = fit_own(law, points, known, left_out, deviation, own, 8 if own is None else 3)
            own, variance = curves.coefficients, curves.covariance[:, k, k]
            # The prior is divided out again, which leaves what the data alone say.
            precision = 1 / variance - 1 / deviation[k] ** 2
            rows = np.flatnonzero(precision * priors.unseen[k] ** 2 > _INFORMATIVE)
            if not len(rows):
                continue
            weighted = own[:, k] / variance - left_out[:, k] / deviation[k] ** 2
            from_data = weighted[rows] / precision[rows]
            noise = np.sqrt(priors.own[k] ** 2 + 1 / precision[rows])
            weights[:, k], errors = _regressed(
                design[rows], _variances(priors, k, names), from_data - start[rows, k], noise
            )
            left_out[:, k] = start[:, k] + design @ weights[:, k]
            left_out[rows, k], deviation[k] = from_data - errors, priors.unseen[k]
    curves = fit_own(law, points, known, left_out, deviation * [3, 1, 1, 1], own, 3)
    own, is_determined = curves.coefficients, curves.covariance[:, 0, 0] < priors.unseen[0] ** 2 / 2
    of_terms, of_presence, of_traits = np.split(weights, [len(names), 2 * len(names)])
    of_traits[0] += priors.start
    values = np.column_stack([of_terms, of_presence[:, 0]])
    return Terms(values, of_traits, left_out, own, is_determined)


def start_of(law: Law, priors: Priors, known: Known) -> Floats:
    """Each compound's coefficients before any term counts."""
    start = np.tile(priors.start, (len(known.mcgowan_volume), 1))
    if law.starts_at_boiling_point:
        start[:, 0] = known.boiling_K
    return start


def _variances(priors: Priors, k: int, names: list[str]) -> Floats:
    return np.concatenate(
        [
            prior_variances(names, FAMILIES) * priors.terms[k] ** 2,
            prior_variances(names, PRESENT_FAMILIES) * priors.presence**2 * (k == 0),
            np.full(len(sums.TRAITS), (_TRAIT_DEVIATION * priors.unseen[k]) ** 2),
        ]
    )


def _regressed(
    design: Matrix, variances: Floats, values: Floats, noise: Floats
) -> tuple[Floats, Floats]:
    """The weights, and each value's left-out error."""
    used = np.intersect1d(np.flatnonzero(variances), design.indices)
    found = robust_regression(design[:, used], variances[used], values, noise, _ROUNDS)
    weights = np.zeros(len(variances))
    weights[used] = found.coefficients
    return weights, found.left_out_errors
