from datetime import date, datetime, timedelta

from sqlalchemy import DateTime, ForeignKey, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, Entity, StoredTables, part_of
from app.models.accounts import MaybeAuthored
from app.models.railways import BasicPlan, Days, Railway


class Incident(Addressed):
    __tablename__ = "incidents"

    railway_id: Mapped[int] = mapped_column(ForeignKey("railways.id"), index=True)
    name: Mapped[str]
    archived_at: Mapped[datetime | None]
    # An exercise, such as the demo's, is planned from this moment whatever the clock says.
    exercise_at: Mapped[datetime | None] = mapped_column(DateTime())

    railway: Mapped[Railway] = relationship(lazy="joined", innerjoin=True)

    @property
    def archived(self) -> bool:
        return self.archived_at is not None or self.railway.archived


class Phase(Addressed):
    """The days from `starts_on` to `ends_on`, both included, under a temporary timetable."""

    __tablename__ = "phases"

    incident_id: Mapped[int] = mapped_column(ForeignKey("incidents.id"), index=True)
    basic_plan_id: Mapped[int] = mapped_column(ForeignKey("basic_plans.id"), index=True)
    name: Mapped[str]
    starts_on: Mapped[date]
    ends_on: Mapped[date]
    # Pairs of stations.
    closed_sections: Mapped[list[list[str]]] = mapped_column(JSONB, default=list)
    # By `RULE` or `RULE@DEPOT`, as a run's overrides are.
    relaxed_rules: Mapped[dict[str, str]] = mapped_column(JSONB, default=dict)
    # See `app.services.rules.easing`.
    relaxed_limits: Mapped[list[dict[str, str]]] = mapped_column(
        JSONB, default=list, server_default="[]"
    )
    relaxed_reason: Mapped[str] = mapped_column(default="")
    # Its extra `transfers`, `unavailable` crews, `standby` turns and `lodgings`.
    tables: Mapped[StoredTables] = mapped_column(default=dict)
    archived_at: Mapped[datetime | None]

    incident: Mapped[Incident] = relationship(lazy="joined", innerjoin=True)
    basic_plan: Mapped[BasicPlan] = relationship(lazy="joined", innerjoin=True)

    @property
    def railway(self) -> Railway:
        return self.incident.railway

    @property
    def archived(self) -> bool:
        return self.archived_at is not None or self.incident.archived

    @property
    def dates(self) -> list[date]:
        days = (self.ends_on - self.starts_on).days + 1
        return [self.starts_on + timedelta(day) for day in range(days)]


class TimetableVersion(MaybeAuthored, Entity):
    """A phase's temporary timetable for some `days`, or `only_on` one date. None ever changes.

    Of those for the same days, the highest `number` is in force. Its `tables` also have any
    distances that it adds to the railway's. With no tables, it withdraws the one before it.
    """

    __tablename__ = "timetable_versions"
    __table_args__ = (UniqueConstraint("phase_id", "number"),)

    phase_id: Mapped[int] = mapped_column(part_of("phases.id"))
    number: Mapped[int]
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    counts: Mapped[dict[str, int]] = mapped_column(JSONB)
    source: Mapped[str]
    note: Mapped[str]
    days: Mapped[str] = mapped_column(default=Days.DAILY, server_default=Days.DAILY)
    only_on: Mapped[date | None]

    @property
    def serves(self) -> date | str:
        return self.only_on or self.days

    @property
    def withdraws(self) -> bool:
        return not self.counts
