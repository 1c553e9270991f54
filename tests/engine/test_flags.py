import pytest

import gcpredict


def outcome(*arguments, **options):
    try:
        return gcpredict.predict(*arguments, **options).flags
    except gcpredict.GCPredictError as error:
        return error.code


@pytest.mark.parametrize("structure_only", [False, True])
@pytest.mark.parametrize(
    "case", [("CCCCC", 470), ("c1ccc2ccccc2c1", 280), ("[Na+].[Cl-]", 298.15), ("[NH4+].[Cl-]",)]
)
def test_what_is_no_liquid_is_never_ok(case, structure_only):
    assert outcome(*case, structure_only=structure_only) != ()


@pytest.mark.parametrize(
    ("case", "flag"),
    [
        (("CCCCC", 330), "may_boil"),
        (("O", 380), "may_boil"),
        (("CCCCCC", 298.15, 0), "may_boil"),
        (("c1ccc2ccccc2c1", 280), "may_be_solid"),
        (("O", 270), "may_be_solid"),
        (("[2H]O[2H]", 270), "may_be_solid"),
        (("CCCCCCCCCC[NH3+].[Cl-]",), "may_be_solid"),
        (("CCCCC", 430, 10), "near_critical"),
        (("CCCCCCCCCCNCCO", 298.15, 600), "pressure_outside_data"),
        (("CCCCCn1cc[n+](C)c1.N#C[N-]C#N", 620, 5), "temperature_outside_data"),
        (("CCCCP(I)I",), "unseen_group"),
    ],
)
def test_flags(case, flag):
    assert flag in outcome(*case)
    answer = gcpredict.predict(*case)
    assert answer.status == "warning"
    assert answer.message


@pytest.mark.parametrize(
    "case",
    [
        ("CCCCC", 330, 1),
        ("O", 273.15),
        ("O", 372),
        ("O", 400, 1),
        ("c1ccc2ccccc2c1", 370),
        ("CCCCC(C)CCNCC",),
        ("CCCCn1cc[n+](C)c1.F[B-](F)(F)F",),
    ],
)
def test_an_ordinary_liquid_has_no_flag(case):
    assert outcome(*case) == ()


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (("CCCCC", 500, 50), "supercritical"),
        (("O", 650, 100), "supercritical"),
        (("C",), "supercritical"),
        (("CCCCC", 460, 0.1), "no_liquid"),
        (("CCCCCC", 80), "frozen"),
    ],
)
def test_no_liquid_is_an_error(case, code):
    with pytest.raises(gcpredict.NoLiquidError) as refusal:
        gcpredict.predict(*case)
    assert refusal.value.code == code


def test_measured_limits_are_used_and_named():
    toluene = gcpredict.predict("Cc1ccccc1")
    assert toluene.measured_limits == (
        "melting_point_K",
        "boiling_point_K",
        "critical_temperature_K",
    )
    limits = toluene.melting_point_K, toluene.boiling_point_K, toluene.critical_temperature_K
    assert limits == pytest.approx((178.2, 383.8, 591.8), abs=0.5)


@pytest.mark.parametrize(
    ("smiles", "temperature", "measured_MPa"),
    [
        ("O", 298.15, 0.00317),
        ("O", 473.15, 1.555),
        ("CCCCCC", 298.15, 0.0202),
        ("CCO", 298.15, 0.0079),
    ],
)
def test_the_vapour_pressure_is_good_enough_to_flag(smiles, temperature, measured_MPa):
    found = gcpredict.predict(smiles, temperature, 5).vapour_pressure_MPa
    assert found == pytest.approx(measured_MPa, rel=0.35)
