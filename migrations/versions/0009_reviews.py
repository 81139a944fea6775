"""Create verdicts, comments and ratings."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"

MOMENT = sa.DateTime(timezone=True)


def texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def signature() -> tuple[sa.Column[int], sa.Column[datetime]]:
    return (
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("created_at", MOMENT, server_default=sa.func.now(), nullable=False),
    )


def upgrade() -> None:
    op.create_table(
        "duty_verdicts",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id"), nullable=False, index=True),
        *texts("duty", "key", "verdict", "reason", "note"),
        *signature(),
    )
    op.create_table(
        "comment_threads",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id"), nullable=False, index=True),
        *texts("kind", "name", "key", "leg", "leg_label"),
        sa.Column("resolved_at", MOMENT),
        sa.Column("resolver_id", sa.Integer, sa.ForeignKey("users.id")),
    )
    op.create_table(
        "comments",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column(
            "thread_id", sa.Integer, sa.ForeignKey("comment_threads.id"), nullable=False, index=True
        ),
        *texts("text"),
        sa.Column("token", sa.Text, nullable=False, unique=True),
        *signature(),
    )
    op.create_table(
        "plan_ratings",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id"), nullable=False),
        sa.Column("efficiency", sa.Integer, nullable=False),
        sa.Column("workload", sa.Integer, nullable=False),
        sa.Column("fairness", sa.Integer, nullable=False),
        *signature(),
        sa.UniqueConstraint("plan_id", "author_id"),
    )
