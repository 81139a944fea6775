"""Create absences."""

import sqlalchemy as sa
from alembic import op

revision = "0023"
down_revision = "0022"


def upgrade() -> None:
    moment = sa.DateTime(timezone=True)
    member = sa.ForeignKey("crew_members.id", ondelete="CASCADE")
    op.create_table(
        "absences",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("created_at", moment, server_default=sa.func.now(), nullable=False),
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("member_id", sa.Integer, member, nullable=False, index=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("first_day", sa.Date, nullable=False),
        sa.Column("from_time", sa.Time),
        sa.Column("last_day", sa.Date),
        sa.Column("withdrawn_at", moment),
    )
