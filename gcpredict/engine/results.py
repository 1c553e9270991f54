"""Answers: `Results` for a batch, column by column, and `Prediction` for one row of it."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, fields, make_dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Literal

import numpy as np
from numpy.typing import NDArray

from gcpredict.arrays import Floats, Ints
from gcpredict.engine.properties.fields import BASIS_FIELDS, PROPERTY_FIELDS
from gcpredict.errors import GCPredictError
from gcpredict.presentation.output_units import Names
from gcpredict.presentation.selection import Column, column_named, records_with, select


@dataclass(frozen=True, kw_only=True)
class Prediction:
    """One answer. A quantity that the answering model does not give is None.

    Each is also there in any output unit, under that unit's name: `density_g_mL`, `temperature_C`.
    """

    _shown: ClassVar[tuple[Column, ...]] = ()  # an answer's own, if `showing` chose them
    _added: ClassVar[tuple[str, ...]] = ()  # likewise, the fields of the properties asked for

    temperature_K: float
    pressure_MPa: float
    density_kg_m3: float
    molar_density_mol_L: float
    uncertainty_kg_m3: float
    status: Literal["ok", "warning"]
    flags: tuple[str, ...]
    message: str
    basis: str
    isothermal_compressibility_per_MPa: float | None
    thermal_expansion_per_K: float | None
    thermal_pressure_MPa_K: float | None
    internal_pressure_MPa: float | None
    excess_volume_cm3_mol: float | None
    melting_point_K: float | None
    boiling_point_K: float | None
    critical_temperature_K: float | None
    measured_limits: tuple[str, ...]
    vapour_pressure_MPa: float | None
    molar_mass_g_mol: float
    canonical_smiles: str
    mole_fractions: tuple[float, ...]
    groups: Mapping[str, float]
    parameter_set: str
    Am: float | None
    Bm: float | None
    n: float | None
    co2_loading_mol_mol: float | None = None
    name: str | None = None

    def showing(self, columns: Names = None, output_units: Names = None) -> "Prediction":
        """The same answer, whose `as_dict` and printed form have these columns in these units."""
        twin = copy(self)
        object.__setattr__(twin, "_shown", select(FIELDS + self._added, columns, output_units))
        return twin

    def as_dict(self) -> dict[str, Any]:
        """As `gcpredict predict --json` gives it."""
        return records_with(self._shown or select(FIELDS + self._added), [vars(self)])[0]

    def __repr__(self) -> str:
        return f"Prediction({', '.join(f'{k}={v!r}' for k, v in self.as_dict().items())})"

    if not TYPE_CHECKING:  # which would then let any misspelt name pass

        def __getattr__(self, name):
            if name in PROPERTY_FIELDS:  # which was not asked for
                return None
            column = None if name in FIELDS else column_named(name, FIELDS + PROPERTY_FIELDS)
            if column is None or column.name != name:  # such as 'density', which has no unit
                raise AttributeError(f"'Prediction' object has no attribute {name!r}")
            return column.cells([getattr(self, column.field)])[0]

    def _repr_html_(self) -> str | None:
        from gcpredict.presentation.card import (
            card_of,  # only a notebook waits for the drawing code
        )

        return None if self._shown else card_of(vars(self))


PredictionWithProperties = make_dataclass(
    "PredictionWithProperties",
    [
        (name, str | None if name in BASIS_FIELDS else float | None, field(default=None))
        for name in PROPERTY_FIELDS
    ],
    bases=(Prediction,),
    namespace={"__doc__": "With the fields of `properties`; those not asked for are None."},
    frozen=True,
    kw_only=True,
    repr=False,
)
PredictionWithProperties.__module__ = __name__  # so that it can be pickled

FIELDS = tuple(each.name for each in fields(Prediction))
# What a table of many rows shows: all but the equation's own parameters.
TABLE_FIELDS = tuple(name for name in FIELDS if name not in ("Am", "Bm", "n"))

_BLANKS: dict[str, Any] = {
    "status": "ok",
    "flags": (),
    "message": "",
    "basis": None,
    "measured_limits": (),
    "canonical_smiles": None,
    "mole_fractions": (),
    "groups": None,
    "parameter_set": None,
    "name": None,
    **dict.fromkeys(BASIS_FIELDS),
}
NUMBER_FIELDS = tuple(name for name in FIELDS + PROPERTY_FIELDS if name not in _BLANKS)
TUPLE_FIELDS = tuple(name for name, blank in _BLANKS.items() if blank == ())
_KEPT_ON_ERROR = (
    "temperature_K",
    "pressure_MPa",
    "molar_mass_g_mol",
    "melting_point_K",
    "boiling_point_K",
    "critical_temperature_K",
    "co2_loading_mol_mol",
)
_LOST_ON_ERROR = tuple(name for name in FIELDS if name not in (*_BLANKS, *_KEPT_ON_ERROR))


class Results:
    """One array for each field of `Prediction`: floats (NaN where absent) or objects.

    An error row has status 'error', the error's code as its only flag, and no values.
    """

    def __init__(self, temperature_K: Floats, pressure_MPa: Floats) -> None:
        rows = len(temperature_K)
        self.columns: dict[str, NDArray[Any]] = {}
        for name in FIELDS:
            self.columns[name] = _blank_column(name, rows)
        self.added: tuple[str, ...] = ()  # the fields of properties that were asked for
        self.columns["temperature_K"][:] = temperature_K
        self.columns["pressure_MPa"][:] = pressure_MPa
        self.errors: dict[int, GCPredictError] = {}

    def __len__(self) -> int:
        return len(self.columns["status"])

    def extend(self, names: Iterable[str]) -> None:
        """Add empty columns for those of PROPERTY_FIELDS that it lacks."""
        for name in names:
            if name not in self.columns:
                self.columns[name] = _blank_column(name, len(self))
                self.added += (name,)

    def blank(self, row: int, names: Iterable[str]) -> None:
        for name in names:
            self.columns[name][row] = _BLANKS.get(name, np.nan)

    def fill(self, **numbers: Floats) -> None:
        """Set whole columns of numbers."""
        for name, values in numbers.items():
            self.columns[name][:] = values

    def warn(self, row: int, flag: str, sentence: str) -> None:
        """Add a flag to a row that has a value."""
        if row not in self.errors:
            self.columns["status"][row] = "warning"
            if flag not in self.columns["flags"][row]:
                self.columns["flags"][row] += (flag,)
            self.columns["message"][row] = f"{self.columns['message'][row]} {sentence}".lstrip()

    def refuse(self, row: int, error: GCPredictError) -> None:
        """Make a row an error row. Its first refusal stands."""
        if row in self.errors:
            return
        self.errors[row] = error.with_traceback(None)  # its frames would keep the batch alive
        self.blank(row, _LOST_ON_ERROR + self.added)
        self.columns["status"][row] = "error"
        self.columns["flags"][row] = (error.code,)
        self.columns["message"][row] = str(error)
        self.columns["basis"][row] = None

    def place(self, rows: Ints, part: "Results") -> None:
        """Overwrite `rows` with the rows of `part`."""
        self.extend(part.added)
        for name, column in part.columns.items():
            self.columns[name][rows] = column
        self.errors.update({int(rows[row]): error for row, error in part.errors.items()})

    def records(self, names: Iterable[str] = FIELDS) -> list[dict[str, Any]]:
        """The rows as JSON-ready dictionaries, with None for every absent or infinite number."""
        columns = {name: self.columns[name] for name in names}
        values = [
            np.where(np.isfinite(column), column, np.array(None)).tolist()
            if name in NUMBER_FIELDS
            else column.tolist()
            for name, column in columns.items()
        ]
        return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]

    def only(self) -> Prediction:
        """The answer of a batch of one. Raises its error if it has none."""
        if self.errors:
            raise self.errors[0].with_traceback(None)  # errors are remembered and reused
        (record,) = self.records(FIELDS + self.added)
        record["groups"] = dict(record["groups"] or {})  # the original is remembered and shared
        if not self.added:
            return Prediction(**record)
        answer: Prediction = PredictionWithProperties(**record)
        object.__setattr__(answer, "_added", self.added)
        return answer


def _blank_column(name: str, rows: int) -> NDArray[Any]:
    column = np.empty(rows, object if name in _BLANKS else float)
    column.fill(_BLANKS.get(name, np.nan))
    return column
