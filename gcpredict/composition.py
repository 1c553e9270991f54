"""What a prediction is about: one compound, or the composition of a mixture.

Every way of giving a composition becomes a `Composition` here, and its rules are checked here.
"""

import math
from collections.abc import Callable, Sequence
from operator import truediv
from typing import Any, Literal, NamedTuple, cast

import numpy as np

from gcpredict.amounts import SCALES, Amounts, numbers_of, one_scale
from gcpredict.arrays import (
    Number,
    Truth,
    is_anywhere,
    magnitude,
    maximum,
    negated,
    value_at,
)
from gcpredict.errors import MixtureError, StructureError, quoted
from gcpredict.findings import Refusal
from gcpredict.sentences import Advice, joined
from gcpredict.structures.limits import check_mixture_size

MAX_COMPONENTS = 200
# Fractions copied from a table are rounded; a larger gap is a mistake.
SUM_TOLERANCE = 2e-3
CONCENTRATIONS = ("molality_mol_kg", "molarity_mol_L")
ROUNDING = 1e-9  # so that a solvent may be exactly full
_LARGEST_AMOUNT = 1e12

Scale = Literal["mole_fractions", "mass_fractions", "molality_mol_kg", "molarity_mol_L"]


class Loadings(NamedTuple):
    """What the solvent has absorbed, in mol per mol of amine. Each is a field of the results."""

    co2_loading_mol_mol: Number | None = None


class Composition(NamedTuple):
    """Components and their amounts, before any loading.

    Fractions add up to one. Concentrations are of each component but the last, the solvent.
    For many compositions of the same components, any of the numbers may be an array.
    """

    smiles: tuple[str, ...]
    amounts: tuple[Number, ...]
    scale: Scale = "mole_fractions"
    loadings: Loadings = Loadings()

    @property
    def has_arrays(self) -> bool:
        return np.ndarray in map(type, (*self.amounts, *self.loadings))

    def mole_fractions(self, molar_masses_g_mol: Sequence[float]) -> Sequence[Number]:
        """From any scale but molarity, which needs a density."""
        if self.scale == "mole_fractions":
            return self.amounts
        if self.scale == "molality_mol_kg":
            moles = [*self.amounts, 1000 / molar_masses_g_mol[-1]]
        else:
            assert self.scale == "mass_fractions"
            moles = list(map(truediv, self.amounts, molar_masses_g_mol))
        total = _total(moles)
        return [each / total for each in moles]

    def mapped(self, change: Callable[[Any], Number]) -> "Composition":
        """With each of its numbers changed, as by picking rows from an array."""
        loadings = (None if each is None else change(each) for each in self.loadings)
        return self._replace(amounts=tuple(map(change, self.amounts)), loadings=Loadings(*loadings))

    def row(self, row: int) -> "Composition":
        return self.mapped(lambda values: value_at(values, row))

    def shape_with(self, states: tuple[int, ...]) -> tuple[int, ...]:
        """What its arrays broadcast to, with states of this shape."""
        compositions, *loadings = map(np.shape, (self.amounts[0], *self.loadings))  # type: ignore[arg-type]
        try:
            return np.broadcast_shapes(states, compositions, *loadings)
        except ValueError:
            raise MixtureError(
                f"States of shape {states}, compositions of shape {compositions} and loadings of "
                f"shape {max(loadings)} do not broadcast; for a grid, give each an axis of its own."
            ) from None


Substance = str | Composition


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
    """Check one composition, given in one way. The last fraction may be left out."""
    scale, given = one_scale(
        mole_fractions=mole_fractions,
        mass_fractions=mass_fractions,
        mole_ratio=mole_ratio,
        molality_mol_kg=molality_mol_kg,
        molarity_mol_L=molarity_mol_L,
    ) or ("", None)
    if type(smiles) is str and not scale and co2_loading_mol_mol is None:
        return smiles  # at once, for a solver's inner loop
    components, loadings = components_of(smiles), Loadings(checked_loading(co2_loading_mol_mol))
    return _checked(components, scale, [] if given is None else numbers_of(given, scale), loadings)


def many_substances_of(
    smiles: str | Sequence[str], co2_loading_mol_mol: Any, **scales: Any
) -> Substance:
    """As `substance_of`, but each argument may have further axes, before that of the components."""
    scale, given = one_scale(**scales) or ("", None)
    if type(smiles) is str and not scale and co2_loading_mol_mol is None:
        return smiles
    components = components_of(smiles)
    amounts = _columns(given, scale, len(components)) if scale else []
    if type(co2_loading_mol_mol) is not float and (loading := _array(co2_loading_mol_mol)).ndim:
        return _checked(components, scale, amounts, Loadings(_checked_loadings(loading)))
    return _checked(components, scale, amounts, Loadings(checked_loading(co2_loading_mol_mol)))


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


def texts_of(substance: Substance) -> tuple[str, ...]:
    return (substance,) if isinstance(substance, str) else substance.smiles


def checked_loading(given: float | None) -> float | None:
    if given is None:
        return None
    try:
        loading = float(given)
    except (TypeError, ValueError, OverflowError):
        raise _no_loading(given) from None
    if not 0 <= loading < np.inf:
        raise _no_loading(given)
    return loading


def _checked_loadings(given: Any) -> Number:
    try:
        loadings = np.asarray(given, float)
    except (TypeError, ValueError, OverflowError):
        raise invalid_loading("co2_loading_mol_mol takes numbers.") from None
    for extreme in (loadings.min(initial=0), loadings.max(initial=0)):
        checked_loading(float(extreme))
    return loadings


