"""The shipped set against well-known densities, and its behaviour beyond the data."""

import numpy as np
import pytest

import gcpredict
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options


# Water is from IAPWS-95; the others are the consensus of the ThermoML Archive's sources.
@pytest.mark.parametrize(
    ("smiles", "temperature", "pressure", "measured", "tolerance"),
    [
        ("O", 277.15, 0.101325, 999.97, 0.001),
        ("O", 298.15, 0.101325, 997.05, 0.0003),
        ("O", 353.15, 0.101325, 971.79, 0.0005),
        ("O", 298.15, 100, 1037.9, 0.001),
        ("O", 473.15, 1.56, 864.7, 0.01),
        ("CO", 298.15, 0.101325, 786.6, 0.0005),
        ("NCCO", 298.15, 0.101325, 1012.1, 0.001),
        ("CN(CCO)CCO", 298.15, 0.101325, 1036.5, 0.001),
        ("Cc1ccccc1", 298.15, 0.101325, 862.2, 0.0005),
    ],
)
def test_anchored_compounds_come_out_as_measured(
    smiles, temperature, pressure, measured, tolerance
):
    answer = gcpredict.predict(smiles, temperature, pressure)
    assert answer.basis == "anchored"
    assert answer.density_kg_m3 == pytest.approx(measured, rel=tolerance)
    assert abs(answer.density_kg_m3 - measured) < answer.uncertainty_kg_m3


def test_structure_only_ignores_the_compounds_own_data():
    own, plain = (gcpredict.predict("NCCO", structure_only=flag) for flag in (False, True))
    assert (plain.basis, plain.measured_limits) == ("groups", ())
    assert "boiling_point_K" in own.measured_limits
    assert plain.density_kg_m3 != own.density_kg_m3
    assert own.uncertainty_kg_m3 < plain.uncertainty_kg_m3
    assert abs(plain.density_kg_m3 - own.density_kg_m3) < plain.uncertainty_kg_m3


def test_cis_and_trans_have_their_own_anchors():
    # 1,2-Dichloroethene at 293.15 K, from the CRC Handbook.
    assert gcpredict.density("Cl/C=C\\Cl", 293.15) == pytest.approx(1283.7, rel=0.006)
    assert gcpredict.density("Cl/C=C/Cl", 293.15) == pytest.approx(1256.5, rel=0.006)


def test_the_interval_widens_for_rare_groups_and_for_extrapolation():
    def width(smiles, *state):
        answer = gcpredict.predict(smiles, *state, structure_only=True)
        return answer.uncertainty_kg_m3 / answer.density_kg_m3

    assert width("CCCCP(I)I") > 2 * width("CCCCCCCCN")
    assert width("CCCCCCCCN", 550, 5) > 1.5 * width("CCCCCCCCN")
    assert width("CCCCCCCCN", 298.15, 800) > 1.5 * width("CCCCCCCCN")


@pytest.mark.parametrize("end", ["", "N", "O", "C(=O)O", "Cl", "c1ccccc1", "N(C)C", "C(=O)OC"])
def test_a_series_is_smooth_to_c60_and_levels_off_near_polyethylene(end):
    series = np.array(
        [gcpredict.density("C" * n + end, 400, 5, structure_only=True) for n in range(8, 61)]
    )
    assert np.abs(np.diff(series, 4)).max() < 0.6  # a step of 0.2 kg/m³ would show
    assert np.abs(np.diff(series)[-10:]).max() < 0.6
    assert 745 < series[-1] < 800  # molten polyethylene is near 790 kg/m³ at 400 K


SMOOTH = ["O", "CO", "NCCO", "Cc1ccccc1", "CCCCC(CC)CNCCO", "CCCCn1cc[n+](C)c1.F[B-](F)(F)F"]


@pytest.mark.parametrize("smiles", SMOOTH)
def test_no_kinks_in_temperature_or_pressure(smiles):
    by_temperature = gcpredict.density(smiles, np.arange(250.0, 480), 20)
    by_pressure = gcpredict.density(smiles, 330, np.arange(0.0, 300))
    for curve in (by_temperature, by_pressure):
        assert np.abs(np.diff(curve, 3)).max() < 2e-3


@pytest.mark.parametrize("smiles", SMOOTH)
@pytest.mark.parametrize("temperature", [280, 350, 450])
def test_compressibility_stays_positive_and_falls(smiles, temperature):
    values = [
        gcpredict.predict(smiles, temperature, pressure).isothermal_compressibility_per_MPa
        for pressure in range(5, 301, 59)
    ]
    assert values[-1] > 0
    assert (np.diff(values) < 0).all()


def test_water_stays_sane_beyond_its_data():
    # Saturated liquid, from IAPWS-95.
    for temperature, pressure, expected in [(523.15, 4.0, 798.9), (553.15, 6.42, 750.3)]:
        answer = gcpredict.predict("O", temperature, pressure)
        assert abs(answer.density_kg_m3 - expected) < answer.uncertainty_kg_m3 < 0.1 * expected


@pytest.mark.parametrize("rise", [0, 60, 120])
def test_every_anchored_liquid_expands_beyond_its_data(rise):
    general = load_parameter_set("general")
    anchors = {s: a for s, a in general.anchors.items() if a.points > 3}
    temperatures = np.array([anchor.max_temperature_K + rise for anchor in anchors.values()])
    results = predict_batch(
        list(anchors), temperatures, np.full(len(anchors), 10.0), Options(general)
    )
    is_subcritical = ~(temperatures > 0.9 * results.columns["critical_temperature_K"])
    expansion = results.columns["thermal_expansion_per_K"][is_subcritical]
    assert np.isfinite(expansion).sum() > 1000
    assert np.nanmin(expansion) > 0


def test_a_misprint_copied_between_sources_is_no_anchor():
    # Three single values in the tables give 5-methylhexan-2-one 888 kg/m³; its isomers have 812.
    assert gcpredict.density("CC(=O)CCC(C)C", 293.15) == pytest.approx(812, rel=0.015)


def test_data_of_a_dense_gas_make_no_liquid():
    # The tables' ammonia at 450-500 K is supercritical.
    with pytest.raises(gcpredict.NoLiquidError, match="critical"):
        gcpredict.predict("N", 450, 100)
