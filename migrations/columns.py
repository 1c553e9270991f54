"""Columns, tables and triggers for migrations. Released ones use them, so they never change."""

from typing import Any

import sqlalchemy as sa
from alembic import op


def create_set_table(name: str, *columns: sa.Column[Any]) -> None:
    op.create_table(
        name,
        sa.Column("set_id", sa.Integer, sa.ForeignKey("parameter_sets.id"), primary_key=True),
        sa.Column("key", sa.Text, primary_key=True),
        *columns,
    )
    rows = {"INSERT": "NEW.set_id", "UPDATE": "OLD.set_id, NEW.set_id", "DELETE": "OLD.set_id"}
    published = "SELECT 1 FROM parameter_sets WHERE published_at IS NOT NULL AND id IN"
    for event, ids in rows.items():
        forbid(name, event, f"EXISTS ({published} ({ids}))")


def serial_id() -> sa.Column[int]:
    return sa.Column("id", sa.Integer, primary_key=True)


def texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def integers(*names: str) -> list[sa.Column[int]]:
    return [
        sa.Column(name, sa.Integer, between(name, "0", "2147483647"), nullable=False)
        for name in names
    ]


def floats(*names: str, nullable: bool = False) -> list[sa.Column[Any]]:
    # Both databases sort NaN and text above every number, so the bounds refuse those too.
    return [
        sa.Column(name, sa.Double, between(name, "-1e308", "1e308"), nullable=nullable)
        for name in names
    ]


def between(name: str, low: str, high: str) -> sa.CheckConstraint:
    return sa.CheckConstraint(f'"{name}" BETWEEN {low} AND {high}', name=f"{name}_is_in_range")


def forbid(table: str, event: str, condition: str) -> None:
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
