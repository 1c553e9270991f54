"""The one prediction path. A single prediction is a batch of one."""

from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.errors import GCPredictError
from gcpredict.parameter_set import ParameterSet
from gcpredict.prediction.compounds import catalogue_of
from gcpredict.prediction.mixtures import predict_mixtures
from gcpredict.prediction.pure import predict_compounds
from gcpredict.prediction.results import Results
from gcpredict.prediction.substance import Mixture, Substance


def predict_batch(
    substances: Sequence[Substance | GCPredictError],
    temperature_K: Floats,
    pressure_MPa: Floats,
    *,
    parameter_set: ParameterSet,
    structure_only: bool = False,
    model: str | None = None,
) -> Results:
    """One row for each substance, at its own state. A row never depends on its neighbours.

    Bad input makes an error row and raises nothing. An error given in place of a substance,
    for a record that could not be read, becomes that row's error. `model` chooses the model
    for the rows that are metals; an unknown name raises, whatever the rows are.
    """
    catalogue = catalogue_of(parameter_set)
    results = Results(temperature_K, pressure_MPa)
    compounds = {row: s for row, s in enumerate(substances) if not isinstance(s, Mixture)}
    mixtures = {row: s for row, s in enumerate(substances) if isinstance(s, Mixture)}
    for chosen, predict in ((compounds, predict_compounds), (mixtures, predict_mixtures)):
        if chosen:
            rows = np.fromiter(chosen, np.int64)
            state = temperature_K[rows], pressure_MPa[rows]
            part = predict(catalogue, list(chosen.values()), *state, structure_only)  # type: ignore[arg-type]
            results.place(rows, part)
    if results.errors or model is not None:
        # Metals are among what groups refuse, so other batches do not even pay for the import.
        from gcpredict.routing.metals import answer_metals

        answer_metals(results, substances, model)
    results.columns["parameter_set"].fill(parameter_set.label)
    return results
