"""Let a plan's label and a run's reason hold a message's template and values, or plain text."""

from alembic import op
from sqlalchemy.dialects.postgresql import JSONB

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    for table, column in (("plans", "label"), ("runs", "reason")):
        op.alter_column(table, column, type_=JSONB, postgresql_using=f"to_jsonb({column})")
