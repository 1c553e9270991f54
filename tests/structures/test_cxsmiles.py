import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule


@pytest.mark.parametrize(
    "text",
    [
        "Cc1ccccc1 |$CF3;;;;;;$|",
        "Cc1ccccc1 |$_R1;;;;;;$|",
        "CCO |(0,0,;1,0,;2,1,),$;;OMe$|",
        "CCO |atomProp:0.dummyLabel.Ph|",
        "CCO |SgD:0,1,2:concentration:40%::::|",
        "CCO |LN:1:1.3|",
        "CCO |C:1.1|",
        "CCO |Z:0|",
        "CCO |rb:0:2|",
        "CCO |ethanol|",
        "C1=CCCCCCC1 |t:0|",
        "[Na] |$K$|",
        "[Na] |^1:0,Sg:n:0::ht|",
    ],
)
def test_a_suffix_that_may_change_the_structure_is_refused(text):
    with pytest.raises(gcpredict.StructureError, match="CXSMILES"):
        gcpredict.predict(text, 400)


@pytest.mark.parametrize(
    ("text", "smiles"),
    [
        ("CCO |(-1.3,0.25,;0,-0.5,;1.3,2e-1,),lp:2:2|", "CCO"),
        ("CCO |$_AV:1;2;3$,atomProp:0.molAtomMapNumber.4|", "CCO"),
        ("CC1=CC=CC=C1 |c:3,5,t:1|", "Cc1ccccc1"),
        ("CC[NH3+].[Cl-] |f:0.1|", "CC[NH3+].[Cl-]"),
        ("C[C@H](O)[C@H](C)N |&1:1,3,r|", "C[C@H](O)[C@H](C)N"),  # a racemate
        ("C[C@H](O)[C@H](C)N |&1:1,&2:3|", "CC(O)C(C)N"),  # all four isomers
        ("C[C@H](O)[C@H](C)N |a:1,o1:3|", "CC(O)C(C)N"),
    ],
)
def test_a_harmless_suffix_is_read(text, smiles):
    assert read_molecule(text).canonical_smiles == Chem.CanonSmiles(smiles)
