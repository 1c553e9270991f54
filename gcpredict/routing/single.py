"""One prediction. A compound that was asked for before is answered on plain numbers.

An array of one costs ten times as much as a number. So the batch's own functions for the values
and flags are given numbers, and all that holds at any state is taken from the first answer.
Whatever else comes up, such as a refusal, goes to the batch.
"""

from collections.abc import Callable
from functools import lru_cache
from math import isfinite
from typing import Any, NamedTuple

import numpy as np

from gcpredict.arrays import Number
from gcpredict.composition import Substance
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.properties.fields import Properties
from gcpredict.engine.results import Prediction
from gcpredict.prediction import pure
from gcpredict.prediction.compounds import Catalogue, Columns, Compound, catalogue_of
from gcpredict.routing.models import choose_model, compounds_by_groups
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.states import is_possible

_REMEMBERED = 1024
_ITSELF: Any = ()  # the index of a NumPy number's only "row"


class _Known(NamedTuple):
    compound: Compound
    columns: Columns
    fields: dict[str, Any]


def predict_single(
    substance: Substance,
    temperature_K: float,
    pressure_MPa: float,
    *,
    parameter_set: ParameterSet,
    structure_only: bool = False,
    model: str | None = None,
    properties: Properties = (),
) -> Prediction:
    """As `predict_batch` for one row. Raises its error if it has none."""

    def as_batch() -> Prediction:
        return predict_batch(
            [substance],
            np.array([temperature_K], float),
            np.array([pressure_MPa], float),
            parameter_set=parameter_set,
            structure_only=structure_only,
            model=model,
            properties=properties,
        ).only()

    catalogue = catalogue_of(parameter_set)
    is_plain = isinstance(substance, str) and model is None and not properties
    is_in_range = temperature_K <= catalogue.method.max_temperature_K
    state: tuple[Number, Number] = np.float64(temperature_K), np.float64(pressure_MPa)
    if not (is_plain and is_in_range and is_possible(*state)):
        return as_batch()
    if known := _remembered_for(catalogue).get((substance, structure_only)):
        return _answer(catalogue, known, *state) or as_batch()
    return _first_answer(catalogue, str(substance), structure_only, state, as_batch)


@lru_cache(maxsize=4)
def _remembered_for(catalogue: Catalogue) -> dict[tuple[Substance, bool], _Known]:
    return {}


def _first_answer(
    catalogue: Catalogue,
    text: str,
    structure_only: bool,
    state: tuple[Number, Number],
    as_batch: Callable[[], Prediction],
) -> Prediction:
    first = as_batch()
    if choose_model(text) is not compounds_by_groups:
        return first
    compound = catalogue.compounds([text], structure_only)[text]
    known = _Known(compound, Columns.of(compound.numbers), vars(first))
    answer = _answer(catalogue, known, *state)
    if answer is None or answer.message != first.message:  # routing has added a remark
        return first
    remembered = _remembered_for(catalogue)
    if len(remembered) > _REMEMBERED:
        remembered.clear()
    remembered[text, structure_only] = known
    return answer


def _answer(
    catalogue: Catalogue, known: _Known, temperature_K: Number, pressure_MPa: Number
) -> Prediction | None:
    state, traits = (temperature_K, pressure_MPa), known.columns.traits
    with np.errstate(all="ignore"):
        values = pure.values_of(catalogue, known.columns, *state)
        if not isfinite(values["density_kg_m3"]):
            return None
        found = pure.checks_of(traits, *state, values["vapour_pressure_MPa"])
    raised = [(flag, sentence(_ITSELF)) for flag, applies, sentence in found if applies]
    raised += known.compound.flags
    answer = object.__new__(Prediction)  # a frozen class sets its fields slowly, one by one
    vars(answer).update(
        known.fields,
        **{name: float(value) if isfinite(value) else None for name, value in values.items()},
        temperature_K=float(temperature_K),
        pressure_MPa=float(pressure_MPa),
        status="warning" if raised else "ok",
        flags=tuple(dict(raised)),
        message=" ".join([sentence for _, sentence in raised]),
        groups=dict(known.fields["groups"]),
    )
    return answer
