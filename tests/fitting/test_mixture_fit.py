"""Fits to made-up mixtures, whose volumes are the pure liquids' times a known excess."""

import numpy as np
import pandas as pd
import pytest

from gcpredict.composition import Composition, Loadings
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.fitting.data import MIXTURE_COLUMNS
from gcpredict.fitting.mixtures.build import Problem, with_keys
from gcpredict.fitting.mixtures.refit import refit_mixtures
from gcpredict.sets import file as set_file

NEW_AMINE, SOLID = "CCCN(CCO)CCCN", "OC(=O)CCCCCCCC(=O)O"
ALCOHOLS = ["CCO", "CCCO", "CCCCO", "CCCCCO", "CCCCCCO"]


@pytest.fixture(scope="module")
def general():
    return load_parameter_set("general@2")


def answers(parameter_set, substances, temperature_K=298.15):
    state = np.broadcast_to(temperature_K, len(substances)), np.full(len(substances), 0.1)
    return predict_batch(substances, *state, Options(parameter_set)).columns


def made_up_density(parameter_set, smiles, x, excess, temperature_K=298.15, swelling=1.0):
    pure = answers(parameter_set, smiles, temperature_K)
    amounts = np.array([x, 1 - x])
    volume = amounts * (swelling, 1) @ (1 / pure["molar_density_mol_L"])
    return amounts @ pure["molar_mass_g_mol"] / (volume * (1 + excess * x * (1 - x)))


def binaries(parameter_set, pairs, fractions, excess, swelling=1.0):
    rows = [
        (*two, x, 298.15, 0.1, made_up_density(parameter_set, two, x, excess, swelling=swelling))
        for two in pairs
        for x in fractions
    ]
    return with_keys(pd.DataFrame(rows, columns=MIXTURE_COLUMNS))


def test_a_solid_gets_its_volume_from_its_other_solutions(general):
    pairs = [(SOLID, alcohol) for alcohol in ALCOHOLS]
    solutions = binaries(general, pairs[:-1], (0.02, 0.05, 0.1, 0.2, 0.4), 0, swelling=1.03)
    solvents = binaries(general, [(a, "CCCCC(=O)O") for a in ALCOHOLS], (0.2, 0.4, 0.6, 0.8), 0)
    made = Problem(general, pd.concat([solutions, solvents], ignore_index=True), None)
    fitted = made.fitted(lambda _: True)
    found = answers(fitted, [Composition(pairs[-1], (0.4, 0.6)), SOLID])["density_kg_m3"]
    true, before = (made_up_density(general, pairs[-1], 0.4, 0, swelling=s) for s in (1.03, 1))
    assert abs(found[0] - true) < 0.4 * abs(before - true)
    assert found[1] == answers(general, [SOLID])["density_kg_m3"][0]


def test_pairs_that_split_teach_those_like_them_and_the_fit_repeats(general):
    whole = binaries(general, [(a, "CCCCCCC") for a in ALCOHOLS], (0.1, 0.3, 0.5, 0.7, 0.9), 0.01)
    splits = binaries(general, [("CC(C)=O", "C" * n) for n in (12, 14, 16)], [0.5], 0)
    first, again = (Problem(general, whole, splits).fitted(lambda _: True) for _ in range(2))
    assert set_file.dumps(first) == set_file.dumps(again)
    unseen = [("CC(C)=O", "C" * 13), ("CCCO", "CCCCCCCC")]
    flags = answers(first, [Composition(two, (0.5, 0.5)) for two in unseen])["flags"]
    assert ["may_not_mix" in each for each in flags] == [True, False]


def refitted(general, mixtures, temperature_K, densities):
    columns = {"temperature_K": temperature_K, "pressure_MPa": 0.1, "density_kg_m3": densities}
    return refit_mixtures(general, pd.DataFrame(columns), mixtures)


def test_twelve_points_of_a_new_amine_are_followed_and_change_nothing_else(general):
    x, kelvins = np.repeat([0.02, 0.05, 0.1, 0.15], 3), np.tile([298.15, 313.15, 333.15], 4)
    smiles = NEW_AMINE, "O"
    mixtures = [Composition(smiles, (each, 1 - each)) for each in x]
    before = answers(general, mixtures, kelvins)["density_kg_m3"]
    scatter = np.random.default_rng(1).normal(0, 0.2, 12)
    measured = before * (1 + 0.006 * x / (x + 0.08)) + scatter
    fitted = refitted(general, mixtures, kelvins, measured)
    after = answers(fitted.parameter_set, mixtures, kelvins)
    assert fitted.dropped.empty
    assert np.abs(after["density_kg_m3"] - measured).mean() < 0.2
    assert after["uncertainty_kg_m3"].max() < 2

    others = [NEW_AMINE, "O", Composition((NEW_AMINE, "CCO"), (0.3, 0.7))]
    others += [
        Composition((amine, "O"), (0.3, 0.7), "mass_fractions", Loadings(0.2))
        for amine in ("NCCO", "CCCN(C)CCCN")
    ]
    for name in ("density_kg_m3", "uncertainty_kg_m3"):
        assert (answers(fitted.parameter_set, others)[name] == answers(general, others)[name]).all()

    measured[[4, 7]] += 9, 150  # a slipped digit, and another liquid
    fitted = refitted(general, mixtures, kelvins, measured)
    assert list(fitted.dropped.index) == [4, 7]


def test_loaded_points_give_an_amine_its_own_volumes(general):
    loadings = np.tile([0.1, 0.3, 0.5, 0.7], 2)
    strengths = np.repeat([0.2, 0.3], 4)
    mixtures = [
        Composition(("CC(C)(N)CO", "O"), (w, 1 - w), "mass_fractions", Loadings(loading))
        for w, loading in zip(strengths, loadings, strict=True)
    ]
    measured = answers(general, mixtures)["density_kg_m3"] * (1 - 0.05 * strengths * loadings)
    made = refitted(general, mixtures, 298.15, measured).parameter_set
    after = answers(made, mixtures)
    assert after["density_kg_m3"] == pytest.approx(measured, abs=0.6)
    assert not any("unmeasured_amine" in flags for flags in after["flags"])
    assert made.co2_volumes["NCCO"] == general.co2_volumes["NCCO"]
