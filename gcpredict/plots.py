"""Figures, drawn with the optional matplotlib and no display."""

import math
from pathlib import Path
from typing import Any

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.errors import TableError, quoted
from gcpredict.extras import require
from gcpredict.prediction.results import Results
from gcpredict.units import SATURATION

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
_MAX_CURVES = 12


def new_figure(width: float = 7.0, height: float = 4.5) -> Any:
    module = require("matplotlib.figure", extra="plot", purpose="A plot")
    return module.Figure(figsize=(width, height), dpi=120, layout="constrained")


def save_figure(figure: Any, path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise TableError(f"Cannot draw {quoted(path.name)}: end its name in {', '.join(_FORMATS)}.")
    figure.savefig(path)


def plot_grid(results: Results, asked_MPa: Floats, title: str, path: Path) -> None:
    """Density with its interval, against whichever of T and P has more values."""
    columns = results.columns
    axes_of = [
        (columns["temperature_K"], "Temperature", "K"),
        (asked_MPa, "Pressure", "MPa"),
    ]
    (x, x_name, x_unit), (held, _, held_unit) = sorted(axes_of, key=lambda a: -len(set(a[0])))
    x = np.where(x == SATURATION, columns["pressure_MPa"], x)
    density, width = columns["density_kg_m3"], columns["uncertainty_kg_m3"]

    figure = new_figure()
    axes = figure.subplots()
    levels = np.unique(held)
    levels = levels[:: math.ceil(len(levels) / _MAX_CURVES)]
    for level in levels:
        rows = np.flatnonzero(held == level)
        rows = rows[np.argsort(x[rows])]
        label = "saturated" if level == SATURATION else f"{level:g} {held_unit}"
        (line,) = axes.plot(x[rows], density[rows], ".-", label=label)
        low, high = density[rows] - width[rows], density[rows] + width[rows]
        axes.fill_between(x[rows], low, high, color=line.get_color(), alpha=0.15, linewidth=0)
    flagged = (columns["status"] == "warning") & np.isin(held, levels)
    if flagged.any():
        axes.plot(x[flagged], density[flagged], "kx", label="has a warning")
    axes.set(xlabel=f"{x_name}, {x_unit}", ylabel="Density, kg/m³ (shaded: 95 % interval)")
    axes.set_title(title, parse_math=False)
    axes.legend()
    save_figure(figure, path)
