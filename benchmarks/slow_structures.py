"""A seeded search for structures within the size limits that take long to answer or refuse.

    python benchmarks/slow_structures.py --seed 0 --rounds 10

Each is predicted, and drawn as well, in a process that is stopped if it stalls. The target is
that none takes over twice as long as a screen of 100 plain molecules with 200 carbon atoms.
"""

import argparse
import multiprocessing
import os
import random
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress

from rdkit import Chem, rdBase

import gcpredict
from gcpredict.structures.drawing import draw_groups

TARGET = 2.0
STALLED_S = 5.0
CHARGED_UNITS = [
    *("[N-]C=NN=NC=N", "[N-]C=C", "C=C[CH-]", "C(=O)[N-]", "c1nnc([n-]1)", "C([O-])=C"),
    *("C=C[NH+]=C", "c1cc[n+](cc1)", "[S+]([O-])", "[S+2]([O-])([O-])", "N=N", "C=C", "C=N"),
]
MOBILE_UNITS = ["C(=O)N", "C(=N)N", "c1nnc([nH]1)", "C(=O)C", "C=NN", "C(O)=C", "c1nc(O)c(nc1N)"]
STEREO_UNITS = [
    *("[C@H](C)", "[C@@H](O)", "/C=C/", "[C@H]1CC[C@@H](CC1)", "[C@]1(C)C[C@](C)(C1)"),
    *("C1CCC(CC1)", "C(C)(C)", "C(C(F)(F)F)(C(F)(F)F)", "[13CH2]", "C([2H])([2H])"),
]
RING_UNITS = ["C1CCC(CC1)", "C1CC(C1)", "c1ccc(cc1)", "C12CC(C1)(C2)", "C12CCC(CC1)(CC2)"]


def chain(rng: random.Random, units: list[str]) -> str:
    """Up to the limit in atoms, of a few kinds of unit, and as often closed to a ring as not."""
    kinds, atoms, body = rng.sample(units, rng.randint(1, 3)), rng.choice([40, 100, 200]), ""
    while sum(letter in "CNOSFcn" for letter in body) < atoms:
        body += rng.choice(kinds)
    return rng.choice(["C{}C", "C9{}C9"]).format(body)


def salt(rng: random.Random) -> str:
    ion = chain(rng, CHARGED_UNITS)
    charge = Chem.GetFormalCharge(Chem.MolFromSmiles(ion, sanitize=False))
    return ion + (".[Cl-]" if charge > 0 else ".[NH4+]") * abs(charge)


def cage(rng: random.Random) -> str:
    """Atoms joined at random, with double bonds, charges and stereo marks where they fit."""
    mol = Chem.RWMol(Chem.MolFromSmiles("C" * rng.choice([20, 40, 62, 120, 240])))
    degree, reach = rng.choice([3, 4]), rng.choice([6, 250])
    for _ in range(400):
        one = rng.randrange(mol.GetNumAtoms())
        ends = one, (one + rng.randint(2, reach)) % mol.GetNumAtoms()
        has_room = all(mol.GetAtomWithIdx(end).GetDegree() < degree for end in ends)
        is_new = ends[0] != ends[1] and not mol.GetBondBetweenAtoms(*ends)
        if has_room and is_new and mol.GetNumBonds() < mol.GetNumAtoms() + 31:
            mol.AddBond(*ends, Chem.BondType.SINGLE)
    if degree == 3 and rng.random() < 0.7:
        for index in range(0, mol.GetNumAtoms(), 2):
            mol.GetBondBetweenAtoms(index, index + 1).SetBondType(Chem.BondType.DOUBLE)
    mol.UpdatePropertyCache()
    Chem.FastFindRings(mol)
    smiles: str = Chem.MolToSmiles(mol, isomericSmiles=False, canonical=False)
    if "=" in smiles and rng.random() < 0.5:
        return "[NH4+].[O-]" + smiles
    return smiles


