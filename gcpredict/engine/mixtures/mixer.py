"""Resolves lists of components into mixture models, and remembers them."""

from collections.abc import Iterable
from functools import lru_cache

from gcpredict.cache import BoundedCache
from gcpredict.engine.mixtures import reactions
from gcpredict.engine.mixtures.components import Component, as_measured, components_of
from gcpredict.engine.mixtures.model import MixtureModel, System
from gcpredict.engine.mixtures.pairs import PairFinder, sort_key
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import Catalogue, catalogue_of
from gcpredict.structures.identity import CompoundIndex

_REMEMBERED = 2048
_MOST_REMEMBERED_COMPONENTS = 8  # their pairs' tables grow with the cube of their number


class Mixer:
    """For one catalogue. Safe to share between threads."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue, parameter_set = catalogue, catalogue.parameter_set
        self._index, self._pairs = (
            CompoundIndex(parameter_set.components),
            PairFinder(parameter_set),
        )
        self._components = BoundedCache[str, Component](_REMEMBERED)
        self._systems = BoundedCache[tuple[str, ...], System](_REMEMBERED)
        self._models = BoundedCache[tuple[str, ...], MixtureModel](_REMEMBERED // 4)

    def components(self, texts: Iterable[str]) -> dict[str, Component]:
        """Each must be one that the catalogue answers for."""
        return self._components.values_for(texts, self._read)

    def system(self, texts: tuple[str, ...]) -> System:
        """For different compounds, in any order."""
        if system := self._systems.get(texts):
            return system
        components = tuple(sorted(self.components(texts).values(), key=sort_key))
        has_pairs = self.catalogue.parameter_set.mixes_by_pairs and len(components) > 1
        pairs = self._pairs.table(components) if has_pairs else None
        system = System(components, reactions.meetings_among(components), pairs)
        if len(texts) <= _MOST_REMEMBERED_COMPONENTS:
            self._systems.keep(texts, system)
        return system

    def model(self, texts: tuple[str, ...], system: System | None = None) -> MixtureModel:
        """`system` is that of these texts, if it is at hand."""
        if model := self._models.get(texts):
            return model
        model = MixtureModel(self.catalogue, [system or self.system(texts)])
        return self._models.keep(texts, model) if texts in self._systems else model

    def _read(self, texts: list[str]) -> dict[str, Component]:
        read = components_of(self.catalogue, texts)
        if not self.catalogue.options.structure_only:
            read = [as_measured(each, self._index) for each in read]
        return dict(zip(texts, read, strict=True))


@lru_cache(maxsize=8)
def mixer_of(catalogue: Catalogue) -> Mixer:
    return Mixer(catalogue)


def mixer_for(options: Options) -> Mixer:
    """Mixtures are looked up by their components' canonical SMILES, so they are never anonymous."""
    return mixer_of(
        catalogue_of(options._replace(is_anonymous=False) if options.is_anonymous else options)
    )
