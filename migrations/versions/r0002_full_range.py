"""What sets for the whole liquid range hold beyond the first schema."""

import sqlalchemy as sa
from alembic import op

from gcpredict.migrations.columns import between, floats

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _widen_anchors()


def _widen_anchors() -> None:
    """Defaults fill the rows of published sets, which no UPDATE may touch."""
    for name in ("curvature", "cold_s", "cold_r1", "cold_r2", "critical_K"):
        is_finite = between(name, "-1e308", "1e308")
        column = sa.Column(name, sa.Double, is_finite, nullable=False, server_default="0")
        op.add_column("anchors", column)
    op.add_column("anchors", *floats("left_out_error", nullable=True))
    op.add_column("anchors", sa.Column("sources", sa.Text, nullable=False, server_default=""))
