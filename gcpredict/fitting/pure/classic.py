"""One compound's four classic MLIR constants, from its measured isotherms.

On each isotherm (Z/n - 1)/ρ² = Am n² + Bm n⁴ ρ² is a straight line in ρ². Am and Bm are then
fitted as straight lines in 1/T. Units: mol/L, MPa and K.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from gcpredict.arrays import Floats
from gcpredict.errors import ParameterSetError
from gcpredict.figures import new_figure
from gcpredict.model import mlir
from gcpredict.sets.parameter_set import BasicCompound
from gcpredict.structures.molecule import read_molecule

_ISOTHERM_WIDTH_K = 0.1
_MIN_PRESSURES = 3
_MIN_PRESSURE_SPAN_MPA = 1.0
_MIN_TEMPERATURE_SPAN_K = 5.0


@dataclass(frozen=True)
class Isotherm:
    """`x` is ρ² and `y` is (Z/n - 1)/ρ², for the linearity plot."""

    temperature_K: float
    Am: float
    Bm: float
    r_squared: float
    x: list[float] = field(repr=False)
    y: list[float] = field(repr=False)


@dataclass(frozen=True)
class ClassicFit:
    """Am = a2 + a1_over_R / T and Bm = b2 + b1_over_R / T. The error is that of the fit itself."""

    canonical_smiles: str
    n: int
    a2: float
    a1_over_R: float
    b2: float
    b1_over_R: float
    isotherms: list[Isotherm]
    points: int
    points_off_isotherms: int
    mean_error_percent: float | None


class _Line(NamedTuple):
    intercept: float
    slope: float
    r_squared: float


def fit_classic(smiles: str, points: pd.DataFrame) -> ClassicFit:
    """`points` has temperature_K, pressure_MPa and density_kg_m3. n is the carbon count."""
    molecule = read_molecule(smiles)
    n = max(1, sum(atom.GetSymbol() == "C" for atom in molecule.parent.GetAtoms()))
    table = points.assign(rho=points["density_kg_m3"] / molecule.molar_mass_g_mol)
    usable = [rows for rows in _split(table) if _spans_pressure(rows)]
    isotherms = [_isotherm(rows, n) for rows in usable]
    temperatures = np.array([isotherm.temperature_K for isotherm in isotherms])
    if len(isotherms) < 2 or np.ptp(temperatures) < _MIN_TEMPERATURE_SPAN_K:
        raise ParameterSetError(
            f"The classic constants need two isotherms {_MIN_TEMPERATURE_SPAN_K:g} K apart, each "
            f"with {_MIN_PRESSURES} pressures over {_MIN_PRESSURE_SPAN_MPA:g} MPa or more; the "
            f"{len(points)} points of {molecule.canonical_smiles} make {len(isotherms)}.",
            "nothing_to_fit",
        )
    a = _line(1 / temperatures, np.array([isotherm.Am for isotherm in isotherms]))
    b = _line(1 / temperatures, np.array([isotherm.Bm for isotherm in isotherms]))
    constants = BasicCompound(a.intercept, a.slope, b.intercept, b.slope)
    used = pd.concat(usable)
    error = _mean_error(constants, n, used)
    return ClassicFit(
        molecule.canonical_smiles,
        n,
        *constants,
        isotherms,
        len(used),
        len(table) - len(used),
        error,
    )


def linearity_plot(fit: ClassicFit) -> Any:
    figure = new_figure()
    axes = figure.subplots()
    for isotherm in fit.isotherms[:: 1 + (len(fit.isotherms) - 1) // 10]:
        label = f"{isotherm.temperature_K:.2f} K, R² = {isotherm.r_squared:.5f}"
        (dots,) = axes.plot(isotherm.x, isotherm.y, "o", markersize=4, label=label)
        ends = np.array([min(isotherm.x), max(isotherm.x)])
        line = isotherm.Am * fit.n**2 + isotherm.Bm * fit.n**4 * ends
        axes.plot(ends, line, color=dots.get_color(), linewidth=1)
    axes.set(xlabel="ρ², mol²/L²", ylabel="(Z/n − 1)/ρ², L²/mol²")
    axes.set_title(f"{fit.canonical_smiles}, n = {fit.n}", parse_math=False)
    axes.legend()
    return figure


def _split(table: pd.DataFrame) -> list[pd.DataFrame]:
    """Isotherms, allowing for the drift of a thermostat."""
    table = table.sort_values("temperature_K")
    starts: list[float] = []
    for temperature in table["temperature_K"]:
        is_same = starts and temperature - starts[-1] <= _ISOTHERM_WIDTH_K
        starts.append(starts[-1] if is_same else temperature)
    return [rows for _, rows in table.groupby(np.array(starts))]


def _spans_pressure(rows: pd.DataFrame) -> bool:
    pressures = rows["pressure_MPa"]
    return bool(
        pressures.round(1).nunique() >= _MIN_PRESSURES
        and pressures.max() - pressures.min() >= _MIN_PRESSURE_SPAN_MPA
        and rows["rho"].nunique() >= _MIN_PRESSURES
    )


def _isotherm(rows: pd.DataFrame, n: int) -> Isotherm:
    rho, temperature = rows["rho"].to_numpy(float), rows["temperature_K"].to_numpy(float)
    z = rows["pressure_MPa"].to_numpy(float) / (rho * mlir.R * temperature)
    x, y = rho**2, (z / n - 1) / rho**2
    line = _line(x, y)
    am, bm = line.intercept / n**2, line.slope / n**4
    return Isotherm(float(temperature.mean()), am, bm, line.r_squared, x.tolist(), y.tolist())


def _line(x: Floats, y: Floats) -> _Line:
    slope, intercept = np.polyfit(x, y, 1)
    unexplained = np.var(y - intercept - slope * x) / (np.var(y) or 1.0)
    return _Line(float(intercept), float(slope), float(1 - unexplained))


def _mean_error(constants: BasicCompound, n: int, points: pd.DataFrame) -> float | None:
    """None if the constants leave a point without a liquid root."""
    temperature = points["temperature_K"].to_numpy(float)
    am = constants.a2 + constants.a1_over_R / temperature
    bm = constants.b2 + constants.b1_over_R / temperature
    with np.errstate(invalid="ignore"):
        liquid = mlir.Liquid(np.full(len(points), float(n)), np.sqrt(bm), np.sqrt(-am / bm))
    rho = mlir.molar_density(liquid, temperature, points["pressure_MPa"].to_numpy(float))
    error = float(100 * np.abs(rho / points["rho"].to_numpy(float) - 1).mean())
    return error if np.isfinite(error) else None
