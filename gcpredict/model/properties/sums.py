"""How a molecule's terms and traits count towards a property's coefficients.

Stored sets are written in terms of these, so they never change.
"""

from itertools import combinations, groupby

import numpy as np

from gcpredict.arrays import Bools, Floats
from gcpredict.model.counts import TermCounts, family_of
from gcpredict.model.properties.law import COEFFICIENTS, Known

TRAITS = (
    "trait constant", "trait bulk", "trait bulk squared", "trait critical",
    "trait critical squared", "trait bulk × critical", "trait boiling", "trait packing",
)  # fmt: skip
# The families whose rare members make a molecule unlike those that were measured.
RARITY_FAMILIES = ("element", "group", "neighbours")
RARITY_FLOOR = 0.05
_PAIRED_FAMILIES = ("kind", "salt-group")


def trait_counts(known: Known, is_salt: Bools | bool) -> Floats:
    """A column for each of TRAITS. They level off beyond the data, as a power would not."""
    volume = np.log(np.clip(known.mcgowan_volume, 0.25, 9.0))
    critical = np.where(is_salt, 0, np.log(np.clip(known.critical_K, 200, 1000) / 650))
    boiling = np.where(is_salt, 0, np.clip(known.boiling_K / known.critical_K, 0.55, 0.9) - 0.7)
    packing = np.log(np.clip(known.size / known.mcgowan_volume / 4.2, 0.6, 1.6))
    columns = volume, volume**2, critical, critical**2, volume * critical, 5 * boiling, 3 * packing
    return np.column_stack([np.ones_like(volume), *columns])


def with_pairs(terms: TermCounts, is_salt: Bools) -> TermCounts:
    """Adds each two kinds of atom, and of group, in a salt: its ions do not act independently."""
    is_paired = np.array([family_of(name) in _PAIRED_FAMILIES for name in terms.names], bool)
    entries = np.flatnonzero(is_paired[terms.term] & is_salt[terms.molecule])
    members = sorted(
        (molecule, *terms.names[term].split(" ", 1))
        for molecule, term in zip(*(c[entries].tolist() for c in terms[1:3]), strict=True)
    )
    places: dict[str, int] = {}
    pairs = [
        (molecule, places.setdefault(f"pair {family} {one[2]} / {other[2]}", len(places)))
        for (molecule, family), own in groupby(members, lambda member: member[:2])
        for one, other in combinations(own, 2)
    ]
    molecule, place = np.array(pairs, np.int64).reshape(-1, 2).T
    return TermCounts(
        [*terms.names, *places],
        np.concatenate([terms.molecule, molecule]),
        np.concatenate([terms.term, len(terms.names) + place]),
        np.concatenate([terms.count, np.ones(len(pairs))]),
        terms.molecules,
    )


def dilution(known: Known, units: Floats) -> Floats:
    """These properties belong to a volume of liquid, so a term counts by its share of that."""
    return 1 / (units * (known.mcgowan_volume + 0.3))


def presence(terms: TermCounts, units: Floats) -> TermCounts:
    """Counts that level off: a half for the first of a kind, and never more than one."""
    return terms._replace(count=terms.count / (units[terms.molecule] + np.abs(terms.count)))


def rarity_of(compounds: Floats) -> Floats:
    """What a term adds to a molecule's rarity, from the number of compounds that have it."""
    return 1 / np.maximum(compounds, 1)


def spread_by_coefficient(factor: Floats) -> Floats:
    """The factor on a half-width is learnt from the level, and bears less on the shape."""
    return np.column_stack([factor, *[np.sqrt(factor)] * (COEFFICIENTS - 1)])
