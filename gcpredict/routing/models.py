"""Which model answers for a substance. A new kind of liquid joins in `choose_model`."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gcpredict.arrays import Floats
from gcpredict.composition import Mixture, Substance
from gcpredict.engine.results import Results
from gcpredict.errors import GCPredictError
from gcpredict.prediction.compounds import Catalogue
from gcpredict.prediction.mixtures import predict_mixtures
from gcpredict.prediction.pure import predict_compounds
from gcpredict.structures.metal_atoms import metal_atoms
from gcpredict.structures.smiles import written_as_smiles


class Settings(NamedTuple):
    """What holds for a whole batch."""

    catalogue: Catalogue
    structure_only: bool
    metal_model: str | None
    is_anonymous: bool = False


# The substances that were sent to it, their temperatures in K and their pressures in MPa.
Model = Callable[[Sequence[Any], Floats, Floats, Settings], Results]


def choose_model(substance: Substance | GCPredictError) -> Model:
    """Called for every row of a screen, so it looks at the text and seldom at a molecule."""
    if isinstance(substance, str):
        return _metals if _is_metal(substance) else compounds_by_groups
    if isinstance(substance, Mixture):
        return _metals if any(map(_is_metal, substance.smiles)) else _mixtures_by_groups
    return _unread


def _is_metal(text: str) -> bool:
    return bool(metal_atoms(written_as_smiles(text)))


def compounds_by_groups(
    smiles: Sequence[str], temperature_K: Floats, pressure_MPa: Floats, settings: Settings
) -> Results:
    state = temperature_K, pressure_MPa
    catalogue = settings.catalogue.anonymous if settings.is_anonymous else settings.catalogue
    return predict_compounds(catalogue, smiles, *state, settings.structure_only)


def _mixtures_by_groups(
    mixtures: Sequence[Mixture], temperature_K: Floats, pressure_MPa: Floats, settings: Settings
) -> Results:
    state = temperature_K, pressure_MPa
    return predict_mixtures(settings.catalogue, mixtures, *state, settings.structure_only)


def _metals(
    substances: Sequence[Substance], temperature_K: Floats, pressure_MPa: Floats, settings: Settings
) -> Results:
    from gcpredict.routing.metals import predict_metals  # other liquids do not wait for it

    return predict_metals(substances, temperature_K, pressure_MPa, settings.metal_model)


def _unread(
    errors: Sequence[GCPredictError], temperature_K: Floats, pressure_MPa: Floats, _: Settings
) -> Results:
    results = Results(temperature_K, pressure_MPa)
    for row, error in enumerate(errors):
        results.refuse(row, error)
    return results
