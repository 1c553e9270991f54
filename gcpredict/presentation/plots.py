"""The plot of a table of results."""

import math
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.engine.results import Results
from gcpredict.figures import new_figure, save_figure
from gcpredict.presentation.output_units import OutputUnits
from gcpredict.presentation.selection import Column
from gcpredict.units import SATURATION

_MAX_CURVES = 12


class Swept(NamedTuple):
    """An amount or a loading that differs between the rows of a grid."""

    heading: str
    axis_label: str
    values: Floats
    texts: list[str]


def plot_grid(
    results: Results,
    asked_MPa: Floats,
    title: str,
    path: Path,
    swept: Sequence[Swept],
    units: OutputUnits,
) -> None:
    """Density with its interval, against whichever of T, P and the `swept` has most values."""
    columns = results.columns

    def converted(field: str, values: Floats | None = None) -> Floats:
        return Column.of(field, units).numbers(columns[field] if values is None else values)

    temperatures = [units.text("temperature_K", T) for T in columns["temperature_K"]]
    pressures = [
        "saturated" if P == SATURATION else units.text("pressure_MPa", P) for P in asked_MPa
    ]
    actual_MPa = np.where(asked_MPa == SATURATION, columns["pressure_MPa"], asked_MPa)
    variables = [
        Swept(
            "", f"Temperature, {units.temperature.symbol}", converted("temperature_K"), temperatures
        ),
        Swept(
            "",
            f"Pressure, {units.pressure.symbol}",
            converted("pressure_MPa", actual_MPa),
            pressures,
        ),
        *(each._replace(texts=[f"{each.heading}: {t}" for t in each.texts]) for each in swept),
    ]
    along, *held = sorted(variables, key=lambda each: -len(set(each.texts)))
    x, density, width = along.values, converted("density_kg_m3"), converted("uncertainty_kg_m3")
    labels = np.array(["; ".join(texts) for texts in zip(*(h.texts for h in held), strict=True)])

    figure = new_figure()
    axes = figure.subplots()
    levels = list(dict.fromkeys(labels))
    levels = levels[:: math.ceil(len(levels) / _MAX_CURVES)]
    for level in levels:
        rows = np.flatnonzero(labels == level)
        rows = rows[np.argsort(x[rows])]
        (line,) = axes.plot(x[rows], density[rows], ".-", label=level)
        low, high = density[rows] - width[rows], density[rows] + width[rows]
        axes.fill_between(x[rows], low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    flagged = (columns["status"] == "warning") & np.isin(labels, levels)
    if flagged.any():
        axes.plot(x[flagged], density[flagged], "kx", label="has a warning")
    axes.set(
        xlabel=along.axis_label, ylabel=f"Density, {units.density.symbol} (shaded: 95 % interval)"
    )
    axes.set_title(textwrap.fill(title, 60), parse_math=False)
    axes.legend()
    save_figure(figure, path)
