"""Create railways, basic plans, incidents and phases, and tie cases and runs to them."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0004"
down_revision = "0003"

MOMENT = sa.DateTime(timezone=True)


def created_at() -> sa.Column[Any]:
    return sa.Column("created_at", MOMENT, server_default=sa.func.now(), nullable=False)


def named_row() -> list[sa.Column[Any]]:
    return [
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        created_at(),
        sa.Column("archived_at", MOMENT),
    ]


def belongs_to(column: str, table: str, nullable: bool = False) -> sa.Column[Any]:
    key = sa.ForeignKey(f"{table}.id")
    return sa.Column(column, sa.Integer, key, nullable=nullable, index=True)


def add_filled(table: str, name: str, kind: Any, value: str) -> None:
    """Add a column that may not be null, with `value` in the rows that are there."""
    op.add_column(table, sa.Column(name, kind, nullable=False, server_default=value))
    op.alter_column(table, name, server_default=None)


def upgrade() -> None:
    create_railways()
    create_incidents()
    extend_cases()
    extend_runs()


def create_railways() -> None:
    op.create_table(
        "railways",
        *named_row(),
        sa.Column("synthetic", sa.Boolean, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
    )
    op.create_table(
        "basic_plans",
        *named_row(),
        belongs_to("railway_id", "railways"),
        sa.Column("crew", sa.Text, nullable=False),
        sa.Column("days", sa.Text, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
        sa.Column("counts", JSONB, nullable=False),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id")),
    )


def create_incidents() -> None:
    op.create_table("incidents", *named_row(), belongs_to("railway_id", "railways"))
    op.create_table(
        "phases",
        *named_row(),
        belongs_to("incident_id", "incidents"),
        belongs_to("basic_plan_id", "basic_plans"),
        sa.Column("starts_on", sa.Date, nullable=False),
        sa.Column("ends_on", sa.Date, nullable=False),
        sa.Column("closed_sections", JSONB, nullable=False),
        sa.Column("relaxed_rules", JSONB, nullable=False),
        sa.Column("relaxed_reason", sa.Text, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
    )
    phase = sa.ForeignKey("phases.id", ondelete="CASCADE")
    op.create_table(
        "timetable_versions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("phase_id", sa.Integer, phase, nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
        sa.Column("counts", JSONB, nullable=False),
        sa.Column("source", sa.Text, nullable=False),
        sa.Column("note", sa.Text, nullable=False),
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id")),
        created_at(),
        sa.UniqueConstraint("phase_id", "number"),
    )
    op.execute(
        """
        CREATE TRIGGER timetable_versions_never_change BEFORE UPDATE ON timetable_versions
            FOR EACH ROW EXECUTE FUNCTION refuse_update();
        """
    )


def extend_cases() -> None:
    add_filled("cases", "synthetic", sa.Boolean, "false")
    op.execute("UPDATE cases SET synthetic = demo_key IS NOT NULL")
    op.drop_column("cases", "demo_key")
    op.add_column("cases", sa.Column("archived_at", MOMENT))
    op.add_column("cases", belongs_to("railway_id", "railways", nullable=True))
    op.add_column("cases", belongs_to("basic_plan_id", "basic_plans", nullable=True))
    op.add_column("cases", belongs_to("phase_id", "phases", nullable=True))
    op.add_column("cases", sa.Column("rule_version", sa.Integer))
    op.add_column("cases", sa.Column("timetable_version", sa.Integer))
    add_filled("cases", "closed_sections", JSONB, "[]")
    add_filled("cases", "relaxed_rules", JSONB, "{}")
    add_filled("cases", "relaxed_reason", sa.Text, "")
    add_filled("cases", "digest", sa.Text, "")


def extend_runs() -> None:
    op.add_column("runs", sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id")))
    add_filled("runs", "history", JSONB, "[]")
