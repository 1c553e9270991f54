"""Where the database is."""

import os
import re
from pathlib import Path

import sqlalchemy as sa

from gcpredict.errors import DatabaseError

URL_VARIABLE = "GCPREDICT_DATABASE_URL"
_FORMS = "sqlite:////path/to/file.sqlite3 or postgresql://user:password@host/database"
# The first @ ends a password, so the rest of one would be shown and looked up as the host.
_SPLIT_PASSWORD = re.compile(
    r"""postgres[^:]*://[^:/]*:
    (?: [^@]*@ (?![^@?]*/[^@?]*\?\w+=) .*@  # a second @, unless it is in an option's value
      | [^@]*[?&]\w*password=.*@            # or the first is, and the port looks like a password
    )""",
    re.VERBOSE | re.DOTALL,
)


def configured_url() -> str:
    """The URL in the environment, or '' for the file in the user's data directory."""
    return os.environ.get(URL_VARIABLE, "").strip()


def file_url(path: Path) -> sa.URL:
    return sa.URL.create("sqlite", database=str(path.expanduser().absolute()))


def parse_url(text: str) -> sa.URL:
    if not text:
        from platformdirs import user_data_path

        return file_url(user_data_path("gcpredict", appauthor=False) / "gcpredict.sqlite3")
    if _SPLIT_PASSWORD.match(text):
        raise DatabaseError(
            "The database URL has an @ that does not come just before the host: "
            "in a password or a name, write it as %40."
        )
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        # Not quoted, since it may hold a password.
        raise DatabaseError(f"The database URL cannot be read: write it as {_FORMS}.") from None
    if url.get_backend_name() in ("postgresql", "postgres"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() != "sqlite" or url.database in (None, "", ":memory:"):
        raise DatabaseError(f"The database must be a SQLite file or PostgreSQL: {_FORMS}.")
    return file_url(Path(str(url.database)))


def shown(url: sa.URL) -> str:
    """The database's name in messages and logs, with no password."""
    if url.get_backend_name() == "sqlite":
        return str(url.database)
    return url.set(drivername="postgresql", query={}).render_as_string(hide_password=True)
