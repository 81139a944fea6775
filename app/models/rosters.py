from datetime import date, datetime
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, Entity, part_of
from app.models.accounts import User
from app.models.railways import BasicPlan, Railway


class Roster(Base):
    """One depot's drivers, or its conductors. `holiday_plan` replaces `basic_plan` on holidays."""

    __tablename__ = "rosters"
    __table_args__ = (UniqueConstraint("railway_id", "depot", "crew"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    railway_id: Mapped[int] = mapped_column(part_of("railways.id"))
    depot: Mapped[str]
    crew: Mapped[str]
    basic_plan_id: Mapped[int] = mapped_column(ForeignKey("basic_plans.id"), index=True)
    holiday_plan_id: Mapped[int | None] = mapped_column(ForeignKey("basic_plans.id"), index=True)
    # The date on which each crew member is at their `position`.
    starts_on: Mapped[date]
    # What `cycle.to_json` gives.
    cycles: Mapped[dict[str, Any]] = mapped_column(JSONB, default=dict)
    # The roster planner's, as in a rules table. The cycles are checked against them.
    rules: Mapped[dict[str, str]] = mapped_column(JSONB, default=dict, server_default="{}")

    railway: Mapped[Railway] = relationship(lazy="joined", innerjoin=True)
    basic_plan: Mapped[BasicPlan] = relationship(foreign_keys=basic_plan_id)
    holiday_plan: Mapped[BasicPlan | None] = relationship(foreign_keys=holiday_plan_id)

    @property
    def path(self) -> str:
        return f"/rosters/{self.id}"

    def month_path(self, month: date) -> str:
        return f"{self.path}?month={month:%Y-%m}"


class CrewMember(Base):
    """One with no `position`, a day of their group's cycle, is left out of a roll-out."""

    __tablename__ = "crew_members"
    __table_args__ = (UniqueConstraint("roster_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    roster_id: Mapped[int] = mapped_column(part_of("rosters.id"))
    number: Mapped[str]
    name: Mapped[str] = mapped_column(default="")
    group: Mapped[str] = mapped_column(default="")
    position: Mapped[int | None]

    @property
    def title(self) -> str:
        return f"{self.number} {self.name}".strip()

    @property
    def path(self) -> str:
        return f"/rosters/{self.roster_id}/members/{self.id}"


class Attendance(Base):
    """A cell of the attendance table."""

    __tablename__ = "attendance"

    member_id: Mapped[int] = mapped_column(part_of("crew_members.id"), primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    mark: Mapped[str]
    duty: Mapped[str]


class MemberSkill(Base):
    """`expires` is the last date on which it holds."""

    __tablename__ = "member_skills"

    member_id: Mapped[int] = mapped_column(part_of("crew_members.id"), primary_key=True)
    skill: Mapped[str] = mapped_column(primary_key=True)
    expires: Mapped[date | None]


class Loan(Base):
    """A crew member is at the disposal of another depot's roster on these dates."""

    __tablename__ = "loans"

    id: Mapped[int] = mapped_column(primary_key=True)
    member_id: Mapped[int] = mapped_column(part_of("crew_members.id"), index=True)
    roster_id: Mapped[int] = mapped_column(part_of("rosters.id"), index=True)
    first_date: Mapped[date]
    last_date: Mapped[date]
    # The cells at home that it made spare, as mark and duty by date.
    displaced: Mapped[dict[str, list[str]]] = mapped_column(JSONB, default=dict)

    member: Mapped[CrewMember] = relationship(lazy="joined", innerjoin=True)


class AttendanceUpload(Entity):
    """What an upload changed in a roster, so that it can be undone."""

    __tablename__ = "attendance_uploads"

    roster_id: Mapped[int] = mapped_column(part_of("rosters.id"), index=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    files: Mapped[str]
    cells: Mapped[int]
    first_date: Mapped[date | None]
    last_date: Mapped[date | None]
    # What `undo.Changes.to_json` gives.
    changes: Mapped[dict[str, Any]] = mapped_column(JSONB, deferred=True)
    undone_at: Mapped[datetime | None]

    user: Mapped[User] = relationship(lazy="joined", innerjoin=True)

    @property
    def path(self) -> str:
        return f"/rosters/{self.roster_id}/uploads/{self.id}"

    def is_in(self, month: date) -> bool:
        """Whether it changed cells in or around that month, and still stands."""
        first, last = self.first_date, self.last_date
        return bool(first and last and not self.undone_at and first.replace(day=1) <= month <= last)


class CalendarDay(Base):
    """An exception to the habit that Saturdays and Sundays, and no other days, are holidays."""

    __tablename__ = "calendar_days"

    railway_id: Mapped[int] = mapped_column(part_of("railways.id"), primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    holiday: Mapped[bool]
