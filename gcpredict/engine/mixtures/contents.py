"""From a composition as it was given, to the liquids that it holds."""

from collections.abc import Sequence
from typing import NamedTuple

from gcpredict.arrays import Number, is_anywhere
from gcpredict.composition import Composition, Loadings
from gcpredict.engine.mixtures.components import Component
from gcpredict.engine.mixtures.mixer import Mixer
from gcpredict.engine.mixtures.neutralising import Neutralised, neutralised
from gcpredict.engine.mixtures.solutes import SOLUTES
from gcpredict.engine.pure.compounds import Compound
from gcpredict.errors import GCPredictError


class Contents(NamedTuple):
    """What one mixture holds. Components are named by the texts that were typed for them."""

    mole_fractions: tuple[float, ...]  # in the order given
    canonical_smiles: str
    given: dict[str, float]  # the mole fraction of each different component that is present
    reacted: Neutralised
    moles: float  # of the liquids, for each mol as given
    liquids: dict[str, float]  # their mole fractions
    loads: dict[str, tuple[Number, Number]]  # as the mixture model takes them


def contents_of(
    mixer: Mixer, composition: Composition, neutralises: bool = False
) -> Contents | GCPredictError:
    """For one composition, in any scale but molarity.

    Only a set that mixes by pairs forms salts, unless `neutralises` says that it is about to.
    """
    catalogue = mixer.catalogue
    known = catalogue.compounds(composition.smiles)
    compounds = [known[text] for text in composition.smiles]
    if error := next((each.error for each in compounds if each.error), None):
        return error
    masses = [each.molar_mass_g_mol for each in compounds]
    fractions = tuple(map(float, composition.mole_fractions(masses)))
    given = _different(composition.smiles, compounds, fractions)
    reacted, moles, liquids = Neutralised(given), 1.0, given
    if neutralises or catalogue.parameter_set.mixes_by_pairs:
        reacted = neutralised(catalogue, given, known)
    if reacted.sentence:
        moles = sum(reacted.amounts.values())
        liquids = {text: amount / moles for text, amount in reacted.amounts.items()}
    loads = {}
    if any(composition.loadings):
        components = list(mixer.components(given).values())
        loads = loads_of(composition.loadings, components, [x / moles for x in given.values()])
    canonical = " + ".join([str(each.canonical_smiles) for each in compounds])
    return Contents(fractions, canonical, given, reacted, moles, liquids, loads)


def loads_of(
    loadings: Loadings, components: Sequence[Component], amounts: Sequence[Number]
) -> dict[str, tuple[Number, Number]]:
    """Each loading that is not zero, with the amount of its carriers."""
    loads = {}
    for field, loading in zip(Loadings._fields, loadings, strict=True):
        if loading is not None and is_anywhere(loading):
            parts = zip(components, amounts, strict=True)
            loads[field] = loading, sum([x for each, x in parts if SOLUTES[field].is_carrier(each)])
    return loads


def _different(
    texts: Sequence[str], compounds: Sequence[Compound], fractions: Sequence[float]
) -> dict[str, float]:
    """Those present, each once and in a fixed order, so that the order given cannot matter."""
    spelling: dict[str | None, str] = {}
    present: dict[str, float] = {}
    canonicals = [each.canonical_smiles for each in compounds]
    for canonical, fraction, text in sorted(zip(canonicals, fractions, texts, strict=True)):
        if fraction > 0:
            first = spelling.setdefault(canonical, text)
            present[first] = present.get(first, 0.0) + fraction
    return present
