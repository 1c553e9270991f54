import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gcpredict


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
        ("[99C]C", "radical", "unpaired"),
        ("[99CH3]C", "invalid_smiles", "no isotope 99C"),
        ("C[CH2]", "radical", "C (atom 2)"),
        ("CC |^1:0|", "radical", "suffix"),
        ("*CC", "wildcard", "wildcard"),
        ("CCOC |Sg:n:1,2::ht|", "wildcard", "polymer"),
        ("CC[NH3+]", "net_charge", "+1"),
        ("CC[Sn](CC)(CC)CC", "unsupported_element", "Sn (atom 3)"),
        ("[Na+].[Cl-]", "unsupported_element", "Na"),
        ("BrBr", "unsupported_group", "Br (atoms 1, 2)"),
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


@pytest.mark.parametrize("value", [None, 5, b"CCO", float("nan")])
def test_a_smiles_is_text(value):
    with pytest.raises(gcpredict.StructureError, match="is text"):
        gcpredict.predict(value)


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
