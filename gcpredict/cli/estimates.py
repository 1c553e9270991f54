"""What the commands for transport and heavy-water estimates share."""

import json
from collections.abc import Iterable
from dataclasses import asdict

import click

from gcpredict.reference import HeavyWaterVapour, MetalTransport

temperature_option = click.option("-T", "--temperature", required=True, help="K, or 200C, 400F.")


def print_estimate(
    answer: HeavyWaterVapour | MetalTransport, lines: Iterable[tuple[str, str]], as_json: bool
) -> None:
    if as_json:
        click.echo(json.dumps(asdict(answer), indent=2))
        return
    state = f"{answer.temperature_K:g} K ({answer.temperature_K - 273.15:.4g} °C)"
    if answer.pressure_MPa is not None:
        state += f", {answer.pressure_MPa:g} MPa"
    for label, text in (
        ("State", state),
        *lines,
        ("Status", f"{answer.status} ({', '.join(answer.flags)})"),
        ("", answer.message),
        ("Basis", answer.basis),
    ):
        click.echo(f"{label:<22}{text}")
