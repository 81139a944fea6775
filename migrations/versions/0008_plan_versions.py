"""Link each edited plan to the version before it."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("plans", sa.Column("violations", JSONB, nullable=False, server_default="[]"))
    op.add_column("plans", sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id")))
    op.add_column("plans", sa.Column("parent_id", sa.Integer, sa.ForeignKey("plans.id")))
    op.add_column("plans", sa.Column("root_id", sa.Integer, sa.ForeignKey("plans.id")))
    op.add_column("plans", sa.Column("version", sa.Integer, nullable=False, server_default="1"))
    op.add_column("plans", sa.Column("change", JSONB, nullable=False, server_default="{}"))
    op.create_unique_constraint("uq_plans_parent_id", "plans", ["parent_id"])
    op.create_index("ix_plans_root_id", "plans", ["root_id"])
