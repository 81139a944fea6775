from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column

from app.database import Base, CreatedAt, StoredTables


class StoredCase(Base):
    """Tables that their planner has read without a fault."""

    __tablename__ = "cases"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    planner: Mapped[str]
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    counts: Mapped[dict[str, int]] = mapped_column(JSONB)
    demo_key: Mapped[str | None] = mapped_column(unique=True)
    created_at: Mapped[CreatedAt]

    @property
    def synthetic(self) -> bool:
        return self.demo_key is not None
