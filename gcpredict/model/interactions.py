"""Group interactions in a mixture, as a relative change of its size n.

With θ the shares of the bulk that groups of each character fill,

    E(θ) = Σ over a < b of θa θb (strength + asymmetry d + curvature d² + slope τ),  d = θa - θb

and the change is E of the mixture less the average E of its components. It is therefore zero
for a pure liquid, and the same however the components are ordered or divided. A measured
pair of compounds adds one more such term, in the shares that the two compounds fill.
"""

from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints, run_starts


class Contacts(NamedTuple):
    """One entry for each pair of characters that meet in a mixture."""

    mixture: Ints
    pair: Ints  # a × the number of characters + b
    amounts: Floats  # a column each for strength, asymmetry and curvature


def pair_name(first: str, second: str) -> str:
    return f"{first} / {second}"


def new_contacts(mixture: Ints, volume_fractions: Floats, shares: Floats) -> Contacts:
    """The arguments have a row for each component; `mixture` numbers them in rising order."""
    characters = shares.shape[1]
    mixed = np.add.reduceat(volume_fractions[:, None] * shares, run_starts(mixture))
    owner = np.concatenate([np.arange(len(mixed)), mixture])
    weight = np.concatenate([np.ones(len(mixed)), -volume_fractions])
    theta = np.concatenate([mixed, shares])

    present = theta > 0
    in_order = np.triu(np.ones((characters, characters), bool), 1)
    row, a, b = (present[:, :, None] & present[:, None, :] & in_order).nonzero()
    each = weight[row, None] * pair_amounts(theta[row, a], theta[row, b])
    cells, cell_of = np.unique((owner[row] * characters + a) * characters + b, return_inverse=True)
    amounts = [np.bincount(cell_of, column) for column in each.T]
    return Contacts(cells // characters**2, cells % characters**2, np.stack(amounts, axis=1))


def pair_amounts(first: Floats, second: Floats) -> Floats:
    """θa θb, times the powers 0, 1 and 2 of their difference."""
    return (first * second)[:, None] * (first - second)[:, None] ** np.arange(3)


def excess_size(contacts: Contacts, coefficients: Floats, mixtures: int) -> Floats:
    """Two rows: the relative change at 298.15 K, and its slope in τ."""
    rows = coefficients[contacts.pair]
    level = (contacts.amounts * rows[:, :3]).sum(axis=1)
    slope = contacts.amounts[:, 0] * rows[:, 3]
    return np.array(
        [np.bincount(contacts.mixture, part, mixtures) for part in (level, slope)], float
    )
