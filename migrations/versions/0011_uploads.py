"""Keep uploads that await an answer, and remembered mappings."""

revision = "0011"
down_revision = "0010"


def upgrade() -> None:
    pass
