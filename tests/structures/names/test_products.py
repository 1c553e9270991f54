"""Trade codes, blends, cuts of isomers, formulas and slips: alike with the extras and without."""

import pytest
from rdkit import Chem

import gcpredict
from gcpredict.structures.molecule import read_molecule, read_molecules
from gcpredict.structures.names import long_tail, opsin
from gcpredict.structures.smiles import looked_up


@pytest.fixture(autouse=True, params=["no extras", "names", "opsin", "names and opsin"])
def extras(request, monkeypatch):
    if "names" not in request.param:
        monkeypatch.setattr(long_tail, "_paths", tuple)
    if "opsin" not in request.param:
        monkeypatch.setattr(opsin, "_command", tuple)


@pytest.mark.parametrize(
    ("texts", "code", "words"),
    [
        (
            "FC-40|FC40|fc 40|FC-43|FC-72|FC-75|FC-77|FC-770|FC-3283|FC-601|FC-717|PF-5060|HFE-7100"
            "|HFE 7200|HT-135|Flexol 3GO|R13B1|R9999",
            "invalid_smiles",
            "trade code",
        ),
        (
            "Fluorinert FC-72|Novec 7100|Galden HT-135|Dowtherm A|Dowtherm SR 1|Therminol VP-1"
            "|Isopar L|Flutec PP9|Aroclor 1260",
            "ambiguous_name",
            "trade name",
        ),
        ("R507|R-410A|r404a|R 513A|R500|HFC-407C|Freon 502", "ambiguous_name", "refrigerant blend"),
        (
            "neodecanoic acid|vinyl neononanoate|isotetradecanol|Isooctyl alcohol, 99%|isododecane"
            "|isononanoic acid|diisononyl phthalate|isostearic acid|tert-dodecanethiol"
            "|dipropylene glycol methyl ether|tricresyl phosphate|toluene diisocyanate",
            "ambiguous_name",
            "mixture of isomers",
        ),
        ("NaOH|KOH|NaCl|CaCl2|K2CO3|NaOH, 99%", "unsupported_element", "no groups for"),
        ("tris(" * 12 + "methyl" + ")methyl" * 11 + ")methane", "too_large", "at least 729"),
    ],
)
def test_each_is_refused_for_its_true_reason_and_offers_no_compound(texts, code, words):
    for text, error in zip(texts.split("|"), read_molecules(texts.split("|")), strict=True):
        assert isinstance(error, gcpredict.GCPredictError), text
        assert (error.code, error.choices, words in str(error)) == (code, (), True), error


@pytest.mark.parametrize(
    ("texts", "smiles"),
    [
        ("R40|Freon 40", "CCl"),
        ("R14|FC-14|PFC-14", "FC(F)(F)F"),
        ("FC-C318", "FC1(F)C(F)(F)C(F)(F)C1(F)F"),
        ("CFC-11|FC-11", "FC(Cl)(Cl)Cl"),
        ("HFC-32", "FCF"),
        ("R50", "C"),
        ("R601a", "CCC(C)C"),
        ("Novec 649", "FC(F)(F)C(F)(F)C(=O)C(F)(C(F)(F)F)C(F)(F)F"),
        ("isooctane", "CC(C)CC(C)(C)C"),
        ("neohexane", "CCC(C)(C)C"),
        ("EDTA", "OC(=O)CN(CC(O)=O)CCN(CC(O)=O)CC(O)=O"),
        ("paracetamol", "CC(=O)Nc1ccc(O)cc1"),
        ("NaOH", "[Na+].[OH-]"),
        ("Ca(NO3)2", "[Ca+2].[O-][N+](=O)[O-].[O-][N+](=O)[O-]"),
        ("Na2HPO4", "[Na+].[Na+].OP([O-])([O-])=O"),
        ("FeCl3", "[Fe+3].[Cl-].[Cl-].[Cl-]"),
        ("NaNO2", "[Na+].[O-]N=O"),
    ],
)
def test_a_code_or_formula_of_one_compound_is_that_compound(texts, smiles):
    found = {Chem.CanonSmiles(looked_up(text)[0]) for text in texts.split("|")}
    assert found == {Chem.CanonSmiles(smiles)}


def test_a_formula_whose_charges_do_not_balance_is_no_salt():
    errors = read_molecules(["NaCl2", "CaCl", "NaSO4", "KCO3"])
    assert {error.code for error in errors} == {"invalid_smiles"}


@pytest.mark.parametrize(("text", "meant"), [("etanol", "ethanol"), ("metanol", "methanol")])
def test_a_slip_gets_a_suggestion_even_if_it_is_listed_as_a_synonym(text, meant):
    with pytest.raises(gcpredict.StructureError, match=f"Did you mean {meant}[?]") as raised:
        read_molecule(text)
    assert (raised.value.code, raised.value.choices) == ("invalid_smiles", (meant,))
