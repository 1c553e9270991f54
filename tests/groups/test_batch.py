import gzip

import pytest
from rdkit import Chem

from gcpredict.errors import StructureError
from gcpredict.groups.batch import in_batches, read_batch
from gcpredict.groups.spelled_atoms import spells_its_atoms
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


def test_a_batch_and_rdkit_agree_on_formula_and_mass_to_the_last_bit():
    for molecule in read_batch(list(COMPOSITIONS)).molecules:
        alone = read_molecule(molecule.smiles)
        assert molecule.formula == alone.formula
        assert molecule.molar_mass_g_mol == alone.molar_mass_g_mol


def test_like_texts_are_read_together():
    texts = ["CN.Cl", "CO", "C/C=C/C", "CCN.Cl", "CCO", "C[C@H](N)O"]
    (batch,) = in_batches(texts)
    assert batch == ["CCO", "CO", "C/C=C/C", "C[C@H](N)O", "CCN.Cl", "CN.Cl"]


def test_the_callers_own_loops_over_rdkit_rings_still_work():
    (ring,) = Chem.GetSymmSSSR(Chem.MolFromSmiles("CC1CCC1"))
    assert sorted(ring) == [1, 2, 3, 4]


SPELLED = [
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
]
# The text does not show all the hydrogens and charges of these, or not in order.
OTHERS = ["C1=CNC=C1", "CCN(=O)=O", "CS(C)C", "CCN.Cl", "[H]OC", "C[C@H](N)[13CH3]", "C1:CCCCC1"]


def atoms_in(graph):
    return [tuple(graph.element(atom)) for atom in range(graph.atoms)]


def atoms_by_rdkit(texts):
    return [
        (atom.GetSymbol(), atom.GetTotalNumHs(), atom.GetFormalCharge(), atom.IsInRing())
        for text in texts
        for atom in read_molecule(text).parent.GetAtoms()
    ]


def test_atoms_read_from_the_letters_are_those_that_rdkit_finds():
    assert all(spells_its_atoms(read_molecule(text)) for text in SPELLED)
    texts = sorted([*SPELLED, *OTHERS])
    assert atoms_in(read_batch(texts).grouping.graph) == atoms_by_rdkit(texts)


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
