"""The way into the engine. A single prediction is a batch of one."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Composition, Substance
from gcpredict.engine import naming
from gcpredict.engine.mixtures import molarities
from gcpredict.engine.mixtures.answers import answer_mixtures
from gcpredict.engine.mixtures.mixer import mixer_for
from gcpredict.engine.options import Options
from gcpredict.engine.properties.fields import fields_of
from gcpredict.engine.pure.answers import answer_compounds
from gcpredict.engine.pure.catalogue import catalogue_of
from gcpredict.engine.results import Results, gathered
from gcpredict.engine.saturation import predict_saturated
from gcpredict.engine.trust.last_checks import check_answers
from gcpredict.errors import GCPredictError
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.smiles import written_as_smiles
from gcpredict.units import SATURATION

# An error stands for a record that could not be read, and becomes that row's error.
Asked = Substance | GCPredictError
# The options, the substances that were sent to it, and their temperatures and pressures.
Model = Callable[[Options, Sequence[Any], Floats, Floats], Results]


@np.errstate(all="ignore")  # refused states may overflow
def predict_batch(
    substances: Sequence[Asked], temperature_K: Floats, pressure_MPa: Floats, options: Options
) -> Results:
    """One row for each substance, at its own state. A row never depends on its neighbours.

    Bad input makes an error row and raises nothing, but for an unknown name of a metals' model.
    """
    options = checked(options)
    if SATURATION in pressure_MPa.tolist():

        def answer(rows: list[int], pressures: Floats, options: Options) -> Results:
            chosen = [substances[row] for row in rows]
            return _answered(chosen, temperature_K[rows], pressures, options)

        results = predict_saturated(answer, pressure_MPa, options)
    else:
        results = _answered(substances, temperature_K, pressure_MPa, options)
    check_answers(results)
    if not options.is_anonymous:
        naming.add_names(results, substances)
    naming.remark_on_abbreviations(results, substances)
    results.columns["parameter_set"].fill(options.parameter_set.label)
    return results


def checked(options: Options) -> Options:
    if options.model is None:
        return options
    from gcpredict.engine.metals import model_for_metals  # other liquids do not wait for it

    return options._replace(model=model_for_metals(options.model))


def _answered(
    substances: Sequence[Asked], temperature_K: Floats, pressure_MPa: Floats, options: Options
) -> Results:
    model_of = {substance: _model_for(substance) for substance in dict.fromkeys(substances)}
    rows_of = defaultdict[Model, list[int]](list)
    for row, substance in enumerate(substances):
        rows_of[model_of[substance]].append(row)
    groups = [
        (rows, partial(model, options, [substances[row] for row in rows]))
        for model, rows in rows_of.items()
    ]
    results = gathered(temperature_K, pressure_MPa, groups)
    if options.properties:
        results.extend(fields_of(options.properties))
    return results


def _model_for(substance: Asked) -> Model:
    """Called for every row of a screen, so it looks at the text and seldom at a molecule."""
    if isinstance(substance, str):
        return _metals if is_metal(substance) else _compounds
    if isinstance(substance, GCPredictError):
        return _unread
    if any(map(is_metal, substance.smiles)):
        return _metals
    return _solutions if substance.scale == "molarity_mol_L" else _mixtures


def is_metal(text: str) -> bool:
    return bool(metal_atoms(written_as_smiles(text)))


def _compounds(options: Options, texts: Sequence[str], *state: Floats) -> Results:
    return answer_compounds(catalogue_of(options), texts, *state)


def _mixtures(options: Options, compositions: Sequence[Composition], *state: Floats) -> Results:
    return answer_mixtures(mixer_for(options), compositions, *state)


def _solutions(options: Options, solutions: Sequence[Composition], *state: Floats) -> Results:
    made_up = molarities.made_up(mixer_for(options), list(dict.fromkeys(solutions)))
    mixtures = [made_up[each] for each in solutions]
    results = _answered(mixtures, state[0], state[1], options)
    for row, made in enumerate(mixtures):
        if isinstance(made, Composition):
            results.remark(row, molarities.remark_on(made))
    return results


def _metals(options: Options, substances: Sequence[Substance], *state: Floats) -> Results:
    from gcpredict.engine.metals import answer_metals

    return answer_metals(options, substances, *state)


def _unread(_: Options, errors: Sequence[GCPredictError], *state: Floats) -> Results:
    results = Results(*state)
    for row, error in enumerate(errors):
        results.refuse(row, error)
    return results
