"""Mixing by pairs: measured and unmeasured ones, solids, salts that form, and the flags."""

import numpy as np
import pytest

import gcpredict
from gcpredict.composition import Composition, Loadings
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options

CHOLINE_CHLORIDE = "C[N+](C)(C)CCO.[Cl-]"


def test_thirty_per_cent_mea_is_as_good_as_two_laboratories():
    answer = gcpredict.predict(["NCCO", "O"], 313.15, mass_fractions=[0.3])
    assert answer.density_kg_m3 == pytest.approx(1003.45, abs=0.5)
    assert 0.5 < answer.uncertainty_kg_m3 < 2


@pytest.mark.parametrize(
    ("solute", "cm3_mol"), [("CCO", 55.1), ("OCCNCCO", 93.6), ("C1CNCCN1", 83.5), ("CO", 38.2)]
)
def test_the_dilute_end_has_the_measured_partial_molar_volume(solute, cm3_mol):
    x = 2e-3
    water = gcpredict.predict("O").molar_density_mol_L
    mixed = gcpredict.predict([solute, "O"], mole_fractions=[x]).molar_density_mol_L
    assert 1000 * (1 / mixed - (1 - x) / water) / x == pytest.approx(cm3_mol, abs=0.7)


def test_a_solid_is_anchored_through_its_solutions():
    reline = gcpredict.predict([CHOLINE_CHLORIDE, "NC(N)=O"], 303.15, mole_fractions=[1 / 3])
    assert reline.density_kg_m3 == pytest.approx(1194.5, abs=4)  # ThermoML
    assert (reline.basis, reline.flags) == ("anchored", ())


def test_a_second_amine_like_the_first_leaves_the_solution_as_it_was():

    one, other = (gcpredict.density([a, "O"], mass_fractions=[0.4]) for a in ("CNCCO", "CN(C)CCO"))
    blend = gcpredict.density(["CNCCO", "CN(C)CCO", "O"], mass_fractions=[0.2, 0.2])
    assert blend == pytest.approx((one + other) / 2, abs=1)


def test_like_liquids_mix_ideally_and_a_light_one_shrinks_in_a_heavy_one():
    isomers = gcpredict.predict(["CCCCC(C)CCC", "CCCCCC(C)CC"], mole_fractions=[0.5])
    assert abs(isomers.excess_volume_cm3_mol) < 0.1
    cool, hot = (
        gcpredict.predict(["CCC", "C" * 12], kelvins, 4, mole_fractions=[0.5])
        for kelvins in (280, 350)
    )
    assert hot.excess_volume_cm3_mol < 2 * cool.excess_volume_cm3_mol < 0
    assert hot.uncertainty_kg_m3 > cool.uncertainty_kg_m3


@pytest.mark.parametrize(
    ("smiles", "loading"),
    [(["CCO", "O"], None), (["NCCO", "O"], 0.3), (["CCCCN", "CC(=O)O"], None)],
)
def test_derivatives_are_those_of_the_density(smiles, loading):
    def at(kelvins, megapascals):
        options = {"mole_fractions": [0.2], "co2_loading_mol_mol": loading}
        return gcpredict.predict(smiles, kelvins, megapascals, **options)

    answer = at(320, 10)
    by_T = np.log(at(319.99, 10).density_kg_m3 / at(320.01, 10).density_kg_m3) / 0.02
    by_P = np.log(at(320, 10.01).density_kg_m3 / at(320, 9.99).density_kg_m3) / 0.02
    assert answer.thermal_expansion_per_K == pytest.approx(by_T, rel=1e-5)
    assert answer.isothermal_compressibility_per_MPa == pytest.approx(by_P, rel=1e-5)
    g = answer.n * answer.molar_density_mol_L
    pressure = 8.314462618e-3 * 320 * (g + answer.Am * g**3 + answer.Bm * g**5)
    assert pressure == pytest.approx(10, rel=1e-6)
    modulus = 8.314462618e-3 * 320 * (g + 3 * answer.Am * g**3 + 5 * answer.Bm * g**5)
    assert modulus == pytest.approx(1 / by_P, rel=1e-5)


def test_a_row_does_not_depend_on_its_neighbours():
    mixtures = [
        Composition(("NCCO", "O"), (0.3, 0.7), "mass_fractions", Loadings(0.4)),
        Composition(("CCCCCC", "CCO", "CCCCCl"), (0.2, 0.3, 0.5)),
        Composition(("NCCO", "CC(=O)O"), (0.5, 0.5)),
        Composition(("C", "CCO"), (0.5, 0.5)),
        Composition(("O", "NCCO"), (0.1, 0.9)),
    ]

    def records(chosen):
        state = np.full(len(chosen), 310.0), np.full(len(chosen), 1.0)
        return predict_batch(chosen, *state, Options(load_parameter_set(None))).records()

    assert records(mixtures) == [records([each])[0] for each in mixtures]


def test_an_acid_with_an_amine_is_their_salt_and_what_is_left_over():
    even = gcpredict.predict(["NCCO", "CC(=O)O"], mole_fractions=[0.5])
    assert 1115 < even.density_kg_m3 < 1155  # ThermoML: 1120-1149
    assert "protic_ionic_liquid" in even.flags
    assert even.molar_mass_g_mol == pytest.approx((61.084 + 60.052) / 2, abs=0.01)
    assert even.excess_volume_cm3_mol < -4

    uneven = gcpredict.predict(["NCCO", "CC(=O)O", "O"], mole_fractions=[0.3, 0.1])
    products = gcpredict.density(["CC(=O)O.NCCO", "NCCO", "O"], mole_fractions=[1 / 9, 2 / 9])
    assert uneven.density_kg_m3 == pytest.approx(products)
    assert uneven.mole_fractions == pytest.approx((0.3, 0.1, 0.6))


def test_a_salt_that_would_react_again_is_refused():
    with pytest.raises(gcpredict.UnsupportedError) as refusal:
        gcpredict.predict(["NCCN", "CC(=O)O"], mole_fractions=[0.3])
    assert refusal.value.code == "components_react"


@pytest.mark.parametrize("structure_only", [False, True])
def test_hexane_and_sulfolane_split(structure_only):
    smiles = ["CCCCCC", "O=S1(=O)CCCC1"]
    answer = gcpredict.predict(smiles, 310, mole_fractions=[0.5], structure_only=structure_only)
    assert "may_not_mix" in answer.flags


@pytest.mark.parametrize(
    ("smiles", "mass_fraction", "kelvins", "freezes"),
    [
        (["OCCO", "O"], 0.5, 253, False),  # it freezes at about 237 K
        (["OCCO", "O"], 0.5, 225, True),
        (["OCCO", "O"], 0.1, 262, True),  # at 270 K
        (["NCCO", "O"], 0.3, 263, False),  # at 258 K
        ([CHOLINE_CHLORIDE, "OCCO"], 0.529, 298.15, False),
        (["c1ccc2ccccc2c1", "Cc1ccccc1"], 0.2, 298.15, False),  # 36 % dissolves
        (["c1ccc2ccccc2c1", "Cc1ccccc1"], 0.7, 298.15, True),
    ],
)
def test_freezing_is_that_of_the_mixture(smiles, mass_fraction, kelvins, freezes):
    answer = gcpredict.predict(smiles, kelvins, mass_fractions=[mass_fraction])
    assert ("may_be_solid" in answer.flags) is freezes
