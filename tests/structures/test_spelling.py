from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdkit import Chem

import gcpredict

COMPOUNDS = [
    "CCCCCCN",
    "CC(C)(N)CO",
    "CN1CCN(CCO)CC1",
    "Cc1ccc2ncccc2c1",
    "O=[N+]([O-])c1ccccc1Cl",
    "CCS(=O)CCC",
    "CC1(C)C2CCC1(C)C(=O)C2",
    "CC12CC3CC(C1)CC(C)(C3)C2",
    "CCCC/C=C\\CCO",
    "C1CC[C@H]2CCCC[C@@H]2C1",
    "C[Si](C)(C)O[Si](C)(C)CCCF",
    "CCCCn1cc[n+](C)c1.O=S(=O)([N-]S(=O)(=O)C(F)(F)F)C(F)(F)F",
    "CCC[N+]1(C)CCCC1.N#C[N-]C#N",
    "CNCCN.CCC(=O)O",
]
NTF2 = "FC(F)(F)S(=O)(=O)[N-]S(=O)(=O)C(F)(F)F"


@given(
    smiles=st.sampled_from(COMPOUNDS),
    data=st.data(),
    kekule=st.booleans(),
    hydrogens=st.booleans(),
    mapped=st.booleans(),
    structure_only=st.booleans(),
)
def test_spelling_never_changes_a_result(smiles, data, kekule, hydrogens, mapped, structure_only):
    mol = Chem.MolFromSmiles(smiles)
    if hydrogens:
        mol = Chem.AddHs(mol)
    mol = Chem.RenumberAtoms(mol, data.draw(st.permutations(range(mol.GetNumAtoms()))))
    if mapped:
        for atom in mol.GetAtoms():
            atom.SetAtomMapNum(atom.GetIdx() + 1)
    respelled = Chem.MolToSmiles(mol, canonical=False, kekuleSmiles=kekule)
    assert gcpredict.predict(respelled, 330, 5, structure_only=structure_only) == gcpredict.predict(
        smiles, 330, 5, structure_only=structure_only
    )


@pytest.mark.parametrize(
    ("usual", "other"),
    [
        ("CC[N+](=O)[O-]", "CCN(=O)=O"),
        ("CS(C)=O", "C[S+](C)[O-]"),
        ("O=S1(=O)CCCC1", "[O-][S+2]1([O-])CCCC1"),
        ("COP(=O)(OC)OC", "CO[P+]([O-])(OC)OC"),
        ("CCCCN=[N+]=[N-]", "CCCC[N-][N+]#N"),
        ("CCCCN=[N+]=[N-]", "CCCCN=N#N"),
        ("Cc1cc[n+]([O-])cc1", "CC1=CC=N(=O)C=C1"),
        ("Cc1cc[n+]([O-])cc1", "CC1=C[CH-][N+](=O)C=C1"),
        ("C[NH3+].O=[N+]([O-])c1ccc([O-])cc1", "C[NH3+].[O-][N+]([O-])=C1C=CC(=O)C=C1"),
        (
            "CCn1cc[n+](C)c1.[Br-].CCn1cc[n+](C)c1.[Br-]",
            "CCn1cc[n+](C)c1.[Br-].Cn1cc[n+](CC)c1.[Br-]",
        ),
        ("CCO", "  CCO\n"),
        ("CCO", "CCO |$;;OH$|"),
        ("CCO", "C1.C1O"),
        (f"CCn1cc[n+](C)c1.{NTF2}", f"{NTF2}.CC[n+]1ccn(C)c1"),
        (f"CCn1cc[n+](C)c1.{NTF2}", "CCn1cc[n+](C)c1.FC(F)(F)S(=O)(=O)N=S([O-])(=O)C(F)(F)F"),
        ("CCn1cc[n+](C)c1.N#C[N-]C#N", "CCn1cc[n+](C)c1.[N-]=C=NC#N"),
        ("CCn1cc[n+](C)c1.N#C[S-]", "CCn1cc[n+](C)c1.[N-]=C=S"),
        ("CCn1cc[n+](C)c1.N#C[C-](C#N)C#N", "CCn1cc[n+](C)c1.N#CC(=C=[N-])C#N"),
        ("CN(C)C(=[NH2+])N(C)C.CC(=O)[O-]", "CN(C)C(N)=[N+](C)C.CC(=O)[O-]"),
    ],
)
def test_other_ways_to_draw_one_compound(usual, other):
    assert gcpredict.predict(other) == gcpredict.predict(usual)


@pytest.mark.parametrize("separated", ["C[N+](C)=C[O-]", "C[O+]=C(C)[O-]"])
def test_an_amide_or_ester_drawn_with_charges_is_not_passed_as_ok(separated):
    assert "unseen_group" in gcpredict.predict(separated).flags


@pytest.mark.parametrize("marked", ["CC[C@H](C)O", "CC[C@@H](C)O"])
def test_a_lone_stereocentre_makes_the_same_liquid(marked):
    plain = gcpredict.predict("CCC(C)O")
    assert plain.basis == "anchored"
    assert replace(gcpredict.predict(marked), canonical_smiles="CCC(C)O", name=plain.name) == plain


def test_stereo_marks_leave_the_groups_alone():
    cis, plain = (gcpredict.predict(s, structure_only=True) for s in ("CCC/C=C\\CC", "CCCC=CCC"))
    assert cis.groups == plain.groups
    assert cis.density_kg_m3 == pytest.approx(plain.density_kg_m3, rel=0.01)


def test_an_acid_and_a_base_are_their_salt_with_a_flag():
    pair, salt = gcpredict.predict("CCCCN.CC(=O)O"), gcpredict.predict("CCCC[NH3+].CC(=O)[O-]")
    assert pair.density_kg_m3 == salt.density_kg_m3
    assert "protic_ionic_liquid" in pair.flags
    assert "protic_ionic_liquid" not in salt.flags


def test_a_doubled_formula_unit_is_the_same_salt():
    salt = "CCCCC[N+](C)(C)CCOC.F[B-](F)(F)F"
    assert gcpredict.density(f"{salt}.{salt}") == pytest.approx(gcpredict.density(salt), rel=1e-9)


def test_an_isotopologue_has_its_parents_volume_and_its_own_mass():
    parent = gcpredict.predict("CCCCCC")
    heavy = gcpredict.predict("[2H]C([2H])([2H])CCCC[13CH3]")
    assert (heavy.groups, heavy.basis) == (parent.groups, parent.basis)
    assert heavy.molar_density_mol_L == parent.molar_density_mol_L
    extra = 3 * (2.014102 - 1.008) + 13.003355 - 12.011
    assert heavy.molar_mass_g_mol == pytest.approx(parent.molar_mass_g_mol + extra, abs=1e-3)


@pytest.mark.parametrize(
    "usual", ["Cc1cc[n+]([O-])cc1", "[O-][n+]1ccncc1", "C[N+](C)(C)C.O=[N+]([O-])c1ccccc1[O-]"]
)
def test_the_standard_form_is_the_one_that_a_chemist_draws(usual):
    assert gcpredict.predict(usual, 350).canonical_smiles == Chem.CanonSmiles(usual)
