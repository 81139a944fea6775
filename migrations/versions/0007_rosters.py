"""Create rosters, crew members and attendance tables."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0007"
down_revision = "0006"


def part_of(column: str, table: str) -> sa.Column[Any]:
    key = sa.ForeignKey(f"{table}.id", ondelete="CASCADE")
    return sa.Column(column, sa.Integer, key, nullable=False)


def basic_plan(column: str, nullable: bool) -> sa.Column[Any]:
    key = sa.ForeignKey("basic_plans.id")
    return sa.Column(column, sa.Integer, key, nullable=nullable, index=True)


def upgrade() -> None:
    op.create_table(
        "rosters",
        sa.Column("id", sa.Integer, primary_key=True),
        part_of("railway_id", "railways"),
        sa.Column("depot", sa.Text, nullable=False),
        sa.Column("crew", sa.Text, nullable=False),
        basic_plan("basic_plan_id", nullable=False),
        basic_plan("holiday_plan_id", nullable=True),
        sa.Column("starts_on", sa.Date, nullable=False),
        sa.Column("cycles", JSONB, nullable=False),
        sa.UniqueConstraint("railway_id", "depot", "crew"),
    )
    op.create_table(
        "crew_members",
        sa.Column("id", sa.Integer, primary_key=True),
        part_of("roster_id", "rosters"),
        sa.Column("number", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("group", sa.Text, nullable=False),
        sa.Column("position", sa.Integer),
        sa.UniqueConstraint("roster_id", "number"),
    )
    op.create_table(
        "attendance",
        part_of("member_id", "crew_members"),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("mark", sa.Text, nullable=False),
        sa.Column("duty", sa.Text, nullable=False),
        sa.PrimaryKeyConstraint("member_id", "day"),
    )
    op.create_table(
        "calendar_days",
        part_of("railway_id", "railways"),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("holiday", sa.Boolean, nullable=False),
        sa.PrimaryKeyConstraint("railway_id", "day"),
    )
