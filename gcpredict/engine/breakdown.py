"""How a molecule is split, and what each group and correction contributes."""

from dataclasses import dataclass

from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.groups.batch import read_batch
from gcpredict.model import phase
from gcpredict.model.counts import family_of
from gcpredict.sets.parameter_set import ParameterSet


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

    boiling_K = catalogue.tables.limits.of(batch).estimated_boiling_K
    counts = phase.with_volatility(
        batch.description.terms, boiling_K, batch.description.mcgowan_volume
    )
    present = {
        counts.names[term]: count for term, count in zip(counts.term, counts.count, strict=True)
    }
    terms = [
        TermRow(name, float(count), known[name].size if name in known else None)
        for name, count in sorted(present.items())
        if f"unseen {family_of(name)}" in parameter_set.constants
    ]
    return Breakdown(canonical, parameter_set.label, groups, terms)
