"""How a molecule is split, and what each group and correction contributes."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from gcpredict.arrays import Floats
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.groups.atom_classes import classify
from gcpredict.groups.batch import Batch, read_batch
from gcpredict.model import phase
from gcpredict.model.counts import family_of
from gcpredict.sets.parameter_set import ParameterSet

# The families over which a group's own contribution is spread. All others are corrections.
GROUP_FAMILIES = ("element", "kind", "atom", "group")


@dataclass(frozen=True)
class GroupRow:
    """Atoms are numbered from 0 in the order of `Breakdown.canonical_smiles`."""

    name: str
    count: int
    atoms: list[list[int]]
    compounds_in_fit: int | None


@dataclass(frozen=True)
class TermRow:
    name: str
    count: float
    size: float | None  # of one occurrence; None if the set lacks the term


@dataclass(frozen=True)
class Breakdown:
    canonical_smiles: str
    parameter_set: str
    groups: list[GroupRow]
    terms: list[TermRow]


def break_down(smiles: str, parameter_set: ParameterSet) -> Breakdown:
    """Raises the error that a prediction would, if the structure is at fault."""
    catalogue = catalogue_of(Options(parameter_set))
    compound = catalogue.compound(smiles)
    if compound.error is not None:
        raise compound.error.with_traceback(None)
    canonical = str(compound.canonical_smiles)
    batch = read_batch([canonical])
    known = parameter_set.contributions

    atoms_of: dict[str, list[list[int]]] = {}
    names = catalogue.method.group_names(batch)
    for name, (_, atoms) in zip(names, batch.grouping.members(), strict=True):
        atoms_of.setdefault(name, []).append(atoms)
    support = {
        name: known[f"group {name}"].compounds for name in atoms_of if f"group {name}" in known
    }
    groups = [
        GroupRow(name, len(atoms), atoms, support.get(name, 0) if known else None)
        for name, atoms in sorted(atoms_of.items())
    ]

    present = terms_of(batch, catalogue.tables.limits.of(batch).estimated_boiling_K)
    terms = [
        TermRow(name, count, known[name].size if name in known else None)
        for name, count in sorted(present.items())
        if f"unseen {family_of(name)}" in parameter_set.constants
    ]
    return Breakdown(canonical, parameter_set.label, groups, terms)


def terms_of(batch: Batch, estimated_boiling_K: Floats) -> dict[str, float]:
    """How often each term occurs, for a batch of one."""
    description = batch.description
    counts = phase.with_volatility(
        description.terms, estimated_boiling_K, description.mcgowan_volume
    )
    names = [counts.names[term] for term in counts.term]
    return dict(zip(names, counts.count.tolist(), strict=True))


def terms_by_group(batch: Batch) -> dict[str, Counter[str]]:
    """The terms of GROUP_FAMILIES, over all occurrences of each group, for a batch of one."""
    grouping, found = batch.grouping, defaultdict[str, Counter[str]](Counter)
    kinds = classify(grouping).kind
    for name, atoms in grouping.members():
        terms = found[name]
        terms[f"group {name}"] += 1
        for atom in atoms:
            own = grouping.types[grouping.type_of[atom]]
            terms.update(
                [f"element {own.element.symbol}", f"kind {kinds[atom]}", f"atom {own.name}"]
            )
            terms["element H"] += own.element.hydrogens
    return found
