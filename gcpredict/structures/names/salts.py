"""Ionic liquids from their two ions: '[bmim][BF4]', 'EMIM OAc', 'choline chloride'."""

import re
from math import gcd

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names import systematic
from gcpredict.structures.names.built_in import Named, charge_of, ion_name, ion_with_key
from gcpredict.structures.names.refusals import either
from gcpredict.structures.names.spelling import key_of

# A number of ions is tried only where the charges bear it out.
_COUNTED_IN_BRACKETS = re.compile(r"(\[.+\])([23]?) ?(\[.+\])([23]?)")
_COUNTED_CATION = re.compile(r"bis[(\[](.+ium)[)\]] (.+)", re.I)
_PROTIC_OR_HEXYL = re.compile(r"\[?Hmim")


def salt_named(name: str) -> Named | None:
    """From built-in ions alone."""
    if ions := _two_ions(key_of(name)):
        if _PROTIC_OR_HEXYL.match(name):
            raise _protic_or_hexyl(name, ions[1])
        return _salt(*ions)
    if match := _COUNTED_IN_BRACKETS.fullmatch(name):
        cation, anion, counts = match[1], match[3], (int(match[2] or 1), int(match[4] or 1))
    elif match := _COUNTED_CATION.fullmatch(name):
        cation, anion, counts = match[1], match[2], (2, 1)
    else:
        return None
    ions = _two_ions(key_of(f"{cation} {anion}"))
    return _salt(*ions) if ions and _counts(*ions) == counts else None


def salt_with_one_known_ion(name: str) -> Named | None:
    """OPSIN reads the other, as in '1-(2-fluoroethyl)pyridinium bistriflimide'."""
    for space in re.finditer(" ", name):
        first, second = name[: space.start()], name[space.end() :]
        cation, anion = ion_with_key(key_of(first), +1), ion_with_key(key_of(second), -1)
        if cation or anion:
            cation, anion = cation or systematic.ion(first, +1), anion or systematic.ion(second, -1)
            if cation and anion:
                return _salt(cation, anion)._replace(name=name)
    return None


def _two_ions(key: str) -> tuple[str, str] | None:
    found = {
        (cation, anion)
        for cut in range(2, len(key))
        if (cation := ion_with_key(key[:cut], +1))
        and (anion := ion_with_key(key[cut:].lstrip("|"), -1))
    }
    return found.pop() if len(found) == 1 else None


def _counts(cation: str, anion: str) -> tuple[int, int]:
    positive, negative = charge_of(cation), -charge_of(anion)
    return negative // gcd(positive, negative), positive // gcd(positive, negative)


def _salt(cation: str, anion: str) -> Named:
    cations, anions = _counts(cation, anion)
    smiles = ".".join([cation] * cations + [anion] * anions)
    return Named(smiles, f"{ion_name(cation)} {ion_name(anion)}")


def _protic_or_hexyl(name: str, anion: str) -> StructureError:
    cations = "1-methylimidazolium", "1-hexyl-3-methylimidazolium"
    choices = [f"{cation} {ion_name(anion)}" for cation in cations]
    message = f"In {quoted(name)}, H can be a proton or hexyl. Choose one: {either(choices)}."
    return StructureError(message, "ambiguous_name", choices=choices)
