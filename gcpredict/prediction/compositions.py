"""Many compositions of the same components, as arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from gcpredict.amounts import one_scale
from gcpredict.arrays import Floats, Ints
from gcpredict.composition import (
    SUM_TOLERANCE,
    Mixture,
    Solution,
    Substance,
    components_of,
    substance_of,
)
from gcpredict.errors import MixtureError

MakeUp = Callable[[list[Any]], list[Mixture]]


@dataclass(frozen=True)
class Compositions:
    """What `Mixture` holds, checked alike, with the components along the last axis of `fractions`.

    After `rows`, `fractions` is (states, components) and the loading is (states,).
    """

    smiles: tuple[str, ...]
    fractions: Floats
    by: Literal["mole", "mass"]
    co2_loading_mol_mol: Floats | None = None

    def shape_with(self, states: tuple[int, ...]) -> tuple[int, ...]:
        """What the compositions and loadings broadcast to, with states of this shape."""
        compositions = self.fractions.shape[:-1]
        loadings = () if self.co2_loading_mol_mol is None else self.co2_loading_mol_mol.shape
        try:
            return np.broadcast_shapes(states, compositions, loadings)
        except ValueError:
            raise MixtureError(
                f"States of shape {states}, compositions of shape {compositions} and loadings of "
                f"shape {loadings} do not broadcast; for a grid, give each an axis of its own."
            ) from None

    def rows(self, shape: tuple[int, ...]) -> "Compositions":
        """Broadcast to the shape of the states, and flattened as they are."""
        count, loading = len(self.smiles), self.co2_loading_mol_mol
        return replace(
            self,
            fractions=np.broadcast_to(self.fractions, (*shape, count)).reshape(-1, count),
            co2_loading_mol_mol=None
            if loading is None
            else np.broadcast_to(loading, shape).ravel(),
        )

    def __getitem__(self, rows: slice | Ints) -> "Compositions":
        loading = self.co2_loading_mol_mol
        return replace(
            self,
            fractions=self.fractions[rows],
            co2_loading_mol_mol=None if loading is None else loading[rows],
        )

    def mixtures(self) -> list[Mixture]:
        given = self.co2_loading_mol_mol
        loadings = [None] * len(self.fractions) if given is None else given.tolist()
        return [
            Mixture(self.smiles, tuple(fractions), self.by, loading)
            for fractions, loading in zip(self.fractions.tolist(), loadings, strict=True)
        ]


def compositions_of(
    smiles: str | Sequence[str], co2_loading_mol_mol: Any, make_up: MakeUp, **scales: Any
) -> Substance | Compositions:
    """As `substance_of`, but each argument may have further axes, before that of the components.

    `make_up` turns solutions into mixtures, and raises if it cannot.
    """
    scale, given = one_scale(**scales) or ("mole_fractions", None)
    if type(smiles) is str and given is None and co2_loading_mol_mol is None:
        return smiles  # at once, for a solver's inner loop
    amounts = _array(given, scale)
    if amounts.ndim < 2 and not np.ndim(_array(co2_loading_mol_mol, scale)):
        _require_last_axis(smiles, amounts, scale)
        one = substance_of(smiles, co2_loading_mol_mol=co2_loading_mol_mol, **{scale: given})
        return make_up([one])[0] if isinstance(one, Solution) else one

    components = components_of(smiles)
    if given is None:
        substance_of(components)
        amounts = np.ones(1)
    _require_last_axis(smiles, amounts, scale)
    amounts = np.atleast_1d(amounts)
    listed = amounts.reshape(int(np.prod(amounts.shape[:-1])), amounts.shape[-1])

    def checked(row: Any) -> Any:
        is_one_text = len(row) == 1 and isinstance(row[0], str)
        return substance_of(components, **{scale: row[0] if is_one_text else row})

    if scale.endswith("fractions") and listed.dtype.kind in "fiu":
        fractions = _completed(listed.astype(float), len(components), checked)
    else:
        mixtures = make_up([checked(row) for row in listed])
        fractions = np.array([mixture.fractions for mixture in mixtures], float)
    return Compositions(
        components,
        fractions.reshape(*amounts.shape[:-1], len(components)),
        "mass" if scale in ("mass_fractions", "molarity_mol_L") else "mole",
        _loadings(components[0], co2_loading_mol_mol),
    )


def _array(given: Any, scale: str) -> Any:
    try:
        array = np.asarray(given)
    except ValueError:
        raise MixtureError("The lists of an array must all be equally long.") from None
    if scale == "mole_ratio" and array.ndim and array.size and ":" in str(array.flat[0]):
        return array[..., None]  # each text is a whole composition
    return array


def _require_last_axis(smiles: str | Sequence[str], amounts: Any, scale: str) -> None:
    components = len(components_of(smiles))
    is_fraction = scale.endswith("fractions")
    most = components if is_fraction or scale == "mole_ratio" else components - 1
    if amounts.ndim and amounts.shape[-1] > most > 0:
        raise MixtureError(
            f"{components} component(s) came with {amounts.shape[-1]} "
            f"{'fraction' if is_fraction else 'number'}s. "
            "The last axis runs over the components, so give many compositions as rows: "
            "[[0.1], [0.2], [0.3]], or w[:, None]."
        )


def _completed(given: Floats, components: int, check: Callable[[Any], Any]) -> Floats:
    """`check` words the refusal of a row."""
    for row in given[:1]:
        check(row)
    fractions = given
    if given.shape[1] < components:
        fractions = np.column_stack([given, np.maximum(0.0, 1 - given.sum(axis=1))])
    total = fractions.sum(axis=1)
    is_sound = ((given >= 0) & (given <= 1)).all(axis=1) & (np.abs(total - 1) <= SUM_TOLERANCE)
    for row in given[~is_sound]:
        check(row)
    return np.asarray(fractions / total[:, None], float)


def _loadings(component: str, given: Any) -> Floats | None:
    if given is None:
        return None
    try:
        loadings = np.asarray(given, float)
    except (TypeError, ValueError, OverflowError):
        raise MixtureError("co2_loading_mol_mol takes numbers.", "invalid_loading") from None
    for loading in loadings[~(np.isfinite(loadings) & (loadings >= 0))]:
        substance_of(component, co2_loading_mol_mol=float(loading))
    return loadings
