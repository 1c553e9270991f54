from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gcpredict

COMPONENTS = ["O", "NCCO", "CN(CCO)CCO", "CCO", "CCCCC(C)CCNCC"]


@pytest.mark.parametrize(
    ("components", "mass_fraction", "measured", "tolerance"),
    [
        (["NCCO", "O"], 0.3, 1010.6, 0.004),
        (["CN(CCO)CCO", "O"], 0.5, 1042.5, 0.005),
        (["CCO", "O"], 0.5, 909.9, 0.003),
        (["CO", "O"], 0.5, 912.2, 0.003),
    ],
)
def test_aqueous_solvents_at_298_K(components, mass_fraction, measured, tolerance):
    answer = gcpredict.predict(components, mass_fractions=[mass_fraction])
    assert answer.density_kg_m3 == pytest.approx(measured, rel=tolerance)
    assert abs(answer.density_kg_m3 - measured) < answer.uncertainty_kg_m3
    assert (answer.status, answer.basis) == ("ok", "anchored")


def test_the_excess_volume_is_the_mixtures_less_its_components():
    answer = gcpredict.predict(["CCO", "O"], mole_fractions=[0.4, 0.6])
    ideal = 0.4 / gcpredict.predict("CCO").molar_density_mol_L
    ideal += 0.6 / gcpredict.predict("O").molar_density_mol_L
    excess = 1000 * (1 / answer.molar_density_mol_L - ideal)
    assert answer.excess_volume_cm3_mol == pytest.approx(excess)
    assert excess == pytest.approx(-1.08, abs=0.25)  # the measured minimum


@pytest.mark.parametrize("smiles", COMPONENTS)
def test_the_pure_limit_is_exact_and_is_approached_smoothly(smiles):
    pure = gcpredict.predict(smiles)
    limit = gcpredict.predict([smiles, "CCCCO"], mole_fractions=[1, 0])
    assert limit.excess_volume_cm3_mol == 0
    same = {"canonical_smiles": pure.canonical_smiles, "excess_volume_cm3_mol": None}
    same["name"] = pure.name
    assert replace(limit, mole_fractions=(), **same) == pure
    near = gcpredict.density([smiles, "CCCCO"], mole_fractions=[1 - 1e-8])
    assert near == pytest.approx(pure.density_kg_m3, rel=1e-6)


@given(st.data(), st.sampled_from(["mole_fractions", "mass_fractions"]))
def test_the_order_of_components_is_irrelevant(data, kind):
    amounts = np.array(data.draw(st.lists(st.floats(0.01, 1), min_size=5, max_size=5)))
    order = data.draw(st.permutations(range(5)))
    fractions = amounts / amounts.sum()
    first = gcpredict.predict(COMPONENTS, **{kind: fractions})
    second = gcpredict.predict([COMPONENTS[i] for i in order], **{kind: fractions[order]})
    same = {"canonical_smiles": "", "mole_fractions": (), "name": ""}
    assert replace(first, **same) == replace(second, **same)


def test_a_component_given_twice_is_one():
    split = gcpredict.density(["CCO", "O", "OCC"], mole_fractions=[0.25, 0.5, 0.25])
    assert split == gcpredict.density(["CCO", "O"], mole_fractions=[0.5])


def test_mass_fractions_become_mole_fractions():
    answer = gcpredict.predict(np.array(["NCCO", "O"]), mass_fractions=np.array([0.3, 0.7]))
    moles = np.array([0.3 / 61.084, 0.7 / 18.015])
    assert answer.mole_fractions == pytest.approx(moles / moles.sum())


@pytest.mark.parametrize(
    ("components", "may_split"),
    [
        (["O", "CCCCCC"], True),
        (["O", "Cc1ccccc1"], True),
        (["O", "CCCCCCCCO"], True),
        (["O", "CCOCC"], True),
        (["O", "CCCCCO"], True),
        (["O", "ClCCl"], True),
        (["CO", "CCCCCCC"], True),
        (["OCCO", "Cc1ccccc1"], True),
        (["O", "CC(C)=O"], False),
        (["O", "CCCO"], False),
        (["O", "C1CCOC1"], False),
        (["O", "CC#N"], False),
        (["O", "CCN(CC)CCO"], False),
        (["CCO", "CCCCCCC"], False),
        (["CO", "Cc1ccccc1"], False),
        (["CCCCCC", "Cc1ccccc1"], False),
    ],
)
def test_liquids_known_to_split_are_flagged(components, may_split):
    assert ("may_not_mix" in gcpredict.predict(components, mole_fractions=[0.5]).flags) is may_split


def test_a_dissolved_component_freezes_and_boils_later():
    assert "may_be_solid" in gcpredict.predict("NCCO", 280).flags
    assert gcpredict.predict(["NCCO", "O"], 280, mass_fractions=[0.3]).flags == ()
    assert gcpredict.predict(["CCCCC", "CCCCCCCCCC"], 320, mole_fractions=[0.1]).flags == ()
    assert "may_boil" in gcpredict.predict(["CCCCC", "CCCCCC"], 340, mole_fractions=[0.9]).flags


@pytest.mark.parametrize(
    ("components", "options", "words"),
    [
        (["O", "CCO"], {}, "needs mole fractions"),
        (["O", "CCO"], {"mole_fractions": [0.5, 0.6]}, "add up to 1.1"),
        (["O", "CCO"], {"mass_fractions": [30, 70]}, "30 % as 0.3"),
        (["O", "CCO"], {"mole_fractions": [float("nan")]}, "between 0 and 1"),
        (["O", "CCO"], {"mole_fractions": [0.2, 0.3, 0.5]}, "3 fraction"),
        (["O", "CCO"], {"mole_fractions": [0.5], "mass_fractions": [0.5]}, "not both"),
        (["O", "C1CC"], {"mole_fractions": [1, 0]}, "never closed"),
        (["C", "CCCCCCCC"], {"mole_fractions": [0.1]}, "Component 'C' by itself"),
        ([], {}, "1 to 200"),
    ],
)
def test_a_bad_mixture_is_refused(components, options, words):
    with pytest.raises(gcpredict.GCPredictError, match=words):
        gcpredict.predict(components, **options)


def test_a_measured_pair_has_a_narrower_interval_than_a_predicted_one():
    measured = gcpredict.predict(["NCCO", "O"], mass_fractions=[0.3])
    predicted = gcpredict.predict(["NCCCCCO", "O"], mass_fractions=[0.3])
    assert measured.uncertainty_kg_m3 < 8 < predicted.uncertainty_kg_m3
