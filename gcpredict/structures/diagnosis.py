"""Says in a chemist's words why RDKit rejected a SMILES."""

import re
from collections import Counter
from collections.abc import Mapping

from rdkit import Chem

from gcpredict.errors import StructureError, quoted

_MAX_ATOMS_NAMED = 6


def atoms_matching(mol: Chem.Mol, pattern: Chem.Mol) -> list[Chem.Atom]:
    """For a pattern of one atom. Far quicker than a Python loop over `mol.GetAtoms()`."""
    return [mol.GetAtomWithIdx(index) for (index,) in sorted(mol.GetSubstructMatches(pattern))]


def name_atoms(symbols: Mapping[int, str]) -> str:
    """'Sn (atom 3)' for {2: 'Sn'}: a chemist counts from 1, in the order of the SMILES."""
    names = [f"{symbol} (atom {index + 1})" for index, symbol in symbols.items()]
    more = len(names) - _MAX_ATOMS_NAMED
    return ", ".join(names[:_MAX_ATOMS_NAMED]) + (f" and {more} more" if more > 0 else "")


def syntax_error(smiles: str) -> StructureError:
    """For text that does not parse."""
    return StructureError(f"{quoted(smiles)} is not a valid SMILES: {_syntax_fault(smiles)}.")


def chemistry_error(smiles: str) -> StructureError:
    """For text that parses but is no molecule. The reason is RDKit's own."""
    problems = Chem.DetectChemistryProblems(Chem.MolFromSmiles(smiles, sanitize=False))
    if not problems:
        return StructureError(f"{quoted(smiles)} is not a structure that RDKit can sanitise.")
    remedy = (
        "Check the valences and charges"
        if "Valence" in problems[0].GetType()
        else "Check the aromatic ring; a pyrrole-type nitrogen is written [nH]"
    )
    reason = " ".join(problems[0].Message().split())[:150]
    return StructureError(
        f"{quoted(smiles)} is not a possible structure. RDKit, counting atoms from 0, says: "
        f"{reason}. {remedy}."
    )


def _syntax_fault(smiles: str) -> str:
    for opening, closing, name in (("(", ")", "parentheses"), ("[", "]", "square brackets")):
        if smiles.count(opening) != smiles.count(closing):
            return f"its {name} are unbalanced"
    for atom in re.findall(r"\[[^\]]*\]", smiles):
        if Chem.MolFromSmiles(atom, sanitize=False) is None:
            return f"{quoted(atom)} is not an atom"
    outside = re.sub(r"\[[^\]]*\]", "C", smiles)
    if unknown := re.search(r"[A-Za-z]", re.sub(r"Cl|Br|[BCNOPSFIbcnops]", "", outside)):
        return (
            f"{unknown[0]!r} is not an atom. Write a structure, not a formula, "
            "and put elements other than B, C, N, O, P, S and the halogens in square brackets"
        )
    labels = Counter(re.findall(r"%\d\d|\d", outside))
    if unclosed := [label for label, count in labels.items() if count % 2]:
        return f"ring {unclosed[0]} is opened but never closed"
    return "a bond, branch or ring label is out of place"
