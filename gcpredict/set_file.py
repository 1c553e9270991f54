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
from gcpredict.parameter_set import TABLES, ParameterSet

_MAX_VALUES = 2_000_000
FORMAT = "gcpredict parameter set"
FORMAT_VERSION = 1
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
    """Numbers keep every digit, so the file predicts exactly as the set does."""
    head = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "name": parameter_set.name,
        "version": parameter_set.version,
        "description": parameter_set.description,
        "provenance": dict(parameter_set.provenance),
    }
    tables = []
    for name, row_type in TABLES.items():
        if rows := getattr(parameter_set, name):
            lines = ",\n".join(f"{_compact(key)}:{_compact(rows[key])}" for key in sorted(rows))
            columns = _compact(row_type._fields)
            tables.append(f'"{name}": {{"columns": {columns}, "rows": {{\n{lines}\n}}}}')
    opening = json.dumps(head, indent=1, allow_nan=False).removesuffix("\n}")
    return opening + ',\n "tables": {\n' + ",\n".join(tables) + "\n}}\n"


def loads(text: str | bytes) -> ParameterSet:
    """Refuses duplicate keys, unknown fields and numbers that are not finite."""
    # Bounds the values before any is built. The set `general` has about an eighth as many.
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
    if isinstance(raw.get("format_version"), int) and raw["format_version"] != FORMAT_VERSION:
        raise ParameterSetError(
            f"The file has format version {raw['format_version']} and this release "
            f"reads version {FORMAT_VERSION}: upgrade gcpredict."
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
    expected = TABLES[name]._fields
    if sorted(table.columns) != sorted(expected):
        odd = sorted(set(table.columns) ^ set(expected)) or ["a repeated one"]
        raise ParameterSetError(
            f"The table {name} has an unknown or missing column, {quoted(odd[0])}; "
            f"its columns are {', '.join(expected)}."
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
