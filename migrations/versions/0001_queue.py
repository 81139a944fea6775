"""Create the job queue."""

from alembic import op
from procrastinate.schema import SchemaManager

revision = "0001"
down_revision = None


def upgrade() -> None:
    # pyproject.toml holds Procrastinate to one schema, and a test fails if that changes.
    op.get_bind().exec_driver_sql(SchemaManager.get_schema().replace("%", "%%"))
