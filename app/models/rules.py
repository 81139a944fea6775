from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column

from app.core.database import Entity
from app.models.accounts import MaybeAuthored


class RuleVersion(MaybeAuthored, Entity):
    """All that a railway and its depots set. A trigger refuses any change to the row."""

    __tablename__ = "rule_versions"
    __table_args__ = (UniqueConstraint("railway_id", "number"),)

    railway_id: Mapped[int] = mapped_column(ForeignKey("railways.id"))
    number: Mapped[int]
    # By `RULE` or `RULE@DEPOT`, written as in a table.
    values: Mapped[dict[str, str]] = mapped_column("rule_values", JSONB)
    # Rows of a limits table, each with an `id` that it keeps from version to version.
    limits: Mapped[list[dict[str, str]]] = mapped_column(JSONB, default=list, server_default="[]")
    reason: Mapped[str]
    restores: Mapped[int | None]

    @property
    def path(self) -> str:
        return f"/railways/{self.railway_id}/rules/versions/{self.number}"
