"""The one prediction path. A single prediction is a batch of one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats, Ints
from gcpredict.composition import Solution, Substance
from gcpredict.engine.properties.fields import Properties
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.prediction.compounds import catalogue_of
from gcpredict.prediction.properties import withhold_from_others
from gcpredict.routing.models import Model, Settings, choose_model
from gcpredict.routing.naming import add_names, remark_on_abbreviations
from gcpredict.routing.saturation import predict_saturated
from gcpredict.routing.solutions import made_up, remark_on_molarities
from gcpredict.sets.parameter_set import ParameterSet
from gcpredict.units import SATURATION


def predict_batch(
    substances: Sequence[Substance | GCPredictError],
    temperature_K: Floats,
    pressure_MPa: Floats,
    *,
    parameter_set: ParameterSet,
    structure_only: bool = False,
    model: str | None = None,
    properties: Properties = (),
    is_anonymous: bool = False,
) -> Results:
    """One row for each substance, at its own state. A row never depends on its neighbours.

    Bad input makes an error row and raises nothing. An error given in place of a substance,
    for a record that could not be read, becomes that row's error. `model` chooses the model
    for the rows that are metals; an unknown name raises, whatever the rows are. With
    `is_anonymous`, a compound's name and canonical SMILES may be left out, and nothing else.
    `properties` adds their fields to the results.
    """
    if SATURATION in pressure_MPa:

        def predict_rows(rows: Ints, pressures: Floats, asked: Properties) -> Results:
            return predict_batch(
                [substances[row] for row in rows.tolist()],
                temperature_K[rows],
                pressures,
                parameter_set=parameter_set,
                structure_only=structure_only,
                model=model,
                properties=asked,
            )

        return predict_saturated(predict_rows, pressure_MPa, properties)
    if model is not None:
        from gcpredict.routing.metals import metal_model_named

        model = metal_model_named(model)
    catalogue = catalogue_of(parameter_set).asking(properties)
    settings = Settings(catalogue, structure_only, model, is_anonymous)
    asked, distinct = substances, dict.fromkeys(substances)
    if mixtures := made_up((each for each in distinct if isinstance(each, Solution)), settings):
        substances = [mixtures[each] if isinstance(each, Solution) else each for each in asked]
        distinct = dict.fromkeys(substances)
    model_of = {substance: choose_model(substance) for substance in distinct}
    rows_of: dict[Model, list[int]] = defaultdict(list)
    for row, substance in enumerate(substances):
        rows_of[model_of[substance]].append(row)

    results = Results(temperature_K, pressure_MPa)
    for predict, listed in rows_of.items():
        rows, chosen = np.array(listed), [substances[row] for row in listed]
        results.place(rows, predict(chosen, temperature_K[rows], pressure_MPa[rows], settings))
    if mixtures:
        remark_on_molarities(results, asked, mixtures)
    if properties:
        withhold_from_others(results, properties)
    if not is_anonymous:
        add_names(results, substances)
    remark_on_abbreviations(results, substances)
    results.columns["parameter_set"].fill(parameter_set.label)
    return results
