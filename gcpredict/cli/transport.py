"""`gcpredict transport`"""

import click

from gcpredict.cli import estimates, options
from gcpredict.cli.wording import wording_for
from gcpredict.reference.transport import estimate_transport
from gcpredict.units import PRESSURE, TEMPERATURE


@click.command(
    "transport",
    short_help="Diffusion and viscosity of liquid Rb and Cs only. "
    "Ordinary viscosities come from predict --properties.",
)
@click.argument("smiles")
@estimates.temperature_option
@click.option("-P", "--pressure", help="MPa absolute, or 5bar.  [default: 1atm]")
@click.option("--molar-density", type=float, help="mol/L, in place of a pressure.")
@options.json_option
def command(
    smiles: str, temperature: str, pressure: str | None, molar_density: float | None, as_json: bool
) -> None:
    """Estimate the self-diffusion, viscosity and surface tension of liquid Rb or Cs.

    For the viscosity of any other liquid, use predict --properties viscosity.

    \b
    gcpredict transport "[Cs]" -T 400
    """
    wording = wording_for(temperature, pressure or "")
    answer = estimate_transport(
        smiles,
        TEMPERATURE.parse(temperature),
        None if pressure is None else PRESSURE.parse(pressure),
        molar_density,
        wording,
    )
    origin = "psp" if molar_density is None else "given"
    lines = [
        ("Metal", answer.canonical_smiles),
        ("Molar density", f"{answer.molar_density_mol_L:.2f} mol/L ({origin})"),
        ("Self-diffusion", f"{answer.self_diffusion_m2_s:.2g} m²/s"),
        ("Viscosity", f"{1000 * answer.viscosity_Pa_s:.2g} mPa s"),
        ("Surface tension", f"{1000 * answer.surface_tension_N_m:.0f} mN/m"),
    ]
    estimates.print_estimate(answer, lines, wording, as_json)
