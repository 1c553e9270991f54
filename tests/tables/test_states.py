"""Columns, units and numbers. Expected values follow from the units' definitions."""

import io

import pytest

from gcpredict.errors import StateError, TableError
from gcpredict.tables.layouts.options import LayoutOptions
from gcpredict.tables.layouts.roles import Columns
from gcpredict.tables.layouts.states import find_state
from gcpredict.tables.numbers import NumberStyle
from gcpredict.tables.reading import open_table
from gcpredict.tables.table import AmbiguityError
from gcpredict.units import PRESSURE, TEMPERATURE


def values(quantity, heading, *cells, decimal=None, **choices):
    text = f"smiles;{heading}\n" + "".join(f"O;{cell}\n" for cell in cells)
    with open_table(io.BytesIO(text.encode())) as table:
        chosen = {f"{quantity.name}_{option}": value for option, value in choices.items()}
        column = find_state(Columns(table, LayoutOptions(decimal=decimal, **chosen)), quantity)
        return column and [column.value(record.cells) for record in table.records]


@pytest.mark.parametrize(
    ("quantity", "heading", "cell", "expected"),
    [
        (TEMPERATURE, "T (°C)", "25", 298.15),
        (TEMPERATURE, "T/℃", "−25,5", 247.65),
        (TEMPERATURE, "temp_F", "77", 298.15),
        (TEMPERATURE, "TempC", "２５．５", 298.65),
        (TEMPERATURE, " TEMPERATURE  K ", "3e2", 300),
        (TEMPERATURE, "Température (degC)", "25", 298.15),
        (TEMPERATURE, "°C", "25", 298.15),
        (TEMPERATURE, "temperature", "25 °C", 298.15),
        (TEMPERATURE, "T (K)", "25 °C", 298.15),
        (TEMPERATURE, "T;T unit", "77;F", 298.15),
        (TEMPERATURE, "T (K);Boiling temperature (°C)", "300;100", 300),
        (PRESSURE, "P [bar]", "1 200,5", 120.05),
        (PRESSURE, "pressure/kPa", "101,325", 0.101325),
        (PRESSURE, "psi", "1000", 6.894757),
        (PRESSURE, "p (bar g)", "1", 0.201325),
        (PRESSURE, "Pressure in mm Hg", "760", 0.101325),
        (PRESSURE, "P_Pa", "1.000.000", 1),
    ],
)
def test_units_are_read_from_headers_and_cells(quantity, heading, cell, expected):
    assert values(quantity, heading, cell) == [pytest.approx(expected, rel=1e-6)]


@pytest.mark.parametrize(
    "heading",
    [
        "Melting temperature (K)",
        "Storage temp",
        "T_b (K)",
        "vapour_pressure_MPa",
        "logP",
        "m.p. (°C)",
        "p-value",
        "C",
    ],
)
def test_properties_of_the_compound_are_not_its_state(heading):
    assert values(TEMPERATURE, heading, "300") is values(PRESSURE, heading, "300") is None


@pytest.mark.parametrize(
    ("quantity", "heading", "option"),
    [
        (TEMPERATURE, "T", "temperature_unit"),
        (PRESSURE, "pressure", "pressure_unit"),
        (TEMPERATURE, "T (K);temp_C", "temperature_column"),
        (TEMPERATURE, "T (K);T (K)", "temperature_column"),
        (TEMPERATURE, "Reactor temperature (°C)", "temperature_column"),
        (TEMPERATURE, "T_exp", "temperature_column"),
        (TEMPERATURE, "T (¡ãC)", "temperature_column"),
        (PRESSURE, "P (10^5 Pa)", "pressure_unit"),
        (PRESSURE, "P (kPa gauge)", "pressure_column"),
    ],
)
def test_doubt_names_the_option_that_settles_it(quantity, heading, option):
    with pytest.raises(AmbiguityError, match=f"Set {option}") as raised:
        values(quantity, heading, "300")
    assert raised.value.option == option


def test_options_settle_it():
    assert values(TEMPERATURE, "T", "25", unit="C") == [298.15]
    assert values(TEMPERATURE, "T (K);temp_C", "1;25", column="Temp C") == [298.15]
    assert values(TEMPERATURE, "T", "25", column="none") is None
    with pytest.raises(AmbiguityError, match="no unit"):
        values(PRESSURE, "Gauge pressure (bar)", "1", column="Gauge pressure (bar)")


@pytest.mark.parametrize("cell", ["20-25", "n/a", "NaN", "1e999", "10⁵", "25 bar", "1,2,3", "1_0"])
def test_a_cell_that_is_not_one_temperature_is_refused(cell):
    with pytest.raises(StateError, match="Cannot read"):
        values(TEMPERATURE, "T (K)", cell)


def test_a_mark_before_three_digits_is_not_guessed():
    with pytest.raises(StateError, match="Set decimal"):
        values(PRESSURE, "P (bar)", "2,5", "1.013")
    assert values(PRESSURE, "P (bar)", "2,5", "1.013", decimal=",") == [0.25, 101.3]
    assert values(PRESSURE, "P (bar)", "2.5", "1.013") == [0.25, 0.1013]
    with pytest.raises(AmbiguityError):
        NumberStyle(".").parse("1,500")


def test_a_stored_number_has_no_decimal_mark_to_doubt():
    assert NumberStyle(",", is_stated=True).parse(1.013) == 1.013
    with pytest.raises(TableError):
        NumberStyle().parse(True)
