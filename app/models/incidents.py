from datetime import date, datetime, timedelta

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Base, CreatedAt, StoredTables
from app.models.accounts import User
from app.models.railways import BasicPlan, Railway


class Incident(Base):
    __tablename__ = "incidents"

    id: Mapped[int] = mapped_column(primary_key=True)
    railway_id: Mapped[int] = mapped_column(ForeignKey("railways.id"), index=True)
    name: Mapped[str]
    created_at: Mapped[CreatedAt]
    archived_at: Mapped[datetime | None]

    railway: Mapped[Railway] = relationship(lazy="joined", innerjoin=True)

    @property
    def path(self) -> str:
        return f"/incidents/{self.id}"

    @property
    def archived(self) -> bool:
        return self.archived_at is not None or self.railway.archived


class Phase(Base):
    """The days from `starts_on` to `ends_on`, both included, under one temporary timetable."""

    __tablename__ = "phases"

    id: Mapped[int] = mapped_column(primary_key=True)
    incident_id: Mapped[int] = mapped_column(ForeignKey("incidents.id"), index=True)
    basic_plan_id: Mapped[int] = mapped_column(ForeignKey("basic_plans.id"), index=True)
    name: Mapped[str]
    starts_on: Mapped[date]
    ends_on: Mapped[date]
    # Pairs of stations.
    closed_sections: Mapped[list[list[str]]] = mapped_column(JSONB, default=list)
    # By `RULE` or `RULE@DEPOT`, as a run's overrides are.
    relaxed_rules: Mapped[dict[str, str]] = mapped_column(JSONB, default=dict)
    relaxed_reason: Mapped[str] = mapped_column(default="")
    # Its extra `transfers` and its `unavailable` crews.
    tables: Mapped[StoredTables] = mapped_column(default=dict)
    created_at: Mapped[CreatedAt]
    archived_at: Mapped[datetime | None]

    incident: Mapped[Incident] = relationship(lazy="joined", innerjoin=True)
    basic_plan: Mapped[BasicPlan] = relationship(lazy="joined", innerjoin=True)

    @property
    def railway(self) -> Railway:
        return self.incident.railway

    @property
    def path(self) -> str:
        return f"/phases/{self.id}"

    @property
    def archived(self) -> bool:
        return self.archived_at is not None or self.incident.archived

    @property
    def dates(self) -> list[date]:
        days = (self.ends_on - self.starts_on).days + 1
        return [self.starts_on + timedelta(day) for day in range(days)]


class TimetableVersion(Base):
    """A phase's temporary timetable. The highest `number` is in force, and none ever changes."""

    __tablename__ = "timetable_versions"
    __table_args__ = (UniqueConstraint("phase_id", "number"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    phase_id: Mapped[int] = mapped_column(ForeignKey("phases.id", ondelete="CASCADE"))
    number: Mapped[int]
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    counts: Mapped[dict[str, int]] = mapped_column(JSONB)
    source: Mapped[str]
    note: Mapped[str]
    author_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))
    created_at: Mapped[CreatedAt]

    author: Mapped[User | None] = relationship(lazy="joined")
