"""Figures, drawn with the optional matplotlib and no display."""

from pathlib import Path
from typing import Any

from gcpredict.errors import TableError, quoted
from gcpredict.extras import require

_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")


def new_figure(width: float = 7.0, height: float = 4.5) -> Any:
    module = require("matplotlib.figure", extra="plot", purpose="A plot")
    return module.Figure(figsize=(width, height), dpi=120, layout="constrained")


def save_figure(figure: Any, path: Path) -> None:
    if path.suffix.lower() not in _FORMATS:
        raise TableError(f"Cannot draw {quoted(path.name)}: end its name in {', '.join(_FORMATS)}.")
    figure.savefig(path)
