"""Whether two things that a row says about its compound agree: name, CAS number and structure."""

import re
from collections import Counter
from contextlib import suppress
from enum import Enum, auto
from functools import lru_cache

from rdkit import Chem, rdBase

from gcpredict.errors import GCPredictError
from gcpredict.structures.identity import compound_key
from gcpredict.structures.molecule import Molecule, read_molecule
from gcpredict.structures.names import built_in, lab, long_tail, lookup
from gcpredict.structures.names.labels import read_label
from gcpredict.structures.names.spelling import key_of, tidied
from gcpredict.structures.smiles import named, written_as_smiles
from gcpredict.tables.headings import looks_like_structure, may_be_name

_MAX_CHARACTERS = 300
_INCHI_KEY = re.compile(r"(?:InChIKey=)?([A-Z]{14})-[A-Z]{10}-[A-Z]")
# R22 and EG may as well be a reaction's number and someone's initials.
_CODE = re.compile(r"[A-Za-z]{1,2}(?:[-_. ]?\d+[a-z]?)?|[A-Za-z]*[-_. #]?\d{3,}|[\d\W]*")
_CHEMICAL = re.compile(r"yl|[aey]ne\b|ol\b|one\b|ami[nd]|[ai][td]e\b|acid|ox[aiy]|eth|ine?\b|al\b")
_MAY_BE_MIXED = re.compile(
    r"[%/+:&]|\d ?[MN]\b| (?:in|and) |aq|sol[un]|dil|proof|hydrate|mix|denat|conc"
)
_ASIDE = re.compile(
    r"\(?\bmix(?:ture|ed)(?: of)? (?:\S+ ){0,3}?isomers\)?|(?<=\D[ (])[01](?:\.\d+)? ?% \w+"
)
_PLACE = re.compile(r"\bin (\w+)")
_BEFORE_NAME = re.compile(
    r"^(?:[\d.,]+ ?(?:(?:wt|vol|mol)?\.? ?%|[MN]\b)(?: ?\(?[wv]/[wv]\)?)? *)?"
    r"(?:(?i:aq|dil|conc)\S* )?"
)
_AFTER_NAME = re.compile(r"[,;] | [(<>≥~]| \d[\d.,]*(?: |%|[MN]|$)")
_PROPORTIONS = re.compile(r"\(?\b\d[\d.]*(?: ?[:/] ?\d[\d.]*)+\)?(?: ?\(?[wv]/[wv]\)?)?")
_BETWEEN_COMPONENTS = re.compile(r" ?[/+:&] ?| and | in ")
_FORMULA = re.compile(r"(?=.*\d)(?:(?:Cl|Br|Si|[CHDNOFPSIB])\d{0,3}){1,30}")
_LABEL_OR_SALT = re.compile(
    r"%|\]\[|(?:zol|[dr]in|[mh]on)ium |(?i:anhyd|absol|\bpure|\bdry|grade)|[A-Z]\)$"
)
_STEREO_MARK = re.compile(r"@+|[/\\]")


class Reach(Enum):
    """How far to look for the meaning of a name or number. Each costs more than the one before."""

    BUILT_IN = auto()
    TABLES = auto()
    EVERYWHERE = auto()


def contradicts(said: str, compound: str, reach: Reach) -> str | None:
    """What `said` stands for, if that is surely not the `compound`. A mere label gives None."""
    if said.lower() == (built_in.name_of(compound) or "").lower():
        return None
    if said == compound or not (meanings := _meanings(said, reach, lab.in_use())):
        return None
    if (own := written_as_smiles(compound)) in meanings or (molecule := _read(own)) is None:
        return None
    if molecule.canonical_smiles in meanings:
        return None
    if match := _INCHI_KEY.fullmatch(said):  # a salt's depends on where its charges are drawn
        is_same = molecule.pieces > 1 or match[1] == _connectivity(molecule.mol)
        return None if is_same else "another compound"
    others = [*filter(None, map(_read, meanings))]
    if others[1:]:  # the isomers that a name such as 'butanol' leaves open
        formulas = {other.formula for other in others}
        return None if molecule.formula in formulas or len(formulas) > 1 else formulas.pop()
    if not others or _is_same_liquid(others[0], molecule):
        return None
    # The tables misfile some names, so the other sources have their say before anyone is told.
    return others[0].canonical_smiles if looks_like_structure(said) or named(said) else None


def is_out_of_reach(said: str, reach: Reach) -> bool:
    """A CAS number that will not be looked up, as are most of those in a long list."""
    is_number = reach is Reach.BUILT_IN and built_in.CAS_NUMBER.fullmatch(said) is not None
    return is_number and said not in built_in.cas_numbers() and not lab.compound_named(said)


def contradicts_formula(formula: str, compound: str) -> bool:
    """Only a plain one is compared: brackets, dots and abbreviations leave too much open."""
    molecule = _read(compound) if _FORMULA.fullmatch(formula) else None
    return molecule is not None and elements_in(formula) != elements_in(molecule.formula)


def elements_in(formula: str) -> Counter[str]:
    """Deuterium and tritium count as hydrogen, as they do in RDKit's formulas."""
    counts: Counter[str] = Counter()
    for symbol, count in re.findall(r"([A-Z][a-z]?)(\d{0,6})", formula):
        counts["H" if symbol in ("D", "T") else symbol] += int(count or 1)
    return counts


