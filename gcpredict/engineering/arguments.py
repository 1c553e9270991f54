"""What `solve` and `correlate` share: the predictions that they draw on, and their refusals."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Substance
from gcpredict.engine.batch import predict_batch
from gcpredict.engine.options import Options
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.sentences import Sentence, Words
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.states import as_numbers

# Substances, their temperatures in K and their pressures in MPa.
Predict = Callable[[Sequence[Substance | GCPredictError], Floats, Floats], Results]


class ArgumentError(GCPredictError):
    """The arguments do not make a question."""

    code = "invalid_option"


def predicting_with(
    parameter_set: ParameterSet, structure_only: bool, model: str | None
) -> Predict:
    return partial(predict_batch, options=Options(parameter_set, bool(structure_only), model))


def as_range(ends: object, argument: str, example: Words) -> tuple[float, float]:
    numbers = as_numbers(ends, argument)
    if numbers.shape != (2,) or not np.isfinite(numbers).all() or numbers[0] >= numbers[1]:
        sentence = Sentence("Give a range from low to high, such as {example}.", example=example)
        raise ArgumentError(sentence, argument=argument)
    return float(numbers[0]), float(numbers[1])
