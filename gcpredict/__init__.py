"""Liquid density from a SMILES, a temperature and a pressure."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gcpredict.errors import (
    DatabaseError,
    GCPredictError,
    GCPredictWarning,
    MixtureError,
    NoLiquidError,
    ParameterSetError,
    StateError,
    StructureError,
    TableError,
    UnsupportedError,
)

if TYPE_CHECKING:
    from gcpredict.engineering.correlation import Correlation, correlate
    from gcpredict.engineering.solution import SolveResult
    from gcpredict.engineering.solving import solve
    from gcpredict.library import density, evidence, explain, predict
    from gcpredict.presentation.explanation import Explanation
    from gcpredict.presentation.prediction import Prediction
    from gcpredict.screening.frames import screen

__all__ = [
    "Correlation",
    "DatabaseError",
    "Explanation",
    "GCPredictError",
    "GCPredictWarning",
    "MixtureError",
    "NoLiquidError",
    "ParameterSetError",
    "Prediction",
    "SolveResult",
    "StateError",
    "StructureError",
    "TableError",
    "UnsupportedError",
    "correlate",
    "density",
    "evidence",
    "explain",
    "predict",
    "screen",
    "solve",
]

# Imported on first use, so that one prediction does not wait for pandas.
_HOMES = {
    "Correlation": "gcpredict.engineering.correlation",
    "Explanation": "gcpredict.presentation.explanation",
    "Prediction": "gcpredict.presentation.prediction",
    "SolveResult": "gcpredict.engineering.solution",
    "correlate": "gcpredict.engineering.correlation",
    "density": "gcpredict.library",
    "evidence": "gcpredict.library",
    "explain": "gcpredict.library",
    "predict": "gcpredict.library",
    "screen": "gcpredict.screening.frames",
    "solve": "gcpredict.engineering.solving",
}


def __getattr__(name: str) -> Any:
    if name == "reference":
        return import_module("gcpredict.reference")
    if name not in _HOMES:
        raise AttributeError(f"module 'gcpredict' has no attribute {name!r}")
    globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
