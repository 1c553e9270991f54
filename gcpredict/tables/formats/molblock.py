"""The SMILES of a V2000 or V3000 connection table, if it draws one whole molecule."""

import re

from rdkit import Chem, rdBase

from gcpredict.errors import StructureError
from gcpredict.structures.limits import MAX_HEAVY_ATOMS, check_size

_HUGE_COUNT = re.compile(r"V30 +COUNTS +(?:\d+ +)*(?:-|\d{5})", re.IGNORECASE)
# RDKit reads these marks, and then writes a SMILES as if they were not there.
_OPEN_FEATURES = {
    "a link node": r"LIN|V30 +LINKNODE",
    "an R-group": r"RGP|LOG|V30 +BEGIN +RGROUP|V30 .* RGROUPS=",
    "an open attachment point": r"APO|V30 .* ATTCHPT=(?!0)",
    "a bond of variable position": r"V30 .* ENDPTS=",
    "a list of atoms": r'ALS|V30 +\d+ +"?(?:NOT *)?\[',
    "a search condition on an atom": r"SUB|RBC|UNS|V30 .* (?:SUBST|RBCNT|UNSAT)=(?!0)",
}
_OPEN_FEATURE = re.compile(
    "^M  (?:{})".format("|".join(f"({mark})" for mark in _OPEN_FEATURES.values())),
    re.IGNORECASE | re.MULTILINE,
)
# Abbreviations, multiples and data. Every other S-group describes a polymer or a mixture.
_DISPLAY_GROUPS = frozenset(["SUP", "MUL", "DAT"])
UNEXPANDED = "has a text label in place of atoms: expand its abbreviations"


def smiles_of_molblock(lines: list[str]) -> str:
    """Blank if no atoms are drawn. A `ValueError` completes the sentence 'The record …'."""
    end = next((place for place, text in enumerate(lines) if text.startswith("M  END")), None)
    if end is None:
        raise ValueError("is cut short: it has no 'M  END'")
    molblock = "\n".join(["", *lines[1 : end + 1], ""])
    table = "\n".join(lines[4:end]).replace("-\nM  V30 ", "")  # V3000 continues its lines so
    if _HUGE_COUNT.search(table):  # RDKit would set aside room for all that it claims
        raise ValueError(f"is over the limit of {MAX_HEAVY_ATOMS} atoms")
    if found := _OPEN_FEATURE.search(table):
        feature = next(
            name for name, mark in zip(_OPEN_FEATURES, found.groups(), strict=True) if mark
        )
        raise open_feature(feature)
    with rdBase.BlockLogs():
        drawn = Chem.MolFromMolBlock(molblock, sanitize=False, removeHs=False)
        if drawn is None:
            raise ValueError("has a connection table that cannot be read")
        check_drawn_size(drawn)
        for group in Chem.GetMolSubstanceGroups(drawn):
            if group.GetProp("TYPE") not in _DISPLAY_GROUPS:
                raise ValueError("is a polymer or a mixture, not one molecule")
            if _stands_for_more(group, drawn):
                raise ValueError(UNEXPANDED)
        if any(text.startswith("A  ") for text in lines[4:end]):
            raise ValueError(UNEXPANDED)
        # An impossible structure is passed on as drawn, so that its error names the fault.
        return str(Chem.MolToSmiles(Chem.MolFromMolBlock(molblock) or drawn))


def open_feature(feature: str) -> ValueError:
    return ValueError(f"has {feature}, so it is not one molecule: draw the one you mean")


def check_drawn_size(drawn: Chem.Mol) -> None:
    try:
        check_size(drawn)
    except StructureError as error:
        raise ValueError(f"is over the limit. {str(error).rstrip('.')}") from None


def _stands_for_more(group: Chem.SubstanceGroup, drawn: Chem.Mol) -> bool:
    """An abbreviation or a multiple should list all of its atoms, and not only name them."""
    atoms, fields = list(group.GetAtoms()), group.GetPropsAsDict()
    if fields["TYPE"] == "MUL":
        times = str(fields.get("MULT", fields.get("LABEL", "")))
        return not times.isdecimal() or len(atoms) != int(times) * len(group.GetParentAtoms())
    if fields["TYPE"] == "SUP" and len(atoms) == 1:
        symbol = drawn.GetAtomWithIdx(atoms[0]).GetSymbol()
        label = re.sub(r"H\d?|[+-]", "", str(fields.get("LABEL", "")))
        return {"Me": "C"}.get(label, label) not in (symbol, "")
    return False
