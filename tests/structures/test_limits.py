"""Small structures that would take minutes are refused by a count of the work."""

import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule, read_molecules
from gcpredict.tables.formats.molblock import smiles_of_molblock

RING_OF_RINGS = "C9" + "C1CC(C1)" * 24 + "C9"


def unsanitised(smiles):
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    mol.UpdatePropertyCache()
    return mol


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("C" + "[N-]C=NN=NC=N" * 30 + "C" + ".[NH4+]" * 30, "resonance forms"),
        (RING_OF_RINGS, f"{2**24 + 24:,} ways"),  # two ways through each of the 24 small rings
        (RING_OF_RINGS + " |c:1|", "ways"),
        ("c9(cccc8)c8" + "c1cc(c1)" * 4 + "c1cc9c1", "fused"),
        (Chem.MolToInchi(unsanitised("C9" + "C1CC(C1)" * 10 + "C9")), "1,034 ways"),
        (Chem.MolToInchi(Chem.MolFromSmiles("C" + "C(=O)NC" * 40)), "tautomers"),
    ],
    ids=lambda value: value[:20],
)
def test_too_much_work_is_refused(text, words):
    for error in read_molecules([text, text]):
        assert (error.code, words in str(error)) == ("too_large", True)


def test_many_rings_are_read_if_they_are_quick():
    glucose = "OC1C(CO)OC(C(O)C1O)"
    cyclodextrin = "O9C1C(CO)OC(C(O)C1O)" + glucose * 5 + "OC1C(CO)OC9C(O)C1O"
    assert read_molecule(cyclodextrin).formula == "C42H70O35"
    assert read_molecule("C" + "c1ccc(cc1)" * 30 + "C").formula == "C182H126"


def test_a_drawing_is_held_to_the_same_limits():
    mol = unsanitised("C9" + "C1CC(C1)" * 10 + "C9")
    with pytest.raises(ValueError, match="ways round"):
        smiles_of_molblock(Chem.MolToMolBlock(mol).splitlines())


def test_a_mixture_of_many_intricate_components_is_refused():
    components = ["C" * length + "c1ccc(cc1)" * 20 + "C" for length in range(1, 41)]
    with pytest.raises(gcpredict.MixtureError, match="characters"):
        gcpredict.predict(components, mole_fractions=[1 / 40] * 40)
