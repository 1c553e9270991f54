import pytest

from gcpredict.errors import StateError
from gcpredict.units import PRESSURE, TEMPERATURE


@pytest.mark.parametrize(
    "text", ["298.15", "298.15K", "25C", "25 °C", "25ºc", "25℃", "77F", "25 degC"]
)
def test_temperatures(text):
    assert TEMPERATURE.parse(text) == 298.15


@pytest.mark.parametrize(
    "text",
    [
        "0.101325",
        "1atm",
        "1.01325 bar",
        "101325Pa",
        "101.325kPa",
        "760mmHg",
        "0barg",
        "14.69595psi",
    ],
)
def test_pressures(text):
    assert PRESSURE.parse(text) == pytest.approx(0.101325, rel=1e-6)


@pytest.mark.parametrize("text", ["", "nan", "inf", "hot", "25 bar", "25,5", "1e", "2 5"])
def test_what_is_no_temperature(text):
    with pytest.raises(StateError, match="as a temperature"):
        TEMPERATURE.parse(text)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("290:310:10", [290, 300, 310]),
        ("310:290:-15", [310, 295]),
        ("20:40:10C", [293.15, 303.15, 313.15]),
        ("20,40C", [293.15, 313.15]),
        ("20C,300K", [293.15, 300]),
        ("300:300.3:0.1", [300, 300.1, 300.2, 300.3]),
    ],
)
def test_series(text, expected):
    assert TEMPERATURE.parse_series(text) == expected


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("290:350", "start:stop:step"),
        ("20C:300K:5", "one unit"),
        ("290:350:0", "does not lead"),
        ("350:290:10", "does not lead"),
        ("1:1e99:1", "more than 10,000"),
    ],
)
def test_bad_series(text, words):
    with pytest.raises(StateError, match=words):
        TEMPERATURE.parse_series(text)


def test_a_range_that_misses_its_end_says_so():
    assert TEMPERATURE.missed_ends("290:350:10,0.1:0.3:0.1,400") == []
    assert PRESSURE.missed_ends("0.5,1:500:50bar") == [
        "The pressure range 1:500:50bar ends at 451: steps of 50 do not reach 500."
    ]


@pytest.mark.parametrize(("text", "symbol"), [("−20 c", "°C"), ("20F:80:10", "°F"), ("3,4K", "K")])
def test_the_typed_unit_is_known(text, symbol):
    assert TEMPERATURE.typed_unit(text).symbol == symbol
    assert TEMPERATURE.typed_unit("300") is None
