"""The first schema."""

import sqlalchemy as sa
from alembic import op

from gcpredict.migrations.columns import (
    create_set_table,
    floats,
    forbid,
    integers,
    serial_id,
    texts,
)

revision = "0001"
down_revision = None

_SUMS = ("size", "s0", "s1", "s2", "r0", "r1", "r2", "r3")
_DATA_RANGE = ("min_temperature_K", "max_temperature_K", "max_pressure_MPa")


def upgrade() -> None:
    state = op.create_table("store_state", serial_id(), *integers("revision"))
    op.bulk_insert(state, [{"id": 1, "revision": 0}])
    _create_sets()
    _create_measurements()
    _create_records()
    _create_jobs()


def _create_sets() -> None:
    op.create_table(
        "parameter_sets",
        serial_id(),
        *texts("name"),
        *integers("version"),
        *texts("description"),
        sa.Column("provenance", sa.JSON, nullable=False),
        sa.Column("is_shipped", sa.Boolean, nullable=False),
        sa.Column("based_on", sa.Text),
        *integers("revision"),
        *texts("changed_by", "changed_at"),
        sa.Column("published_at", sa.Text),
        sa.UniqueConstraint("name", "version", name="one_row_per_version"),
    )
    for event in ("UPDATE", "DELETE"):
        forbid("parameter_sets", event, "OLD.published_at IS NOT NULL")
    create_set_table(
        "contributions",
        *floats(*_SUMS, "size_variance", "log_spread"),
        *integers("compounds"),
        *floats(*_DATA_RANGE),
    )
    create_set_table(
        "anchors",
        *texts("formula"),
        *floats(*_SUMS, "relative_half_width"),
        *integers("points"),
        *floats(*_DATA_RANGE),
    )
    create_set_table("phase_terms", *floats("melting", "boiling", "critical"))
    create_set_table(
        "phase_shifts",
        *texts("formula"),
        *floats("melting_K", "boiling_K", "critical_K", nullable=True),
    )
    create_set_table(
        "interactions",
        *floats("strength", "asymmetry", "curvature", "temperature_slope"),
        *integers("pairs"),
    )
    create_set_table("basic_compounds", *floats("a2", "a1_over_R", "b2", "b1_over_R"))
    create_set_table("constants", *floats("value"))
    op.create_table(
        "chosen_defaults",
        serial_id(),
        sa.Column("set_id", sa.Integer, sa.ForeignKey("parameter_sets.id"), nullable=False),
    )


def _create_measurements() -> None:
    op.create_table(
        "measurements",
        serial_id(),
        *texts("smiles", "formula", "name"),
        *floats("temperature_K", "pressure_MPa", "density_kg_m3"),
        *floats("uncertainty_kg_m3", nullable=True),
        *texts("source", "as_given", "imported_by", "imported_at"),
        sa.Column("excluded_because", sa.Text),
        sa.CheckConstraint(
            '"temperature_K" > 0 AND "pressure_MPa" >= 0 AND density_kg_m3 > 0 '
            "AND uncertainty_kg_m3 >= 0",
            name="physically_possible",
        ),
        sa.UniqueConstraint(
            *("smiles", "temperature_K", "pressure_MPa", "density_kg_m3", "source"),
            name="measured_once",
        ),
    )
    op.create_index("ix_measurements_formula", "measurements", ["formula"])


def _create_records() -> None:
    op.create_table(
        "audit_log",
        serial_id(),
        *texts("at", "actor", "action", "subject"),
        sa.Column("before", sa.JSON),
        sa.Column("after", sa.JSON),
    )
    for event in ("UPDATE", "DELETE"):
        forbid("audit_log", event, "1 = 1")
    op.create_table(
        "tokens",
        sa.Column("digest", sa.Text, primary_key=True),
        *texts("name", "created_at"),
        sa.Column("revoked_at", sa.Text),
        sa.UniqueConstraint("name", name="one_token_per_name"),
    )


def _create_jobs() -> None:
    op.create_table(
        "jobs",
        sa.Column("digest", sa.Text, primary_key=True),
        *texts("kind", "status"),
        sa.Column("request", sa.JSON, nullable=False),
        *texts("stage"),
        *floats("progress"),
        sa.Column("result", sa.JSON),
        sa.Column("error", sa.JSON),
        *integers("attempt"),
        sa.Column("stored_bytes", sa.BigInteger, nullable=False),
        *floats("created_s", "touched_s"),
    )
    op.create_table(
        "job_files",
        _job(),
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("part", sa.Integer, primary_key=True),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "job_rows",
        _job(),
        sa.Column("position", sa.Integer, primary_key=True),
        *texts("status"),
        sa.Column("numbers", sa.JSON, nullable=False),
        *texts("texts"),
    )


def _job() -> sa.Column[str]:
    owner = sa.ForeignKey("jobs.digest", ondelete="CASCADE")
    return sa.Column("job", sa.Text, owner, primary_key=True)
