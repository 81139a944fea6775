from sqlalchemy import JSON, ForeignKey
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.cases.models import StoredCase
from app.database import Base, CreatedAt, StoredTables
from app.runs.models import Run
from solver.planner import Figures


class StoredPlan(Base):
    """A plan that has passed the check. A trigger refuses any change to its row."""

    __tablename__ = "plans"

    id: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    run_id: Mapped[int | None] = mapped_column(ForeignKey("runs.id"), index=True)
    label: Mapped[str]
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    summary: Mapped[Figures] = mapped_column(JSON)  # JSONB would reorder its keys
    notes: Mapped[list[str]] = mapped_column(JSONB)
    warnings: Mapped[list[str]] = mapped_column(JSONB)
    created_at: Mapped[CreatedAt]

    case: Mapped[StoredCase] = relationship(lazy="joined", innerjoin=True)
    run: Mapped[Run | None] = relationship(lazy="joined")

    @property
    def title(self) -> str:
        return self.label or (self.run.title if self.run else "Plan")
