"""Writes the built-in names of the measured liquids and their ions.

    python scripts/build_names.py ../shared/data

Needs the `names` and `opsin` extras. A name is kept only if OPSIN reads it, without guessing, as
the structure that its source gives it; where they differ in stereo marks alone, the name decides.
The everyday tables are kept by hand, and go first.
"""

import csv
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pandas as pd
from rdkit import Chem, RDLogger
from rdkit.Chem import Descriptors

from gcpredict.errors import GCPredictError, StructureError
from gcpredict.structures.identifiers import check_digit_fits
from gcpredict.structures.molecule import read_molecule
from gcpredict.structures.names import built_in, long_tail, opsin, salts, systematic, tables
from gcpredict.structures.names.built_in import NameTable, charge_of
from gcpredict.structures.names.long_tail_checks import Entry, is_product, with_hydrides
from gcpredict.structures.names.spelling import key_of, may_mean, tidied, with_capitals

# In the order in which their names are preferred for showing: suppliers' are the best known.
SOURCES = ("catalogue", "handbook", "thermoml", "ilthermo")
SYNONYMS_TRIED = 10  # of PubChem's, for a compound with many measurements
MANY_POINTS = 10
SMALL_ATOMS = 20
CREDIT = (
    "# Written by scripts/build_names.py. Names and CAS numbers are those of NIST ThermoML and\n"
    "# ILThermo, the CRC Handbook, Perry's Handbook, rich-iannone/chemdata and PubChem.\n"
)
PLAIN_SYNONYM = re.compile(r"(?!.*(?:ester$|\d{3}))[a-z0-9,'() -]{4,40}")
UNSPOKEN = re.compile(r", |(?:oxid|fluor|chlor|brom|iod|az)anyl|hydride$|carbinol|hydroxide$")
SMALL_ORGANIC = re.compile(r"(?=.*CC)(?:(?:Cl|Br|[CNOSFI])[-=#/\\()\d]*){2,12}")
GEOMETRY = re.compile(r"\b(?:cis|trans)-|\([EZ]\)-")

Rows = dict[str, list[str]]


def main(data: Path) -> None:
    if not (opsin.is_installed() and long_tail.is_installed()):
        sys.exit("This needs Java, and the extras 'names' and 'opsin'.")
    RDLogger.DisableLog("rdApp.*")
    for table in ("measured", "measured_ions"):
        write(table, {})
    points = pd.concat(pd.read_csv(data / source / "pure.csv.gz") for source in SOURCES)
    counts = Counter(map(standard, points["smiles"]))
    named = points[points["source"] != "reference_eos"][["name", "smiles"]].drop_duplicates()
    pairs = [(as_written(name), standard(smiles)) for name, smiles in named.to_numpy()]

    ions: Rows = defaultdict(list)
    for name, smiles in pairs:
        for ion_name, ion in verified_ions(name, smiles):
            ions[ion].append(ion_name)
    write("measured_ions", distinct(ions, built_in.IONS[0], by_key_alone=True))

    compounds: Rows = defaultdict(list)
    for name, smiles in pairs:
        if "." not in smiles or not is_composed(name):
            add_if_verified(compounds, name, smiles)
    for name, smiles in handbook_isomers():
        add_if_verified(compounds, name, smiles)
    liquids = {*counts, *compounds, *built_in.COMPOUNDS[0].names, *common_compounds()}
    entries = entries_like(liquids)
    for entry in entries:
        if (smiles := standard(entry.smiles)) in liquids and "." not in smiles:
            is_common = counts[smiles] >= MANY_POINTS or smiles in built_in.COMPOUNDS[0].names
            for name in pubchem_names(entry, is_common, has_name=smiles in compounds):
                add_if_verified(compounds, with_capitals(name), smiles, exactly=True)
    for number, smiles in cas_numbers(points, entries, liquids).items():
        if smiles in compounds or built_in.COMPOUNDS[0].names.get(smiles):
            compounds[smiles].append(number)
    by_use = sorted(compounds, key=lambda smiles: (-counts[smiles], smiles))
    write("measured", distinct({s: compounds[s] for s in by_use}, built_in.COMPOUNDS[0]))