def names_a_mixture(text: str) -> bool:
    """'Ethanol 70%', 'acetonitrile/water' or 'formalin'; not 'Ethanol, 99.8%' or 'Batch 5%'."""
    return len(text) <= _MAX_CHARACTERS and (
        text.lower() in _solutions()
        or (bool(_MAY_BE_MIXED.search(text.lower() + text)) and _is_mixed(text))
    )


def is_pure_enough(compound: str, share: float) -> bool:
    """By the rule for labels, which asks more of what is sold with water in it."""
    name = built_in.name_of(skeleton(compound) or "") if 0.95 <= share < 0.99 else None
    return read_label(f"{name or 'compound'}, {100 * share:.4f}%").is_pure


def known_skeleton(name: str) -> str | None:
    """For text that may be anything, so only the built-in names and a lab's own are tried."""
    meanings = () if looks_like_structure(name) else _meanings(name, Reach.BUILT_IN, lab.in_use())
    return skeleton(meanings[0]) if len(meanings) == 1 else None


def is_unknown_cas(text: str) -> bool:
    """A sound number that no table here has."""
    if not built_in.CAS_NUMBER.fullmatch(text) or named(text):
        return False
    try:
        read_molecule(text)
    except GCPredictError as error:
        return error.code in ("unknown_cas", "missing_extra")
    return False


def is_same_compound(one: str, other: str) -> bool:
    return one == other or skeleton(one) == skeleton(other) is not None


def skeleton(text: str) -> str | None:
    """Without stereo marks and isotopes, which a name often leaves out."""
    return _skeleton(written_as_smiles(text))


@lru_cache(maxsize=1024)
def _skeleton(smiles: str) -> str | None:
    molecule = _read(smiles)
    return str(Chem.MolToSmiles(molecule.parent, isomericSmiles=False)) if molecule else None


@lru_cache(maxsize=256)
def _read(text: str) -> Molecule | None:
    with suppress(GCPredictError):
        return read_molecule(text)
    return None


@lru_cache(maxsize=8192)
def _meanings(text: str, reach: Reach, _: lab.LabNames) -> tuple[str, ...]:
    """What can be read as structures: one, the choices of an ambiguous name, or none."""
    if _INCHI_KEY.fullmatch(text):
        return () if reach is Reach.BUILT_IN else (text,)
    is_number = built_in.CAS_NUMBER.fullmatch(text) is not None
    if not is_number and (_CODE.fullmatch(text) or may_be_name(text)):
        return ()
    if not is_number and looks_like_structure(text):
        return () if reach is Reach.BUILT_IN else (text,)
    if len(text) > _MAX_CHARACTERS:
        return ()
    name = tidied(text)
    is_plain = reach is Reach.BUILT_IN and not _LABEL_OR_SALT.search(name)
    if is_plain and not (_is_known(name) or lab.compound_named(name)):  # far quicker than below
        return ()
    try:
        found = lookup.known_compound(name)
        if found is None and reach is not Reach.BUILT_IN:
            if is_number or (reach is Reach.EVERYWHERE and _CHEMICAL.search(name.lower())):
                found = named(text)
            elif _CHEMICAL.search(name.lower()):
                with rdBase.BlockLogs():
                    found = long_tail.compound_of_name(read_label(name).name)
    except GCPredictError as error:
        return error.choices if error.choices[1:] and not text.isupper() else ()
    return (found.smiles,) if found else ()


def _is_same_liquid(one: Molecule, other: Molecule) -> bool:
    """Tautomers and mirror images are, and so are isomers if one leaves its geometry open."""
    if one.canonical_smiles == other.canonical_smiles:
        return True
    if abs(one.molar_mass_g_mol - other.molar_mass_g_mol) > 0.5 and one.pieces == other.pieces == 1:
        return False
    if _skeleton(one.canonical_smiles) != _skeleton(other.canonical_smiles):
        return _connectivity(one.mol) == _connectivity(other.mol)
    marks = [len(_STEREO_MARK.findall(each.canonical_smiles)) for each in (one, other)]
    keys = {compound_key(each.canonical_smiles) for each in (one, other)}
    return marks[0] != marks[1] or len(keys) == 1


def _connectivity(mol: Chem.Mol) -> str:
    with rdBase.BlockLogs():
        return str(Chem.MolToInchiKey(mol))[:14]


@lru_cache(maxsize=1)
def _solutions() -> frozenset[str]:
    listed = built_in.ambiguities().values()
    return frozenset(name.lower() for name, meaning in listed if meaning.kind == "solution")


@lru_cache(maxsize=1024)
def _is_mixed(text: str) -> bool:
    text = _ASIDE.sub("", tidied(text))
    text = _PLACE.sub(lambda match: match[0] if _is_known(match[1]) else "", text).strip(" ,")
    parts = _BETWEEN_COMPONENTS.split(_PROPORTIONS.sub("", text).strip(" ,"))
    if parts[1:] and all(map(_is_known, parts)) and len({*map(known_skeleton, parts)}) > 1:
        return True
    if read_label(text).is_pure:
        return False
    words = _AFTER_NAME.split(_BEFORE_NAME.sub("", text))[0].split()
    starts = [" ".join(words[:count]) for count in (1, 2, 3)]
    return any(map(_is_known, starts)) or ("%" in text and bool(_CHEMICAL.search(starts[1][3:])))


def _is_known(name: str) -> bool:
    key = key_of(name)
    return key in built_in.ambiguities() or any(
        key in each.spellings for each in built_in.COMPOUNDS
    )
