"""Let a case belong to an incident, and have versions."""

import sqlalchemy as sa
from alembic import op

revision = "0013"
down_revision = "0012"


def upgrade() -> None:
    op.add_column("cases", sa.Column("incident_id", sa.Integer, sa.ForeignKey("incidents.id")))
    op.add_column("cases", sa.Column("root_id", sa.Integer, sa.ForeignKey("cases.id")))
    op.add_column("cases", sa.Column("version", sa.Integer, nullable=False, server_default="1"))
    op.add_column("cases", sa.Column("note", sa.Text, nullable=False, server_default=""))
    op.create_index("ix_cases_incident_id", "cases", ["incident_id"])
    op.create_index("ix_cases_root_id", "cases", ["root_id"])
