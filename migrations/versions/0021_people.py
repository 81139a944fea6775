"""Create skills by person, loans, and the record by which an upload of attendance is undone."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0021"
down_revision = "0020"


def part_of(column: str, table: str, index: bool = True) -> sa.Column[Any]:
    key = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(column, sa.Integer, key, nullable=False, index=index)


def upgrade() -> None:
    moment = sa.DateTime(timezone=True)
    op.create_table(
        "member_skills",
        part_of("member_id", "crew_members", index=False),
        sa.Column("skill", sa.Text, nullable=False),
        sa.Column("expires", sa.Date),
        sa.PrimaryKeyConstraint("member_id", "skill"),
    )
    op.create_table(
        "loans",
        sa.Column("id", sa.Integer, primary_key=True),
        part_of("member_id", "crew_members"),
        part_of("roster_id", "rosters"),
        sa.Column("first_date", sa.Date, nullable=False),
        sa.Column("last_date", sa.Date, nullable=False),
        sa.Column("displaced", JSONB, nullable=False),
    )
    op.create_table(
        "attendance_uploads",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("created_at", moment, server_default=sa.func.now(), nullable=False),
        part_of("roster_id", "rosters"),
        sa.Column("user_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("files", sa.Text, nullable=False),
        sa.Column("cells", sa.Integer, nullable=False),
        sa.Column("first_date", sa.Date),
        sa.Column("last_date", sa.Date),
        sa.Column("changes", JSONB, nullable=False),
        sa.Column("undone_at", moment),
    )
