"""The tables. A change here needs a migration; a test holds the two together."""

from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa

from gcpredict.sets.parameter_set import TABLES
from gcpredict.text import storable

# Every migration, oldest first. Listed here so that opening a database need not import Alembic.
REVISIONS = ("0001", "0002")
VERSION_TABLE = "gcpredict_schema"
DRAFT = 0  # the version of a set's one unpublished draft
MAX_INTEGER = 2**31 - 1


class Text(sa.TypeDecorator[str]):
    impl = sa.Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: sa.Dialect) -> str | None:
        return None if value is None else storable(value)


def now() -> str:
    """Times are stored as ISO 8601 text in UTC, which reads and sorts alike everywhere."""
    return datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")


def _required(name: str, kind: Any = Text, *rest: Any, **options: Any) -> sa.Column[Any]:
    return sa.Column(name, kind, *rest, nullable=False, **options)


def _id() -> sa.Column[int]:
    return sa.Column("id", sa.Integer, primary_key=True)


metadata = sa.MetaData()

# One row. Every change locks it and counts up, so changes happen one after another.
store_state = sa.Table("store_state", metadata, _id(), _required("revision", sa.Integer))

parameter_sets = sa.Table(
    "parameter_sets",
    metadata,
    _id(),
    _required("name"),
    _required("version", sa.Integer),
    _required("description"),
    _required("provenance", sa.JSON),
    _required("is_shipped", sa.Boolean),
    sa.Column("based_on", Text),
    _required("revision", sa.Integer),
    _required("changed_by"),
    _required("changed_at"),
    sa.Column("published_at", Text),
    sa.UniqueConstraint("name", "version", name="one_row_per_version"),
)

_COLUMN_TYPES = {float: sa.Double, float | None: sa.Double, int: sa.Integer, str: Text}

SET_TABLES = {
    table: sa.Table(
        table,
        metadata,
        sa.Column("set_id", sa.ForeignKey(parameter_sets.c.id), primary_key=True),
        sa.Column("key", Text, primary_key=True),
        *(
            sa.Column(name, _COLUMN_TYPES[kind], nullable=kind == float | None)
            for name, kind in row_type.__annotations__.items()
        ),
    )
    for table, row_type in TABLES.items()
}

# A stack: the last row is the default, and a rollback removes it.
chosen_defaults = sa.Table(
    "chosen_defaults",
    metadata,
    _id(),
    sa.Column("set_id", sa.ForeignKey(parameter_sets.c.id), nullable=False),
)

# A mixture's `smiles` and `formula` are those of its components, joined by ' + '. Its fractions,
# joined by ';', are of the CO2-free solvent; a pure liquid has none.
measurements = sa.Table(
    "measurements",
    metadata,
    _id(),
    _required("smiles"),
    _required("formula", index=True),
    _required("name"),
    _required("temperature_K", sa.Double),
    _required("pressure_MPa", sa.Double),
    sa.Column("density_kg_m3", sa.Double),
    sa.Column("uncertainty_kg_m3", sa.Double),
    _required("source"),
    _required("as_given"),
    _required("imported_by"),
    _required("imported_at"),
    sa.Column("excluded_because", Text),
    _required("mole_fractions", server_default=""),
    _required("mass_fractions", server_default=""),
    _required("co2_loading_mol_mol", sa.Double, server_default="0"),
    _required("property", server_default=""),  # another than the density, which has a value instead
    sa.Column("value", sa.Double),
    sa.UniqueConstraint(
        *("smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source"),
        *("mole_fractions", "co2_loading_mol_mol"),
        name="measured_once",
    ),
)

lab_names = sa.Table(
    "lab_names",
    metadata,
    _id(),
    _required("name"),
    _required("smiles"),
    _required("note"),
    _required("added_by"),
    _required("added_at"),
    sa.UniqueConstraint("name", name="one_meaning_per_name"),
)

audit_log = sa.Table(
    "audit_log",
    metadata,
    _id(),
    _required("at"),
    _required("actor"),
    _required("action"),
    _required("subject"),
    sa.Column("before", sa.JSON),
    sa.Column("after", sa.JSON),
)

tokens = sa.Table(
    "tokens",
    metadata,
    sa.Column("digest", Text, primary_key=True),
    _required("name"),
    _required("created_at"),
    sa.Column("revoked_at", Text),
    sa.UniqueConstraint("name", name="one_token_per_name"),
)

# Keyed by the digest of the job's id, which only the client holds.
jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("digest", Text, primary_key=True),
    _required("kind"),
    _required("status"),
    _required("request", sa.JSON),
    _required("stage"),
    _required("progress", sa.Double),
    sa.Column("result", sa.JSON),
    sa.Column("error", sa.JSON),
    _required("attempt", sa.Integer),
    _required("stored_bytes", sa.BigInteger),
    _required("created_s", sa.Double),
    _required("touched_s", sa.Double),
)

job_files = sa.Table(
    "job_files",
    metadata,
    sa.Column("job", sa.ForeignKey(jobs.c.digest, ondelete="CASCADE"), primary_key=True),
    sa.Column("name", Text, primary_key=True),
    sa.Column("part", sa.Integer, primary_key=True),
    _required("content", sa.LargeBinary),
)

# A screen's results, for paging. `numbers` can be sorted by, and `texts` searched in.
job_rows = sa.Table(
    "job_rows",
    metadata,
    sa.Column("job", sa.ForeignKey(jobs.c.digest, ondelete="CASCADE"), primary_key=True),
    sa.Column("position", sa.Integer, primary_key=True),
    _required("status"),
    _required("numbers", sa.JSON),
    _required("texts"),
)
