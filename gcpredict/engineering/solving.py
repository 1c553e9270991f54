"""`solve`: from a density to the pressure, the temperature or the composition."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from gcpredict.amounts import Amounts
from gcpredict.composition import Substance
from gcpredict.db.loading import load_parameter_set
from gcpredict.engineering.arguments import ArgumentError, predicting_with
from gcpredict.engineering.solution import SolveResult
from gcpredict.engineering.solver import Reading, solve_batch
from gcpredict.engineering.unknowns import Unknown, given_too, known_part, unknown_named
from gcpredict.sentences import Sentence
from gcpredict.states import as_numbers, as_pressures
from gcpredict.units import ATMOSPHERE_MPA, STANDARD_TEMPERATURE_K

_DEFAULTS = {
    "temperature_K": STANDARD_TEMPERATURE_K,
    "pressure_MPa": ATMOSPHERE_MPA,
    "density_kg_m3": np.nan,
    "density_uncertainty_kg_m3": 0.0,
    "fill_temperature_K": np.nan,
    "fill_pressure_MPa": ATMOSPHERE_MPA,
}


def solve(
    smiles: str | Sequence[str],
    density_kg_m3: ArrayLike | None = None,
    temperature_K: ArrayLike | None = None,
    pressure_MPa: ArrayLike | None = None,
    *,
    find: str | None = None,
    density_uncertainty_kg_m3: ArrayLike | None = None,
    fill_temperature_K: ArrayLike | None = None,
    fill_pressure_MPa: ArrayLike | None = None,
    between: Sequence[float] | None = None,
    mole_fractions: Amounts | None = None,
    mass_fractions: Amounts | None = None,
    mole_ratio: Amounts | None = None,
    molality_mol_kg: Amounts | None = None,
    molarity_mol_L: Amounts | None = None,
    co2_loading_mol_mol: float | None = None,
    parameter_set: str | None = None,
    structure_only: bool = False,
    model: str | None = None,
) -> SolveResult:
    """Find the 'pressure', 'temperature', 'mass_fraction', 'mole_fraction' or 'co2_loading'.

    A fraction is that of the first component; with three or more, give the others' fractions
    among themselves. The reading's uncertainty is a 95 % half-width. `between` narrows the search.
    For a liquid that is blocked in, give the filling state in place of a density.

    One reading with no solution raises a `GCPredictError`. Arrays of readings and states are
    broadcast, and such a reading gets the status 'error'.

    >>> round(solve(["CCO", "O"], 935.2, 293.15, find="mass_fraction").value, 1)
    0.4
    """
    given = Given(
        temperature_K,
        pressure_MPa,
        density_kg_m3,
        density_uncertainty_kg_m3,
        fill_temperature_K,
        fill_pressure_MPa,
    )
    unknown = given.unknown(find, between)
    composition = {
        "mole_fractions": mole_fractions,
        "mass_fractions": mass_fractions,
        "mole_ratio": mole_ratio,
        "molality_mol_kg": molality_mol_kg,
        "molarity_mol_L": molarity_mol_L,
        "co2_loading_mol_mol": co2_loading_mol_mol,
    }
    readings, shape = given.readings(known_part(unknown, smiles, composition))
    predict = predicting_with(load_parameter_set(parameter_set), structure_only, model)
    answers = solve_batch(unknown, readings, predict)
    if not shape:
        ((solution, error),) = answers
        if error:
            raise error.with_traceback(None)
        return solution
    columns = {
        field.name: np.fromiter(
            (getattr(answer.solution, field.name) for answer in answers),
            float if field.type is float else object,
        ).reshape(shape)
        for field in fields(SolveResult)
    }
    return SolveResult(**columns)  # type: ignore[arg-type]  # as its docstring says


@dataclass(frozen=True)
class Given:
    """The numbers of a question: each is one, an array, or None."""

    temperature_K: ArrayLike | None = None
    pressure_MPa: ArrayLike | None = None
    density_kg_m3: ArrayLike | None = None
    density_uncertainty_kg_m3: ArrayLike | None = None
    fill_temperature_K: ArrayLike | None = None
    fill_pressure_MPa: ArrayLike | None = None

    @property
    def is_blocked_in(self) -> bool:
        return self.fill_temperature_K is not None or self.fill_pressure_MPa is not None

    def unknown(self, find: str | None, between: object) -> Unknown:
        unknown = unknown_named("pressure" if find is None and self.is_blocked_in else find)
        for name in ("temperature_K", "pressure_MPa"):
            if name.startswith(unknown.name) and getattr(self, name) is not None:
                raise given_too(unknown, name)
        if self.is_blocked_in:
            self._check_blocked_in(unknown)
        return unknown if between is None else unknown.within(between)

    def readings(self, substance: Substance) -> tuple[list[Reading], tuple[int, ...]]:
        """With the shape that they were given in."""
        if self.density_kg_m3 is None and not self.is_blocked_in:
            message = Sentence(
                "Give a density with {density_kg_m3:option}, or the filling state of a liquid "
                "that is blocked in with {fill_temperature_K:option}."
            )
            raise ArgumentError(message, argument="density_kg_m3")
        values = _DEFAULTS | {name: own for name, own in vars(self).items() if own is not None}
        arrays = [
            as_pressures(value) if name.endswith("MPa") else as_numbers(value, name)
            for name, value in values.items()
        ]
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays))
        except ValueError:
            shapes = " and ".join(str(array.shape) for array in arrays if array.ndim)
            raise ArgumentError(f"Arrays of the shapes {shapes} do not broadcast.") from None
        rows = zip(*(np.broadcast_to(a, shape).ravel().tolist() for a in arrays), strict=True)
        return [
            Reading._make((substance, *row[:4], row[4:] if self.is_blocked_in else None))
            for row in rows
        ], shape

    def _check_blocked_in(self, unknown: Unknown) -> None:
        if self.density_kg_m3 is not None or self.density_uncertainty_kg_m3 is not None:
            raise ArgumentError(
                "Give a density or a filling state, not both.", argument="density_kg_m3"
            )
        if self.fill_temperature_K is None:
            template = "The filling state needs its temperature: give {fill_temperature_K:option}."
            raise ArgumentError(Sentence(template), argument="fill_temperature_K")
        if unknown.name not in ("pressure", "temperature"):
            message = "From a filling state, find the final pressure or temperature."
            raise ArgumentError(message, argument="find")
        needed = "temperature_K" if unknown.name == "pressure" else "pressure_MPa"
        if getattr(self, needed) is None:
            template = "Give the final {what}, with {needed:option}."
            sentence = Sentence(template, what=needed.partition("_")[0], needed=needed)
            raise ArgumentError(sentence, argument=needed)
