import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

import gcpredict
from gcpredict.structures.elements import ELEMENTS
from gcpredict.structures.molecule import read_molecules


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        ("", "empty_smiles", "empty"),
        (" \t", "empty_smiles", "empty"),
        ("CCO ethanol", "text_after_smiles", "'ethanol'"),
        ("CC\nO", "text_after_smiles", "after the SMILES"),
        ("C1CCC", "invalid_smiles", "ring 1 is opened but never closed"),
        ("CC(C", "invalid_smiles", "parentheses are unbalanced"),
        ("C[NH3", "invalid_smiles", "square brackets are unbalanced"),
        ("c1cccc1", "invalid_smiles", "kekulize"),
        ("c1ccnc1", "invalid_smiles", "[nH]"),
        ("CC(C)(C)(C)C", "invalid_smiles", "valence"),
        ("CCО", "invalid_smiles", "position 3"),  # a Cyrillic O
        ("CC>>CO", "invalid_smiles", "'>'"),
        ("[#119]", "invalid_smiles", "'[#119]', which is not an atom"),
        ("[#267]", "invalid_smiles", "not an atom"),  # which would overflow to sodium
        ("CC[#264]", "invalid_smiles", "not an atom"),
        ("[65549CH3]CO", "invalid_smiles", "not an atom"),
        ("CC[OH257]", "invalid_smiles", "not an atom"),
        ("CC[OH+256]", "invalid_smiles", "not an atom"),
        ("[#118]", "unsupported_element", "Og"),
        ("[99C]C", "radical", "unpaired"),
        ("[99CH3]C", "invalid_smiles", "no isotope 99C"),
        ("C[CH2]", "radical", "C (atom 2)"),
        ("CC |^1:0|", "radical", "suffix"),
        ("*CC", "wildcard", "wildcard"),
        ("CCOC |Sg:n:1,2::ht|", "wildcard", "polymer"),
        ("CC[NH3+]", "net_charge", "+1"),
        ("CC[Sn](CC)(CC)CC", "unsupported_element", "Sn (atom 3)"),
        ("[Na+].[Cl-]", "unsupported_element", "Na"),
        ("ClC(Br)([SiH3])c1c[se]cc1", "unsupported_element", "for Se (atom 7) in"),
        ("[#6]S[Sc]([2H])[#26]", "unsupported_element", "for Sc (atom 3), Fe (atom 5) in"),
        ("[H]C([H])([H])[CH2]", "radical", "C (atom 5)"),
        ("ClI", "unsupported_group", "no carbon"),
        ("[H][H]", "unsupported_group", "hydrogen"),
        ("CCO.O", "several_compounds", "mixture"),
        ("CCO.CCO", "several_compounds", "mixture"),
        ("CC[NH3+].[Cl-].O", "several_compounds", "mixture"),
        ("CC[NH3+].C[NH3+].[Cl-].[Cl-]", "several_compounds", "mixture"),
        ("C" * 251, "too_large", "250"),
        ("C" * 100_000, "too_large", "5,000"),
        ("C1CC1" * 33, "too_large", "33 rings"),
    ],
    ids=lambda value: ascii(value[:30]),
)
def test_a_bad_structure_is_refused_with_its_cause(text, code, words):
    with pytest.raises(gcpredict.GCPredictError) as refusal:
        gcpredict.predict(text)
    assert refusal.value.code == code
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("CCCBr", "CH2Br (atoms 3, 4)"),
        # Folding hydrogens in loses the order that the atoms were typed in.
        ("[H]CCCBr", "the group CH2Br of"),
    ],
)
def test_a_lacking_group_is_named_with_its_atoms_as_typed(text, words):
    with pytest.raises(gcpredict.UnsupportedError) as refusal:
        gcpredict.predict(text, parameter_set="published")
    assert words in str(refusal.value)


@pytest.mark.parametrize("value", [None, 5, b"CCO", float("nan")])
def test_a_smiles_is_text(value):
    with pytest.raises(gcpredict.StructureError, match="is text"):
        gcpredict.predict(value)


def test_a_refusal_keeps_no_frames_and_so_no_molecules_alive():
    for error in read_molecules(["C[CH2]", "C1CC", "InChI=1S/nothing", "64-17-6"]):
        assert (error.__traceback__, error.__context__, error.__cause__) == (None, None, None)


def test_uncovered_elements_are_those_that_rdkit_finds_in_real_structures(shared_data):
    with gzip.open(shared_data / "screening" / "pubchem.smi.gz", "rt") as lines:
        texts = [line.split()[0] for line in lines if "[" in line][::20]
    refused = 0
    for text, read in zip(texts, read_molecules(texts), strict=True):
        atoms = Chem.MolFromSmiles(text, sanitize=False).GetAtoms()
        others = [atom for atom in atoms if atom.GetSymbol() not in ELEMENTS]
        code = getattr(read, "code", None)
        assert code == "too_large" or (code == "unsupported_element") == bool(others), text
        if code == "unsupported_element":
            refused += 1
            assert all(f"{a.GetSymbol()} (atom {a.GetIdx() + 1})" in str(read) for a in others[:6])
    assert refused > 400


PIECES = "C C C c N n O S P F Cl [N+] [O-] [nH] [H] [2H] [Si] [B-] [C@H] ( ) = # . 1 1 2 / : -"


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES.split()), max_size=9).map("".join))
def test_any_text_gets_a_sane_answer_or_a_refusal(text):
    try:
        answer = gcpredict.predict(text)
    except gcpredict.GCPredictError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert 200 < answer.density_kg_m3 < 4000
        assert answer.uncertainty_kg_m3 > 0
