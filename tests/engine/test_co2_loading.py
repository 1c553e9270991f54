"""CO2 in aqueous amines."""

from dataclasses import replace

import pytest

import gcpredict
from gcpredict.structures.amine_sites import sites_of

MEA, DEA, MDEA, AMP, PZ = "NCCO", "OCCNCCO", "CN(CCO)CCO", "CC(C)(N)CO", "C1CNCCN1"


def loaded(smiles, mass_fractions, loading, *state, **options):
    return gcpredict.predict(
        smiles, *state, mass_fractions=mass_fractions, co2_loading_mol_mol=loading, **options
    )


@pytest.mark.parametrize(
    ("amine", "strength", "loading", "measured"),
    [
        (MEA, 0.3, 0.44, 1096.4),  # Han et al. 2012
        (MEA, 0.3, 0.29, 1066.8),  # Hartono et al. 2014
        (DEA, 0.3, 0.4, 1083),  # this and the next: Weiland et al. 1998
        (MDEA, 0.4, 0.3, 1077),
    ],
)
def test_measured_amines_at_298_K(amine, strength, loading, measured):
    answer = loaded([amine, "O"], [strength], loading)
    assert answer.density_kg_m3 == pytest.approx(measured, rel=0.004)
    assert abs(answer.density_kg_m3 - measured) < answer.uncertainty_kg_m3 < 15
    assert (answer.status, answer.co2_loading_mol_mol) == ("ok", loading)
    assert "no equilibrium" in answer.message


def test_zero_loading_is_exactly_the_unloaded_solvent_and_is_approached_smoothly():
    unloaded = loaded([MEA, "O"], [0.3], None)
    assert loaded([MEA, "O"], [0.3], 0) == replace(unloaded, co2_loading_mol_mol=0)
    nearly = loaded([MEA, "O"], [0.3], 1e-9)
    assert nearly.density_kg_m3 == pytest.approx(unloaded.density_kg_m3, abs=1e-5)


def test_the_molar_mass_holds_the_co2_of_all_amines_together():
    unloaded, rich = (loaded([MDEA, PZ, "O"], [0.4, 0.05], each) for each in (None, 0.5))
    co2 = 0.5 * sum(rich.mole_fractions[:2])
    assert rich.molar_mass_g_mol == pytest.approx(unloaded.molar_mass_g_mol + 44.009 * co2)


def test_an_unmeasured_amine_is_flagged_and_has_a_wider_interval():
    known, new = (loaded([amine, "O"], [0.3], 0.4) for amine in (DEA, AMP))
    assert "unmeasured_amine" in new.flags
    assert new.uncertainty_kg_m3 > 1.5 * known.uncertainty_kg_m3


@pytest.mark.parametrize(
    ("smiles", "fractions", "loading", "state", "far_in"),
    [
        ([MEA, "O"], [0.3], 0.95, (), "loading"),
        ([MEA, "O"], [0.8], 0.3, (), "strength"),
        ([MEA, "O"], [0.3], 0.3, (313.15, 60), "pressure"),
        ([MEA, "OCCO", "O"], [0.3, 0.5], 0.3, (), "other solvents"),
    ],
)
def test_far_from_the_loaded_data_is_flagged(smiles, fractions, loading, state, far_in):
    answer = loaded(smiles, fractions, loading, *state)
    assert "loading_outside_data" in answer.flags
    assert far_in in answer.message


@pytest.mark.parametrize(
    ("smiles", "basic", "carbamate"),
    [
        (MEA, 1, 1),
        (DEA, 1, 1),
        (PZ, 2, 2),
        ("CN1CCNCC1", 2, 1),
        (MDEA, 1, 0),
        (AMP, 1, 0),
        ("OCCC1CCCCN1", 1, 0),
        ("C1CCC2=NCCCN2CC1", 1, 0),
        ("CN(C)C(=N)N(C)C", 1, 0),
        *((smiles, 0, 0) for smiles in ("Nc1ccccc1", "c1ccncc1", "CN(C)C=O", "NCC(=O)O", "O")),
    ],
)
def test_nitrogens_that_bind_co2(smiles, basic, carbamate):
    assert sites_of(smiles) == (basic, carbamate)


@pytest.mark.parametrize(
    ("smiles", "fractions", "loading", "code", "words"),
    [
        *(([MEA, "O"], [0.3], bad, "invalid_loading", "from 0 up") for bad in (-0.1, float("inf"))),
        ([MEA, "O"], [0.3], 1.1, "invalid_loading", "at most 1,"),
        ([PZ, "O"], [0.1], 2.1, "invalid_loading", "at most 2,"),
        ([MEA, "CC(=O)O", "O"], [0.3, 0.25], 0.5, "invalid_loading", "free basic nitrogen"),
        ([MDEA, "O"], [0.98], 0.5, "invalid_loading", "too little water"),
        (["CCO", "O"], [0.3], 0.1, "invalid_loading", "no amine"),
        ([MEA, "O"], [0], 0.1, "invalid_loading", "no amine"),
        ([MEA, "CCO"], [0.3], 0.1, "unsupported_loading", "in water"),
        ([MEA, "O", "O=C=O"], [0.27, 0.63], None, "components_react", "co2_loading_mol_mol"),
    ],
)
def test_an_impossible_loading_is_refused(smiles, fractions, loading, code, words):
    with pytest.raises(gcpredict.GCPredictError, match=words) as refusal:
        loaded(smiles, fractions, loading)
    assert refusal.value.code == code


def test_a_set_without_co2_volumes_refuses_a_loading():
    with pytest.raises(gcpredict.UnsupportedError, match="general@2"):
        loaded([MEA, "O"], [0.3], 0.4, parameter_set="general@1")
