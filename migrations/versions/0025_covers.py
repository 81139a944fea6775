"""Create the record by which a cover is shown and undone."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0025"
down_revision = "0024"


def upgrade() -> None:
    member, moment = sa.ForeignKey("crew_members.id", ondelete="CASCADE"), sa.DateTime(True)
    op.create_table(
        "covers",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("created_at", moment, server_default=sa.func.now(), nullable=False),
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("member_id", sa.Integer, member, nullable=False, index=True),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("duty", sa.Text, nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("own_duty", sa.Text, nullable=False),
        sa.Column("price", sa.Double, nullable=False),
        sa.Column("before", JSONB, nullable=False),
        sa.Column("after", JSONB, nullable=False),
    )
