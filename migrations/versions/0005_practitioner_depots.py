"""Record the depots that each practitioner reviews."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "practitioner_depots",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("user_id", sa.Integer, sa.ForeignKey("users.id"), nullable=False, index=True),
        sa.Column("railway_id", sa.Integer, sa.ForeignKey("railways.id")),
        sa.Column("depot", sa.Text, nullable=False),
    )
