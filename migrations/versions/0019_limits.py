"""Keep limits in each version of the rules, and what a phase relaxes of them."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0019"
down_revision = "0018"


def upgrade() -> None:
    for table, name in (
        ("rule_versions", "limits"),
        ("phases", "relaxed_limits"),
        ("cases", "relaxed_limits"),
    ):
        op.add_column(table, sa.Column(name, JSONB, nullable=False, server_default="[]"))
