"""The SMILES for text that is none: an InChI, a CAS number or a name."""

import re

from gcpredict.errors import StructureError, quoted

_CAS = re.compile(r"(?:CAS(?: ?RN| ?No\.?)?[ :#]*)?0*([1-9][0-9]{1,6})-([0-9]{2})-([0-9])", re.I)
_INCHI_KEY = re.compile(r"(?:InChIKey=)?[A-Z]{14}-[A-Z]{10}-[A-Z]")
_SMILES_ATOMS = re.compile(r"\[[A-Za-z0-9@+\-:]{1,12}\]|Cl|Br|[BCNOPSFIbcnops]")
_MAX_NAME_CHARACTERS = 300


def smiles_for(text: str, fault: StructureError) -> str:
    """`fault` is why the text is no SMILES. It is raised unless the text is something else."""
    text = text.strip().translate(dict.fromkeys(map(ord, "‐‑–−"), "-"))
    if text[:6].lower() == "inchi=":
        from gcpredict.structures.inchi import smiles_of_inchi

        return smiles_of_inchi("InChI=" + text[6:])
    if _INCHI_KEY.fullmatch(text):
        raise StructureError(
            f"{quoted(text)} is an InChIKey, which holds no structure: give the InChI or a SMILES."
        )
    if match := _CAS.fullmatch(text):
        from gcpredict.structures import name_tables

        return name_tables.smiles_of_cas(_checked_cas(*match.groups()))
    if _looks_like_name(text):
        from gcpredict.structures import name_tables

        return name_tables.smiles_of_name(text, fault)
    raise fault


def check_digit_fits(cas_number: str) -> bool:
    check_digit, *others = map(int, reversed(cas_number.replace("-", "")))
    return sum(place * digit for place, digit in enumerate(others, 1)) % 10 == check_digit


def _checked_cas(first: str, second: str, check_digit: str) -> str:
    number = f"{first}-{second}-{check_digit}"
    if not check_digit_fits(number):
        raise StructureError(
            f"{number} is no CAS number: its check digit does not fit. Look for a typing slip.",
            "invalid_cas",
        )
    return number


def _looks_like_name(text: str) -> bool:
    """Its first word has letters that no SMILES has, so a mistyped SMILES is not looked up."""
    if not 3 <= len(text) <= _MAX_NAME_CHARACTERS:
        return False
    foreign = re.sub(r"[\W\d_H]", "", _SMILES_ATOMS.sub("", text.split()[0]))
    return len(foreign) > 1 or (bool(foreign) and text.replace(" ", "").isalpha() and len(text) > 3)
