"""Estimates of self-diffusion, viscosity and surface tension for liquid Rb and Cs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from gcpredict.arrays import is_anywhere
from gcpredict.errors import StateError, StructureError, UnsupportedError, quoted
from gcpredict.findings import raise_first
from gcpredict.reference import compressed, psp, song_mason, square_well
from gcpredict.reference.data import table
from gcpredict.reference.inputs import one_number, one_state
from gcpredict.reference.metal import ROUNDING_K, Metal, boiling_sentence, read_metal
from gcpredict.sentences import PLAIN, Sentence, Wording, Words, joined
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.units import ATMOSPHERE_MPA

_ESTIMATE = (
    "These are estimates: the surface tension is good to about 15 %, and the self-diffusion and "
    "viscosity have not been checked against measurements. A 1 % error in density costs 5-7 %."
)
_MOST_COMPRESSED = 1.2  # times the greatest density tabulated
# The tables end at the melting point, where handbook densities differ by this much.
_DENSITY_MARGIN = 0.01
_STRETCHED = 0.95  # of the density of the saturated liquid


@dataclass(frozen=True, kw_only=True)
class MetalTransport:
    """Estimates for one state. `pressure_MPa` is None when the density was given."""

    canonical_smiles: str
    temperature_K: float
    pressure_MPa: float | None
    molar_density_mol_L: float
    self_diffusion_m2_s: float
    viscosity_Pa_s: float
    surface_tension_N_m: float
    status: Literal["ok", "warning"]
    flags: tuple[str, ...]
    message: str
    basis: str


def metal_transport(
    smiles: str,
    temperature_K: float,
    pressure_MPa: float | None = None,
    *,
    molar_density_mol_L: float | None = None,
) -> MetalTransport:
    """Estimate the self-diffusion, viscosity and surface tension of liquid Rb or Cs.

    The square-well model of Rahmati (2017) needs an accurate density. Give that, or a pressure
    (1 atm by default) at which the PSP equation supplies it. The surface tension is good to about
    15 %; the other two are unchecked.

    >>> round(metal_transport("[Rb]", 313, molar_density_mol_L=17.22).surface_tension_N_m, 4)
    0.0828
    """
    return estimate_transport(smiles, temperature_K, pressure_MPa, molar_density_mol_L, PLAIN)


def estimate_transport(
    smiles: str,
    temperature_K: float,
    pressure_MPa: float | None,
    molar_density_mol_L: float | None,
    wording: Wording,
) -> MetalTransport:
    metal = _rubidium_or_caesium(smiles)
    if pressure_MPa is not None and molar_density_mol_L is not None:
        raise StateError("Give a pressure or a molar density, not both.")
    if molar_density_mol_L is None:
        temperature_K, pressure_MPa = one_state(
            temperature_K, ATMOSPHERE_MPA if pressure_MPa is None else pressure_MPa
        )
        rho = _liquid_density(metal, temperature_K, pressure_MPa)
    else:
        temperature_K, _ = one_state(temperature_K, ATMOSPHERE_MPA)
        rho = one_number(molar_density_mol_L, "molar_density_mol_L")
    notes = {"estimate": _ESTIMATE, **_cautions(metal, temperature_K, pressure_MPa, rho)}
    well = table("square_well")[metal.symbol]
    return MetalTransport(
        canonical_smiles=metal.canonical_smiles,
        temperature_K=temperature_K,
        pressure_MPa=pressure_MPa,
        molar_density_mol_L=rho,
        **square_well.properties(well, metal.molar_mass_g_mol, temperature_K, rho)._asdict(),
        status="warning",
        flags=tuple(notes),
        message=wording.say(joined(*notes.values())),
        basis="square-well",
    )


def _rubidium_or_caesium(smiles: str) -> Metal:
    if not isinstance(smiles, str):
        raise StructureError(f"A SMILES is text, not {type(smiles).__name__}.")
    is_covered = any(atom.GetSymbol() in table("square_well") for atom in metal_atoms(smiles))
    if is_covered and (metal := read_metal(smiles)):
        return metal
    raise UnsupportedError(
        f"Transport estimates cover only [Rb] and [Cs], not {quoted(smiles)}. "
        "For the viscosity of another liquid, ask predict for its properties.",
        "unsupported_element",
    )


def _liquid_density(metal: Metal, temperature_K: float, pressure_MPa: float) -> float:
    """By PSP even near melting, where Song-Mason's 3 % for Cs would cost 20 %."""
    state = np.array([temperature_K]), np.array([pressure_MPa])
    may_freeze = pressure_MPa > song_mason.MAX_PRESSURE_MPA
    coldest_K = compressed.MIN_TEMPERATURE_K if may_freeze else 0
    raise_first(metal.no_liquid(*state, metal.melting_point_K - ROUNDING_K))
    raise_first(compressed.out_of_range(*state, coldest_K))
    return float(psp.isotherms(metal.symbol, state[0]).molar_density_mol_L(state[1])[0])


def _cautions(
    metal: Metal, temperature_K: float, pressure_MPa: float | None, rho: float
) -> dict[str, Words]:
    """Sentences by their flags. Raises for a state that the model cannot describe."""
    well, notes = table("square_well")[metal.symbol], dict[str, Words]()
    vapour_MPa = float(metal.vapour_pressure_MPa(np.array(temperature_K)))
    saturated = _liquid_density(metal, temperature_K, vapour_MPa)
    least, most = (
        square_well.least_density_mol_L(well),
        _MOST_COMPRESSED * well["max_density_mol_L"],
    )
    if not least < rho < most:
        raise StateError(
            f"The model needs a molar density between {least:.2f} and {most:.2f} mol/L for "
            f"{metal.symbol}, not {rho:g}.",
            "density_outside_model",
        )
    if pressure_MPa is not None:
        boiling = metal.boiling_check(np.array([temperature_K]), np.array([pressure_MPa]))
        if is_anywhere(boiling.applies):
            notes[boiling.flag] = boiling_sentence(vapour_MPa)
    if temperature_K > well["max_temperature_K"]:
        notes["temperature_outside_data"] = Sentence(
            "It is extrapolated: the model was tried only to {T:temperature}.",
            T=well["max_temperature_K"],
        )
    low, high = well["min_density_mol_L"], well["max_density_mol_L"]
    if rho < _STRETCHED * saturated:
        notes["density_outside_data"] = (
            f"The liquid is denser than this: about {saturated:.3g} mol/L at this temperature."
        )
    elif not low <= rho <= high * (1 + _DENSITY_MARGIN):
        notes["density_outside_data"] = (
            f"It is extrapolated: the model was tried only from {low:g} to {high:g} mol/L."
        )
    return notes
