"""Finds the unknown for a batch of readings, by predicting at trial values of it."""

from collections.abc import Sequence
from dataclasses import fields
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.composition import Substance
from gcpredict.engine.mixtures.solutes.bound_co2 import AS_GIVEN
from gcpredict.engine.results import Results
from gcpredict.engineering import blocked_in
from gcpredict.engineering.arguments import ArgumentError, Predict
from gcpredict.engineering.crossings import Crossing, Survey, survey
from gcpredict.engineering.solution import PREDICTED, SolveResult, described
from gcpredict.engineering.unknowns import Unknown
from gcpredict.errors import GCPredictError, NoLiquidError, StateError, UnsupportedError

_READINGS_AT_ONCE = 256
_DEEP_COLD_K = 250.0
_DENSEST_KG_M3 = 1e5
_LIGHTEST_KG_M3 = 25.0  # more than any density in g/cm³


class Reading(NamedTuple):
    """What is known. With a filling state, the density is the one predicted there."""

    substance: Substance
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    uncertainty_kg_m3: float = 0.0
    filling: tuple[float, float] | None = None  # K and MPa


class Answer(NamedTuple):
    """An error comes with a solution of the status 'error', for a table."""

    solution: SolveResult
    error: GCPredictError | None = None


def solve_batch(
    unknown: Unknown, readings: Sequence[Reading | GCPredictError], predict: Predict
) -> list[Answer]:
    """One answer for each reading. Either all of them have a filling state, or none has."""
    checked = [_fault(each) or each if isinstance(each, Reading) else each for each in readings]
    sound = [each for each in checked if isinstance(each, Reading)]
    answers = (
        answer
        for start in range(0, len(sound), _READINGS_AT_ONCE)
        for answer in _Search(unknown, sound[start : start + _READINGS_AT_ONCE], predict).answers()
    )
    return [
        next(answers) if isinstance(each, Reading) else _refused(unknown, each) for each in checked
    ]


def _fault(reading: Reading) -> ArgumentError | None:
    if not (reading.filling or 0 < reading.density_kg_m3 < _DENSEST_KG_M3):
        message = f"A density is a number above 0, in kg/m³, not {reading.density_kg_m3:g}."
        return ArgumentError(message, argument="density_kg_m3", code="invalid_density")
    if not 0 <= reading.uncertainty_kg_m3 < _DENSEST_KG_M3:
        message = f"An uncertainty is a number from 0 up, not {reading.uncertainty_kg_m3:g}."
        return ArgumentError(message, argument="density_uncertainty_kg_m3", code="invalid_density")
    return None


def _refused(unknown: Unknown, error: GCPredictError, **known: Any) -> Answer:
    blank: dict[str, Any] = {
        field.name: np.nan if field.type is float else None for field in fields(SolveResult)
    }
    blank |= {"other_solutions": (), "mole_fractions": ()}
    blank |= {"status": "error", "flags": (error.code,), "message": str(error)}
    blank |= {"find": unknown.name, "unit": unknown.unit}
    return Answer(SolveResult(**blank | known), error)


def _refuse_deep_cold(results: Results) -> None:
    """Frozen, and far from any data, the equation may turn in ways that no liquid does."""
    for row in np.flatnonzero(results.columns["temperature_K"] < _DEEP_COLD_K).tolist():
        if {"may_be_solid", "temperature_outside_data"} <= {*results.columns["flags"][row]}:
            results.refuse(row, NoLiquidError("It is frozen.", "frozen"))


