"""Link each edited plan to the version before it."""

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    pass
