"""The first schema."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_SUMS = ("size", "s0", "s1", "s2", "r0", "r1", "r2", "r3")
_DATA_RANGE = ("min_temperature_K", "max_temperature_K", "max_pressure_MPa")


def upgrade() -> None:
    state = op.create_table("store_state", _id(), *_integers("revision"))
    op.bulk_insert(state, [{"id": 1, "revision": 0}])
    _create_sets()
    _create_measurements()
    _create_records()
    _create_jobs()


def _create_sets() -> None:
    op.create_table(
        "parameter_sets",
        _id(),
        *_texts("name"),
        *_integers("version"),
        *_texts("description"),
        sa.Column("provenance", sa.JSON, nullable=False),
        sa.Column("is_shipped", sa.Boolean, nullable=False),
        sa.Column("based_on", sa.Text),
        *_integers("revision"),
        *_texts("changed_by", "changed_at"),
        sa.Column("published_at", sa.Text),
        sa.UniqueConstraint("name", "version", name="one_row_per_version"),
    )
    for event in ("UPDATE", "DELETE"):
        _forbid("parameter_sets", event, "OLD.published_at IS NOT NULL")
    _create_set_table(
        "contributions",
        *_floats(*_SUMS, "size_variance", "log_spread"),
        *_integers("compounds"),
        *_floats(*_DATA_RANGE),
    )
    _create_set_table(
        "anchors",
        *_texts("formula"),
        *_floats(*_SUMS, "relative_half_width"),
        *_integers("points"),
        *_floats(*_DATA_RANGE),
    )
    _create_set_table("phase_terms", *_floats("melting", "boiling", "critical"))
    _create_set_table(
        "phase_shifts",
        *_texts("formula"),
        *_floats("melting_K", "boiling_K", "critical_K", nullable=True),
    )
    _create_set_table(
        "interactions",
        *_floats("strength", "asymmetry", "curvature", "temperature_slope"),
        *_integers("pairs"),
    )
    _create_set_table("basic_compounds", *_floats("a2", "a1_over_R", "b2", "b1_over_R"))
    _create_set_table("constants", *_floats("value"))
    op.create_table(
        "chosen_defaults",
        _id(),
        sa.Column("set_id", sa.Integer, sa.ForeignKey("parameter_sets.id"), nullable=False),
    )


def _create_set_table(name: str, *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        sa.Column("set_id", sa.Integer, sa.ForeignKey("parameter_sets.id"), primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        *columns,
    )
    rows = {"INSERT": "NEW.set_id", "UPDATE": "OLD.set_id, NEW.set_id", "DELETE": "OLD.set_id"}
    published = "SELECT 1 FROM parameter_sets WHERE published_at IS NOT NULL AND id IN"
    for event, ids in rows.items():
        _forbid(name, event, f"EXISTS ({published} ({ids}))")


def _create_measurements() -> None:
    op.create_table(
        "measurements",
        _id(),
        *_texts("smiles", "formula", "name"),
        *_floats("temperature_K", "pressure_MPa", "density_kg_m3"),
        *_floats("uncertainty_kg_m3", nullable=True),
        *_texts("source", "as_given", "imported_by", "imported_at"),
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
        _id(),
        *_texts("at", "actor", "action", "subject"),
        sa.Column("before", sa.JSON),
        sa.Column("after", sa.JSON),
    )
    for event in ("UPDATE", "DELETE"):
        _forbid("audit_log", event, "1 = 1")
    op.create_table(
        "tokens",
        sa.Column("digest", sa.Text, primary_key=True),
        *_texts("name", "created_at"),
        sa.Column("revoked_at", sa.Text),
        sa.UniqueConstraint("name", name="one_token_per_name"),
    )


def _create_jobs() -> None:
    op.create_table(
        "jobs",
        sa.Column("digest", sa.Text, primary_key=True),
        *_texts("kind", "status"),
        sa.Column("request", sa.JSON, nullable=False),
        *_texts("stage"),
        *_floats("progress"),
        sa.Column("result", sa.JSON),
        sa.Column("error", sa.JSON),
        *_integers("attempt"),
        sa.Column("stored_bytes", sa.BigInteger, nullable=False),
        *_floats("created_s", "touched_s"),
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
        *_texts("status"),
        sa.Column("numbers", sa.JSON, nullable=False),
        *_texts("texts"),
    )


def _job() -> sa.Column[str]:
    owner = sa.ForeignKey("jobs.digest", ondelete="CASCADE")
    return sa.Column("job", sa.Text, owner, primary_key=True)


def _id() -> sa.Column[int]:
    return sa.Column("id", sa.Integer, primary_key=True)


def _texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def _integers(*names: str) -> list[sa.Column[int]]:
    return [
        sa.Column(name, sa.Integer, _between(name, "0", "2147483647"), nullable=False)
        for name in names
    ]


def _floats(*names: str, nullable: bool = False) -> list[sa.Column[Any]]:
    # Both databases sort NaN and text above every number, so the bounds refuse those too.
    return [
        sa.Column(name, sa.Double, _between(name, "-1e308", "1e308"), nullable=nullable)
        for name in names
    ]


def _between(name: str, low: str, high: str) -> sa.CheckConstraint:
    return sa.CheckConstraint(f'"{name}" BETWEEN {low} AND {high}', name=f"{name}_is_in_range")


def _forbid(table: str, event: str, condition: str) -> None:
    name = f"{table}_no_{event.lower()}"
    message = "'published versions and the audit log never change'"
    head = f"CREATE TRIGGER {name} BEFORE {event} ON {table} FOR EACH ROW"
    if op.get_bind().dialect.name == "sqlite":
        op.execute(f"{head} WHEN {condition} BEGIN SELECT RAISE(ABORT, {message}); END")
        return
    op.execute(
        f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        f"IF {condition} THEN RAISE check_violation USING MESSAGE = {message}; END IF; "
        f"RETURN {'OLD' if event == 'DELETE' else 'NEW'}; END $$"
    )
    op.execute(f"{head} EXECUTE FUNCTION {name}()")
