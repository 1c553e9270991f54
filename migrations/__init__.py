"""Alembic migrations of the contribution database."""
