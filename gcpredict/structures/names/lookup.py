"""What a name or CAS number means: asks each source in turn, the most trusted first."""

import re
from collections.abc import Iterator, Sequence

from gcpredict.errors import StructureError, quoted
from gcpredict.structures.names import (
    built_in,
    formulas,
    lab,
    long_tail,
    opsin,
    products,
    refusals,
    salts,
    suggestions,
    systematic,
)
from gcpredict.structures.names.built_in import Ambiguity, Named
from gcpredict.structures.names.labels import read_label
from gcpredict.structures.names.long_tail_checks import names_a_product
from gcpredict.structures.names.spelling import key_of

_MOST_CHOICES = 8
_NORMAL = re.compile(
    r"(?<![a-z0-9,'])n[- ](?=prop|but|pent|hex|hept|oct|non|dec|undec|dodec|amyl|valer|capr"
    r"|(?:tri|tetra|eico)(?:dec|s))",
    re.I,
)
_INVERTED = re.compile(r"(.+?), (\S+-)")  # as in an index: 'Benzene, chloro-'
_GLOSSED = re.compile(r"(.+?) \((.+)\)")  # 'tetrahydrofuran (THF)'
_BETWEEN_COMPONENTS = re.compile(r",? [\d:./]+$| ?[/+:&] ?| and ")
_IONS_IN_BRACKETS = re.compile(r"\[\S+\]\d?")


def compound_of_cas(number: str) -> Named:
    return lab.compound_named(number) or _listed(number) or long_tail.compound_of_cas(number)


def known_compound(text: str) -> Named | None:
    """By a lab's name or a built-in one. Raises if the text is known to be no one compound."""
    if found := lab.compound_named(text) or built_in_compound(text):
        return found
    label = read_label(text)
    if not label.is_pure:
        raise refusals.not_pure(text)
    if label.name != text:
        found = lab.compound_named(label.name) or built_in_compound(label.name)
    return found or formulas.metal_salt(label.name)


def rare_compound(text: str) -> Named:
    """For what looks like a name, and is not built in."""
    name = read_label(text).name
    if kind := products.kind_of(name):
        raise refusals.product(text, kind)
    systematic.check_nesting(name)
    if not _IONS_IN_BRACKETS.fullmatch(name) and (found := _by_table_and_rules(name)):
        return found
    raise _unknown(text, name)


def built_in_compound(name: str) -> Named | None:
    for form in _forms(name):
        if found := _listed(form):
            return found
    if (match := _GLOSSED.fullmatch(name)) and (found := built_in_compound(match[1])):
        _, ambiguity = built_in.ambiguities().get(key_of(match[2]), ("", Ambiguity("", ())))
        is_choice = found.name in ambiguity.choices and ambiguity.kind == "several"
        short = built_in.ALSO_SMILES.get(match[2], match[2])
        if is_choice or _listed(short) == found:
            return found
    return None


def _forms(name: str) -> Iterator[str]:
    yield name
    if match := _INVERTED.fullmatch(name):
        yield (name := match[2] + match[1])
    if (plain := _NORMAL.sub("", name)) != name:
        yield plain
    # Unless the groups are known in other places too, as in 2,6-diethylaniline.
    if name[:2].lower() == "di" and len(suggestions.isomers(name)) == 1:
        yield f"N,N-{name}"


def _listed(name: str) -> Named | None:
    if known := built_in.ambiguities().get(key_of(name)):
        raise refusals.ambiguous(name, known[1])
    found = [Named(smiles, built_in.name_of(smiles)) for smiles in built_in.compounds_named(name)]
    if len(found) > 1:
        raise _several(name, [str(each.name) for each in found])
    return found[0] if found else salts.salt_named(name)


def _by_rules(name: str) -> Named | None:
    if not opsin.is_installed():
        return None
    if found := salts.salt_with_one_known_ion(name):
        return found
    smiles = systematic.compound(name)
    return Named(smiles, name) if smiles else None


def _by_table_and_rules(name: str) -> Named | None:
    """The table misfiles some names, and OPSIN misreads some, so neither overrules the other."""
    listed = refusal = None
    try:
        listed = long_tail.compound_of_name(name)
    except StructureError as error:
        refusal = error
    if listed is None and len(isomers := suggestions.isomers(name)) > 1:
        raise _several(name, isomers)
    read = _by_rules(name)
    others = [listed.smiles] if listed else refusal.choices if refusal else []
    if read is None or (not others and systematic.needs_a_second_source(name, read.smiles)):
        if refusal and not _is_misspelling(name, others):
            raise refusal
        return listed
    if others and systematic.skeleton(read.smiles) not in map(systematic.skeleton, others):
        raise _several(name, [built_in.name_of(each) or each for each in (read.smiles, *others)])
    return read


def _is_misspelling(name: str, meanings: Sequence[str]) -> bool:
    """The table has slips and other languages among its synonyms: 'etanol' under ethanol."""
    near = (built_in.compounds_named(each) for each in suggestions.respellings(name))
    skeletons = {systematic.skeleton(smiles) for found in near for smiles in found}
    return len(meanings) == 1 and skeletons == {systematic.skeleton(meanings[0])}


def _several(name: str, choices: list[str]) -> StructureError:
    return refusals.ambiguous(name, Ambiguity("several", tuple(choices[:_MOST_CHOICES])))


def _is_blend(name: str) -> bool:
    """'ethanol/water', or 'isopropanol 70'."""
    parts = _BETWEEN_COMPONENTS.split(name)
    return len(parts) > 1 and all(map(built_in.compounds_named, filter(None, parts)))


def _unknown(text: str, name: str) -> StructureError:
    if names_a_product(name.lower()) or _is_blend(name):
        return refusals.not_pure(text)
    if any(built_in.ion_with_key(key_of(name), sign) for sign in (+1, -1)):
        return StructureError(f"{quoted(text)} is an ion: give a salt of it, as in [bmim][BF4].")
    if products.is_code(name):  # a code that differs by one digit is another product
        return refusals.unknown_code(text, suggestions.lab_respellings(name))
    choices = suggestions.isomers(name)[:_MOST_CHOICES] or suggestions.respellings(name)
    if choices:
        advice = f"Did you mean {refusals.either(choices)}?"
    else:
        advice = "Give the SMILES or the CAS number."
    if not long_tail.is_installed():
        advice += f" Rarer names need {long_tail.EXTRA}."
    elif not opsin.is_installed() and not choices:
        advice += " Systematic names are read with the 'opsin' extra and Java."
    message = f"{quoted(text)} is neither a known name nor a valid SMILES. {advice}"
    return StructureError(message, choices=choices)
