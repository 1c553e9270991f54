"""What is checked of every answer, whichever model gave it."""

from gcpredict.arrays import Number, Truth, is_anywhere, rows_where, value_at
from gcpredict.engine.results import Results
from gcpredict.sentences import ZERO_CELSIUS_K, Sentence

WIDE = 0.05  # a half-width, relative to the density
USUAL_CELSIUS = (-41, 151)

_WIDE = "The interval is ± {share:.0%}: take the value as a rough guide, or measure it."


def check_answers(results: Results) -> None:
    widths = results.number("uncertainty_kg_m3") / results.number("density_kg_m3")
    for row in rows_where(widths > WIDE, len(results)):
        if "wide_interval" not in results.columns["flags"][row]:
            results.warn(row, "wide_interval", Sentence(_WIDE, share=value_at(widths, row)))
    temperature_K = results.number("temperature_K")
    for row in rows_where(looks_converted_twice(temperature_K), len(results)):
        results.remark(row, Sentence("{T:second_conversion}", T=value_at(temperature_K, row)))


def looks_converted_twice(kelvins: Number) -> Truth:
    """As 298.15 °C does: a whole number of °C in daily use, with 273.15 added to it twice."""
    celsius = kelvins - 2 * ZERO_CELSIUS_K
    is_usual = (celsius > USUAL_CELSIUS[0]) & (celsius < USUAL_CELSIUS[1])
    return is_anywhere(is_usual) and is_usual & ((celsius + 1e-6) % 1 < 2e-6)
