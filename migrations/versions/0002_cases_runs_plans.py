"""Create cases, runs and plans."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0002"
down_revision = "0001"

MOMENT = sa.DateTime(timezone=True)


def created_at() -> sa.Column[datetime]:
    return sa.Column("created_at", MOMENT, server_default=sa.func.now(), nullable=False)


def upgrade() -> None:
    create_cases()
    create_runs()
    create_plans()


def create_cases() -> None:
    op.create_table(
        "cases",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("planner", sa.Text, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
        sa.Column("counts", JSONB, nullable=False),
        sa.Column("demo_key", sa.Text, unique=True),
        created_at(),
    )


def create_runs() -> None:
    op.create_table(
        "runs",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("case_id", sa.Integer, sa.ForeignKey("cases.id"), nullable=False, index=True),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
        sa.Column("overrides", JSONB, nullable=False),
        sa.Column("seed", sa.Integer, nullable=False),
        sa.Column("time_limit", sa.Double),
        sa.Column("form", JSONB, nullable=False),
        sa.Column("status", sa.Text, nullable=False, index=True),
        sa.Column("stop_requested", sa.Boolean, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("attempt", sa.Integer, nullable=False),
        sa.Column("crashes", sa.Integer, nullable=False),
        sa.Column("progress", JSONB, nullable=False),
        created_at(),
        sa.Column("started_at", MOMENT),
        sa.Column("heartbeat_at", MOMENT),
        sa.Column("finished_at", MOMENT),
    )


def create_plans() -> None:
    op.create_table(
        "plans",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("case_id", sa.Integer, sa.ForeignKey("cases.id"), nullable=False, index=True),
        sa.Column("run_id", sa.Integer, sa.ForeignKey("runs.id"), index=True),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("tables", JSONB, nullable=False),
        sa.Column("summary", sa.JSON, nullable=False),
        sa.Column("notes", JSONB, nullable=False),
        sa.Column("warnings", JSONB, nullable=False),
        created_at(),
    )
    op.execute(
        """
        CREATE FUNCTION refuse_update() RETURNS trigger LANGUAGE plpgsql AS $$
        BEGIN
            RAISE 'A row of % never changes. Store a new one.', TG_TABLE_NAME;
        END $$;
        CREATE TRIGGER plans_never_change BEFORE UPDATE ON plans
            FOR EACH ROW EXECUTE FUNCTION refuse_update();
        """
    )
