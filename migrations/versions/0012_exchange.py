"""Keep uploaded GTFS feeds and drafted closures."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0012"
down_revision = "0011"


def upgrade() -> None:
    op.create_table(
        "gtfs_feeds",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.func.now(), nullable=False
        ),
    )
    phase = sa.ForeignKey("phases.id", ondelete="CASCADE")
    documents = "closed", "turning", "edits", "transfers", "declined", "adopted_transfers"
    op.create_table(
        "closure_drafts",
        sa.Column("phase_id", sa.Integer, phase, primary_key=True),
        *(sa.Column(name, JSONB, nullable=False) for name in documents),
        sa.Column("adopted_as", sa.Integer),
    )
