"""Create accounts, the audit log, and what guards forms."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

MOMENT = sa.DateTime(timezone=True)


def now(name: str = "created_at") -> sa.Column[datetime]:
    return sa.Column(name, MOMENT, server_default=sa.func.now(), nullable=False)


def text(name: str, *, unique: bool = False, index: bool = False) -> sa.Column[str]:
    return sa.Column(name, sa.Text, nullable=False, unique=unique, index=index)


def user_id(*, nullable: bool = False, index: bool = True) -> sa.Column[int]:
    key = sa.ForeignKey("users.id")
    return sa.Column("user_id", sa.Integer, key, nullable=nullable, index=index)


def upgrade() -> None:
    create_users()
    create_credentials()
    create_audit_log()
    create_form_guards()


def create_users() -> None:
    op.create_table(
        "users",
        sa.Column("id", sa.Integer, primary_key=True),
        text("name"),
        text("name_key", unique=True),
        text("role"),
        sa.Column("password_hash", sa.Text),
        sa.Column("active", sa.Boolean, nullable=False),
        sa.Column("demo", sa.Boolean, nullable=False),
        now(),
    )
    op.create_table(
        "password_attempts",
        sa.Column("id", sa.Integer, primary_key=True),
        text("name_hash"),
        text("network"),
        now(),
    )


def create_credentials() -> None:
    op.create_table(
        "sign_ins",
        sa.Column("id", sa.Integer, primary_key=True),
        user_id(),
        text("secret_hash", unique=True),
        text("address"),
        text("browser"),
        sa.Column("ended", sa.Boolean, nullable=False),
        now(),
        now("last_seen_at"),
    )
    op.create_table(
        "api_tokens",
        sa.Column("id", sa.Integer, primary_key=True),
        user_id(),
        text("name"),
        text("secret_hash", unique=True),
        sa.Column("read_only", sa.Boolean, nullable=False),
        now(),
        sa.Column("expires_at", MOMENT),
        sa.Column("last_used_at", MOMENT),
    )
    op.create_table(
        "one_time_links",
        sa.Column("secret_hash", sa.Text, primary_key=True),
        user_id(nullable=True, index=False),
        sa.Column("expires_at", MOMENT, nullable=False),
    )


def create_audit_log() -> None:
    op.create_table(
        "audit_entries",
        sa.Column("id", sa.Integer, primary_key=True),
        user_id(nullable=True),
        text("action", index=True),
        text("what"),
        text("path"),
        text("channel"),
        text("address"),
        now(),
    )
    op.execute(
        """
        CREATE TRIGGER audit_entries_never_change BEFORE UPDATE OR DELETE ON audit_entries
            FOR EACH ROW EXECUTE FUNCTION refuse_update();
        """
    )


def create_form_guards() -> None:
    op.create_table(
        "edit_marks",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("version", sa.Integer, nullable=False),
        user_id(index=False),
        sa.Column("saved_at", MOMENT, nullable=False),
    )
    op.create_table(
        "receipts",
        sa.Column("digest", sa.Text, primary_key=True),
        text("location"),
        text("notice"),
        now(),
    )
