from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, CreatedAt
from app.models.accounts import User


class RuleVersion(Base):
    """All that a railway and its depots set. A trigger refuses any change to the row."""

    __tablename__ = "rule_versions"
    __table_args__ = (UniqueConstraint("railway_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    railway_id: Mapped[int] = mapped_column(ForeignKey("railways.id"))
    number: Mapped[int]
    # By `RULE` or `RULE@DEPOT`, written as in a table.
    values: Mapped[dict[str, str]] = mapped_column("rule_values", JSONB)
    reason: Mapped[str]
    restores: Mapped[int | None]
    author_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[CreatedAt]

    author: Mapped[User | None] = relationship(lazy="joined")

    @property
    def path(self) -> str:
        return f"/railways/{self.railway_id}/rules/versions/{self.number}"
