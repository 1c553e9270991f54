"""Sorts a batch of mixtures into stacks, each of which one mixture model solves at once."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Number
from gcpredict.engine.mixtures.contents import Contents
from gcpredict.engine.mixtures.lineup import Components
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.model import Loads, MixtureModel, System

_MIXTURES_AT_ONCE, _PAIRS_AT_ONCE = 20_000, 100_000


class Stack(NamedTuple):
    """Its numbers are arrays over its rows, or plain for a single row."""

    rows: list[int]
    components: list[Components]  # of each row
    model: MixtureModel
    mole_fractions: Sequence[Number]
    loads: Loads


def stacks_of(mixer: Mixer, contents: Mapping[int, Contents]) -> Iterator[Stack]:
    """`contents` are by row."""
    if len(contents) > 1:  # reading them together is much quicker
        mixer.components(text for own in contents.values() for text in own.liquids)
    systems: dict[tuple[str, ...], System] = {}
    alike = defaultdict[tuple[object, ...], list[int]](list)
    for row, own in contents.items():
        if (system := systems.get(texts := tuple(own.liquids))) is None:
            system = systems[texts] = mixer.system(texts)
        alike[len(texts), system.meetings, *own.loads].append(row)
    for rows in alike.values():
        count = len(contents[rows[0]].liquids)
        at_once = min(_MIXTURES_AT_ONCE, _PAIRS_AT_ONCE // count**2 + 1)
        for start in range(0, len(rows), at_once):
            yield _stack(
                mixer, systems, {row: contents[row] for row in rows[start : start + at_once]}
            )


def _stack(
    mixer: Mixer, systems: Mapping[tuple[str, ...], System], contents: Mapping[int, Contents]
) -> Stack:
    places: dict[tuple[str, ...], int] = {}
    place_of_row = [places.setdefault(tuple(own.liquids), len(places)) for own in contents.values()]
    present = [systems[texts] for texts in places]
    if present[1:]:
        model = MixtureModel(mixer.catalogue, present, np.array(place_of_row))
    else:
        model = mixer.model(next(iter(places)), present[0])
    components = [present[place].components for place in place_of_row]
    fractions = [
        [own.liquids[each.text] for each in listed]
        for own, listed in zip(contents.values(), components, strict=True)
    ]
    first, *others = contents.values()
    if not others:
        return Stack(list(contents), components, model, fractions[0], first.loads)
    loads = {}
    for field in first.loads:
        loadings, carriers = np.transpose([own.loads[field] for own in contents.values()])
        loads[field] = loadings, carriers
    return Stack(list(contents), components, model, list(np.array(fractions).T.copy()), loads)
