"""Where the prediction path meets the reference models: rows that groups refused come here."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from rdkit import rdBase

from gcpredict.errors import GCPredictError
from gcpredict.prediction.results import Results
from gcpredict.prediction.substance import Mixture, Substance
from gcpredict.reference.densities import MODELS, predict_metal
from gcpredict.reference.inputs import model_named
from gcpredict.reference.metal import Metal, metal_atoms, mixture_error, read_metal
from gcpredict.structures.smiles import looked_up


def answer_metals(
    results: Results, substances: Sequence[Substance | GCPredictError], model: str | None
) -> None:
    """Replace each refusal of a metal with its answer, or with the metal models' own reason."""
    model = None if model is None else model_named(model, MODELS)
    refused: dict[Substance, list[int]] = defaultdict(list)
    for row in results.errors:
        if not isinstance(substance := substances[row], GCPredictError):
            refused[substance].append(row)

    temperature_K, pressure_MPa = results.columns["temperature_K"], results.columns["pressure_MPa"]
    for substance, rows in refused.items():
        try:
            if (metal := _metal_of(substance, results.errors[rows[0]])) is None:
                continue
        except GCPredictError as error:
            for row in rows:
                del results.errors[row]
                results.refuse(row, error)
            continue
        part = predict_metal(metal, temperature_K[rows], pressure_MPa[rows], model)
        if isinstance(substance, Mixture):
            part.columns["mole_fractions"].fill(substance.fractions)
        for row in rows:
            del results.errors[row]
        results.place(np.array(rows), part)


def _metal_of(substance: Substance, refusal: GCPredictError) -> Metal | None:
    components = (substance,) if isinstance(substance, str) else substance.smiles
    if len(components) == 1:
        (text,) = components
        if refusal.code == "unsupported_element" and "[" not in text:  # a name or a CAS number
            with rdBase.BlockLogs():
                text, _ = looked_up(text)
        return read_metal(text)
    if metallic := next(filter(metal_atoms, components), None):
        raise mixture_error(metallic)
    return None
