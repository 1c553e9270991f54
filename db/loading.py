"""Hands the engine its parameter sets."""

from functools import cache
from pathlib import Path

from gcpredict import set_file
from gcpredict.parameter_set import ParameterSet


@cache
def load_parameter_set(name: str | None = None) -> ParameterSet:
    """'general', 'general@1', or None for the default."""
    stem = (name or "general").partition("@")[0]
    return set_file.read(Path(__file__).parent / "shipped" / f"{stem}-1.json")
