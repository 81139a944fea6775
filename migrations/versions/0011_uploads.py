"""Keep uploads that await an answer, and remembered mappings."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0011"
down_revision = "0010"


def made_by_a_user() -> list[sa.Column[Any]]:
    moment = sa.DateTime(timezone=True)
    return [
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("user_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False),
        sa.Column("created_at", moment, server_default=sa.func.now(), nullable=False),
    ]


def upgrade() -> None:
    op.create_table(
        "uploads",
        *made_by_a_user(),
        sa.Column("railway_id", sa.Integer, sa.ForeignKey("railways.id", ondelete="CASCADE")),
        sa.Column("purpose", sa.Text, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("back", sa.Text, nullable=False),
        sa.Column("fields", JSONB, nullable=False),
        sa.Column("answers", JSONB, nullable=False),
        sa.Column("result", sa.Text),
    )
    upload = sa.ForeignKey("uploads.id", ondelete="CASCADE")
    op.create_table(
        "upload_files",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("upload_id", sa.Integer, upload, nullable=False, index=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("size", sa.Integer, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
    )
    railway = sa.ForeignKey("railways.id", ondelete="CASCADE")
    op.create_table(
        "mappings",
        *made_by_a_user(),
        sa.Column("railway_id", sa.Integer, railway, nullable=False),
        sa.Column("key", sa.Text, nullable=False),
        sa.Column("value", sa.Text, nullable=False),
        sa.UniqueConstraint("railway_id", "key"),
    )
