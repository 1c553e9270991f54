"""From text to an RDKit molecule within the size limits, its chemistry not yet checked."""

import re
from contextlib import suppress
from functools import lru_cache

from rdkit import Chem, rdBase

from gcpredict.errors import GCPredictError, StructureError, quoted
from gcpredict.structures import identifiers
from gcpredict.structures.cxsmiles import without_suffix
from gcpredict.structures.diagnosis import syntax_error
from gcpredict.structures.limits import FEW_RINGS, MAX_CHARACTERS, MAX_RINGS, check_size, too_large
from gcpredict.structures.names import lab
from gcpredict.structures.names.built_in import Named

_SHORT = 2 * MAX_RINGS  # characters: no SMILES as short has too many atoms or rings
_MANY_RINGS = re.compile(rf"(?:\D*\d){{{2 * FEW_RINGS + 2}}}")

_PLAIN = re.compile(r"[A-Za-z0-9@+\-\[\]()\\/%=#.:]+")
# Outside brackets it has only the letters of a SMILES, and it starts with an atom.
_SMILES_LETTERS = re.compile(r"(?![\d(])(?>(?:[BCNOPSFIbcnopslr0-9()=#/\\%.:-]++|\[[^][]*+\])+)")
_ODD_CHARACTER = re.compile(r"[^A-Za-z0-9@+\-\[\]()\\/%=#.:]")
# RDKit parses any mass number, atomic number, hydrogen count or charge, and lets it overflow.
_IMPOSSIBLE_ATOM = re.compile(
    r"\[(?:\d{4}|\d*#(?:119|1[2-9]\d|[2-9]\d\d|\d{4})|[^][]*?[H+-]\d{3})[^][]*\]"
)
_CX_SUFFIX = re.compile(r"\|[^|]*\|")

_PARSE_ONLY = Chem.SmilesParserParams()
_PARSE_ONLY.sanitize = _PARSE_ONLY.removeHs = False
_PARSE_ONLY.allowCXSMILES = _PARSE_ONLY.parseName = False


def named(text: str) -> Named | None:
    """What a name, CAS number or InChI stands for. None for a SMILES, and for unreadable text."""
    if _SMILES_LETTERS.fullmatch(text):
        return None
    return _named(text, lab.in_use())


@lru_cache(maxsize=8192)
def _named(text: str, _: lab.LabNames) -> Named | None:
    with rdBase.BlockLogs(), suppress(GCPredictError):  # the text's reader will say why
        if fault := smiles_fault(text):
            return identifiers.identified(text, fault)
    return None


def written_as_smiles(text: str) -> str:
    """The SMILES that a name, CAS number or InChI stands for; any other text as it is."""
    return found.smiles if (found := named(text)) else text


def smiles_fault(text: str) -> StructureError | None:
    """Why the text cannot be parsed as a SMILES. Raises if it is too large."""
    try:
        parsed(text)
    except StructureError as error:
        if error.code == "too_large":
            raise
        return error
    return None


def looked_up(text: str) -> tuple[str, Chem.Mol]:
    """The SMILES that the text is or stands for, and its molecule, not yet checked."""
    try:
        return parsed(text)
    except StructureError as error:
        if error.code == "too_large":
            raise
        # Most were looked up to choose their model. One that failed then does so again, aloud.
        return parsed((named(text) or identifiers.identified(text, error)).smiles)


def parsed(text: str) -> tuple[str, Chem.Mol]:
    """For a SMILES only."""
    # Sanitising apart lets the size limits come before ring perception, which can be slow.
    smiles, suffix = _smiles_and_suffix(text)
    mol = Chem.MolFromSmiles(smiles, _PARSE_ONLY)
    if mol is None:
        raise syntax_error(smiles)
    if "[" in smiles and (atom := _IMPOSSIBLE_ATOM.search(smiles)):
        raise StructureError(f"{quoted(smiles)} has {quoted(atom[0])}, which is not an atom.")
    if len(smiles) > _SHORT or _MANY_RINGS.match(smiles):
        check_size(mol, is_one_piece="." not in smiles)
    if suffix and (plain := without_suffix(smiles, suffix, mol)) != smiles:
        return parsed(plain)
    return smiles, mol


def _smiles_and_suffix(text: str) -> tuple[str, str]:
    """The SMILES without surrounding space, and its CXSMILES suffix if it has one."""
    if len(text) > MAX_CHARACTERS:
        raise too_large(f"{len(text):,} characters", MAX_CHARACTERS)
    if _PLAIN.fullmatch(text):
        return text, ""
    if not text.strip():
        raise StructureError("The SMILES is empty: give a structure or a name.", "empty_smiles")
    smiles, *rest = text.split(maxsplit=1)
    suffix = "".join(rest).strip()
    if suffix and not _CX_SUFFIX.fullmatch(suffix):
        raise StructureError(
            f"There is text after the SMILES {quoted(smiles)}: {quoted(suffix)}. "
            "Give the SMILES alone, with no spaces in it.",
            "text_after_smiles",
        )
    if "*" in smiles:
        raise StructureError(
            f"{quoted(smiles)} has a wildcard atom (*): give the whole molecule.", "wildcard"
        )
    if odd := _ODD_CHARACTER.search(smiles):
        raise StructureError(
            f"{quoted(smiles)} has {odd[0]!r} at position {odd.start() + 1}, "
            "which has no place in the SMILES of a compound."
        )
    return smiles, suffix
