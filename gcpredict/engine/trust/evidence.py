"""The measurements that stand behind a set's answer for a compound or a pair."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from gcpredict.engine.mixtures.mixer import mixer_for
from gcpredict.engine.options import Options
from gcpredict.engine.pure.compounds import Compound
from gcpredict.sets.parameter_set import ParameterSet, pair_key

# A set stores these short names. Any other source is a DOI, a citation or a user's own words.
_SOURCE_NAMES = {
    "crc": "CRC Handbook (one value, taken to be at 20 °C)",
    "catalogue": "Supplier-style catalogue of R. Iannone (one value, taken to be at 20 °C)",
    "dippr105": "Perry's Handbook (computed from its DIPPR 105 correlation)",
    "reference_eos": "Reference equation of state (computed with CoolProp)",
}


@dataclass(frozen=True)
class Measured:
    """A compound's data. `left_out_error` is predicted / measured - 1, from a fit without it."""

    smiles: str
    points: int
    min_temperature_K: float
    max_temperature_K: float
    max_pressure_MPa: float
    sources: tuple[str, ...]
    left_out_error: float | None


@dataclass(frozen=True)
class Similar(Measured):
    similarity: float  # from 0 to 1


@dataclass(frozen=True)
class ComponentEvidence:
    """An anchored compound has `measured`, and one from groups has `similar`, nearest first."""

    canonical_smiles: str
    basis: str
    measured: Measured | None = None
    similar: tuple[Similar, ...] = ()


@dataclass(frozen=True)
class PairEvidence:
    """Whether densities of these two together went into the answer."""

    first: str
    second: str
    is_measured: bool


@dataclass(frozen=True)
class Evidence:
    """`notes` say what the set cannot show."""

    parameter_set: str
    components: tuple[ComponentEvidence, ...]
    pairs: tuple[PairEvidence, ...]
    notes: tuple[str, ...]


def evidence_of(options: Options, compounds: Sequence[Compound], similar: int) -> Evidence:
    """For compounds that the set answers for."""
    parameter_set = options.parameter_set
    distinct = list({compound.canonical_smiles: compound for compound in compounds}.values())
    components = tuple(_component(parameter_set, compound, similar) for compound in distinct)
    keyed = _with_mixture_keys(options, distinct) if distinct[1:] else {}
    pairs = tuple(_pair(parameter_set, keyed, *two) for two in combinations(keyed, 2))
    return Evidence(parameter_set.label, components, pairs, _notes(parameter_set, components))


def _component(parameter_set: ParameterSet, compound: Compound, count: int) -> ComponentEvidence:
    smiles, basis = str(compound.canonical_smiles), str(compound.basis)
    if compound.anchor_key is not None:
        return ComponentEvidence(smiles, basis, _measured(parameter_set, compound.anchor_key))
    if parameter_set.basic_compounds or not count:
        return ComponentEvidence(smiles, basis)
    from gcpredict.engine.trust.similarity import neighbours_in  # a prediction does not wait for it

    nearest = neighbours_in(parameter_set).nearest(smiles, compound.formula, count)
    similar = (
        Similar(**vars(_measured(parameter_set, key)), similarity=round(similarity, 3))
        for key, similarity in nearest
    )
    return ComponentEvidence(smiles, basis, similar=tuple(similar))


def _measured(parameter_set: ParameterSet, key: str) -> Measured:
    anchor = parameter_set.anchors[key]
    sources = tuple(_SOURCE_NAMES.get(line, line) for line in anchor.sources.splitlines())
    return Measured(key, anchor.points, *anchor.data_range, sources, anchor.left_out_error)


def _with_mixture_keys(options: Options, compounds: Sequence[Compound]) -> dict[str, str | None]:
    """By canonical SMILES, the key under which the set stores its pairs."""
    anchored = {str(compound.canonical_smiles): compound.anchor_key for compound in compounds}
    if not options.parameter_set.mixes_by_pairs:
        return anchored
    return {smiles: each.key for smiles, each in mixer_for(options).components(anchored).items()}


def _pair(
    parameter_set: ParameterSet, keys: dict[str, str | None], one: str, other: str
) -> PairEvidence:
    key = pair_key(*sorted(keys[smiles] or "" for smiles in (one, other)))
    row = parameter_set.interactions.get(key)
    is_measured = key in parameter_set.pairs or (row is not None and row.pairs > 0)
    return PairEvidence(one, other, is_measured)


def _notes(parameter_set: ParameterSet, components: Sequence[ComponentEvidence]) -> tuple[str, ...]:
    label = parameter_set.label
    if parameter_set.basic_compounds:
        return (f"{label} has published constants for ten groups, and stores no measurements.",)
    shown = [row for each in components for row in (each.measured, *each.similar) if row]
    if any(not row.sources and row.left_out_error is None for row in shown):
        some = " for some of these compounds" * any(row.sources for row in shown)
        return (f"{label} stores no sources or left-out errors{some}.",)
    return ()
