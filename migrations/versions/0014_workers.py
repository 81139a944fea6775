"""Name the workers, and the one that has each run."""

import sqlalchemy as sa
from alembic import op

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    moment = sa.DateTime(timezone=True)
    op.create_table(
        "workers",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("started_at", moment, nullable=False, server_default=sa.func.now()),
        sa.Column("seen_at", moment, nullable=False, server_default=sa.func.now()),
    )
    op.add_column("runs", sa.Column("worker", sa.Text, nullable=False, server_default=""))
