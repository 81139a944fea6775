"""Keep the point of a plan's frontier that was chosen."""

import sqlalchemy as sa
from alembic import op

revision = "0018"
down_revision = "0017"


def upgrade() -> None:
    plan = sa.ForeignKey("plans.id", ondelete="CASCADE")
    op.create_table(
        "chosen_points",
        sa.Column("plan_id", sa.Integer, plan, primary_key=True),
        sa.Column("point", sa.Text, nullable=False),
    )
