"""The first and last steps of an answer that solves the equation: the state, and the root."""

from collections.abc import Iterator
from math import floor, log10

from gcpredict.arrays import Number
from gcpredict.engine.explanation.steps import DIGITS, Step, line
from gcpredict.model.mlir import Liquid, R

_EQUATION = "g + Am × g³ + Bm × g⁵"
_ROOT = (
    "The liquid is the equation's largest root, which Newton's method finds from above. "
    "g is n times the molar density."
)
_CHECK = "The equation's three terms add up to q, to the digits that survive their cancellation."


def state(temperature_K: float, pressure_MPa: float, molar_mass_g_mol: Number) -> Step:
    lines = [
        line("T", "", temperature_K, "K"),
        line("p", "", pressure_MPa, "MPa"),
        line("M", "", molar_mass_g_mol, "g/mol"),
        line("RT", f"{R} × T", R * temperature_K, "L MPa/mol"),
    ]
    return Step("The state", "", lines=lines)


def steps(
    isotherm: Liquid,
    temperature_K: float,
    pressure_MPa: float,
    molar_density_mol_L: Number,
    molar_mass_g_mol: Number,
) -> Iterator[Step]:
    g = isotherm.n * molar_density_mol_L
    lines = [
        line("q", "p / RT", pressure_MPa / (R * temperature_K), "mol/L"),
        line("g", f"largest root of ({_EQUATION} − q)", g, "mol/L"),
        line("ρ", "g / n", molar_density_mol_L, "mol/L"),
        line("density", "ρ × M", molar_density_mol_L * molar_mass_g_mol, "kg/m³"),
    ]
    yield Step("The density", _ROOT, lines=lines)

    attraction, repulsion = isotherm.Am * g**3, isotherm.Bm * g**5
    decimals = DIGITS - 2 - floor(log10(max(-attraction, repulsion)))
    total = round(float(g + attraction + repulsion), decimals)
    lines = [
        line("attraction", "Am × g³", attraction, "mol/L"),
        line("repulsion", "Bm × g⁵", repulsion, "mol/L"),
        line("total", "g + attraction + repulsion", total, "mol/L"),
    ]
    yield Step("A check", _CHECK, lines=lines)
