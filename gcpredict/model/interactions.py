"""Group interactions in a mixture, as a relative change of its size n.

With θ the shares of the McGowan volume that groups of each character fill,

    E(θ) = Σ over a < b of θa θb (strength + asymmetry d + curvature d² + slope τ),  d = θa - θb

and the change is E of the mixture less the average E of its components. It is therefore zero
for a pure liquid, and the same however the components are ordered or divided. A measured
pair of compounds adds one more such term, in the shares that the two compounds fill.
"""

from collections.abc import Sequence

from gcpredict.arrays import Number, dot


def pair_name(first: str, second: str) -> str:
    return f"{first} / {second}"


def contact(first: Number, second: Number) -> tuple[Number, Number, Number]:
    """θa θb, times the powers 0, 1 and 2 of their difference."""
    both, difference = first * second, first - second
    return both, both * difference, both * difference * difference


def new_contact(
    volume_shares: Sequence[Number], firsts: Sequence[Number], seconds: Sequence[Number]
) -> list[Number]:
    """What mixing adds to the contact of two characters, from each component's shares of them."""
    mixed = contact(dot(volume_shares, firsts), dot(volume_shares, seconds))
    apart = zip(*map(contact, firsts, seconds), strict=True)
    return [whole - dot(volume_shares, own) for whole, own in zip(mixed, apart, strict=True)]
