import pytest
from rdkit import Chem

import gcpredict
from gcpredict.groups.batch import read_batch

CASES = {
    "cis-but-2-ene": (r"C/C=C\C", {"cis-bond C=C": 1}),
    "trans-but-2-ene": ("C/C=C/C", {"cis-bond C=C": -1}),
    "linoleic acid": (r"CCCCC/C=C\C/C=C\CCCCCCCC(=O)O", {"cis-bond C=C": 2}),
    "cis,trans-hexa-2,4-diene": (r"C/C=C\C=C\C", {}),
    "trans-cyclooctene": ("C1CCC/C=C/CC1", {"cis-bond C=C": -1}),
    "geraniol": ("CC(C)=CCC/C(C)=C/CO", {}),
    "cis-1,2-dimethylcyclohexane": ("C[C@@H]1CCCC[C@@H]1C", {"cis-ring 1,2 of 6": 1}),
    "trans-1,2-dimethylcyclohexane": ("C[C@@H]1CCCC[C@H]1C", {"cis-ring 1,2 of 6": -1}),
    "menthol": (
        "C[C@@H]1CC[C@H]([C@@H](C1)O)C(C)C",
        {"cis-ring 1,2 of 6": -1, "cis-ring 1,3 of 6": 1, "cis-ring 1,4 of 6": -1},
    ),
    "cis-decalin": ("C1CC[C@H]2CCCC[C@H]2C1", {"cis-fusion 6": 2}),
    "trans-decalin": ("C1CC[C@H]2CCCC[C@@H]2C1", {"cis-fusion 6": -2}),
    "camphor": ("C[C@@]12CC[C@@H](C1(C)C)CC2=O", {}),
}


def cis_terms(smiles):
    terms = read_batch(["CC", smiles]).description.terms
    found = zip(terms.molecule, terms.term, terms.count, strict=True)
    return {terms.names[t]: count for row, t, count in found if row and "cis" in terms.names[t]}


@pytest.mark.parametrize("name", CASES)
def test_every_spelling_and_the_mirror_image_count_alike(name):
    smiles, expected = CASES[name]
    mol = Chem.MolFromSmiles(smiles)
    spellings = [
        *Chem.MolToRandomSmilesVect(mol, 8, randomSeed=1),
        Chem.MolToSmiles(Chem.AddHs(mol), rootedAtAtom=0),
        smiles.replace("@", "@@").replace("@@@@", "@"),
        Chem.MolToInchi(mol),
    ]
    assert [cis_terms(text) for text in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    "smiles",
    ["CC=CC", "C/C=CC", "C1CC/C=C\\C1", "C[C@H]1CCCCC1C", "C[C@H]1CC[C@](C)(C)CC1", "[2H]/C=C/C"],
)
def test_marks_that_fix_no_pair_count_nothing(smiles):
    assert cis_terms(smiles) == {}


def test_the_first_set_does_not_see_them():
    answers = [
        gcpredict.predict(smiles, parameter_set="general@1", structure_only=True)
        for smiles in ("CCC=CCC", "CC/C=C/CC", r"CC/C=C\CC")
    ]
    assert len({(each.density_kg_m3, each.uncertainty_kg_m3) for each in answers}) == 1
