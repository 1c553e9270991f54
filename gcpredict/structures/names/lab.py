"""A lab's own names. Like the database that holds them, they belong to the whole process."""

from collections.abc import Iterable

from gcpredict.structures.names.built_in import Named, Spelling
from gcpredict.structures.names.spelling import key_of, keys_of


class LabNames:
    """Of several for one structure, the first is shown."""

    def __init__(self, spellings: Iterable[Spelling] = ()) -> None:
        self.spellings = tuple(spellings)
        self.names = {each.smiles: each.text for each in reversed(self.spellings)}
        keys = keys_of(each.text for each in self.spellings)
        self.by_key = dict(zip(keys, self.spellings, strict=True))


_in_use = LabNames()


def in_use() -> LabNames:
    return _in_use


def use(names: LabNames) -> None:
    """Caches are keyed by the names in use, so equal ones keep the old object."""
    global _in_use
    if names.spellings != _in_use.spellings:
        _in_use = names


def compound_named(name: str) -> Named | None:
    names = _in_use.by_key
    found = names.get(key_of(name)) if names else None
    return Named(found.smiles, found.text) if found else None
