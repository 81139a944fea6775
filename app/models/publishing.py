from datetime import date, datetime
from typing import Any

from sqlalchemy import Date, ForeignKey, Index, UniqueConstraint, text
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, CreatedAt, Entity, part_of
from app.models.accounts import Authored
from app.models.plans import StoredPlan


class ReviewRequest(Authored, Base):
    """A plan that was sent to `depots` for their approval."""

    __tablename__ = "review_requests"

    plan_id: Mapped[int] = mapped_column(part_of("plans.id"), primary_key=True)
    depots: Mapped[list[str]] = mapped_column(JSONB)
    created_at: Mapped[CreatedAt]


class Approval(Authored, Base):
    __tablename__ = "approvals"

    plan_id: Mapped[int] = mapped_column(part_of("review_requests.plan_id"), primary_key=True)
    depot: Mapped[str] = mapped_column(primary_key=True)
    created_at: Mapped[CreatedAt]


class Publication(Authored, Entity):
    """A plan as it was handed out. A trigger lets nothing change but its end, once.

    On each date the newest one is in force, and it ends when it has no date left.
    """

    __tablename__ = "publications"
    __table_args__ = (
        UniqueConstraint("phase_id", "number"),
        Index(
            "one_published_plan_a_phase",
            "phase_id",
            unique=True,
            postgresql_where=text("superseded_at IS NULL AND dates IS NULL"),
        ),
    )

    phase_id: Mapped[int] = mapped_column(ForeignKey("phases.id"))
    number: Mapped[int]
    plan_id: Mapped[int] = mapped_column(ForeignKey("plans.id"), index=True)
    reason: Mapped[str]
    # The depots whose approval it went without.
    unapproved: Mapped[list[str]] = mapped_column(JSONB)
    # A `Handout`: all that the print-outs say beyond the plan and its case.
    handout: Mapped[dict[str, Any]] = mapped_column(JSONB, deferred=True)
    superseded_at: Mapped[datetime | None]
    # None for a repeating day, which holds through its phase.
    dates: Mapped[list[date] | None] = mapped_column(ARRAY(Date))
    # Those on which its duties begin. It may give the eve's duties new mornings.
    duty_dates: Mapped[list[date] | None] = mapped_column(ARRAY(Date))

    plan: Mapped[StoredPlan] = relationship()

    @property
    def issued_for(self) -> list[date]:
        phase = self.plan.case.phase
        return self.dates or (phase.dates if phase else [])
