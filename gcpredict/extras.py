"""Late imports of optional dependencies."""

from importlib import import_module
from types import ModuleType

from gcpredict.errors import UnsupportedError


def require(module: str, *, extra: str, purpose: str) -> ModuleType:
    """Import a module, or say which extra provides it."""
    try:
        return import_module(module)
    except ImportError as error:
        raise UnsupportedError(
            f"{purpose} needs the '{extra}' extra: run pip install \".[{extra}]\" "
            "in the gcpredict checkout.",
            "missing_extra",
        ) from error
