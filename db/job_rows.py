"""A screen's result rows, kept so that the database can page, sort and filter them."""

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import sqlalchemy as sa

from gcpredict.db.schema import job_rows

_rows = job_rows.c


@dataclass(frozen=True)
class Columns:
    """The names of all columns in order, and of those that hold numbers to sort by."""

    names: list[str]
    sortable: list[str]

    @property
    def texts(self) -> list[str]:
        return [name for name in self.names if name not in self.sortable]


class Limit(NamedTuple):
    """`holds` makes the condition of a column's number. Salts may pass it without having one."""

    name: str
    holds: Callable[[Any], Any]
    admits_salts: bool


@dataclass(frozen=True)
class View:
    status: str | None = None
    text: str = ""
    limits: tuple[Limit, ...] = ()
    sort_by: str | None = None
    descending: bool = False


def clear(connection: sa.Connection, digest: str) -> None:
    connection.execute(job_rows.delete().where(_rows.job == digest))


def add(
    connection: sa.Connection,
    digest: str,
    columns: Columns,
    rows: Iterable[tuple[int, dict[str, Any]]],
    is_salt: Callable[[dict[str, Any]], bool],
) -> None:
    """After a row's numbers comes a 1 for a salt."""
    texts = columns.texts
    values = [
        {
            "job": digest,
            "position": position,
            "status": row["status"],
            "numbers": [row[name] for name in columns.sortable] + [1] * is_salt(row),
            "texts": _as_text([row[name] for name in texts]),
        }
        for position, row in rows
    ]
    connection.execute(job_rows.insert(), values)


def page(
    connection: sa.Connection, digest: str, columns: Columns, view: View, limit: int, offset: int
) -> tuple[int, list[dict[str, Any]]]:
    """How many rows the view has, and some of them. Rows without the sorted value come last."""

    def at(place: int) -> sa.ColumnElement[float]:
        return sa.cast(_rows.numbers[place].as_float(), sa.Double)

    def number(name: str) -> sa.ColumnElement[float]:
        return at(columns.sortable.index(name))

    conditions = [_rows.job == digest]
    if view.status:
        conditions.append(_rows.status == view.status)
    if view.text:
        conditions.append(_rows.texts.icontains(_as_text(view.text)[1:-1], autoescape=True))
    for name, holds, admits_salts in view.limits:
        is_salt = [at(len(columns.sortable)) == 1] * admits_salts
        conditions.append(sa.or_(holds(number(name)), *is_salt))
    key = number(view.sort_by) if view.sort_by else _rows.position
    order = (key.desc() if view.descending else key.asc()).nulls_last(), _rows.position
    query = sa.select(_rows.numbers, _rows.texts).where(*conditions).order_by(*order)
    found = list(_rows_of(connection.execute(query.limit(limit).offset(offset)), columns))
    return connection.scalars(sa.select(sa.func.count()).where(*conditions)).one(), found


def every_row(connection: sa.Connection, digest: str, columns: Columns) -> Iterator[dict[str, Any]]:
    query = sa.select(_rows.numbers, _rows.texts).where(_rows.job == digest)
    streamed = query.order_by(_rows.position).execution_options(yield_per=200)
    return _rows_of(connection.execute(streamed), columns)


def _rows_of(stored: Iterable[Any], columns: Columns) -> Iterator[dict[str, Any]]:
    names = columns.sortable + columns.texts
    for numbers, texts in stored:
        cells = dict(zip(names, numbers[: len(columns.sortable)] + json.loads(texts), strict=True))
        yield {name: cells[name] for name in columns.names}


def _as_text(value: object) -> str:
    """JSON, which escapes the NUL that a cell may hold and PostgreSQL cannot."""
    return json.dumps(value, ensure_ascii=False).encode(errors="replace").decode()
