import pytest

from gcpredict.engine.results import TABLE_FIELDS
from gcpredict.errors import TableError
from gcpredict.presentation.output_units import CHOICES
from gcpredict.presentation.selection import records_with, select


def names(*arguments, **keywords):
    return [column.name for column in select(TABLE_FIELDS, *arguments, **keywords)]


def converted(field, value, units):
    (record,) = records_with(select([field], None, units), [{field: value}])
    return record.popitem()


# Factors from NIST Special Publication 811; water's densities from IAPWS-95.
@pytest.mark.parametrize(
    ("field", "value", "units", "name", "expected"),
    [
        ("density_kg_m3", 785.1, "g/mL", "density_g_mL", 0.7851),
        ("density_kg_m3", 785.1, "g cm⁻³", "density_g_cm3", 0.7851),
        ("density_kg_m3", 16.01846, "lb/ft³", "density_lb_ft3", 1),
        ("density_kg_m3", 119.8264, "LB/GAL", "density_lb_gal", 1),
        ("density_kg_m3", 999.975, "specific gravity", "density_sg", 1),
        ("uncertainty_kg_m3", 9.98207, "SG 20°C", "uncertainty_sg20C", 0.01),
        ("boiling_point_K", 373.15, "°F", "boiling_point_F", 212),
        ("critical_temperature_K", 100, "R", "critical_temperature_R", 180),
        ("pressure_MPa", 0.201325, "barg", "pressure_barg", 1),
        ("vapour_pressure_MPa", 0.006894757, "psig", "vapour_pressure_psi", 1),
        ("vapour_pressure_MPa", 1.333224e-19, "mmHg", "vapour_pressure_mmHg", 1e-15),
        ("thermal_expansion_per_K", 1.8e-3, "F", "thermal_expansion_per_F", 1e-3),
        ("thermal_expansion_per_K", 1.8e-3, "C", "thermal_expansion_per_K", 1.8e-3),
        ("compressibility_per_MPa", 1e-3, "bar", "compressibility_per_bar", 1e-4),
        ("thermal_pressure_MPa_K", 1.8, "F,barg", "thermal_pressure_bar_F", 10),
        ("molar_mass_g_mol", 18.015, "g/mL,C,bar", "molar_mass_g_mol", 18.015),
    ],
)
def test_a_value_and_its_name_change_together(field, value, units, name, expected):
    assert converted(field, value, units) == (name, pytest.approx(expected, rel=1e-6, abs=0))


def test_round_states_come_back_round_and_no_value_stays_none():
    assert converted("temperature_K", 313.15, "C") == ("temperature_C", 40)
    assert repr(converted("temperature_K", 273.15, "C")[1]) == "0.0"
    assert converted("temperature_K", 298.15, "F")[1] == 77
    assert converted("pressure_MPa", 0.101325, "psig")[1] == 0
    assert converted("pressure_MPa", 0, "bar")[1] == 0
    assert converted("density_kg_m3", None, "g/mL")[1] is None


def test_the_measured_limits_name_columns_that_exist():
    limits = ("melting_point_K", "boiling_point_K")
    assert converted("measured_limits", limits, "C")[1] == ("melting_point_C", "boiling_point_C")
    assert converted("measured_limits", ";".join(limits), "F")[1].endswith("_F;boiling_point_F")


@pytest.mark.parametrize("unit", [unit.name for units in CHOICES.values() for unit in units])
def test_every_name_that_is_given_can_be_asked_for(unit):
    given = names(None, unit)
    assert len(given) == len(TABLE_FIELDS)
    assert names(given) == names(given, unit) == given


def test_columns_come_in_the_order_asked_and_follow_the_units_unless_they_state_their_own():
    assert names() == list(TABLE_FIELDS)
    assert names("status, density,status") == ["status", "density_kg_m3"]
    asked = ["density_kg_m3", "uncertainty_lb_gal"]
    assert names(asked, "g/mL") == ["density_g_mL", "uncertainty_lb_gal"]
    assert names("density_kg_m3,density_g_mL", "g/mL") == ["density_kg_m3", "density_g_mL"]


def test_the_users_columns_pass_through_unless_some_are_named():
    inputs = ["id", "temperature_C", "density"]
    assert names("density", inputs=inputs) == [*inputs, "density_kg_m3"]
    assert names("temperature", "C", inputs)[1::2] == ["input_temperature_C", "temperature_C"]
    assert names("density,id,input_density", inputs=inputs) == ["density_kg_m3", "id", "density"]


@pytest.mark.parametrize(
    ("columns", "units", "said"),
    [
        ("densty_g_mL", "g/mL", "Did you mean 'density_g_mL'"),
        ("density_bar", None, "no column 'density_bar'"),
        (None, "furlongs", "'furlongs' is no output unit. They are kg/m3, g/mL"),
        (None, "C,F", "one unit of temperature"),
        ([1], None, "list of names"),
        (None, 5, "list of names"),
    ],
)
def test_what_cannot_be_shown_is_refused(columns, units, said):
    with pytest.raises(TableError, match=said) as refusal:
        names(columns, units)
    assert refusal.value.code == "invalid_option"
