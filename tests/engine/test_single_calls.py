"""One state on plain numbers, arrays of states, and the batch all give the same."""

import pickle
from dataclasses import asdict
from functools import partial

import numpy as np
import pytest

import gcpredict
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.engine.pure.liquid import isotherm_of
from gcpredict.model import mlir

pytestmark = pytest.mark.filterwarnings(
    "ignore::gcpredict.GCPredictWarning", "error::RuntimeWarning"
)

COMPOUNDS = [
    *("O", "[2H]O[2H]", "CCCCCC", "ethanol", "N", "c1ccc2ccccc2c1", "CCCC(C)(C)C(CC)CNCCO", "[Cs]"),
    *("CCCC[n+]1ccn(C)c1.F[B-](F)(F)F", "NCCO.CC(=O)O", "CC[Si](C)(C)C#CC=S", "PC", "C1CC"),
]
MIXTURES = [
    ("CCO", "O"),
    ("O", "NCCO", "CN(CCO)CCO"),
    ("CCCCCC", "CCC", "Cc1ccccc1", "CCCCO"),
    ("CCCC[n+]1ccn(C)c1.F[B-](F)(F)F", "O"),
    ("CCO", "OCC", "O"),  # one compound twice
    ("CC(=O)O", "CCN"),  # which form a salt
    ("O", "CO", "CCO", "CCCO", "OCCO", "NCCO", "CC(C)=O", "CCCCCC"),  # pairs enough for one array
]


def states(count):
    random = np.random.default_rng(0)
    kelvins = np.append(random.uniform(60, 750, count // 2), random.uniform(270, 370, count // 2))
    return kelvins, 10 ** random.uniform(-3, 3, count)


def batch(substances, kelvins, megapascals, name=None, structure_only=False):
    options = Options(load_parameter_set(name), structure_only)
    return predict_batch(substances, kelvins, megapascals, options)


def outcome(function, *arguments, **choices):
    try:
        return function(*arguments, **choices)
    except gcpredict.GCPredictError as error:
        return error.code


@pytest.mark.parametrize(
    ("name", "structure_only"),
    [(None, False), (None, True), ("general@1", False), ("published", False)],
)
@pytest.mark.parametrize("smiles", COMPOUNDS)
def test_a_compound(smiles, name, structure_only):
    kelvins, megapascals = states(24)
    results = batch([smiles] * 24, kelvins, megapascals, name, structure_only)
    choices = {"parameter_set": name, "structure_only": structure_only}
    for row, expected in enumerate(results.records()):
        state = float(kelvins[row]), float(megapascals[row])
        answer = outcome(gcpredict.predict, smiles, *state, **choices)
        density = outcome(gcpredict.density, smiles, *state, **choices)
        if error := results.errors.get(row):
            assert answer == error.code
            is_nan = isinstance(error, gcpredict.NoLiquidError)
            assert np.isnan(density) if is_nan else density == error.code
            continue
        assert density == answer.density_kg_m3 == expected["density_kg_m3"]
        assert repr(asdict(answer)) == repr(expected)  # to the last digit, and of the same types
    rows = [row for row in range(24) if row not in results.errors]
    densities = gcpredict.density(smiles, kelvins[rows], megapascals[rows], **choices)
    np.testing.assert_allclose(densities, results.columns["density_kg_m3"][rows], rtol=1e-12)


@pytest.mark.parametrize("scale", ["mole_fractions", "mass_fractions"])
@pytest.mark.parametrize("smiles", MIXTURES)
def test_a_mixture(smiles, scale):
    kelvins, megapascals = states(30)
    fractions = np.random.default_rng(1).dirichlet(np.ones(len(smiles)), 30)
    fractions[::3] = np.eye(len(smiles))[0]  # the others are absent, whatever their own state
    mixtures = [substance_of(smiles, **{scale: row}) for row in fractions]
    expected = batch(mixtures, kelvins, megapascals).columns["density_kg_m3"]
    assert np.isfinite(expected).sum() > 10
    together = gcpredict.density(smiles, kelvins, megapascals, **{scale: fractions})
    rows = zip(kelvins, megapascals, fractions, strict=True)
    alone = [gcpredict.density(smiles, T, P, **{scale: x}) for T, P, x in rows]
    np.testing.assert_allclose([together, alone], [expected, expected], rtol=1e-12)
    at_one_state = batch(mixtures, np.full(30, 300.0), np.full(30, 5.0)).columns["density_kg_m3"]
    np.testing.assert_allclose(
        gcpredict.density(smiles, 300, 5, **{scale: fractions}), at_one_state, rtol=1e-12
    )


@pytest.mark.parametrize("smiles", [("NCCO", "O"), ("CN(CCO)CCO", "C1CNCCN1", "O"), ("CCO", "O")])
@pytest.mark.parametrize("strength", [0, 0.3, 0.97, 1])
def test_a_loading_is_answered_or_refused_alike(smiles, strength):
    amines = len(smiles) - 1
    choices = {"mass_fractions": [strength / amines] * amines + [1 - strength]}
    for loading in (0, 0.3, 0.7, 1, 1.2, 3):
        answer = outcome(gcpredict.predict, smiles, co2_loading_mol_mol=loading, **choices)
        for given in (loading, [0, loading]):
            density = outcome(gcpredict.density, smiles, co2_loading_mol_mol=given, **choices)
            if isinstance(answer, str):
                assert density == answer
            else:
                assert np.ravel(density)[-1] == pytest.approx(answer.density_kg_m3, 1e-12)


def test_the_slopes_by_difference_are_those_of_a_complex_step():
    catalogue, kelvins = catalogue_of(Options(load_parameter_set())), np.linspace(200, 500, 31)
    liquid_at = partial(isotherm_of, catalogue.method, catalogue.compound("CCCCCC").table)
    exact = np.array(mlir.slopes_of(liquid_at, kelvins))
    errors = np.abs(mlir.slopes_by_difference(liquid_at, kelvins) - exact)
    assert (errors.max(axis=1) < 1e-6 * np.abs(exact).max(axis=1)).all()


def test_a_bare_density_needs_no_batch(monkeypatch):
    first = gcpredict.predict("CCCCCO", 300, 2)
    monkeypatch.setattr("gcpredict.engine.densities.predict_batch", None)
    assert gcpredict.density("CCCCCO", 300, 2) == first.density_kg_m3
    assert 900 < gcpredict.density(["CCO", "O"], mass_fractions=[0.3]) < 1000


def test_an_answer_is_its_owners():
    gcpredict.predict("CCCCO").groups.clear()
    answer = gcpredict.predict("CCCCO")
    assert answer.groups
    assert pickle.loads(pickle.dumps(answer)) == answer
