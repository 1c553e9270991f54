"""Finds the unknown for a batch of readings, by predicting at trial values of it."""

from collections.abc import Iterator, Sequence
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
from gcpredict.sentences import PLAIN, Sentence, Untyped, Wording, Words, joined

_READINGS_AT_ONCE = 256
_DEEP_COLD_K = 250.0
_DENSEST_KG_M3 = 1e5
_LIGHTEST_KG_M3 = 25.0  # more than any density in g/cm³

_AT_FILLING = "At filling:"
_INCOMPRESSIBLE = (
    "The model for this liquid gives no compressibility at these states, so they cannot be "
    "solved for: use predict for its density."
)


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


# The fields of a solution, with its message not yet spoken; and its error, if it has one.
_Found = tuple[dict[str, Any], GCPredictError | None]


def solve_batch(
    unknown: Unknown,
    readings: Sequence[Reading | GCPredictError],
    predict: Predict,
    wording: Wording = PLAIN,
) -> list[Answer]:
    """One answer for each reading. Either all of them have a filling state, or none has."""
    checked = [_fault(each) or each if isinstance(each, Reading) else each for each in readings]
    sound = [each for each in checked if isinstance(each, Reading)]
    answers = (
        answer
        for start in range(0, len(sound), _READINGS_AT_ONCE)
        for answer in _Search(unknown, sound[start : start + _READINGS_AT_ONCE], predict).answers()
    )
    found = (next(answers) if isinstance(each, Reading) else _refused(each) for each in checked)
    return [Answer(_spoken(unknown, own, wording), error) for own, error in found]


def _spoken(unknown: Unknown, own: dict[str, Any], wording: Wording) -> SolveResult:
    own |= {"find": unknown.name, "unit": unknown.unit, "message": wording.say(own["message"])}
    return SolveResult(**own)


def _fault(reading: Reading) -> ArgumentError | None:
    if not (reading.filling or 0 < reading.density_kg_m3 < _DENSEST_KG_M3):
        template = "No liquid has a density of {given:density}: check the number and its unit."
        message = Sentence(template, given=reading.density_kg_m3)
        return ArgumentError(message, argument="density_kg_m3", code="invalid_density")
    if not 0 <= reading.uncertainty_kg_m3 < _DENSEST_KG_M3:
        template = "An uncertainty cannot be {given:density}: give a half-width, from 0 up."
        message = Sentence(template, given=reading.uncertainty_kg_m3)
        return ArgumentError(message, argument="density_uncertainty_kg_m3", code="invalid_density")
    return None


def _refused(error: GCPredictError, **known: Any) -> _Found:
    blank: dict[str, Any] = {
        field.name: np.nan if field.type is float else None for field in fields(SolveResult)
    }
    blank |= {"other_solutions": (), "mole_fractions": ()}
    blank |= {"status": "error", "flags": (error.code,), "message": error.sentence}
    return blank | known, error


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

    def answers(self) -> list[_Found]:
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
            record | {"message": self._of_trial(results.sentence(row, beside_the_point))}
            for row, record in enumerate(results.records([*PREDICTED, "flags"]))
        )
        return [
            self._solved(row, surveys[row], own, list(islice(predictions, len(own))))
            if own
            else self._unsolved(row, surveys[row], causes.get(row))
            for row, own in enumerate(found)
        ]

    def _of_trial(self, words: Words) -> Words:
        return Untyped(words) if self._unknown.name == "temperature" else words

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

    def _possible(self, row: int, found: Survey) -> Sentence:
        _, *ends = self._densities(row, found).values()
        return Sentence("The possible densities run from {ends:span density .1f}.", ends=ends)

    def _solved(
        self, row: int, found: Survey, crossings: list[Crossing], predictions: list[dict[str, Any]]
    ) -> _Found:
        own = described(self._unknown, crossings, predictions, self._possible(row, found))
        if self._filled is not None:
            flags = self._filled.columns["flags"][row]
            if new := tuple(flag for flag in flags if flag not in own["flags"]):
                message = joined(own["message"], _AT_FILLING, self._filled.sentence(row))
                own |= {"status": "warning", "flags": own["flags"] + new, "message": message}
        return own | self._densities(row, found), None

    def _unsolved(self, row: int, found: Survey, cause: GCPredictError | None) -> _Found:
        if self._filled is not None and (error := self._filled.errors.get(row)):
            if isinstance(error, StateError | NoLiquidError):
                argument = f"fill_{error.argument or 'temperature_K'}"
                error = ArgumentError(
                    joined(_AT_FILLING, error.sentence), error.code, argument=argument
                )
            return _refused(error)
        if cause and np.isnan(found.least):
            return _refused(cause, density_kg_m3=float(self._density[row]))
        if np.isnan(found.least):
            return _refused(UnsupportedError(_INCOMPRESSIBLE, "pressure_outside_model"))
        sentences = [*self._why_none(row, found)]
        if cause and self._unknown.ends:
            sentences += ["Other compositions have no answer.", cause.sentence]
        argument = "density_kg_m3" if self._filled is None else "fill_temperature_K"
        error = StateError(joined(*sentences), "no_solution", argument=argument)
        return _refused(error, **self._densities(row, found))

    def _why_none(self, row: int, found: Survey) -> Iterator[Words]:
        unknown, density = self._unknown, self._density[row]
        yield Sentence(
            "No {what} from {span} gives {given:density}."
            if unknown.is_narrowed
            else "No {what} gives {given:density}.",
            what=unknown.words,
            span=unknown.span(unknown.nodes[0], unknown.nodes[-1]),
            given=density,
        )
        yield self._possible(row, found)
        if self._filled and unknown.name == "pressure" and found.least > 0 == unknown.nodes[0]:
            yield (
                "The liquid shrinks and no longer fills the vessel, so the pressure falls to "
                "its vapour pressure."
            )
            return
        for near in found.crossings:
            span = unknown.span(near.lower, near.upper)
            yield Sentence("From {span}, it is within the interval.", span=span)
        if density < _LIGHTEST_KG_M3:
            yield "Was it meant in g/cm³?"
        elif unknown.is_narrowed:
            yield Sentence("Widen {between:option}.")
        elif self._filled:
            yield "Check the filling state and the final one."
        else:
            yield "Check the reading and its unit, and what else is given."
