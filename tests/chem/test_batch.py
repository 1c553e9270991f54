import pytest
from rdkit import Chem

from gcpredict.chem.batch import in_batches, read_batch
from gcpredict.chem.reading import read_molecule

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
