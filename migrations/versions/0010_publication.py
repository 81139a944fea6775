"""Create approvals and publications."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0010"
down_revision = "0009"

MOMENT = sa.DateTime(timezone=True)


def signature() -> list[sa.Column[Any]]:
    return [
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("created_at", MOMENT, server_default=sa.func.now(), nullable=False),
    ]


def plan_key(target: str) -> sa.Column[Any]:
    key = sa.ForeignKey(target, ondelete="CASCADE")
    return sa.Column("plan_id", sa.Integer, key, primary_key=True)


def upgrade() -> None:
    op.create_table(
        "review_requests",
        plan_key("plans.id"),
        sa.Column("depots", JSONB, nullable=False),
        *signature(),
    )
    op.create_table(
        "approvals",
        plan_key("review_requests.plan_id"),
        sa.Column("depot", sa.Text, primary_key=True),
        *signature(),
    )
    op.create_table(
        "publications",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("phase_id", sa.Integer, sa.ForeignKey("phases.id"), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("plan_id", sa.Integer, sa.ForeignKey("plans.id"), nullable=False, index=True),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("unapproved", JSONB, nullable=False),
        sa.Column("handout", JSONB, nullable=False),
        *signature(),
        sa.Column("superseded_at", MOMENT),
        sa.UniqueConstraint("phase_id", "number"),
    )
    op.create_index(
        "one_published_plan_a_phase",
        "publications",
        ["phase_id"],
        unique=True,
        postgresql_where=sa.text("superseded_at IS NULL"),
    )
    op.execute(
        """
        CREATE TRIGGER publications_only_end BEFORE UPDATE ON publications FOR EACH ROW
            WHEN (
                OLD.superseded_at IS NOT NULL
                OR to_jsonb(OLD) - 'superseded_at' <> to_jsonb(NEW) - 'superseded_at'
            )
            EXECUTE FUNCTION refuse_update();
        """
    )
