"""The compound for text that is no SMILES: an InChI, a CAS number or a name."""

import re

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names.built_in import Named
from gcpredict.structures.names.spelling import tidied

_CAS = re.compile(r"(?:CAS(?: ?RN| ?No\.?)?[ :#]*)?0*([1-9][0-9]{1,6})-([0-9]{2})-([0-9])", re.I)
_INCHI_KEY = re.compile(r"(?:InChIKey=)?[A-Z]{14}-[A-Z]{10}-[A-Z]")
_SMILES_ATOMS = re.compile(r"\[[A-Za-z0-9@+\-:]{1,12}\]|Cl|Br|[BCNOPSFIbcnops]")
_ION_IN_BRACKETS = re.compile(r"\[(?:\w*(?:[a-z]{3}|[A-Z]{3}|[NP]\d{4})[\w,-]*|Ch)\]")
# FC-72, HFE 7100 and PF5060 have few letters that a SMILES lacks, or none.
_TRADE_CODE = re.compile(r"(?:[A-Z]{1,4}-|(?:H?C?FC|HF[EO]|PFC?|HT) ?)\d\d+[A-Z]{0,4}", re.I)
MAX_NAME_CHARACTERS = 300


def identified(text: str, fault: StructureError) -> Named:
    """`fault` is why the text is no SMILES. It is raised unless the text is something else."""
    try:
        return _identified(tidied(text), fault)
    except StructureError as error:
        if error.choices:
            error.refused = text
        raise


def _identified(text: str, fault: StructureError) -> Named:
    if text[:6].lower() == "inchi=":
        from gcpredict.structures.inchi import smiles_of_inchi

        return Named(smiles_of_inchi("InChI=" + text[6:]), None)
    if _INCHI_KEY.fullmatch(text):
        raise StructureError(
            f"{quoted(text)} is an InChIKey, which holds no structure: give the InChI or a SMILES."
        )
    if not 1 <= len(text) <= MAX_NAME_CHARACTERS or "|" in text:
        raise fault
    from gcpredict.structures.names import lookup

    if match := _CAS.fullmatch(text):
        return lookup.compound_of_cas(_checked_cas(*match.groups()))
    if found := lookup.known_compound(text):
        return found
    if _looks_like_name(text):
        return lookup.rare_compound(text)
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
    if _ION_IN_BRACKETS.match(text) or _TRADE_CODE.fullmatch(text):
        return True
    foreign = re.sub(r"[\W\d_H]", "", _SMILES_ATOMS.sub("", text.split()[0]))
    is_abbreviation = text.isupper() and "C" not in text  # BHT, but not the slip CCX
    is_word = text.replace(" ", "").isalpha() and (len(text) > 3 or is_abbreviation)
    return len(text) > 2 and (
        len(foreign) > 1 or (bool(foreign) and (is_word or foreign == text[0]))
    )
