"""The answers for a batch, column by column, with what was found on the way."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gcpredict.arrays import Floats, Ints, Number, rows_where, value_at
from gcpredict.composition import Loadings
from gcpredict.engine.properties.fields import BASIS_FIELDS, PROPERTY_FIELDS
from gcpredict.errors import GCPredictError
from gcpredict.findings import REMARK, Check, Finding, Refusal
from gcpredict.sentences import PLAIN, Wording, Words, joined
from gcpredict.states import plain_state

# Scripts count the columns, so a new one goes last.
FIELDS = (
    "temperature_K", "pressure_MPa", "density_kg_m3", "molar_density_mol_L", "uncertainty_kg_m3",
    "status", "flags", "message", "basis", "isothermal_compressibility_per_MPa",
    "thermal_expansion_per_K", "thermal_pressure_MPa_K", "internal_pressure_MPa",
    "excess_volume_cm3_mol", "melting_point_K", "boiling_point_K", "critical_temperature_K",
    "measured_limits", "vapour_pressure_MPa", "molar_mass_g_mol", "canonical_smiles",
    "mole_fractions", "groups", "parameter_set", "Am", "Bm", "n", "co2_loading_mol_mol", "name",
)  # fmt: skip
# What a table of many rows shows: all but the equation's own parameters.
TABLE_FIELDS = tuple(name for name in FIELDS if name not in ("Am", "Bm", "n"))
TUPLE_FIELDS = ("flags", "measured_limits", "mole_fractions")

# The columns that are not numbers. In place of a message, a row has its findings.
_BLANKS: dict[str, Any] = {
    "status": "ok",
    **dict.fromkeys([*TUPLE_FIELDS, "findings"], ()),
    **dict.fromkeys(["basis", "canonical_smiles", "groups", "parameter_set", "name"]),
}
_NUMBERS = tuple(name for name in FIELDS if name not in (*_BLANKS, "message"))
NUMBER_FIELDS = _NUMBERS + tuple(name for name in PROPERTY_FIELDS if name not in BASIS_FIELDS)
_KEPT_ON_ERROR = (
    "temperature_K", "pressure_MPa", "molar_mass_g_mol", "melting_point_K", "boiling_point_K",
    "critical_temperature_K", *Loadings._fields,
)  # fmt: skip
_LOST_ON_ERROR = np.array([name not in _KEPT_ON_ERROR for name in _NUMBERS])
_PLACE = {name: place for names in (_NUMBERS, _BLANKS) for place, name in enumerate(names)}
_STATUS, _FLAGS, _FINDINGS = _PLACE["status"], _PLACE["flags"], _PLACE["findings"]
_NO_NUMBERS = np.full((len(_NUMBERS), 1), np.nan)
_BLANK_ROW = np.fromiter(_BLANKS.values(), object)[:, None]


class _Columns(Mapping[str, NDArray[Any]]):
    """Views of the results, by field, made only when wanted. They may be written to."""

    def __init__(self, numbers: Floats, objects: NDArray[Any]) -> None:
        self._numbers, self._objects = numbers, objects
        self.added: dict[str, NDArray[Any]] = {}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name in self.added:
            return self.added[name]
        view: NDArray[Any] = (self._objects if name in _BLANKS else self._numbers)[_PLACE[name]]
        return view

    def __iter__(self) -> Iterator[str]:
        return chain(_PLACE, self.added)

    def __len__(self) -> int:
        return len(_PLACE) + len(self.added)


class Results:
    """A column for each field but the message: floats (NaN where absent) or objects.

    An error row has status 'error', the error's code as its only flag, and no values.
    """

    def __init__(self, temperature_K: Floats, pressure_MPa: Floats) -> None:
        self._rows = rows = len(temperature_K)
        self._numbers, self._objects = _NO_NUMBERS.repeat(rows, 1), _BLANK_ROW.repeat(rows, 1)
        self.columns = _Columns(self._numbers, self._objects)
        self._numbers[0], self._numbers[1] = temperature_K, pressure_MPa
        self._every_row: int | slice = 0 if rows == 1 else slice(None)
        self.state: tuple[Number, Number] = (
            self.number("temperature_K"),
            self.number("pressure_MPa"),
        )
        if rows == 1:
            self.state = plain_state(temperature_K.item(), pressure_MPa.item())
        self.added: tuple[str, ...] = ()  # the fields of properties that were asked for
        self.errors: dict[int, GCPredictError] = {}

    def __len__(self) -> int:
        return self._rows

    def number(self, name: str) -> Number:
        """A column; for one row as a plain number, with which arithmetic is much quicker."""
        found: Number = self._numbers[_PLACE[name], self._every_row]
        return found

    def extend(self, names: Iterable[str]) -> None:
        """Add empty columns for those of PROPERTY_FIELDS that it lacks."""
        for name in names:
            if name not in self.added:
                blank = None if name in BASIS_FIELDS else np.nan
                self.columns.added[name] = np.full(self._rows, blank)
                self.added += (name,)

    def fill(self, **numbers: Number) -> None:
        """Set whole columns of numbers."""
        for name, values in numbers.items():
            if isinstance(values, np.ndarray) or name in self.added:
                self.columns[name][:] = values
            else:
                self._numbers[_PLACE[name], self._every_row] = values

    def describe(self, name: str, values: Sequence[object]) -> None:
        """Set a whole column of objects."""
        column = values[0] if self._rows == 1 else np.fromiter(values, object, self._rows)
        self._objects[_PLACE[name], self._every_row] = column

    def add(self, row: int, finding: Finding) -> None:
        """A row that was refused takes remarks, and no flags."""
        if row in self.errors:
            if finding.flag == REMARK:
                error = self.errors[row]
                self.errors[row] = error.copied(joined(error.sentence, _words(finding)))
            return
        cells = self._objects
        cells[_FINDINGS, row] += (finding,)
        if finding.flag != REMARK and finding.flag not in cells[_FLAGS, row]:
            cells[_STATUS, row] = "warning"
            cells[_FLAGS, row] += (finding.flag,)

    def warn(self, row: int, flag: str, sentence: Words) -> None:
        self.add(row, Finding(flag, sentence))

    def remark(self, row: int, sentence: Words) -> None:
        self.add(row, Finding(REMARK, sentence))

    def check(self, checks: Iterable[Check]) -> None:
        """For the rows that have an answer. No sentence is made until it is asked for."""
        for flag, applies, sentence, topic in checks:
            for row in rows_where(applies, self._rows):
                if row not in self.errors:
                    own = partial(_for_row, sentence, row) if callable(sentence) else sentence
                    self.add(row, Finding(flag, own, topic))

    def refuse(self, row: int, error: GCPredictError) -> None:
        """Make a row an error row. Its first refusal stands."""
        if row in self.errors:
            return
        self.errors[row] = error.with_traceback(None)  # its frames would keep the batch alive
        self._numbers[_LOST_ON_ERROR, row] = np.nan
        for name, column in self.columns.added.items():
            column[row] = None if name in BASIS_FIELDS else np.nan
        cells = self._objects
        cells[_STATUS, row], cells[_FLAGS, row] = "error", (error.code,)
        cells[_PLACE["basis"], row], cells[_FINDINGS, row] = None, ()

    def refuse_where(self, refusals: Iterable[Refusal]) -> None:
        for applies, error in refusals:
            for row in rows_where(applies, self._rows):
                if row not in self.errors:
                    self.refuse(row, _for_row(error, row))

    def place(self, rows: Ints | list[int], part: "Results") -> None:
        """Overwrite `rows` with the rows of `part`."""
        self._numbers[:, rows], self._objects[:, rows] = part._numbers, part._objects
        self.extend(part.added)
        for name in part.added:
            self.columns[name][rows] = part.columns[name]
        self.errors.update({int(rows[row]): error for row, error in part.errors.items()})

    def has(self, row: int, topic: str) -> bool:
        return any(finding.topic == topic for finding in self._objects[_FINDINGS, row])

    def sentence(self, row: int, leaving_out: str | None = None, only: Sequence[str] = ()) -> Words:
        """All that there is to say of a row, but for one topic; or `only` that of some flags."""
        if row in self.errors:
            return self.errors[row].sentence
        found = [
            _words(each)
            for each in self._objects[_FINDINGS, row]
            if each.topic != leaving_out and (not only or each.flag in only)
        ]
        return joined(*found) if found[1:] else found[0] if found else ""

    def column(self, name: str, wording: Wording = PLAIN) -> NDArray[Any]:
        """As in `columns`, but also for the message."""
        if name != "message":
            return self.columns[name]
        return np.array([wording.say(self.sentence(row)) for row in range(len(self))], object)

    def records(
        self, names: Sequence[str] = FIELDS, wording: Wording = PLAIN
    ) -> list[dict[str, Any]]:
        """The rows as JSON-ready dictionaries, with None for every absent or infinite number."""
        every = (
            self.record(row, wording if "message" in names else None) for row in range(len(self))
        )
        return [{name: record[name] for name in names} for record in every]

    def record(self, row: int, wording: Wording | None = PLAIN) -> dict[str, Any]:
        """Likewise for one row, with every field in any order. With no wording, no message."""
        numbers = [x if isfinite(x) else None for x in self._numbers[:, row].tolist()]
        found = dict(zip(_PLACE, numbers + self._objects[:, row].tolist(), strict=True))
        for name in self.added:
            value = self.columns[name].item(row)
            found[name] = value if name in BASIS_FIELDS or isfinite(value) else None
        is_silent = not (found.pop("findings") or row in self.errors)
        found["message"] = "" if is_silent or not wording else wording.say(self.sentence(row))
        return found


# Some rows of a batch, and what answers for them from their temperatures and pressures.
Group = tuple[list[int], Callable[[Floats, Floats], Results]]


def gathered(temperature_K: Floats, pressure_MPa: Floats, groups: Sequence[Group]) -> Results:
    """Each group's rows rise. Rows in no group are left blank."""
    if len(groups) == 1 and len(groups[0][0]) == len(temperature_K):
        return groups[0][1](temperature_K, pressure_MPa)
    results = Results(temperature_K, pressure_MPa)
    for rows, answer in groups:
        results.place(rows, answer(temperature_K[rows], pressure_MPa[rows]))
    return results


def _for_row(function: Any, row: int) -> Any:
    return function(lambda values: value_at(values, row))


def _words(finding: Finding) -> Words:
    return finding.sentence() if callable(finding.sentence) else finding.sentence
