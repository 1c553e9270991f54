import gzip

import pytest

from gcpredict.errors import StructureError
from gcpredict.groups.batch import in_batches, read_batch
from gcpredict.structures.molecule import read_molecule, read_molecules

# Molar masses from the IUPAC atomic weights; D is 2.0141.
COMPOSITIONS = {
    "O": ("H2O", 18.015),
    "[2H]O[2H]": ("H2O", 20.027),
    "Cl": ("HCl", 36.461),
    "ClC(Cl)(Cl)Cl": ("CCl4", 153.82),
    "FC(F)(F)C(Cl)Br": ("C2HBrClF3", 197.38),
    "C[Si](C)(C)O[Si](C)(C)C": ("C6H18OSi2", 162.38),
    "[H]N([H])CCO": ("C2H7NO", 61.084),
    "CCN.CC(=O)O": ("C4H11NO2", 105.137),
    "CCn1cc[n+](C)c1.F[B-](F)(F)F": ("C6H11BF4N2", 197.97),
}


def test_formulas_and_masses_are_right_beside_refused_and_labelled_structures():
    batch = read_batch(["C(", *COMPOSITIONS])
    assert [molecule.smiles for molecule in batch.molecules] == list(COMPOSITIONS)
    for molecule in batch.molecules:
        formula, mass = COMPOSITIONS[molecule.smiles]
        assert molecule.formula == formula
        assert molecule.molar_mass_g_mol == pytest.approx(mass, abs=0.01)


def test_a_canonical_smiles_that_was_not_written_at_once_is_the_same():
    texts = [*COMPOSITIONS, "C[S+]([O-])C", "C1.C1"]
    late, early = read_batch(texts, {"H2O"}).molecules, read_batch(texts).molecules
    assert [molecule.written for molecule in late[:3]] == ["O", "[2H]O[2H]", None]
    assert [m.canonical_smiles for m in late] == [m.written for m in early]


def test_like_texts_are_read_together():
    texts = ["CN.Cl", "CO", "C/C=C/C", "CCN.Cl", "CCO", "C[C@H](N)O"]
    (batch,) = in_batches(texts)
    assert batch == ["CCO", "CO", "C/C=C/C", "C[C@H](N)O", "CCN.Cl", "CN.Cl"]


ATOMS = [
    "CN(C)C=O",
    "ClCC(Br)C#N",
    "c1ccc2ncccc2c1-c1ccsc1",
    "C1=CC=C(C=C1)S(=O)(=O)F",
    "CCOP(=S)(OCC)OCC",
    "COB(OC)OC",
    "O=c1ccocc1",
    "CS",
    "I",
    "CC(C)[C@H]1CC[C@@H](C)C[C@@H]1O",
    "C/C=C\\CP",
    *("C1=CNC=C1", "CCN(=O)=O", "CS(C)C", "CCN.Cl", "[H]OC", "C[C@H](N)[13CH3]", "C1:CCCCC1"),
]


def atoms_in(graph):
    return [tuple(graph.element(atom)) for atom in range(graph.atoms)]


def atoms_by_rdkit(texts):
    return [
        (atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing())
        for text in texts
        for atom in read_molecule(text).parent.GetAtoms()
    ]


def test_the_graphs_atoms_are_those_that_rdkit_finds():
    assert atoms_in(read_batch(ATOMS).grouping.graph) == atoms_by_rdkit(ATOMS)


def test_atoms_are_those_that_rdkit_finds_in_real_structures(shared_data):
    with gzip.open(shared_data / "screening" / "pubchem.smi.gz", "rt") as lines:
        (texts,) = in_batches([line.split()[0] for line in lines][::50])
    batch = read_batch(texts)
    assert len(batch.molecules) > 1000
    assert atoms_in(batch.grouping.graph) == atoms_by_rdkit(m.smiles for m in batch.molecules)


@pytest.mark.parametrize("other", ["CC", "[SiH4]", "C(C", "C(C)(C)(C)(C)C", "c1cccc1"])
def test_simple_smiles_read_alike_whatever_stands_beside_them(other):
    simple = ["OCC", "C1=CNC=C1", "c1ccccc1N(=O)=O", "CCN=N#N"]
    *read, last = read_molecules([*simple, other])
    assert [molecule.canonical_smiles for molecule in read] == [
        "CCO",
        "c1cc[nH]c1",
        "O=[N+]([O-])c1ccccc1",
        read_molecule("CCN=[N+]=[N-]").canonical_smiles,
    ]
    assert isinstance(last, StructureError) == (other not in ("CC", "[SiH4]"))
