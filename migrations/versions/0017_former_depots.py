"""Let a railway keep the names that its stored plans have for renamed depots."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0017"
down_revision = "0016"


def upgrade() -> None:
    op.add_column(
        "railways", sa.Column("former_depots", JSONB, nullable=False, server_default="{}")
    )
