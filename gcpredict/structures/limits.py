"""Limits on a structure's size and on the work it may take. Work is counted, and never timed."""

import re
from collections.abc import Iterable
from math import comb

from rdkit import Chem

from gcpredict.errors import MixtureError, StructureError

MAX_CHARACTERS = 5000
MAX_HEAVY_ATOMS = 250
MAX_RINGS = 32
FEW_RINGS = 5  # they cannot be joined so as to pass the next two limits
# RDKit lists every way round a ring of rings, and each small ring in it doubles their number.
_MAX_CYCLES = 300
# It then tries each choice of up to six fused rings for aromaticity.
_MAX_FUSED_CYCLES, _FUSED_AT_ONCE = 20, 6
_SATURATED_CARBON = Chem.MolFromSmarts("[CX4]")

# Only rings, charges and InChIs make much work, and all of them are spelled with these.
_INTRICATE = re.compile(r"[\d[]")
_MAX_INTRICATE_CHARACTERS = 6000

# A step is a microsecond or two.
_STEPS_FOR_EACH_ATOM = 800
_STEPS_TO_REDRAW_AN_ATOM = 4


def too_large(size: str, limit: int) -> StructureError:
    return StructureError(f"The structure has {size}; the limit is {limit:,}.", "too_large")


def check_size(mol: Chem.Mol, is_one_piece: bool = False) -> None:
    """For a molecule that is not yet sanitised, since that is what can be slow."""
    if mol.GetNumHeavyAtoms() > MAX_HEAVY_ATOMS:
        raise too_large(f"{mol.GetNumHeavyAtoms()} heavy atoms", MAX_HEAVY_ATOMS)
    pieces = 1 if is_one_piece else len(Chem.GetMolFrags(mol))
    if (rings := mol.GetNumBonds() - mol.GetNumAtoms() + pieces) > MAX_RINGS:
        raise too_large(f"{rings} rings", MAX_RINGS)
    if rings > FEW_RINGS:
        _check_cycles(Chem.Mol(mol))


def _check_cycles(mol: Chem.Mol) -> None:
    Chem.FindRingFamilies(mol)  # counts cycles without listing them
    if (cycles := mol.GetRingInfo().NumRelevantCycles()) > _MAX_CYCLES:
        raise too_large(f"{cycles:,} ways round its rings", _MAX_CYCLES)
    if cycles > _MAX_FUSED_CYCLES and (fused := _most_fused_cycles(mol)) > _MAX_FUSED_CYCLES:
        raise too_large(f"{fused} unsaturated rings fused together", _MAX_FUSED_CYCLES)


def _most_fused_cycles(mol: Chem.Mol) -> int:
    """An upper bound on the cycles of one ring system that may be aromatic."""
    mol.UpdatePropertyCache(strict=False)
    unsaturated = Chem.DeleteSubstructs(mol, _SATURATED_CARBON)
    Chem.FindRingFamilies(unsaturated)
    families = unsaturated.GetRingInfo().BondRingFamilies()
    systems: list[tuple[set[int], int]] = []  # the bonds of each, and its number of families
    for family in families:
        joined = [system for system in systems if not system[0].isdisjoint(family)]
        systems = [system for system in systems if system not in joined]
        bonds = set(family).union(*(bonds for bonds, _ in joined))
        systems.append((bonds, 1 + sum(count for _, count in joined)))
    alternatives: int = unsaturated.GetRingInfo().NumRelevantCycles() - len(families)
    return max((count for _, count in systems), default=0) + alternatives


def check_mixture_size(components: Iterable[str]) -> None:
    """The limits on each component still let a few hundred of them take a minute."""
    intricate = set(filter(_INTRICATE.search, components))
    if len(intricate) > 1 and (total := sum(map(len, intricate))) > _MAX_INTRICATE_CHARACTERS:
        raise MixtureError(
            f"The components with rings or brackets have {total:,} characters in all; "
            f"the limit is {_MAX_INTRICATE_CHARACTERS:,}."
        )


class Budget:
    """The steps that a search among the forms of one molecule or ion may still take.

    They go by its atoms, so that a salt of many ions gets no more than one large molecule.
    """

    def __init__(self, mol: Chem.Mol) -> None:
        atoms, rings = mol.GetNumHeavyAtoms(), mol.GetRingInfo().NumRings()
        choices = comb(min(rings, _MAX_FUSED_CYCLES), _FUSED_AT_ONCE)
        self.steps = _STEPS_FOR_EACH_ATOM * atoms
        self.steps_for_a_form = _STEPS_TO_REDRAW_AN_ATOM * (atoms + rings) + choices // 3

    def spend(self, steps: int = 0, forms: int = 0) -> None:
        self.steps -= steps + forms * self.steps_for_a_form
        if self.steps < 0:
            raise StructureError(
                "The structure has too many resonance forms to choose a standard one.", "too_large"
            )
