"""What a prediction is about: one compound, given by its SMILES, or a mixture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from gcpredict.errors import MixtureError, StructureError
from gcpredict.structures.limits import check_mixture_size

MAX_COMPONENTS = 200
# Fractions copied from a table are rounded; a larger gap is a mistake.
_SUM_TOLERANCE = 2e-3


@dataclass(frozen=True)
class Mixture:
    """Components and their fractions, which add up to one. Made by `substance_of`."""

    smiles: tuple[str, ...]
    fractions: tuple[float, ...]
    by: Literal["mole", "mass"]


Substance = str | Mixture


def substance_of(
    smiles: str | Sequence[str],
    mole_fractions: Sequence[float] | None = None,
    mass_fractions: Sequence[float] | None = None,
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
    if given is None:
        if len(components) > 1:
            raise MixtureError(
                "A mixture needs mole fractions or mass fractions. For a list, use screen."
            )
        return str(components[0])
    check_mixture_size(components)
    fractions = _completed(given, len(components))
    return Mixture(components, fractions, "mole" if mass_fractions is None else "mass")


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
