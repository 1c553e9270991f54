"""Whether an entry of the name tables is the substance that a name or CAS number means.

The tables file polymers under a monomer or a short oligomer, mixtures under one component, and
salts with one ion of each kind. An entry's other names usually give that away.
"""

import re
import zlib
from collections import Counter
from functools import cache
from math import gcd
from typing import NamedTuple

from rdkit import Chem

from gcpredict.structures.names.products import is_mixture_of_isomers
from gcpredict.structures.names.tables import lines_of


class Entry(NamedTuple):
    cas: str
    smiles: str
    names: list[str]  # the systematic and the common name, and then the synonyms


_PRODUCT = re.compile(
    r"poly(?!chlor|brom|cyclic|fluor|cat\b)|oligomer|telomer\b|\bp[ep]g\b|\bresins?\b"
    r"|(?:eth|prop|alk)oxylat|oxynol|[a-z]eth[- ]\d+[a-z]?$"
    r"|\b(?:triton|tween|span|brij|pluronic|tergitol|igepal|jeffamine|dowtherm|therminol)\b"
    r"|mixture|mixed|isomers|branched|derivs|reaction (?:product|mass)|\bc\d+-c?\d+\b"
    r"|petroleum|\boils\b|fatty acids|\b(?:coco|tallow|soya|tall.oil)\b"
)
# An unmarked structure stands for a mixture of its stereoisomers, and a support is no part of it.
_STILL_ONE_COMPOUND = re.compile(r"\bcis\b|\btrans\b|stereo|racem|\bendo\b|polymer.(?:bound|supp)")
_DILUTED = re.compile(r"solution|aqueous|\boil\b|%")
# Blocks of CAS numbers, by their first part.
_BLOCK_OF_PRODUCTS = range(8000, 9100)
_BLOCK_OF_UNSTATED_ISOMERS = range(1300, 1345)  # and of minerals
_BLOCKS_RICH_IN_PRODUCTS = (range(24900, 27000), range(61788, 61792), range(67700, 69000))
# There, a name such as nonylphenol that has no locants is that of a mixture of isomers.
_BLOCK_RICH_IN_ISOMERS = range(25100, 25600)
_WITHOUT_LOCANTS = re.compile(r"(?=.*(?:yl|chloro|bromo|nitro))(?!.*\b[nomp]-)\D+")
# Before it, isooctanol is a loose synonym of the one isomer that the number stands for.
_FIRST_BLOCK_OF_TECHNICAL_GRADES = 24800
_LOCANT = re.compile(r"\b\d\d?-")
_LEADING_NAMES = 4
_TELLING_SHARE = 0.15

_CARBON = re.compile(r"C(?![a-z])")
_METAL = re.compile(r"\[\d*(?!Si|Cl|Br)(?:[A-Z][a-z]|[KVWYU])")
_SALT_NAME = re.compile(r"ium\b.* [a-z0-9(].*(?:ate|ide|ite)\b|hydro(?:chlor|brom|iod)ide|\bsalt\b")
_RATIO = re.compile(r"\((\d):([\d?])\)")
_NOT_ONE_TO_ONE = re.compile(r"\b(?:hemi|sesqui)|(?:di|tri|tetra)hydro(?:chlor|brom|iod)ide")
_SAYS_ONE_TO_ONE = re.compile(r"hydrogen|\bbi(?:sul|carb|tart)|\bmono|\(1:1\)|\bacid\b")
_ACID_SITE = Chem.MolFromSmarts("[OX2H,OX1-;$(O[C,S,P]=O)]")
_NO_HYDRIDE = Chem.MolFromSmarts("[$([#5]~[#5]),$([#5,#14;D0]),$([#5,#14]=,#*)]")
_HYDRIDE_ATOM = re.compile(r"\[(?:Si|B)\]")


def has_metal(smiles: str) -> bool:
    return _METAL.search(smiles) is not None


def with_hydrides(smiles: str) -> str:
    """The tables lost the hydrogens on silicon and boron: triethylsilane is a radical there."""
    if not _HYDRIDE_ATOM.search(smiles) or "." in smiles or has_metal(smiles):
        return smiles
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    if mol is None or Chem.SanitizeMol(mol, catchErrors=True):
        return smiles
    bare = [atom for atom in mol.GetAtoms() if atom.GetNumRadicalElectrons()]
    # Boranes have bridging hydrogens, and a lone atom or SiO is just that.
    if not bare or mol.HasSubstructMatch(_NO_HYDRIDE):
        return smiles
    for atom in bare:
        if atom.GetSymbol() in ("Si", "B"):
            atom.SetNumExplicitHs(atom.GetNumRadicalElectrons())
            atom.SetNumRadicalElectrons(0)
    return str(Chem.MolToSmiles(mol))


