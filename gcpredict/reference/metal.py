"""A metal that a model covers, and where it is a liquid."""

from typing import NamedTuple

import numpy as np
from rdkit import Chem

from gcpredict.arrays import Bools, Floats
from gcpredict.errors import NoLiquidError, StructureError, UnsupportedError, quoted
from gcpredict.findings import At, Check, Refusal
from gcpredict.model.mlir import R
from gcpredict.reference.data import table
from gcpredict.sentences import Sentence
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.units import ATMOSPHERE_MPA

GAS_CONSTANT_J_MOL_K = 1000 * R
ROUNDING_K = 0.1  # handbooks differ by this much on melting and boiling points
# Our allowance for the error of handbook densities themselves, as a relative half-width.
HANDBOOK_HALF_WIDTH = 0.01

_FROZEN = (
    "{symbol} is solid at {T:temperature}: it melts at {melting_point_K:temperature}, "
    "so warm it above that. {T:slip}"
)
_SUPERCRITICAL = (
    "{T:temperature} is above the critical temperature of {symbol} (about "
    "{critical_temperature_K:temperature}), so there is no liquid at any pressure: "
    "cool it below that."
)
_BOILED = (
    "{symbol} is a vapour at {T:temperature} and {P:pressure}: raise the pressure above about "
    "{vapour:absolute_pressure}, or cool it below its normal boiling point, "
    "{boiling_point_K:temperature}."
)


def boiling_sentence(vapour_MPa: float) -> Sentence:
    return Sentence(
        "It may boil: keep the pressure above its vapour pressure, here roughly "
        "{vapour:absolute_pressure}. The value is for the liquid.",
        vapour=vapour_MPa,
    )


class Metal(NamedTuple):
    symbol: str
    canonical_smiles: str
    molar_mass_g_mol: float
    melting_point_K: float
    boiling_point_K: float
    critical_temperature_K: float
    vaporisation_J_mol: float

    def vapour_pressure_MPa(self, temperature_K: Floats) -> Floats:
        """Clausius-Clapeyron from the normal boiling point.

        Good enough to tell liquid from vapour near that point, but not to report: for cold Al
        it is a thousand times too high.
        """
        slope_K = self.vaporisation_J_mol / GAS_CONSTANT_J_MOL_K
        return ATMOSPHERE_MPA * np.exp(slope_K * (1 / self.boiling_point_K - 1 / temperature_K))

    def is_past_boiling_point(self, temperature_K: Floats) -> Bools:
        return temperature_K > self.boiling_point_K + ROUNDING_K

    def boiling_check(self, temperature_K: Floats, pressure_MPa: Floats) -> Check:
        is_low = pressure_MPa < self.vapour_pressure_MPa(temperature_K - ROUNDING_K)
        vapour_MPa = self.vapour_pressure_MPa(temperature_K)
        return Check("may_boil", is_low, lambda at: boiling_sentence(at(vapour_MPa)))

    def melting_check(self, temperature_K: Floats) -> Check:
        template = (
            "It may be solid: keep it above its melting point, {melting:temperature}. "
            "The value is for the supercooled liquid."
        )
        is_cold = temperature_K < self.melting_point_K - ROUNDING_K
        return Check("may_be_solid", is_cold, Sentence(template, melting=self.melting_point_K))

    def no_liquid(
        self, temperature_K: Floats, pressure_MPa: Floats, coldest_K: float
    ) -> list[Refusal]:
        """The states at which it is solid, supercritical or vapour."""
        vapour_MPa = self.vapour_pressure_MPa(temperature_K)

        def refusal(applies: Bools, template: str, code: str | None = None) -> Refusal:
            def error(at: At) -> NoLiquidError:
                state = {"T": at(temperature_K), "P": at(pressure_MPa), "vapour": at(vapour_MPa)}
                return NoLiquidError(Sentence(template, **state, **self._asdict()), code)

            return Refusal(applies, error)

        is_boiled = self.is_past_boiling_point(temperature_K) & (pressure_MPa < vapour_MPa)
        return [
            refusal(temperature_K < coldest_K, _FROZEN, "frozen"),
            refusal(temperature_K > self.critical_temperature_K, _SUPERCRITICAL, "supercritical"),
            refusal(is_boiled, _BOILED),
        ]


def read_metal(smiles: str) -> Metal | None:
    """None if the SMILES is not of a metal. Raises if it is of one that no model covers."""
    if not (atoms := metal_atoms(smiles)):
        return None
    if len(atoms) > 1:
        raise mixture_error(smiles)
    symbol, label = atoms[0].GetSymbol(), atoms[0].GetIsotope()
    if symbol not in table("metals"):
        raise _unsupported(symbol)
    metal = Metal(symbol, f"[{label or ''}{symbol}]", **table("metals")[symbol])
    if not label:
        return metal
    if not (mass := Chem.GetPeriodicTable().GetMassForIsotope(symbol, label)):
        raise StructureError(f"There is no isotope {label}{symbol}.")
    return metal._replace(molar_mass_g_mol=mass)


def mixture_error(smiles: str) -> UnsupportedError:
    return UnsupportedError(
        f"{quoted(smiles)} is metallic, and the models for metals cover one pure element, written "
        "as one atom: not alloys, amalgams or solutions. Give the metal by itself.",
        "metal_in_mixture",
    )


def _unsupported(symbol: str) -> UnsupportedError:
    covered = ", ".join(table("metals"))
    return UnsupportedError(
        f"There is no model for liquid {symbol}. The metals covered are {covered}.",
        "unsupported_element",
    )