def sheet(rng: random.Random) -> str:
    """Fused aromatic rings, in which RDKit tries every combination of neighbours."""
    width, size = rng.choice([3, 5, 7, 9, 13, 21]), rng.choice([40, 60, 80, 100])
    mol = Chem.RWMol(Chem.MolFromSmiles("C=C" * (size // 2)))
    for one in range(0, size - width, 2)[:32]:
        mol.AddBond(one, one + width, Chem.BondType.SINGLE)
    mol.UpdatePropertyCache()
    Chem.FastFindRings(mol)
    smiles: str = Chem.MolToSmiles(mol, isomericSmiles=False, canonical=False)
    return rng.choice(["", "[NH4+].[O-]"]) + smiles


def tree(rng: random.Random) -> str:
    """Many like branches, between which a canonical order must choose."""
    branch = rng.choice(["C", "F", "[C@H](C)O", "/C=C/C", "C1CC1", "[C@H]1C[C@@H](C)C1", "[2H]"])
    fork = rng.choice(["C({0})({0}){0}", "[C@H]({0}){0}", "[C@]({0})({0}){0}", "N({0}){0}"])
    while sum(letter in "CNOF" for letter in fork.format(branch)) < 120:
        branch = fork.format(branch)
    return f"C({branch}){branch}"


def inchi(rng: random.Random) -> str:
    mol = Chem.MolFromSmiles(chain(rng, MOBILE_UNITS) if rng.random() < 0.7 else sheet(rng))
    return str(Chem.MolToInchi(mol)) if mol else "InChI="


def ring_inchi(rng: random.Random) -> str:
    mol = Chem.MolFromSmiles(chain(rng, RING_UNITS), sanitize=False)
    mol.UpdatePropertyCache()
    Chem.Kekulize(mol)
    return str(Chem.MolToInchi(mol))


def nested_name(rng: random.Random) -> str:
    """OPSIN builds every copy of a multiplied group."""
    name = rng.choice(["methyl", "phenyl", "hectyl", "kiliyl"])
    for _ in range(rng.randint(2, 14)):
        name = f"{rng.choice(['', 'bis', 'tris'])}({name}){rng.choice(['methyl', 'silyl'])}"
    return f"({name})benzene"


FAMILIES: dict[str, Callable[[random.Random], str]] = {
    "salts": salt,
    "stereo marks": lambda rng: chain(rng, STEREO_UNITS),
    "rings of rings": lambda rng: chain(rng, RING_UNITS),
    "cages": cage,
    "sheets": sheet,
    "trees": tree,
    "InChI": inchi,
    "InChI of rings": ring_inchi,
    "nested names": nested_name,
}


def seconds_for(text: str) -> float:
    start = time.process_time()
    with suppress(gcpredict.GCPredictError):
        gcpredict.predict(text)
    with suppress(gcpredict.GCPredictError):
        draw_groups(text, [])
    return time.process_time() - start


def baseline_seconds() -> float:
    gcpredict.predict("CCO")
    draw_groups("CCO", [])
    seconds_for("no such name")  # opens the tables of names
    start = time.process_time()
    gcpredict.screen(["C" * place + "O" + "C" * (200 - place) for place in range(100)], 400)
    return time.process_time() - start


def slowest(texts: list[str]) -> tuple[float, str]:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        timed = []
        for text in texts:
            try:
                timed.append((pool.apply_async(seconds_for, [text]).get(STALLED_S), text))
            except multiprocessing.TimeoutError:
                return STALLED_S, text
        return max(timed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--rounds", type=int, default=10, help="structures of each family")
    options = parser.parse_args()
    rng, worst = random.Random(options.seed), 0.0
    with tempfile.TemporaryDirectory() as folder, rdBase.BlockLogs():
        os.environ["GCPREDICT_DATABASE_URL"] = f"sqlite:///{folder}/benchmark.sqlite3"
        print(f"{'the plain screen':16} {(baseline := baseline_seconds()):.2f} s")
        for family, make in FAMILIES.items():
            seconds, text = slowest([make(rng) for _ in range(options.rounds)])
            shown = text if seconds > TARGET * baseline else text[:70]
            print(f"{family:16} {seconds:.2f} s  {shown}", flush=True)
            worst = max(worst, seconds)
    print(f"slowest against the plain screen: {worst / baseline:.1f} (target: at most {TARGET:g})")
    sys.exit(worst > TARGET * baseline)


if __name__ == "__main__":
    main()
