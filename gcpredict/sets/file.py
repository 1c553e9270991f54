"""A parameter set as one readable JSON file, with a line for each row."""

import json
import math
import tempfile
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    JsonValue,
    StrictInt,
    StringConstraints,
    TypeAdapter,
    ValidationError,
)

from gcpredict.errors import ParameterSetError, quoted
from gcpredict.sets.parameter_set import TABLES, ParameterSet

_MAX_VALUES = 2_000_000
FORMAT = "gcpredict parameter set"
FORMAT_VERSION = 2
# Version 1 has these tables, without the columns that have a default, and no full-range sets.
_FIRST_TABLES = (
    "contributions", "anchors", "phase_terms", "phase_shifts", "interactions", "basic_compounds",
    "constants",
)  # fmt: skip
SET_NAME = r"^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$"


class _Table(BaseModel, extra="forbid"):
    columns: list[str]
    rows: dict[Annotated[str, StringConstraints(min_length=1)], list[Any]]


class _Document(BaseModel, extra="forbid"):
    format: str
    format_version: StrictInt
    name: Annotated[str, StringConstraints(pattern=SET_NAME)]
    version: Annotated[StrictInt, Field(ge=1, lt=2**31)]
    description: str = ""
    provenance: dict[str, JsonValue] = {}
    tables: dict[str, _Table]


def dumps(parameter_set: ParameterSet) -> str:
    """Numbers keep every digit, so the file predicts exactly as the set does.

    It has the lowest format version that holds the set, so that older releases can read it.
    """
    version = 1 if _fits_version_1(parameter_set) else FORMAT_VERSION
    head = {
        "format": FORMAT,
        "format_version": version,
        "name": parameter_set.name,
        "version": parameter_set.version,
        "description": parameter_set.description,
        "provenance": dict(parameter_set.provenance),
    }
    tables = []
    for name, row_type in TABLES.items():
        if rows := getattr(parameter_set, name):
            width = len(row_type._fields) - (version == 1) * len(row_type._field_defaults)
            lines = ",\n".join(f"{_compact(k)}:{_compact(rows[k][:width])}" for k in sorted(rows))
            columns = _compact(row_type._fields[:width])
            tables.append(f'"{name}": {{"columns": {columns}, "rows": {{\n{lines}\n}}}}')
    opening = json.dumps(head, indent=1, allow_nan=False).removesuffix("\n}")
    return opening + ',\n "tables": {\n' + ",\n".join(tables) + "\n}}\n"


def _fits_version_1(parameter_set: ParameterSet) -> bool:
    return not parameter_set.is_full_range and all(
        name in _FIRST_TABLES
        and all(getattr(row, column) == value for column, value in row._field_defaults.items())
        for name in TABLES
        for row in getattr(parameter_set, name).values()
    )


def loads(text: str | bytes) -> ParameterSet:
    """Refuses duplicate keys, unknown fields and numbers that are not finite."""
    # Bounds the values before any is built. The set `general` has under half as many.
    marks = (text.count(m) if isinstance(text, str) else text.count(ord(m)) for m in ",[{")
    if sum(marks) > _MAX_VALUES:
        raise ParameterSetError(f"The file is over the limit of {_MAX_VALUES:,} values for a set.")
    try:
        raw = json.loads(
            text.removeprefix("\ufeff") if isinstance(text, str) else text,
            object_pairs_hook=_without_duplicates,
            parse_float=_finite,
            parse_constant=_finite,
        )
    except (ValueError, RecursionError) as error:
        raise ParameterSetError(f"This is not a parameter set file: {error}.") from None
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise ParameterSetError(f'This is not a parameter set file: it lacks "format": "{FORMAT}".')
    version = raw.get("format_version")
    if isinstance(version, int) and not 1 <= version <= FORMAT_VERSION:
        raise ParameterSetError(
            f"The file has format version {version} and this release "
            f"reads versions up to {FORMAT_VERSION}: upgrade gcpredict."
        )
    try:
        document = _Document.model_validate(raw)
    except ValidationError as error:
        raise _refusal("the parameter set", error) from None
    tables: dict[str, Any] = {name: _rows(name, table) for name, table in document.tables.items()}
    return ParameterSet(
        document.name, document.version, document.description, document.provenance, **tables
    )


def read(path: Path) -> ParameterSet:
    return loads(path.read_bytes())


def write(parameter_set: ParameterSet, path: Path) -> None:
    """The file appears only when it is complete."""
    with tempfile.TemporaryDirectory(dir=path.absolute().parent, prefix=".set-") as folder:
        partial = Path(folder) / "partial"
        partial.write_bytes(dumps(parameter_set).encode())
        partial.replace(path)


def checked_row(table: str, key: str, values: dict[str, Any]) -> Any:
    """A row of one of TABLES, from values by field name."""
    try:
        return _row_adapter(table).validate_python(values)
    except ValidationError as error:
        raise _refusal(f"{table} row {quoted(key)}", error) from None


def _rows(name: str, table: _Table) -> dict[str, Any]:
    if name not in TABLES:
        raise ParameterSetError(f"Unknown table {quoted(name)}; a set has {', '.join(TABLES)}.")
    optional = TABLES[name]._field_defaults
    expected = [c for c in TABLES[name]._fields if c in table.columns or c not in optional]
    if sorted(table.columns) != sorted(expected):
        odd = sorted(set(table.columns) ^ set(expected)) or ["a repeated one"]
        raise ParameterSetError(
            f"The table {name} has an unknown or missing column, {quoted(odd[0])}; "
            f"its columns are {', '.join(TABLES[name]._fields)}."
        )
    rows = {}
    for key, values in table.rows.items():
        if len(values) != len(expected):
            raise ParameterSetError(
                f"The {name} row {quoted(key)} has {len(values)} values, not {len(expected)}."
            )
        rows[key] = checked_row(name, key, dict(zip(table.columns, values, strict=True)))
    return rows


@cache
def _row_adapter(table: str) -> TypeAdapter[Any]:
    return TypeAdapter(TABLES[table], config=ConfigDict(allow_inf_nan=False))


def _refusal(where: str, error: ValidationError) -> ParameterSetError:
    first = error.errors()[0]
    field = ".".join(map(str, first["loc"]))
    return ParameterSetError(f"In {where}, {quoted(field)}: {first['msg']}.")


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ParameterSetError(f"The key {quoted(key)} appears twice in the parameter set.")
        found[key] = value
    return found


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ParameterSetError(f"A parameter set holds finite numbers only, not {quoted(text)}.")
    return number


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), allow_nan=False)