@cache
def standard(smiles: str) -> str:
    try:
        return read_molecule(with_hydrides(smiles)).canonical_smiles
    except GCPredictError:
        mol = Chem.MolFromSmiles(smiles)
        return smiles if mol is None else str(Chem.MolToSmiles(mol))


@cache
def flat(smiles: str) -> str:
    if (mol := Chem.MolFromSmiles(smiles)) is None:
        return smiles
    Chem.RemoveStereochemistry(mol)
    return str(Chem.MolToSmiles(mol))


@cache
def structure_of(name: str) -> str | None:
    try:
        smiles = systematic.compound(name)
    except StructureError:  # too large
        return None
    is_sound = smiles and not Descriptors.NumRadicalElectrons(Chem.MolFromSmiles(smiles))
    return standard(smiles) if is_sound else None


def as_written(name: str) -> str:
    """As in a sentence: '2-Butene, (E)-' is (E)-2-butene."""
    name = re.sub(r"^([^ ]+(?: [a-z]+)?), (\S+-)$", r"\2\1", tidied(name))
    return re.sub(r"(?<![A-Za-z])(?!Boc|Cbz)[A-Z](?=[a-z]{2})", lambda m: m[0].lower(), name)


def add_if_verified(rows: Rows, name: str, smiles: str, exactly: bool = False) -> None:
    read = structure_of(name)
    if read and (read == smiles if exactly else flat(read) == flat(smiles)):
        rows[read].append(name)
        if (plain := re.sub(r"-?\bn-(?<=[a-z]-n-)|\bn-", "", name)) != name and structure_of(
            plain
        ) == read:
            rows[read].append(plain)


def is_composed(name: str) -> bool:
    with suppress(GCPredictError):
        return salts.salt_named(name) is not None
    return False


def verified_ions(name: str, smiles: str) -> Iterator[tuple[str, str]]:
    given = {flat(piece) for piece in smiles.split(".")}
    for space in re.finditer(" ", name) if "." in smiles else ():
        for part, sign in ((name[: space.start()], +1), (name[space.end() :], -1)):
            if (ion := standard_ion(part, sign)) and flat(ion) in given:
                yield part, ion


@cache
def standard_ion(name: str, sign: int) -> str | None:
    if (ion := systematic.ion(name, sign)) is None:
        return None
    partner = "[I-]" if sign > 0 else "C[N+](C)(C)C"
    salt = standard(".".join([ion, *[partner] * abs(charge_of(ion))]))
    return next(piece for piece in salt.split(".") if piece != partner)


def entries_like(liquids: set[str]) -> list[Entry]:
    """PubChem's entries with the atoms of any of the liquids."""

    def atoms(smiles: str) -> str:
        return "".join(sorted(re.sub(r"[^A-GI-Za-z]", "", smiles).upper()))

    wanted = set(map(atoms, liquids))
    return [entry for entry in long_tail.entries() if atoms(entry.smiles) in wanted]


def pubchem_names(entry: Entry, is_common: bool, has_name: bool) -> list[str]:
    systematic_name, common_name, *synonyms = entry.names
    names = [common_name, systematic_name] if is_common or not has_name else [common_name]
    if is_common:
        names += filter(PLAIN_SYNONYM.fullmatch, synonyms[:SYNONYMS_TRIED])
    return [name for name in names if not UNSPOKEN.search(name)]


