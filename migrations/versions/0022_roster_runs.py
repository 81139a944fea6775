"""A roster's own rules, and the cases that are taken from it."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0022"
down_revision = "0021"


def upgrade() -> None:
    op.add_column("rosters", sa.Column("rules", JSONB, nullable=False, server_default="{}"))
    roster = sa.ForeignKey("rosters.id", ondelete="SET NULL")
    op.add_column("cases", sa.Column("roster_id", sa.Integer, roster, index=True))
