"""Create versions of the labour rules."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0006"
down_revision = "0005"


def upgrade() -> None:
    op.create_table(
        "rule_versions",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("railway_id", sa.Integer, sa.ForeignKey("railways.id"), nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("rule_values", JSONB, nullable=False),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("restores", sa.Integer),
        sa.Column("author_id", sa.Integer, sa.ForeignKey("users.id")),
        sa.Column(
            "created_at", sa.DateTime(timezone=True), server_default=sa.func.now(), nullable=False
        ),
        sa.UniqueConstraint("railway_id", "number"),
    )
    op.execute(
        "CREATE TRIGGER rule_versions_never_change BEFORE UPDATE ON rule_versions "
        "FOR EACH ROW EXECUTE FUNCTION refuse_update()"
    )