def cas_numbers(points: pd.DataFrame, entries: list[Entry], liquids: set[str]) -> dict[str, str]:
    """Those on which two sources agree, or else PubChem's where its names bear its structure out.

    PubChem's entries often lack stereo marks, so a number that the catalogue or the CRC Handbook
    names has the structure of that name.
    """
    filed = {entry.cas: entry for entry in reversed(entries)}
    skeletons = set(map(flat, liquids))
    catalogue = points.dropna(subset="cas")[["cas", "name"]].to_numpy().tolist()
    named: dict[str, set[str]] = defaultdict(set)
    for number, name in (*catalogue, *handbook_names()):
        if number in filed and (skeleton := flat(standard(filed[number].smiles))) in skeletons:
            everyday = built_in.compounds_named(as_written(name))
            if smiles := everyday[0] if everyday else structure_of(as_written(name)):
                named[number].add(smiles if flat(smiles) == skeleton else "")
    found, vouched_for = {}, set().union(*named.values())
    for number, entry in filed.items():
        if not re.fullmatch(r"\d{2,7}-\d\d-\d", number) or not check_digit_fits(number):
            continue
        if is_product(entry):
            continue
        if number in named:
            if len(named[number]) == 1 and "" not in named[number]:
                found[number] = named[number].pop()
        elif (smiles := standard(entry.smiles)) in liquids and smiles not in vouched_for:
            everyday = built_in.compounds_named(entry.names[1])
            is_borne_out = everyday == [smiles] or structure_of(entry.names[1]) == smiles
            if is_borne_out and not has_isomers(smiles):
                found[number] = smiles
    return found


def has_isomers(smiles: str) -> bool:
    """Other than its mirror image."""
    elements = [element.type for element in Chem.FindPotentialStereo(Chem.MolFromSmiles(smiles))]
    return len(elements) > 1 or Chem.StereoType.Bond_Double in elements


def common_compounds() -> Iterator[str]:
    """Small ones that the tables of densities happen to lack, such as 1-octene."""
    for entry in long_tail.entries(common_only=True):
        if SMALL_ORGANIC.fullmatch(entry.smiles) and not is_product(entry):
            yield standard(entry.smiles)


def handbook_isomers() -> Iterator[tuple[str, str]]:
    """Small cis and trans isomers, whose CAS numbers the long tail would have to refuse."""
    names = {number: as_written(name) for number, name in handbook_names() if GEOMETRY.search(name)}
    for entry in long_tail.entries():
        if entry.cas in names and len(re.findall("[A-Za-z]", entry.smiles)) <= SMALL_ATOMS:
            yield names[entry.cas], standard(entry.smiles)


def handbook_names() -> Iterator[list[str]]:
    spec = find_spec("chemicals")
    assert spec and spec.origin
    for kind in ("Organic", "Inorganic"):
        path = Path(spec.origin).parent / "Misc" / f"Physical Constants of {kind} Compounds.csv"
        with path.open(encoding="utf-8") as file:
            yield from (row[:2] for row in csv.reader(file, delimiter="\t"))


def distinct(rows: Rows, everyday: NameTable, by_key_alone: bool = False) -> Rows:
    """Without names that are known already, ambiguous, or claimed by two structures."""
    claims = defaultdict(set)
    for smiles, names in rows.items():
        for name in names:
            claims[key_of(name) if by_key_alone else name.lower()].add(smiles)
    kept: Rows = {}
    for smiles, names in rows.items():
        own: list[str] = []
        for name in names:
            key = key_of(name)
            known = [each.text for each in everyday.spellings.get(key, ())]
            known += [other for other in own if key_of(other) == key]
            is_new = not any(by_key_alone or may_mean(name, other) for other in known)
            is_clear = len(claims[key if by_key_alone else name.lower()]) == 1
            if is_new and is_clear and (by_key_alone or key not in built_in.ambiguities()):
                own.append(name)
        if own and (smiles in everyday.names or not own[0][-1].isdigit()):
            kept[smiles] = own
    return kept


def write(table: str, rows: Rows) -> None:
    lines = "".join("\t".join([smiles, *names]) + "\n" for smiles, names in rows.items())
    Path(tables.__file__).with_name(f"{table}.tsv").write_text(CREDIT + lines, "utf-8")
    if rows:
        print(f"{table}: {len(rows):,} structures, {sum(map(len, rows.values())):,} names")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
