"""Keep each planning from now with its corrections and calls, and a railway's time zone."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0024"
down_revision = "0023"

INSTANT = sa.DateTime(timezone=True)


def part_of(name: str, target: str, **options: Any) -> sa.Column[Any]:
    key = sa.ForeignKey(target, ondelete="CASCADE")
    return sa.Column(name, sa.Integer, key, nullable=False, **options)


def entity() -> list[sa.Column[Any]]:
    return [
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("created_at", INSTANT, server_default=sa.func.now(), nullable=False),
    ]


def upgrade() -> None:
    op.add_column("railways", sa.Column("time_zone", sa.Text, nullable=False, server_default=""))
    op.add_column("incidents", sa.Column("exercise_at", sa.DateTime))
    op.create_table(
        "replans",
        *entity(),
        part_of("incident_id", "incidents.id", index=True),
        part_of("phase_id", "phases.id", index=True),
        sa.Column("moment", sa.DateTime, nullable=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("publication_id", sa.Integer, sa.ForeignKey("publications.id"), unique=True),
    )
    op.create_table(
        "replan_runs",
        part_of("run_id", "runs.id", primary_key=True),
        part_of("replan_id", "replans.id", index=True),
        sa.Column("version", sa.Integer, nullable=False),
    )
    op.create_table(
        "corrections",
        *entity(),
        part_of("replan_id", "replans.id", index=True),
        sa.Column("duty", sa.Text, nullable=False),
        sa.Column("day", sa.Date, nullable=False),
        sa.Column("said", sa.Text, nullable=False),
        sa.Column("station", sa.Text, nullable=False),
        sa.Column("until", sa.DateTime),
        sa.Column("missed", sa.Integer),
        sa.Column("undone_at", INSTANT),
        sa.Column("undone_by_id", sa.Integer, sa.ForeignKey("users.id")),
    )
    op.create_table(
        "crew_calls",
        part_of("replan_id", "replans.id", primary_key=True),
        sa.Column("duty", sa.Text, primary_key=True),
        sa.Column("day", sa.Date, primary_key=True),
        sa.Column("known", JSONB),
        sa.Column("owed", sa.Boolean, nullable=False),
        sa.Column("told_at", INSTANT),
        sa.Column("told_by_id", sa.Integer, sa.ForeignKey("users.id")),
    )