def _no_loading(given: object) -> MixtureError:
    return invalid_loading(
        f"A CO2 loading is a number from 0 up, in mol per mol of amine, not {quoted(given)}."
    )


def invalid_loading(sentence: str) -> MixtureError:
    return MixtureError(sentence, "invalid_loading")


def without_amine(loading: Number, amines: Number) -> Refusal:
    sentence = (
        "A CO2 loading is per mol of amine, and there is no amine here that binds CO2: add one, "
        "or leave the loading out. Anilines, pyridines and amides do not count."
    )
    return Refusal((loading > 0) & (amines == 0), lambda _: invalid_loading(sentence))


def over_capacity(loading: Number, amines: Number, sites: Number) -> Refusal:
    """`sites` are the basic nitrogens that are free, in mol as `amines` are."""
    return Refusal(
        loading * amines > sites * (1 + ROUNDING),
        lambda at: invalid_loading(
            f"These amines cannot hold {at(loading):g} mol of CO2 per mol: at most "
            f"{at(sites) / at(amines):.3g}, which is one for each free basic nitrogen. "
            "Check the loading and its unit."
        ),
    )


def _checked(
    components: tuple[str, ...], scale: str, amounts: Sequence[Number], loadings: Loadings
) -> Substance:
    if not scale:
        if len(components) > 1:
            raise MixtureError(
                joined(
                    "A mixture needs mole fractions or mass fractions, or else a mole ratio, "
                    "molalities or molarities.",
                    Advice("For example, set {mass_fractions:option}."),
                    "For a list, use screen.",
                )
            )
        if all(loading is None for loading in loadings):
            return components[0]
        return Composition(components, (1.0,), loadings=loadings)
    check_mixture_size(components)
    if scale == "mole_ratio":
        _require_amounts(amounts, len(components), "a mole ratio", "component")
        if is_anywhere((total := sum(amounts)) == 0):
            raise MixtureError("A mole ratio needs a part that is not zero.")
        return Composition(components, tuple(part / total for part in amounts), loadings=loadings)
    if scale in CONCENTRATIONS:
        if len(components) == 1:
            raise MixtureError("A concentration needs a solvent: name it as the last component.")
        whose = "component but the last, the solvent"
        _require_amounts(amounts, len(components) - 1, SCALES[scale], whose)
    else:
        amounts = _completed(amounts, len(components))
    return Composition(components, tuple(amounts), cast(Scale, scale), loadings)


def _require_amounts(amounts: Sequence[Number], count: int, words: str, whose: str) -> None:
    if len(amounts) != count:
        raise MixtureError(
            f"Give {words} with one number for each {whose}: {count}, not {len(amounts)}."
        )
    for amount in amounts:
        is_sound = (amount >= 0) & (amount < _LARGEST_AMOUNT)
        _require(is_sound, amount, "An amount is a finite number from 0 up, not {:g}.")


def _completed(fractions: Sequence[Number], components: int) -> list[Number]:
    if len(fractions) not in (components, components - 1):
        raise MixtureError(
            f"{components} component(s) came with {len(fractions)} fraction(s): "
            "give one for each, or for all but the last."
        )
    for fraction in fractions:
        _require(
            (fraction >= 0) & (fraction <= 1),
            fraction,
            "A fraction lies between 0 and 1, not {:g}: write 30 % as 0.3 or as '30%'.",
        )
    if len(fractions) < components:
        fractions = [*fractions, maximum(1 - _total(fractions), 0.0)]
    total = _total(fractions)
    _require(
        magnitude(total - 1) <= SUM_TOLERANCE,
        total,
        "The fractions add up to {:g}, not 1: correct them, or leave out the last.",
    )
    return [fraction / total for fraction in fractions]


def _total(amounts: Sequence[Any]) -> Number:
    """Plain numbers are added exactly, so that their order cannot matter."""
    return sum(amounts) if amounts and isinstance(amounts[0], np.ndarray) else math.fsum(amounts)


def _require(is_sound: Truth, values: Number, message: str) -> None:
    if is_anywhere(faulty := negated(is_sound)):
        raise MixtureError(message.format(np.asarray(values)[faulty].flat[0]))


def _array(given: Any) -> Any:
    try:
        return np.asarray(given)
    except ValueError:
        raise MixtureError("The lists of an array must all be equally long.") from None


def _columns(given: Any, scale: str, components: int) -> Sequence[Number]:
    """A number or an array for each component, from the last axis of what was given."""
    array = _array(given)
    if scale == "mole_ratio" and array.ndim and array.size and ":" in str(array.flat[0]):
        array = array[..., None]  # each text is a whole composition
    if array.ndim and array.shape[-1] > components - (scale in CONCENTRATIONS) > 0:
        raise MixtureError(
            f"{components} component(s) came with {array.shape[-1]} "
            f"{'fraction' if scale.endswith('fractions') else 'number'}s. "
            "The last axis runs over the components, so give many compositions as rows: "
            "[[0.1], [0.2], [0.3]], or w[:, None]."
        )
    if array.ndim < 2:
        return numbers_of(given, scale)
    if array.dtype.kind not in "fiu" and array.size:
        rows = array.reshape(-1, array.shape[-1]).tolist()
        read = [numbers_of(row[0] if len(row) == 1 else row, scale) for row in rows]
        array = _array(read).reshape(*array.shape[:-1], -1)
    return list(np.moveaxis(array.astype(float, copy=False), -1, 0))
