"""The properties agree with measurements, with each other and with the phase limits."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gcpredict.composition import substance_of
from gcpredict.db.loading import load_parameter_set
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.model.properties import LAWS
from gcpredict.model.properties.law import Known
from gcpredict.presentation.prediction import prediction_of
from gcpredict.units import ATMOSPHERE_MPA, SATURATION

SALT = "CCCC[n+]1ccn(C)c1.F[B-](F)(F)F"
UNMEASURED = "CCCCC(C)CNCCO"
LIQUIDS = ["O", "CCO", "NCCO", "CCCCCC", "c1ccccc1", UNMEASURED, "FC(F)(F)CCOCCN(C)C"]


def rows(substances, temperatures, pressure=ATMOSPHERE_MPA, label=None, **choices):
    substances = [substances] * len(temperatures) if isinstance(substances, str) else substances
    return predict_batch(
        substances,
        np.array(temperatures, float),
        np.full(len(temperatures), pressure),
        Options(load_parameter_set(label), **{"properties": tuple(LAWS), **choices}),
    )


def answer(substance, temperature_K=298.15, *state, **choices):
    return prediction_of(rows([substance], [temperature_K], *state, **choices))


# Water from IAPWS, carbon dioxide from Span and Wagner, and the others from the CRC Handbook.
@pytest.mark.parametrize(
    ("smiles", "temperature_K", "name", "measured", "tolerance"),
    [
        ("O", 298.15, "vapour_pressure", 3.1699e-3, 0.01),
        ("O", 473.15, "vapour_pressure", 1.5549, 0.015),
        ("O", 633.15, "vapour_pressure", 18.666, 0.02),  # 0.98 Tc
        ("O=C=O", 298.15, "vapour_pressure", 6.434, 0.03),  # likewise
        ("CCO", 298.15, "vapour_pressure", 7.87e-3, 0.02),
        ("O", 298.15, "viscosity", 0.890, 0.01),
        ("O", 353.15, "viscosity", 0.354, 0.03),
        ("CCO", 298.15, "viscosity", 1.074, 0.03),
        ("OCCO", 298.15, "viscosity", 16.06, 0.08),
        ("O", 298.15, "surface_tension", 71.97, 0.01),
        ("c1ccccc1", 298.15, "surface_tension", 28.22, 0.015),
    ],
)
def test_measured_liquids(smiles, temperature_K, name, measured, tolerance):
    found, law = answer(smiles, temperature_K, SATURATION), LAWS[name]
    low, high = (getattr(found, field) for field in law.bound_fields)
    assert getattr(found, law.field) == pytest.approx(measured, rel=tolerance)
    assert low < measured < high < 1.5 * low
    assert getattr(found, law.basis_field) == "anchored"


@pytest.mark.parametrize("law", LAWS.values(), ids=LAWS)
def test_structure_alone_is_near_the_anchor_and_less_sure(law):
    own, alone = (answer("CCCCCCN", 323.15, structure_only=only) for only in (False, True))
    low, high = ([getattr(each, field) for each in (own, alone)] for field in law.bound_fields)
    assert getattr(alone, law.basis_field) == "groups"
    assert low[1] < getattr(own, law.field) < high[1]
    assert high[0] / low[0] < high[1] / low[1]


@pytest.mark.parametrize("structure_only", [False, True])
@pytest.mark.parametrize("smiles", LIQUIDS)
def test_the_curves_agree_with_the_phase_limits(smiles, structure_only):
    at = partial(answer, smiles, structure_only=structure_only)
    boiling_K, critical_K = at().boiling_point_K, at().critical_temperature_K
    assert at(boiling_K).vapour_pressure_MPa == pytest.approx(ATMOSPHERE_MPA, rel=1e-12)
    assert at(boiling_K, SATURATION).pressure_MPa == pytest.approx(ATMOSPHERE_MPA, rel=1e-12)
    assert "may_boil" in at(boiling_K + 0.1).flags
    assert "may_boil" not in at(boiling_K - 5.1).flags

    temperatures = np.linspace(0.42, 0.98, 60) * critical_K
    columns = rows(smiles, temperatures, 30, structure_only=structure_only).columns
    assert (np.diff(columns["vapour_pressure_MPa"]) > 0).all()
    assert (np.diff(columns["viscosity_mPa_s"]) < 0).all()
    assert (np.diff(columns["surface_tension_mN_m"]) < 0).all()
    assert 0 < columns["surface_tension_mN_m"][-1] < 0.1 * columns["surface_tension_mN_m"][0]


def test_surface_tension_vanishes_at_the_critical_point():
    law, temperature_K = LAWS["surface_tension"], np.array([300.0, 599.99])
    known = Known(*(np.full(2, value) for value in (400.0, 600.0, 1.0, 4.0)))
    coefficients = np.array(law.molecules.start, float)[:, None]
    cool, critical = np.exp(law.log_value(coefficients, temperature_K, known))
    assert critical < 1e-3 * cool


@given(st.lists(st.floats(-1.5, 1.5), min_size=4, max_size=4))
def test_no_coefficients_can_turn_a_curve_round(numbers):
    temperature_K = np.linspace(200.0, 599.0, 200)
    known = Known(*(np.full(200, value) for value in (400.0, 600.0, 1.0, 4.0)))
    for law in LAWS.values():
        coefficients = np.add(law.molecules.start, numbers)
        coefficients[0] += 400 * law.starts_at_boiling_point
        slopes = np.diff(law.log_value(coefficients[:, None], temperature_K, known))
        assert (slopes > 0).all() if law.starts_at_boiling_point else (slopes < 0).all()


def test_asking_changes_no_other_number_and_no_row_depends_on_its_neighbours():
    smiles = [*LIQUIDS, SALT, "C1CC"]
    temperatures = [300.0] * len(smiles)
    plain, full = rows(smiles, temperatures, properties=()), rows(smiles, temperatures)
    assert "viscosity_mPa_s" not in plain.columns
    for name in ("density_kg_m3", "uncertainty_kg_m3", "vapour_pressure_MPa", "boiling_point_K"):
        np.testing.assert_array_equal(plain.columns[name], full.columns[name])
    for record, one in zip(full.records(full.added), smiles, strict=True):
        assert [record] == rows([one], [300.0]).records(full.added)


def test_a_salt_has_no_vapour_pressure():
    found = answer(SALT)
    assert (found.vapour_pressure_MPa, found.vapour_pressure_high_MPa) == (None, None)
    assert "A salt has no vapour pressure" in found.message
    assert found.viscosity_low_mPa_s < 105 < found.viscosity_high_mPa_s  # ILThermo's median


@pytest.mark.parametrize(
    ("substance", "label", "reason"),
    [
        (substance_of(["NCCO", "O"], None, [0.3]), None, "for a mixture"),
        (substance_of(["NCCO", "O"], None, [0.3], 0.3), None, "CO2 over a loaded solvent"),
        (substance_of(["NCCO", "CC(=O)O"], [0.6], None), None, "for a mixture"),
        ("[Hg]", None, "for a metal"),
        ("CCO", "general@1", "general@1 was not fitted"),
        ("C" * 120, None, "too few compounds like it"),
    ],
)
def test_what_was_not_validated_is_empty_with_a_reason(substance, label, reason):
    found = answer(substance, 330.0, label=label)
    assert (found.viscosity_mPa_s, found.surface_tension_high_mN_m) == (None, None)
    assert "property_not_given" in found.flags
    assert reason in found.message
    assert found.density_kg_m3 > 0


def test_a_mixture_of_one_compound_is_that_compound():
    blend = answer(substance_of(["CCO", "O"], [1.0], None))
    assert blend.viscosity_mPa_s == answer("CCO").viscosity_mPa_s


def test_high_pressure_is_flagged_and_takes_the_interval_away():
    found = answer("CCO", 298.15, 100)
    assert "property_at_high_pressure" in found.flags
    assert (found.viscosity_mPa_s, found.viscosity_low_mPa_s) == (
        answer("CCO").viscosity_mPa_s,
        None,
    )
    assert found.vapour_pressure_low_MPa == answer("CCO").vapour_pressure_low_MPa
    assert "property_at_high_pressure" not in answer("CCCCCC", 480, SATURATION).flags


def test_a_glass_gets_no_viscosity_and_a_refused_row_gets_nothing():
    assert "would be over" in answer("OCC(O)CO", 200).message
    refused = rows(["CCO", "CCO"], [700, 298.15])
    assert set(refused.records(refused.added)[0].values()) == {None}


def test_general_1_keeps_its_vapour_pressure():
    """Fishtine's entropy on an Antoine curve, through 341.9 K, worked by hand."""
    pole = 0.19 * 341.9 - 18
    exponent = (4.4 + np.log(341.9)) / 0.97 * (341.9 - pole) / 341.9
    expected = ATMOSPHERE_MPA * np.exp(exponent * (1 - (341.9 - pole) / (298.15 - pole)))
    assert answer("CCCCCC", label="general@1").vapour_pressure_MPa == pytest.approx(expected)
