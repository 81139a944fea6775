"""Give cases and publications their dates, and timetables their kinds of day."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    for table, column in (
        ("timetable_versions", sa.Column("days", sa.Text, nullable=False, server_default="daily")),
        ("timetable_versions", sa.Column("only_on", sa.Date)),
        ("cases", sa.Column("first_date", sa.Date)),
        ("cases", sa.Column("last_date", sa.Date)),
        ("cases", sa.Column("planned_from", sa.DateTime)),
        (
            "cases",
            sa.Column("later_phases", ARRAY(sa.Integer), nullable=False, server_default="{}"),
        ),
        ("cases", sa.Column("outline", JSONB, nullable=False, server_default="{}")),
        ("publications", sa.Column("dates", ARRAY(sa.Date))),
        ("publications", sa.Column("duty_dates", ARRAY(sa.Date))),
    ):
        op.add_column(table, column)
    op.drop_index("one_published_plan_a_phase", "publications")
    op.create_index(
        "one_published_plan_a_phase",
        "publications",
        ["phase_id"],
        unique=True,
        postgresql_where=sa.text("superseded_at IS NULL AND dates IS NULL"),
    )
