"""What physics demands of every answer, over many structures, states and mixtures."""

import gzip

import numpy as np
import pytest

import gcpredict
from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options

SUCROSE = "OC[C@H]1O[C@@](CO)(O[C@H]2O[C@H](CO)[C@@H](O)[C@H](O)[C@H]2O)[C@@H](O)[C@@H]1O"
ONLY_OF_PHASE = {"may_be_solid", "may_boil", "may_not_mix"}
COLD_WATER_K = 290


@pytest.fixture(scope="module", params=["anchors", "pubchem"])
def structures(request):
    """The set's own compounds serve where the PubChem list is absent."""
    if request.param == "anchors":
        every = sorted(load_parameter_set("general@2").anchors)
    else:
        listed = request.getfixturevalue("shared_data") / "screening" / "pubchem.smi.gz"
        every = [
            line.split()[0] for line in gzip.decompress(listed.read_bytes()).decode().splitlines()
        ]
    count = 1000 if request.param == "anchors" else 5000
    return np.random.default_rng(22).choice(every, count, replace=False).tolist()


def answers(substances, kelvins, megapascals, label=None):
    options = Options(load_parameter_set(label))
    return predict_batch(substances, kelvins, megapascals, options).columns


def states(count, coldest_K, hottest_K, highest_MPa):
    random = np.random.default_rng(count)
    pressures = 10 ** random.uniform(-1, np.log10(highest_MPa), count)
    return random.uniform(coldest_K, hottest_K, count), pressures


def mixtures_of(structures, count):
    random = np.random.default_rng(5)
    pool = [*structures[:300], *["O"] * 100]
    sizes = random.integers(2, 4, count)
    return [
        substance_of(random.choice(pool, size).tolist(), random.dirichlet(np.ones(size)))
        for size in sizes
    ]


def assert_shrinks_and_expands(found, kelvins):
    is_answered = found["status"] != "error"
    assert is_answered.mean() > 0.3
    assert (found["isothermal_compressibility_per_MPa"][is_answered] > 0).all()
    has_water = np.array(["H2O" in (groups or ()) for groups in found["groups"]])
    must_expand = is_answered & ~(has_water & (kelvins < COLD_WATER_K))
    assert (found["thermal_expansion_per_K"][must_expand] > 0).all()
    widths = found["uncertainty_kg_m3"] / found["density_kg_m3"]
    assert (widths[found["status"] == "ok"] <= 0.05).all()


def test_a_compound_shrinks_under_pressure_and_expands_on_warming(structures):
    kelvins, megapascals = states(4 * len(structures), 150, 800, 1000)
    assert_shrinks_and_expands(answers(structures * 4, kelvins, megapascals), kelvins)


def test_so_does_a_mixture(structures):
    kelvins, megapascals = states(600, 240, 520, 200)
    assert_shrinks_and_expands(answers(mixtures_of(structures, 600), kelvins, megapascals), kelvins)


def test_it_melts_below_where_it_boils_and_boils_below_its_critical_point(structures):
    found = answers(structures, *states(len(structures), 300, 301, 1))
    melting, boiling = found["melting_point_K"], found["boiling_point_K"]
    assert np.isfinite(boiling).mean() > 0.5
    assert not (np.fmax(melting, boiling) >= found["critical_temperature_K"]).any()
    for row in np.flatnonzero(melting >= boiling):  # as measured: a solid that sublimes
        assert {"melting_point_K", "boiling_point_K"} <= {*found["measured_limits"][row]}


def test_what_an_earlier_default_answered_well_is_still_answered(structures):
    substances = [*structures, *mixtures_of(structures, 300)]
    state = states(len(substances), 270, 400, 50)
    earlier, now = answers(substances, *state, "general@1"), answers(substances, *state)
    was_good = np.array([ONLY_OF_PHASE.issuperset(flags) for flags in earlier["flags"]])
    assert was_good.mean() > 0.2
    assert [substances[row] for row in np.flatnonzero(was_good & (now["status"] == "error"))] == []


@pytest.mark.parametrize("sugar", [SUCROSE, "OCC1OC(OC2C(CO)OC(O)C(O)C2O)C(O)C(O)C1O"])
def test_a_sugar_does_not_boil_below_its_melting_point(sugar):
    answer = gcpredict.predict(sugar)
    assert 400 < answer.melting_point_K < answer.boiling_point_K < answer.critical_temperature_K
    assert "may_be_solid" in answer.flags


def test_sucrose_in_water():
    # The CRC Handbook has 1081.0 kg/m³ for 20 % at 20 °C.
    syrup = gcpredict.predict([SUCROSE, "O"], 293.15, mass_fractions=[0.2])
    assert syrup.density_kg_m3 == pytest.approx(1081.0, rel=0.004)


def test_a_corrected_boiling_point_leaves_a_sound_density_alone():
    malathion = "CCOC(=O)CC(SP(=S)(OC)OC)C(=O)OCC"  # 1207.6 kg/m³ at 20 °C, by the CRC Handbook
    answer = gcpredict.predict(malathion, 293.15, structure_only=True)
    assert answer.boiling_point_K > 550  # the terms give 439 K; it boils at 430 K under 1 mbar
    assert answer.density_kg_m3 == pytest.approx(1207.6, abs=answer.uncertainty_kg_m3)


def test_a_tabulated_boiling_point_that_the_structure_refutes_is_dropped():
    # The table has 246 K for 1,2-butanediamine; 1,2-propanediamine boils at 393 K.
    answer = gcpredict.predict("CCC(N)CN")
    assert 393 < answer.boiling_point_K < 440
    assert "boiling_point_K" not in answer.measured_limits


@pytest.mark.parametrize("structure_only", [False, True])
def test_a_small_molecule_may_truly_boil_very_low(structure_only):
    ethylene = gcpredict.predict("C=C", 150, 1, structure_only=structure_only)
    assert ethylene.boiling_point_K == pytest.approx(169.4, abs=5)


def test_a_measured_vapour_pressure_outweighs_a_poor_estimate_of_the_boiling_point():
    # Span and Wagner's equation gives 5.729 MPa for CO2 at 20 °C.
    assert gcpredict.predict("O=C=O", 293.15, 10).vapour_pressure_MPa == pytest.approx(5.729, 0.02)


def test_where_the_equation_turns_round_there_is_no_answer():
    with pytest.warns(gcpredict.GCPredictWarning):
        densities = gcpredict.density("CC#N", np.arange(440, 540, 5), 100)
    answered = densities[np.isfinite(densities)]
    assert len(answered) > 8
    assert (np.diff(answered) < 0).all()
    with pytest.raises(gcpredict.NoLiquidError, match="grows denser on warming"):
        gcpredict.predict("CC#N", 520, 100)
    with pytest.raises(gcpredict.NoLiquidError, match="grows denser on warming"):
        gcpredict.predict(["CC#N", "O"], 520, 100, mole_fractions=[0.9])


def test_cold_water_truly_grows_denser_on_warming():
    assert gcpredict.predict("O", 274).thermal_expansion_per_K < 0
