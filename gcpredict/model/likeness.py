"""A pair that was never measured behaves like the measured pairs that resemble it.

Two compounds are alike by Matérn's 3/2 kernel on their descriptors, and two pairs by the product of
their members' likeness, either way round. A prediction is Σ weight × likeness over the measured
pairs, which is the mean of a Gaussian process.

Stored parameter sets are written in terms of these constants, so they never change.
"""

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.sets.parameter_set import MixingDescriptors

# Chosen, per unit of each descriptor, with the measured excess volumes in view.
_SCALES = np.array(
    MixingDescriptors(
        alkyl=0.4, unsaturated=0.35, aromatic=0.4, fluoro=0.5, halogen=0.3, water=0.4,
        hydroxyl=0.85, acid=0.8, ether=0.9, oxo=0.55, carbonyl=0.6, ester=0.4, amide=0.4,
        primary_amine=1.0, secondary_amine=1.2, tertiary_amine=1.3, imine=0.9, nitrile=0.3,
        nitro=0.25, sulfonyl=0.35, ionic=0.45, azolium=0.35, other=0.25, polarity=0.4, rings=0.3,
        methyls=0.065, basic_nitrogens=0.3, is_salt=0.5, log_bulk=0.39,
        log_packing=1.95, log_density=1.0, log_looseness=0.63, expansion_per_kK=0.45,
    )
)  # fmt: skip
_LEAST_UNLIKENESS = 3e-3  # of isomers that no descriptor tells apart
_IN_WATER = 2.5  # a molecule changes its volume that much more in water
_WATER, _SALT = (MixingDescriptors._fields.index(name) for name in ("water", "is_salt"))


def squared_distances(descriptors: Floats, others: Floats) -> Floats:
    """A row for each of `descriptors`, and a column for each of `others`."""
    scaled = others * _SCALES
    return np.array([np.square(scaled - row * _SCALES).sum(axis=1) for row in descriptors])


def likeness(squared_distance: Floats) -> Floats:
    """1 for the same descriptors, falling to 0."""
    reach = np.sqrt(3 * squared_distance)
    found: Floats = (1 + reach) * np.exp(-reach)
    return found


def unlikeness(first: Floats, second: Floats) -> Floats:
    """For two compounds in each row. It scales all that is predicted: like liquids mix ideally."""
    distance = np.square((first - second) * _SCALES).sum(axis=1)
    is_aqueous = (first + second)[:, _WATER] * (1 - (first + second)[:, _SALT]) > 0
    found: Floats = np.sqrt(1 + _LEAST_UNLIKENESS - likeness(distance))
    return found * np.where(is_aqueous, _IN_WATER, 1)


def sides(squared_distances: Floats, first: Ints, second: Ints) -> Floats:
    """For each pair, every component's side: from 1 as the first is, to -1 as the second is.

    A second amine thus counts with the first against water, as in Toop's rule, and water counts
    with neither of two amines, as in Muggianu's.
    """
    to_first, to_second = squared_distances[first], squared_distances[second]
    found: Floats = (to_second - to_first) / np.maximum(to_second + to_first, 1e-300)
    found[np.arange(len(first)), first], found[np.arange(len(first)), second] = 1, -1
    return found
