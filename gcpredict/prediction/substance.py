"""What a prediction is about: one compound, given by its SMILES, or a mixture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gcpredict.errors import MixtureError, StructureError, quoted
from gcpredict.structures.limits import check_mixture_size

MAX_COMPONENTS = 200
# Fractions copied from a table are rounded; a larger gap is a mistake.
_SUM_TOLERANCE = 2e-3


@dataclass(frozen=True)
class Mixture:
    """Components and their fractions, which add up to one. Made by `substance_of`.

    The loading is in mol of CO2 per mol of amine; the fractions are of the CO2-free solvent.
    """

    smiles: tuple[str, ...]
    fractions: tuple[float, ...]
    by: Literal["mole", "mass"]
    co2_loading_mol_mol: float | None = None


Substance = str | Mixture


def substance_of(
    smiles: str | Sequence[str],
    mole_fractions: Sequence[float] | None = None,
    mass_fractions: Sequence[float] | None = None,
    co2_loading_mol_mol: float | None = None,
) -> Substance:
    """Check a composition. The last fraction may be left out."""
    if mole_fractions is not None and mass_fractions is not None:
        raise MixtureError("Give mole fractions or mass fractions, not both.")
    given = mole_fractions if mass_fractions is None else mass_fractions
    is_several = isinstance(smiles, list | tuple) or getattr(smiles, "ndim", 0) == 1
    components: tuple[Any, ...] = tuple(smiles) if is_several else (smiles,)
    for component in components:
        if not isinstance(component, str):
            raise StructureError(f"A SMILES is text, not {type(component).__name__}.")
    if not 1 <= len(components) <= MAX_COMPONENTS:
        raise MixtureError(
            f"A mixture has 1 to {MAX_COMPONENTS} components, not {len(components)}."
        )
    loading = _checked_loading(co2_loading_mol_mol)
    if given is None:
        if len(components) > 1:
            raise MixtureError(
                "A mixture needs mole fractions or mass fractions. For a list, use screen."
            )
        if loading is None:
            return str(components[0])
        given = [1.0]
    check_mixture_size(components)
    fractions = _completed(given, len(components))
    return Mixture(components, fractions, "mole" if mass_fractions is None else "mass", loading)


def _checked_loading(given: float | None) -> float | None:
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


def _completed(given: Sequence[float], components: int) -> tuple[float, ...]:
    try:
        fractions = [float(fraction) for fraction in given]
    except (TypeError, ValueError, OverflowError):
        raise MixtureError("The fractions must be a list of numbers between 0 and 1.") from None
    if len(fractions) not in (components, components - 1):
        raise MixtureError(
            f"{components} component(s) came with {len(fractions)} fraction(s): "
            "give one for each, or for all but the last."
        )
    for fraction in fractions:
        if not 0 <= fraction <= 1:
            raise MixtureError(
                f"A fraction lies between 0 and 1, not {fraction:g}: write 30 % as 0.3."
            )
    if len(fractions) < components:
        fractions.append(max(0.0, 1 - math.fsum(fractions)))
    total = math.fsum(fractions)
    if abs(total - 1) > _SUM_TOLERANCE:
        raise MixtureError(f"The fractions add up to {total:g}, not 1.")
    return tuple(fraction / total for fraction in fractions)
