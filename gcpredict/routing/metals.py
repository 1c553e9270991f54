"""Where the prediction path meets the reference models for metals."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from gcpredict.arrays import Floats
from gcpredict.composition import Mixture, Substance
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.reference.densities import MODELS, predict_metal
from gcpredict.reference.inputs import model_named
from gcpredict.reference.metal import Metal, mixture_error, read_metal
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.smiles import written_as_smiles


def metal_model_named(name: str) -> str:
    return model_named(name, MODELS)


def predict_metals(
    substances: Sequence[Substance], temperature_K: Floats, pressure_MPa: Floats, model: str | None
) -> Results:
    """For substances that are a metal, or have one among their components."""
    results = Results(temperature_K, pressure_MPa)
    rows_of: dict[Substance, list[int]] = defaultdict(list)
    for row, substance in enumerate(substances):
        rows_of[substance].append(row)
    for substance, rows in rows_of.items():
        try:
            metal = _pure_metal(substance)
        except GCPredictError as error:
            for row in rows:
                results.refuse(row, error)
            continue
        part = predict_metal(metal, temperature_K[rows], pressure_MPa[rows], model)
        if isinstance(substance, Mixture):
            part.columns["mole_fractions"].fill(substance.fractions)
        results.place(np.array(rows), part)
    return results


def _pure_metal(substance: Substance) -> Metal:
    components = (substance,) if isinstance(substance, str) else substance.smiles
    metallic = next(filter(metal_atoms, map(written_as_smiles, components)))
    is_loaded = isinstance(substance, Mixture) and bool(substance.co2_loading_mol_mol)
    if len(components) == 1 and not is_loaded and (metal := read_metal(metallic)):
        return metal
    raise mixture_error(metallic)