class _Search:
    def __init__(self, unknown: Unknown, readings: Sequence[Reading], predict: Predict) -> None:
        self._unknown, self._readings, self._predict = unknown, readings, predict
        self._density = np.array([reading.density_kg_m3 for reading in readings])
        self._uncertainty = np.array([reading.uncertainty_kg_m3 for reading in readings])
        # Readings of one substance at one state lie on one curve, and share its predictions.
        first_with: dict[object, int] = {}
        self._twin = np.array(
            [first_with.setdefault(each[:3], row) for row, each in enumerate(readings)]
        )
        self._filled: Results | None = None
        if readings[0].filling:
            filling = np.array([reading.filling for reading in readings]).T
            self._filled = predict([reading.substance for reading in readings], *filling)
            self._density = self._filled.columns["density_kg_m3"]

    def answers(self) -> list[Answer]:
        surveys = survey(self._curves, len(self._readings), self._unknown.nodes)
        count = len(surveys)
        causes = self._at(np.arange(count), np.full(count, self._unknown.usual)).errors
        # An answer for the pure solvent alone, as from a set with no CO2 volumes, is no curve.
        surveys = [
            Survey([], np.nan, np.nan) if row in causes and own.least == own.greatest else own
            for row, own in enumerate(surveys)
        ]
        found = [list(filter(self._is_solution, own.crossings)) for own in surveys]
        rows = np.repeat(np.arange(count), [len(own) for own in found])
        places = np.array([crossing.place for own in found for crossing in own])
        results = self._at(rows, places)
        beside_the_point = AS_GIVEN if self._unknown.name == "co2_loading" else None
        predictions = (
            record | {"message": str(results.sentence(row, leaving_out=beside_the_point))}
            for row, record in enumerate(results.records([*PREDICTED, "flags"]))
        )
        return [
            self._solved(row, surveys[row], own, list(islice(predictions, len(own))))
            if own
            else self._unsolved(row, surveys[row], causes.get(row))
            for row, own in enumerate(found)
        ]

    def _at(self, rows: Ints, values: Floats) -> Results:
        unknown, readings = self._unknown, [self._readings[row] for row in rows.tolist()]
        substances = [reading.substance for reading in readings]
        state = {
            "temperature": np.array([reading.temperature_K for reading in readings]),
            "pressure": np.array([reading.pressure_MPa for reading in readings]),
        }
        if unknown.name in state:
            state[unknown.name] = values
        else:
            substances = list(map(unknown.put, substances, values.tolist()))
        return self._predict(substances, *state.values())

    def _curves(self, rows: Ints, values: Floats) -> tuple[Floats, Floats]:
        """How far the predictions lie above the readings, and how far they may."""
        trials, trial = np.unique([self._twin[rows], values], axis=1, return_inverse=True)
        results = self._at(trials[0].astype(int), trials[1])
        if self._unknown.name == "temperature":
            _refuse_deep_cold(results)
        final = {name: results.columns[name][trial.ravel()] for name in blocked_in.COLUMNS}
        width = final["uncertainty_kg_m3"]
        if self._filled is not None:
            filled = {name: self._filled.columns[name][rows] for name in blocked_in.COLUMNS}
            width = blocked_in.half_width_kg_m3(filled, final)
        gap = np.where(np.isnan(width), np.nan, final["density_kg_m3"] - self._density[rows])
        return gap, np.hypot(width, self._uncertainty[rows])

    def _is_solution(self, crossing: Crossing) -> bool:
        """Where the model or the search merely stops, a near miss says nothing of the sample."""
        return crossing.is_exact or crossing.is_turn or crossing.place in self._unknown.ends

    def _densities(self, row: int, found: Survey) -> dict[str, float]:
        density = float(self._density[row])
        return {
            "density_kg_m3": density,
            "min_density_kg_m3": density + found.least,
            "max_density_kg_m3": density + found.greatest,
        }

    def _possible(self, row: int, found: Survey) -> str:
        _, least, greatest = self._densities(row, found).values()
        return f"The possible densities run from {least:.1f} to {greatest:.1f} kg/m³."

    def _solved(
        self, row: int, found: Survey, crossings: list[Crossing], predictions: list[dict[str, Any]]
    ) -> Answer:
        unknown = self._unknown
        own = described(unknown, crossings, predictions, self._possible(row, found))
        if self._filled is not None:
            flags, message = self._filled.columns["flags"][row], self._filled.sentence(row)
            if new := tuple(flag for flag in flags if flag not in own["flags"]):
                message = f"{own['message']} At filling: {message}".lstrip()
                own |= {"status": "warning", "flags": own["flags"] + new, "message": message}
        own |= self._densities(row, found)
        return Answer(SolveResult(find=unknown.name, unit=unknown.unit, **own))

    def _unsolved(self, row: int, found: Survey, cause: GCPredictError | None) -> Answer:
        unknown, density = self._unknown, self._density[row]
        if self._filled is not None and (error := self._filled.errors.get(row)):
            if isinstance(error, StateError | NoLiquidError):
                error = ArgumentError(
                    f"At filling: {error}", argument="fill_temperature_K", code=error.code
                )
            return _refused(unknown, error)
        if cause and np.isnan(found.least):
            return _refused(unknown, cause, density_kg_m3=float(density))
        if np.isnan(found.least):
            message = "The model for this liquid gives no compressibility at these states."
            return _refused(unknown, UnsupportedError(message, "pressure_outside_model"))
        sentences = [
            f"No {unknown.words}{unknown.scope} gives {density:.6g} kg/m³.",
            self._possible(row, found),
        ]
        if density < _LIGHTEST_KG_M3:
            sentences.append("Was it meant in g/cm³?")
        elif self._filled and unknown.name == "pressure" and found.least > 0 == unknown.nodes[0]:
            sentences.append(
                "The liquid shrinks and no longer fills the vessel, so the pressure falls to "
                "its vapour pressure."
            )
        else:
            sentences += [
                f"From {unknown.shown(near.lower)} to {unknown.shown(near.upper)}, it is within "
                "the interval."
                for near in found.crossings
            ]
        if cause and unknown.ends:
            sentences.append(f"Other compositions have no answer. {cause}")
        error = StateError(" ".join(sentences), "no_solution")
        return _refused(unknown, error, **self._densities(row, found))
