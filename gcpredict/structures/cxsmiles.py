"""A CXSMILES suffix, which is dropped only if every field in it is known to be harmless."""

import re

from rdkit import Chem

from gcpredict.errors import StructureError, quoted

_INDICES = r"\d+(?:,\d+)*"
_HARMLESS_FIELD = re.compile(
    r"(?:\([-+.,;\deE]*\)"  # coordinates
    r"|\$_AV:[^$]*\$"  # values noted on atoms
    r"|\$(?P<labels>[^$]*)\$"
    rf"|(?:a|(?P<relative>[o&]\d+)):(?P<centres>{_INDICES})|r(?::{_INDICES})?"
    rf"|(?P<geometry>(?:c|t|ctu):{_INDICES}|w[UD]?:\d+(?:\.\d+)?(?:,\d+(?:\.\d+)?)*)"
    r"|f:\d+(?:[.,]\d+)*"  # which ions belong together
    rf"|lp:\d+:\d+(?:,\d+:\d+)*|LP:{_INDICES}"  # lone pairs
    r"|atomProp(?::\d+\.(?:molAtomMapNumber|molParity|atomNote|_CIPCode)\.[^:,]*)+"
    r")(?:,|$)"
)
_RADICAL = re.compile(r"[|,]\^[1-7]:")
_GENERIC = re.compile(r"[|,](?:Sg|m|LN|RG):")
_CENTRE_MARK = re.compile("@+")


def without_suffix(smiles: str, suffix: str, mol: Chem.Mol) -> str:
    """The SMILES that says the same alone. `mol` is that of `smiles`, within the size limits."""
    if _RADICAL.search(suffix):
        raise _refusal(
            suffix, "marks a radical. Only closed-shell compounds are covered", "radical"
        )
    if _GENERIC.search(suffix):
        raise _refusal(
            suffix, "describes a polymer or a family of structures: write out one molecule"
        )
    fields = _fields(suffix)
    for field in fields:
        if field["labels"]:
            _check_labels(field["labels"].split(";"), mol, suffix)
    if any(field["geometry"] for field in fields):
        _check_geometry(smiles, suffix)
    # Centres that vary apart from the others make a mixture of diastereomers, as unmarked ones do.
    groups = [field["centres"].count(",") + 1 for field in fields if field["relative"]]
    if groups and groups != [len(_CENTRE_MARK.findall(smiles))]:
        return _CENTRE_MARK.sub("", smiles)
    return smiles


def _fields(suffix: str) -> list[re.Match[str]]:
    fields, start, text = [], 0, suffix[1:-1]
    while start < len(text):
        if not (field := _HARMLESS_FIELD.match(text, start)):
            raise _refusal(
                suffix,
                f"has {quoted(text[start:])}, which may change the structure: "
                "write the whole molecule as a plain SMILES",
                "text_after_smiles",
            )
        fields.append(field)
        start = field.end()
    return fields


def _check_labels(labels: list[str], mol: Chem.Mol, suffix: str) -> None:
    """A label such as CF3 or R1 replaces its atom. One such as OH only spells it."""
    symbols = {atom.GetIdx(): atom.GetSymbol() for atom in mol.GetAtoms()}
    for index, label in enumerate(labels):
        if label and re.sub(r"H\d?$", "", label) != symbols.get(index):
            raise _refusal(
                suffix,
                f"labels atom {index + 1} as {quoted(label)}, which may stand for other atoms: "
                "write them out in the SMILES, or leave the suffix off",
            )


def _check_geometry(smiles: str, suffix: str) -> None:
    """Most such fields are about small rings, or repeat the marks of the SMILES."""
    readings = map(Chem.MolFromSmiles, (smiles, f"{smiles} {suffix}"))
    if len({Chem.MolToSmiles(mol) for mol in readings if mol is not None}) > 1:
        raise _refusal(
            suffix,
            "sets a geometry that the SMILES lacks: write it there, with /, \\ or @",
            "text_after_smiles",
        )


def _refusal(suffix: str, reason: str, code: str = "wildcard") -> StructureError:
    return StructureError(f"The CXSMILES suffix {quoted(suffix)} {reason}.", code)
