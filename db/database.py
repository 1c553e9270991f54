"""Connections and transactions, with the two databases' differences and failures hidden."""

import json
import os
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

import sqlalchemy as sa

from gcpredict.db.errors import ConflictError
from gcpredict.db.location import shown
from gcpredict.errors import DatabaseError, GCPredictError
from gcpredict.extras import require
from gcpredict.text import storable

_BUSY_SECONDS = 60
_BRIEF_MILLISECONDS = 400
# A server that vanishes without a word must not hold a caller for long.
_POSTGRES_TIMEOUTS = {"connect_timeout": "5", "tcp_user_timeout": "15000", "keepalives_idle": "10"}


class Database:
    """One database. Get it from `opening.open_database`, which also brings it up to date."""

    def __init__(self, url: sa.URL) -> None:
        self.name = shown(url)
        self.file = Path(str(url.database)) if url.get_backend_name() == "sqlite" else None
        self._engine = _sqlite_engine(url) if self.file else _postgres_engine(url)
        self._process = os.getpid()

    def reading(self, is_patient: bool = True) -> AbstractContextManager[sa.Connection]:
        """A transaction that sees one moment throughout.

        A caller that can do without it is not patient, and takes a locked file for an outage.
        """
        return self._transaction(writes=False, is_patient=is_patient)

    def writing(self) -> AbstractContextManager[sa.Connection]:
        """A transaction that commits whole or not at all. Most callers want `audit.change`."""
        return self._transaction(writes=True)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, writes: bool, is_patient: bool = True) -> Iterator[sa.Connection]:
        if self._process != os.getpid():
            self._engine.dispose(close=False)  # the pooled sockets belong to the parent
            self._process = os.getpid()
        try:
            with self._engine.connect() as connection:
                if self.file:
                    if not is_patient:
                        connection.exec_driver_sql(f"PRAGMA busy_timeout = {_BRIEF_MILLISECONDS}")
                    connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")
                elif not writes:
                    connection.execution_options(isolation_level="REPEATABLE READ")
                yield connection
                connection.commit()
        except sa.exc.SQLAlchemyError as error:
            raise self._refusal(error) from error

    def _refusal(self, error: sa.exc.SQLAlchemyError) -> GCPredictError:
        cause = getattr(error, "orig", None) or error
        if isinstance(cause, GCPredictError):
            return cause
        reason = str(cause).strip().partition("\n")[0].rstrip(".")
        if isinstance(error, sa.exc.IntegrityError | sa.exc.DataError):
            return ConflictError(f"The database refused the change: {reason}.")
        return DatabaseError(f"The database {self.name} cannot be used: {reason}.")


def _as_json(value: object) -> str:
    return storable(json.dumps(value, allow_nan=False, ensure_ascii=False))


_COMMON: dict[str, Any] = {"hide_parameters": True, "json_serializer": _as_json}


def _sqlite_engine(url: sa.URL) -> sa.Engine:
    # The rollback journal is kept: unlike WAL it works in read-only and network homes.
    engine = sa.create_engine(
        url,
        poolclass=sa.NullPool,
        connect_args={"timeout": _BUSY_SECONDS, "isolation_level": None},
        **_COMMON,
    )

    @sa.event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, record: object) -> None:
        connection.execute("PRAGMA foreign_keys = ON")

    return engine


def _postgres_engine(url: sa.URL) -> sa.Engine:
    require("psycopg", extra="postgres", purpose="PostgreSQL")
    url = url.set(query=_POSTGRES_TIMEOUTS | dict(url.query))
    return sa.create_engine(
        url, pool_pre_ping=True, pool_timeout=10, client_encoding="utf8", **_COMMON
    )
