"""Keep in each audit entry the name that its user had then."""

import sqlalchemy as sa
from alembic import op

revision = "0016"
down_revision = "0015"

# The log's own entries about a user tell their name over time. Without one, today's must do.
NAMES_AS_THEY_WERE = r"""
WITH named AS MATERIALIZED (
    SELECT id, path, CASE
        WHEN action IN ('Added a user', 'Changed a user', 'Disabled a user')
        THEN substring(what FROM '^(.*) \((?:admin|dispatcher|practitioner)(?:: .*)?\)$')
        ELSE what
    END AS name
    FROM audit_entries
    WHERE action IN (
        'Added a user', 'Changed a user', 'Disabled a user', 'Became the first admin',
        'Set a password'
    )
)
UPDATE audit_entries entry SET user_name = coalesce(
    (
        SELECT name FROM named
        WHERE named.path = '/users/' || entry.user_id AND named.id <= entry.id
        ORDER BY named.id DESC LIMIT 1
    ),
    (SELECT name FROM users WHERE users.id = entry.user_id)
)
WHERE user_id IS NOT NULL
"""


def upgrade() -> None:
    op.add_column(
        "audit_entries", sa.Column("user_name", sa.Text, nullable=False, server_default="")
    )
    op.execute("ALTER TABLE audit_entries DISABLE TRIGGER audit_entries_never_change")
    op.execute(NAMES_AS_THEY_WERE.replace(":", r"\:"))
    op.execute("ALTER TABLE audit_entries ENABLE TRIGGER audit_entries_never_change")
