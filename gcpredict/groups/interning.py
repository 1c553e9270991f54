"""Names for the many atoms, bonds or rings of a batch, each distinct one worked out once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import numpy as np

from gcpredict.arrays import Ints
from gcpredict.cache import BoundedCache

_REMEMBERED_KEYS = 50_000

_Value = TypeVar("_Value")


class Memo(BoundedCache[int, _Value]):
    def __init__(self) -> None:
        super().__init__(_REMEMBERED_KEYS)


@dataclass(frozen=True)
class Labels:
    """A name for each of many items: item i is called `names[codes[i]]`. Names are sorted."""

    codes: Ints
    names: list[str]

    @staticmethod
    def by_key(keys: Ints, name_of: Callable[[int], str]) -> "Labels":
        """Name one item of each distinct key, and give the others with that key its name."""
        return distinct(keys).labels(name_of, Memo())  # these keys mean nothing in another batch

    @classmethod
    def renamed(cls, codes: Ints, new_names: Sequence[str]) -> "Labels":
        """Give code i the name `new_names[i]`. Codes with the same name merge."""
        names = sorted(dict.fromkeys(new_names))  # a set would lose what order there is
        position = dict(zip(names, range(len(names)), strict=True))
        return cls(np.fromiter(map(position.get, new_names), np.int64).take(codes), names)

    def __getitem__(self, item: int) -> str:
        return self.names[self.codes.item(item)]

    def keys(self) -> Ints:
        """For each item, a key of its name that is the same in every batch of this process."""
        return np.fromiter(map(hash, self.names), np.int64).take(self.codes)


class Distinct(NamedTuple):
    """The distinct keys, one item with each, and for every item the number of its key."""

    keys: Ints
    examples: Ints
    codes: Ints

    def values(self, value_of: Callable[[int], _Value], memo: Memo[_Value]) -> list[_Value]:
        """A value for each key. The memo outlasts the batch, so keys must keep their meaning."""
        values = []
        for place, key in enumerate(self.keys.tolist()):
            if (value := memo.get(key)) is None:
                value = memo.keep(key, value_of(self.examples.item(place)))
            values.append(value)
        return values

    def labels(self, name_of: Callable[[int], str], memo: Memo[str]) -> Labels:
        return Labels.renamed(self.codes, self.values(name_of, memo))


def distinct(keys: Ints) -> Distinct:
    # Small keys can index a table themselves.
    if len(keys) and keys.min() >= 0 and keys.max() < 4 * len(keys):
        values, codes = numbered(keys)
        examples = np.empty(len(values), np.int64)
        examples[codes] = np.arange(len(keys))
    else:
        examples, codes = numbered(_examples(keys))
    return Distinct(keys.take(examples), examples, codes)


def _examples(keys: Ints) -> Ints:
    """For each item, the one item that stands for its key. A hash table beats `np.unique`."""
    table = np.empty(1 << len(keys).bit_length(), np.int64)
    slots = scrambled(keys) & (len(table) - 1)
    table[slots] = np.arange(len(keys))
    examples = table.take(slots)
    waiting = np.flatnonzero(keys.take(examples) != keys)
    while len(waiting):  # their slot went to another key, which now gives it up
        table[slots[waiting]] = waiting
        examples[waiting] = table[slots[waiting]]
        waiting = waiting[keys[examples[waiting]] != keys[waiting]]
    return examples


def numbered(keys: Ints) -> tuple[Ints, Ints]:
    """`np.unique` with its inverse, for keys small enough to index a table."""
    is_present = np.zeros(keys.max(initial=0) + 1, bool)
    is_present[keys] = True
    present = np.flatnonzero(is_present)
    number = np.empty(len(is_present), np.int64)
    number[present] = np.arange(len(present))
    return present, number.take(keys)


def scrambled(keys: Ints) -> Ints:
    """Well-spread 64-bit values (SplitMix64), whose sum identifies an unordered collection."""
    bits = keys.astype(np.uint64)
    bits += np.uint64(1)
    bits *= np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits ^= bits >> np.uint64(shift)
        bits *= np.uint64(factor)
    bits ^= bits >> np.uint64(31)
    signed: Ints = bits.view(np.int64)
    return signed
