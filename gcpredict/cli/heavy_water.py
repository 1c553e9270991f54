"""`gcpredict heavy-water`"""

from collections.abc import Iterator

import click

from gcpredict.cli import estimates, options
from gcpredict.cli.wording import wording_for
from gcpredict.reference.heavy_water import HeavyWaterVapour, estimate_vapour
from gcpredict.units import PRESSURE, TEMPERATURE


@click.command("heavy-water", short_help="Virial and fugacity coefficients of D2O vapour.")
@estimates.temperature_option
@click.option(
    "-P", "--pressure", default="0.101325", help="MPa absolute, or 10atm.", show_default=True
)
@click.option(
    "--model",
    metavar="NAME",
    help="redlich-kwong (the default), dieterici, or either after 'generalised-'.",
)
@options.json_option
def command(temperature: str, pressure: str, model: str | None, as_json: bool) -> None:
    """Estimate the virial and fugacity coefficients of heavy-water vapour.

    \b
    gcpredict heavy-water -T 500 -P 10atm
    For the liquid's density: gcpredict predict "[2H]O[2H]"
    """
    state = TEMPERATURE.parse(temperature), PRESSURE.parse(pressure)
    wording = wording_for(temperature, pressure)
    answer = estimate_vapour(*state, model, wording)
    estimates.print_estimate(answer, _lines(answer), wording, as_json)


def _lines(answer: HeavyWaterVapour) -> Iterator[tuple[str, str]]:
    for label, name, unit in (
        ("Second virial B", "second_virial_cm3_mol", "cm³/mol"),
        ("Third virial C", "third_virial_cm6_mol2", "cm⁶/mol²"),
    ):
        reference = getattr(answer, f"reference_{name}")
        beside = "" if reference is None else f" (reference equation: {reference:.0f})"
        yield label, f"{getattr(answer, name):.5g} {unit}{beside}"
    if answer.fugacity_coefficient is not None:
        width = answer.fugacity_coefficient_uncertainty
        interval = "" if width is None else f" ± {max(width, 1e-5):.5f}"
        yield "Z", f"{answer.compressibility_factor:.5f}"
        yield "Fugacity coefficient", f"{answer.fugacity_coefficient:.5f}{interval}"
