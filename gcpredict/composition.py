"""What a prediction is about: one compound, given by its SMILES, or a mixture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gcpredict.amounts import Amounts, numbers_of, one_scale, require_amounts
from gcpredict.errors import MixtureError, StructureError, quoted
from gcpredict.structures.limits import check_mixture_size

MAX_COMPONENTS = 200
# Fractions copied from a table are rounded; a larger gap is a mistake.
SUM_TOLERANCE = 2e-3


@dataclass(frozen=True)
class Mixture:
    """Components and their fractions, which add up to one. Made by `substance_of`.

    The loading is in mol of CO2 per mol of amine; the fractions are of the CO2-free solvent.
    """

    smiles: tuple[str, ...]
    fractions: tuple[float, ...]
    by: Literal["mole", "mass"]
    co2_loading_mol_mol: float | None = None


@dataclass(frozen=True)
class Solution:
    """Solutes by concentration in the last component. `routing.solutions` makes it a `Mixture`."""

    smiles: tuple[str, ...]
    concentrations: tuple[float, ...]
    scale: str  # molality_mol_kg or molarity_mol_L
    co2_loading_mol_mol: float | None = None


Substance = str | Mixture | Solution


def substance_of(
    smiles: str | Sequence[str],
    mole_fractions: Amounts | None = None,
    mass_fractions: Amounts | None = None,
    co2_loading_mol_mol: float | None = None,
    *,
    mole_ratio: Amounts | None = None,
    molality_mol_kg: Amounts | None = None,
    molarity_mol_L: Amounts | None = None,
) -> Substance:
    """Check a composition, given in one way. The last fraction may be left out."""
    given = one_scale(
        mole_fractions=mole_fractions,
        mass_fractions=mass_fractions,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    )
    components, loading = components_of(smiles), checked_loading(co2_loading_mol_mol)
    if given is None:
        if len(components) > 1:
            raise MixtureError(
                "A mixture needs mole fractions or mass fractions, or else a mole ratio, "
                "molalities or molarities. For a list, use screen."
            )
        return components[0] if loading is None else Mixture(components, (1.0,), "mole", loading)
    check_mixture_size(components)
    scale, numbers = given[0], numbers_of(given[1], given[0])
    if scale == "mole_ratio":
        require_amounts(numbers, scale, len(components))
        total = math.fsum(numbers)
        return Mixture(components, tuple(part / total for part in numbers), "mole", loading)
    if scale in ("molality_mol_kg", "molarity_mol_L"):
        if len(components) == 1:
            raise MixtureError("A concentration needs a solvent: name it as the last component.")
        require_amounts(numbers, scale, len(components) - 1)
        return Solution(components, tuple(numbers), scale, loading)
    fractions = _completed(numbers, len(components))
    return Mixture(components, fractions, "mole" if mass_fractions is None else "mass", loading)


def components_of(smiles: str | Sequence[str]) -> tuple[str, ...]:
    is_several = isinstance(smiles, list | tuple) or getattr(smiles, "ndim", 0) == 1
    components: tuple[Any, ...] = tuple(smiles) if is_several else (smiles,)
    for component in components:
        if not isinstance(component, str):
            raise StructureError(f"A SMILES is text, not {type(component).__name__}.")
    if not 1 <= len(components) <= MAX_COMPONENTS:
        raise MixtureError(
            f"A mixture has 1 to {MAX_COMPONENTS} components, not {len(components)}."
        )
    return tuple(map(str, components))


def checked_loading(given: float | None) -> float | None:
    if given is None:
        return None
    try:
        loading = float(given)
    except (TypeError, ValueError, OverflowError):
        loading = math.nan
    if not 0 <= loading < math.inf:
        raise MixtureError(
            f"A CO2 loading is a number from 0 up, in mol per mol of amine, not {quoted(given)}.",
            "invalid_loading",
        )
    return loading


def _completed(fractions: list[float], components: int) -> tuple[float, ...]:
    if len(fractions) not in (components, components - 1):
        raise MixtureError(
            f"{components} component(s) came with {len(fractions)} fraction(s): "
            "give one for each, or for all but the last."
        )
    for fraction in fractions:
        if not 0 <= fraction <= 1:
            raise MixtureError(
                f"A fraction lies between 0 and 1, not {fraction:g}: write 30 % as 0.3 or as '30%'."
            )
    if len(fractions) < components:
        fractions.append(max(0.0, 1 - math.fsum(fractions)))
    total = math.fsum(fractions)
    if abs(total - 1) > SUM_TOLERANCE:
        raise MixtureError(f"The fractions add up to {total:g}, not 1.")
    return tuple(fraction / total for fraction in fractions)
