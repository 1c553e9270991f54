"""What the commands for transport and heavy-water estimates share."""

import json
from collections.abc import Iterable
from dataclasses import asdict

import click

from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.wording import UserWording
from gcpredict.reference import HeavyWaterVapour, MetalTransport

temperature_option = click.option("-T", "--temperature", required=True, help="K, or 200C, 400F.")


def print_estimate(
    answer: HeavyWaterVapour | MetalTransport,
    lines: Iterable[tuple[str, str]],
    wording: UserWording,
    as_json: bool,
) -> None:
    if as_json:
        click.echo(json.dumps(asdict(answer), indent=2))
        return
    also = OutputUnits().changed("K" if wording.units.temperature.offset else "C")
    kelvins = answer.temperature_K
    state = f"{wording.temperature(kelvins)} ({also.text('temperature_K', kelvins)})"
    if answer.pressure_MPa is not None:
        state += f", {wording.pressure(answer.pressure_MPa)}"
    for label, text in (
        ("State", state),
        *lines,
        ("Status", f"{answer.status} ({', '.join(answer.flags)})"),
        ("", answer.message),
        ("Basis", answer.basis),
    ):
        click.echo(f"{label:<22}{text}")
