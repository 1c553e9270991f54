"""How many of the public tables' names resolve, and to the structure that stands beside them.

    python scripts/measure_names.py ../shared/data [--extras] [--list]

The built-in tables were made from the density tables, so only the last two rows, whose names
are in none of those, say how new names will fare.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import click
import pandas as pd
from rdkit import Chem, RDLogger
from rdkit.Chem.rdMolDescriptors import CalcMolFormula
from tabulate import tabulate

from gcpredict.errors import GCPredictError
from gcpredict.structures.identity import compound_key
from gcpredict.structures.molecule import read_molecule
from gcpredict.structures.names import lookup
from gcpredict.structures.names.long_tail_checks import with_hydrides
from gcpredict.structures.names.spelling import tidied
from gcpredict.structures.sanitising import has_stereo
from gcpredict.structures.smiles import named

MOST_MEASURED = 200
VERDICTS = ("right", "refused", "differs")


def samples(data: Path) -> Iterator[tuple[str, pd.DataFrame]]:
    def read(*paths: str) -> pd.DataFrame:
        return pd.concat(pd.read_csv(data / f"{path}.csv.gz") for path in paths)

    def names(points: pd.DataFrame) -> pd.DataFrame:
        return points[["name", "smiles"]].dropna().drop_duplicates("name")

    def most(points: pd.DataFrame) -> pd.DataFrame:
        counts = points["smiles"].value_counts().sort_index().nlargest(MOST_MEASURED)
        return names(points[points["smiles"].isin(counts.index)])

    thermoml, ilthermo = read("thermoml/pure"), read("ilthermo/pure")
    yield "200 with most points, ThermoML", most(thermoml)
    yield "200 with most papers, ThermoML", most(thermoml.drop_duplicates(["smiles", "doi"]))
    yield "All ThermoML", names(thermoml)
    yield "All ILThermo", names(ilthermo)
    yield "Handbooks and catalogue", names(others := read("handbook/pure", "catalogue/pure"))
    seen = {*thermoml["name"], *ilthermo["name"], *others["name"]}
    for title, paths in (
        ("New: ILThermo's viscosities", ["viscosity_ionic"]),
        ("New: ThermoML's other properties", ["vapour_pressure", "surface_tension"]),
    ):
        listed = names(read(*(f"properties/{path}" for path in paths)))
        yield title, listed[~listed["name"].isin(seen)]


@cache
def verdict(name: str, smiles: str, with_extras: bool) -> tuple[str, str]:
    try:
        found = named(name) if with_extras else lookup.known_compound(tidied(name))
    except GCPredictError:
        found = None
    if found is None:
        return "refused", ""
    return "right" if is_same(found.smiles, smiles) else "differs", found.smiles


def is_same(first: str, second: str) -> bool:
    """Stereo marks count only where both have them, since the tables often leave them out."""
    try:
        both = [read_molecule(with_hydrides(each)).canonical_smiles for each in (first, second)]
    except GCPredictError:  # a metal complex, which the tables draw with or without its bonds
        return len({CalcMolFormula(Chem.MolFromSmiles(each)) for each in (first, second)}) == 1
    if all(map(has_stereo, both)):
        return compound_key(both[0]) == compound_key(both[1])
    return Chem.CanonSmiles(both[0], useChiral=0) == Chem.CanonSmiles(both[1], useChiral=0)


@click.command(help=__doc__)
@click.argument("data", type=click.Path(exists=True, path_type=Path))
@click.option("--extras", is_flag=True, help="Also ask the installed extras.")
@click.option("--list", "lists", is_flag=True, help="Print each name that differs.")
def main(data: Path, extras: bool, lists: bool) -> None:
    RDLogger.DisableLog("rdApp.*")
    rows = []
    for title, sample in samples(data):
        counts: Counter[str] = Counter()
        for name, smiles in sample.to_numpy():
            outcome, found = verdict(name, smiles, extras)
            counts[outcome] += 1
            if lists and outcome == "differs":
                print(name, smiles, found, sep="\t")
        share = f"{100 * counts['right'] / len(sample):.1f} %"
        rows.append([title, len(sample), share, *(counts[each] for each in VERDICTS)])
    print(tabulate(rows, ["Names", "Count", "Share right", *VERDICTS], "github"))


if __name__ == "__main__":
    main()
