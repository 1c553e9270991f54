"""Known names near to what was typed: its completions, its isomers and its likely spellings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from gcpredict.structures.names import built_in, lab
from gcpredict.structures.names.built_in import COMPOUNDS, IONS, NameTable, Spelling, all_spellings
from gcpredict.structures.names.spelling import key_of, tidied, without_locants

_MOST_SUGGESTIONS = 5
_ABBREVIATION = 4  # characters
_CATION_AND_REST = re.compile(r"(\[[^\]]+\]|\S+)[ -]*(.*)")
_CAS = re.compile(r"\d+-\d\d-\d")


class Completion(NamedTuple):
    name: str
    matched: str  # the spelling that begins as typed
    smiles: str


def completions(prefix: str, limit: int) -> list[Completion]:
    """One for each compound: exact matches, then a lab's own names, then the commonest."""
    if not (key := key_of(prefix)):
        return []
    typed = tidied(prefix).lower()
    own = {
        other: Completion(each.text, each.text, each.smiles)
        for other, each in lab.in_use().by_key.items()
        if other.startswith(key)
    }
    exact = [own[key]] if key in own else [*_choices(key)]
    begun = []
    if shown := built_in.ALSO_SMILES.get(typed.upper()):
        exact.append(Completion(shown, typed.upper(), *built_in.compounds_named(shown)))
    inner = []
    for other, bare, lowered, each in _searchable():
        if other == key:
            exact.append(_completion(each))
        elif other.startswith(key) or lowered.startswith(typed):
            begun.append(_completion(each))
        elif bare.startswith(key):  # 'propan' finds 2-propanol too
            inner.append(_completion(each))
    # 'eth' offers ethanol and ethyl acetate before acetonitrile, which is also ethanenitrile.
    begun.sort(key=lambda each: each.name != each.matched)
    found: dict[str, Completion] = {}
    everyday = [each for each in begun + inner if each.smiles in COMPOUNDS[0].names]
    for completion in chain(exact, own.values(), everyday, _salts(typed), begun, inner):
        found.setdefault(completion.smiles, completion)
        if len(found) == limit:
            break
    return list(found.values())


def isomers(name: str) -> list[str]:
    """The names that it would be with locants, such as the three dichlorobenzenes."""
    return _shown(_by_bare_key().get(key_of(name), ()))


def lab_respellings(name: str) -> list[str]:
    own = lab.in_use().by_key
    return _nearest(name, [*own], [each.text for each in own.values()])[:_MOST_SUGGESTIONS]


def respellings(name: str) -> list[str]:
    if found := lab_respellings(name) + _shown(_nearest(name, *_keys_and_smiles(COMPOUNDS))):
        return found[:_MOST_SUGGESTIONS]
    if not (match := _CATION_AND_REST.fullmatch(name)) or not match[2]:
        return []
    cations, anions = (
        [
            ion
            for ion in _nearest(part, *_keys_and_smiles(IONS))
            if sign * built_in.charge_of(ion) > 0
        ]
        for part, sign in ((match[1], +1), (match[2], -1))
    )
    ion_name = built_in.ion_name
    salts = (f"{ion_name(cation)} {ion_name(anion)}" for cation in cations for anion in anions)
    return list(islice(salts, _MOST_SUGGESTIONS))


def _nearest(name: str, keys: list[str], meanings: list[str]) -> list[str]:
    """The meanings of the keys that the fewest slips lead to, if those are few."""
    from rapidfuzz import distance, process

    key = key_of(name)
    slips = 1 + (len(key) > 5) + (len(key) > 14)
    found = process.extract(key, keys, scorer=distance.OSA.distance, score_cutoff=slips, limit=20)
    if len(key) <= _ABBREVIATION:  # one other letter makes another abbreviation
        found = [each for each in found if len(each[0]) != len(key) or set(each[0]) == set(key)]
    return list(dict.fromkeys(meanings[place] for _, own, place in found if own == found[0][1]))


def _salts(typed: str) -> Iterator[Completion]:
    """Once the cation is whole, its salts with the anions that begin as the rest does."""
    match = _CATION_AND_REST.fullmatch(typed)
    if not match or not (cation := built_in.ion_with_key(key_of(match[1]), +1)):
        return
    rest = key_of(match[2])
    for key, anion in all_spellings(IONS):
        if key.startswith(rest) and built_in.charge_of(anion.smiles) == -built_in.charge_of(cation):
            name = f"{built_in.ion_name(cation)} {built_in.ion_name(anion.smiles)}"
            yield Completion(name, name, ".".join(sorted([cation, anion.smiles])))


def _choices(key: str) -> Iterator[Completion]:
    if key in built_in.ambiguities():
        spelling, ambiguity = built_in.ambiguities()[key]
        for choice in ambiguity.choices:
            yield Completion(choice, spelling, *built_in.compounds_named(choice))


def _completion(spelling: Spelling) -> Completion:
    return Completion(str(built_in.name_of(spelling.smiles)), spelling.text, spelling.smiles)


def _shown(smiles: Iterable[str]) -> list[str]:
    return [str(built_in.name_of(each)) for each in smiles]


@cache
def _searchable() -> list[tuple[str, str, str, Spelling]]:
    spellings = all_spellings(COMPOUNDS)
    return [(key, without_locants(key), each.text.lower(), each) for key, each in spellings]


@cache
def _by_bare_key() -> dict[str, dict[str, None]]:
    found: dict[str, dict[str, None]] = defaultdict(dict)
    for key, bare, _, spelling in _searchable():
        if bare != key:
            found[bare][spelling.smiles] = None
    return dict(found)


@cache
def _keys_and_smiles(tables: tuple[NameTable, ...]) -> tuple[list[str], list[str]]:
    named = [(key, each) for key, each in all_spellings(tables) if not _CAS.fullmatch(each.text)]
    return [key for key, _ in named], [each.smiles for _, each in named]