def fingerprint(entry: Entry, name: str) -> str:
    return f"{zlib.crc32(f'{entry.cas} {name}'.encode()):08x}"


def is_misfiled(entry: Entry, name: str) -> bool:
    """OPSIN reads the name as another compound than the entry is."""
    return fingerprint(entry, name) in _misfiled()


@cache
def _misfiled() -> frozenset[str]:
    return frozenset(" ".join(lines_of("misfiled")).split())


def names_a_product(name: str) -> bool:
    """A polymer, a mixture, a solution or a brand of them."""
    return _is_product_name(name) or is_mixture_of_isomers(name) or bool(_DILUTED.search(name))


def spells_structure(entry: Entry, name: str) -> bool:
    """The name describes the entry's structure, whatever product is filed with it."""
    return name == entry.names[0] or _LOCANT.search(name) is not None


def _is_product_name(name: str) -> bool:
    return bool(_PRODUCT.search(name) and not _STILL_ONE_COMPOUND.search(name))


def is_product(entry: Entry) -> bool:
    """Its CAS number is, by all signs, that of a polymer or a mixture."""
    block = int(entry.cas.partition("-")[0])
    if block in _BLOCK_OF_PRODUCTS:
        return True
    if block in _BLOCK_OF_UNSTATED_ISOMERS:
        return _CARBON.search(entry.smiles) is not None and not has_metal(entry.smiles)
    if block < _BLOCK_OF_PRODUCTS.start:  # styrene has the names of its polymer too
        return False
    systematic, common = entry.names[:2]
    is_loose = _WITHOUT_LOCANTS.fullmatch(common) and _LOCANT.search(systematic)
    if is_loose and block in _BLOCK_RICH_IN_ISOMERS:
        return True
    if block >= _FIRST_BLOCK_OF_TECHNICAL_GRADES and _has_technical_name(entry):
        return True
    signs = [_is_product_name(name) for name in entry.names if name != entry.cas]
    if any(block in products for products in _BLOCKS_RICH_IN_PRODUCTS):
        return any(signs)
    return any(signs[:_LEADING_NAMES]) or sum(signs) > max(2, _TELLING_SHARE * len(signs))


def _has_technical_name(entry: Entry) -> bool:
    names = entry.names[:_LEADING_NAMES]
    if "3,5,5-trimethylhexano" in names[0]:  # one isomer, though it is sold as isononanoic acid
        names = [name.replace("isononano", "") for name in names]
    return any(map(is_mixture_of_isomers, names))


def has_doubtful_ions(entry: Entry, name: str | None) -> bool:
    """The structure may lack an ion, or have another ratio. Without `name`, for the CAS number."""
    if has_metal(entry.smiles):  # refused for its element
        return False
    names = [name] if name else entry.names[:2]
    pieces = Counter(entry.smiles.split("."))
    if pieces.total() == 1:
        is_zwitterion = "+" in entry.smiles and "-]" in entry.smiles
        return not is_zwitterion and any(map(_SALT_NAME.search, names))
    if len(pieces) != 2:
        return False
    counts = sorted(str(count // gcd(*pieces.values())) for count in pieces.values())
    stated = [sorted(ratio) for text in names for ratio in _RATIO.findall(text)]
    if not name:
        stated = [sorted(ratio) for text in entry.names for ratio in _RATIO.findall(text)]
    if stated:
        return any(ratio != counts for ratio in stated)
    if pieces.total() > 2:
        return False
    if any(map(_NOT_ONE_TO_ONE.search, names)):
        return True
    # A sulfate is not the hydrogen sulfate. The systematic name only describes the structure.
    wording = entry.names[1:] if name is None else names
    return any(map(_has_several_protons, pieces)) and not any(map(_SAYS_ONE_TO_ONE.search, wording))


def _has_several_protons(smiles: str) -> bool:
    """An acid with several protons to give, or an anion of one that keeps some."""
    mol = Chem.MolFromSmiles(smiles)
    if mol is None or Chem.GetFormalCharge(mol) > 0:
        return False
    sites = [mol.GetAtomWithIdx(atom) for (atom,) in mol.GetSubstructMatches(_ACID_SITE)]
    return len(sites) > 1 and any(site.GetTotalNumHs() for site in sites)
