"""What both readers give: checked points, and a reason for each row that is not one."""

import math
from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from gcpredict.errors import GCPredictError, TableError, quoted
from gcpredict.prediction.states import is_possible, state_error
from gcpredict.text import storable

MAX_LISTED = 100
UNSTATED_SOURCE = "unstated"
DENSITY_RANGE_KG_M3 = (200, 4500)
_MAX_TEXT = 300

# Why values are passed over, in either kind of file.
OTHER_PHASE = "for other phases than the liquid"
MIXTURE = "for mixtures"
NOT_MEASURED = "marked as predicted or evaluated, not measured"


class Point(NamedTuple):
    """`uncertainty_kg_m3` is the half-width of a 95 % interval, or NaN."""

    smiles: str
    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    source: str
    uncertainty_kg_m3: float
    name: str
    as_given: str


@dataclass(frozen=True)
class RowProblem:
    """`row` is a table's line, or counts the pure-liquid densities of a ThermoML file."""

    row: int
    code: str
    message: str


class Densities(NamedTuple):
    """`points` has the fields of `Point`, which begin with `fitting.data.DENSITY_COLUMNS`."""

    points: pd.DataFrame
    problems: list[RowProblem]
    notes: list[str]


class RefusedRowsError(TableError):
    code = "invalid_rows"

    def __init__(self, problems: list[RowProblem], good: int) -> None:
        remedy = "correct them" + ", or skip bad rows" * bool(good)
        super().__init__(
            f"Nothing was imported, because {len(problems):,} of {len(problems) + good:,} rows "
            f"cannot be used: {remedy}."
        )
        self.rows = problems[:MAX_LISTED]


class Collector:
    """Gathers a file's rows. Without `checked`, any point that has its numbers is kept."""

    def __init__(self, max_rows: int | None, checked: bool) -> None:
        self._max_rows, self._checked = max_rows, checked
        self._points: list[Point] = []
        self._problems: list[RowProblem] = []
        self._passed_over: Counter[str] = Counter()

    def add(self, point: Point) -> None:
        if self._checked:
            _check(point)
        self._points.append(point)

    def refuse(self, row: int, error: GCPredictError) -> None:
        self._problems.append(RowProblem(row, error.code, str(error)))

    def pass_over(self, what: str) -> None:
        self._passed_over[what] += 1

    def require_room(self) -> None:
        if self._max_rows is not None and len(self._points) + len(self._problems) >= self._max_rows:
            raise TableError(
                f"The file is over the limit of {self._max_rows:,} rows: split it.", "too_large"
            )

    def densities(self, notes: list[str]) -> Densities:
        points = pd.DataFrame(self._points, columns=list(Point._fields))
        notes = notes + [
            f"Passed over {count:,} value{'s' * (count > 1)} {what}."
            for what, count in self._passed_over.items()
        ]
        if (points["source"] == UNSTATED_SOURCE).any():
            notes = [*notes, f"Rows that name no source have the source '{UNSTATED_SOURCE}'."]
        return Densities(points, self._problems, notes)


def _check(point: Point) -> None:
    if not is_possible(np.array(point.temperature_K), np.array(point.pressure_MPa)):
        raise state_error(point.temperature_K, point.pressure_MPa)
    low, high = DENSITY_RANGE_KG_M3
    if not low <= point.density_kg_m3 <= high:
        raise TableError(
            f"{point.density_kg_m3:g} kg/m³ is outside the {low}-{high} kg/m³ of these liquids: "
            "check the unit.",
            "invalid_density",
        )
    uncertainty = point.uncertainty_kg_m3
    if not (math.isnan(uncertainty) or 0 <= uncertainty < point.density_kg_m3 / 2):
        raise TableError(
            f"An uncertainty of {uncertainty:g} kg/m³ is impossible: check the unit.",
            "invalid_density",
        )
    if len(point.source) > _MAX_TEXT:
        raise TableError(
            f"The source {quoted(point.source)} is over {_MAX_TEXT} characters.", "invalid_text"
        )
    for text in (point.source, point.name, point.as_given):
        storable(text)
