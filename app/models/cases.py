from datetime import date, datetime, timedelta
from typing import Any

from sqlalchemy import DateTime, ForeignKey, Integer
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Entity, StoredTables
from app.models.incidents import Incident, Phase
from app.models.railways import BasicPlan, Railway
from app.models.rosters import Roster


class StoredCase(Entity):
    """Tables that their planner has read without a fault. They never change.

    A case is a snapshot of a phase, a span of dates, a basic plan or a roster, or an upload. That
    of another planner than the crew's may be under an incident, and may have later versions.
    """

    __tablename__ = "cases"

    name: Mapped[str]
    planner: Mapped[str]
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    counts: Mapped[dict[str, int]] = mapped_column(JSONB)
    synthetic: Mapped[bool] = mapped_column(default=False)
    archived_at: Mapped[datetime | None]

    # Where a snapshot came from. That of a phase names the phase's basic plan too.
    railway_id: Mapped[int | None] = mapped_column(ForeignKey("railways.id"), index=True)
    basic_plan_id: Mapped[int | None] = mapped_column(ForeignKey("basic_plans.id"), index=True)
    phase_id: Mapped[int | None] = mapped_column(ForeignKey("phases.id"), index=True)
    roster_id: Mapped[int | None] = mapped_column(
        ForeignKey("rosters.id", ondelete="SET NULL"), index=True
    )
    rule_version: Mapped[int | None]
    timetable_version: Mapped[int | None]
    closed_sections: Mapped[list[list[str]]] = mapped_column(JSONB, default=list)
    # For showing only: the rules table has them already.
    relaxed_rules: Mapped[dict[str, str]] = mapped_column(JSONB, default=dict)
    # Likewise. For each limit, its normal row and then, unless it was lifted, its relaxed one.
    relaxed_limits: Mapped[list[list[dict[str, str]]]] = mapped_column(
        JSONB, default=list, server_default="[]"
    )
    relaxed_reason: Mapped[str] = mapped_column(default="")
    # Of its tables, to tell whether what it came from has changed since.
    digest: Mapped[str] = mapped_column(default="")

    # A span's case hangs on the phase of its first date, and may reach into later ones.
    first_date: Mapped[date | None]
    last_date: Mapped[date | None]
    later_phases: Mapped[list[int]] = mapped_column(
        ARRAY(Integer), default=list, server_default="{}"
    )
    # On the railway's own clock, if it was planned from a given moment.
    planned_from: Mapped[datetime | None] = mapped_column(DateTime())
    # How it was put together: see app/services/incidents/span_assembly.py.
    outline: Mapped[dict[str, Any]] = mapped_column(JSONB, default=dict, server_default="{}")

    incident_id: Mapped[int | None] = mapped_column(ForeignKey("incidents.id"), index=True)
    # A later version names the first, which stands for them all. `note` says what changed.
    root_id: Mapped[int | None] = mapped_column(ForeignKey("cases.id"), index=True)
    version: Mapped[int] = mapped_column(server_default="1")
    note: Mapped[str] = mapped_column(server_default="")

    incident: Mapped[Incident | None] = relationship()
    root: Mapped["StoredCase | None"] = relationship(remote_side="StoredCase.id")
    railway: Mapped[Railway | None] = relationship()
    basic_plan: Mapped[BasicPlan | None] = relationship()
    phase: Mapped[Phase | None] = relationship()
    roster: Mapped[Roster | None] = relationship()

    @property
    def phase_ids(self) -> list[int]:
        return [self.phase_id, *self.later_phases] if self.phase_id else []

    @property
    def own_dates(self) -> list[date]:
        """A span's, without the dates on either side that its case has too."""
        if not (self.first_date and self.last_date):
            return []
        count = (self.last_date - self.first_date).days + 1
        return [self.first_date + timedelta(day) for day in range(count)]

    @property
    def duty_dates(self) -> list[date]:
        """Those whose duties it plans: its own, and the eve unless that is provisional."""
        own = self.own_dates
        return [own[0] - timedelta(1), *own] if self.outline.get("start") == "in_force" else own

    @property
    def provisional_dates(self) -> list[date]:
        """A span's eve and date after, where no duties were in force for it to join."""
        if not (own := self.own_dates):
            return []
        ends = {"start": own[0] - timedelta(1), "end": own[-1] + timedelta(1)}
        return [day for end, day in ends.items() if self.outline.get(end) != "in_force"]

    @property
    def path(self) -> str:
        """The page from which it is planned."""
        if self.phase_id:
            return f"/phases/{self.phase_id}"
        if self.basic_plan_id:
            return f"/basic-plans/{self.basic_plan_id}"
        if self.roster_id:
            return f"/rosters/{self.roster_id}/optimise"
        if self.railway_id:
            return f"/railways/{self.railway_id}/rosters"  # Its roster has been deleted.
        return f"/cases/{self.root_id or self.id}"

    @property
    def archived(self) -> bool:
        owner = self.phase or self.basic_plan or self.root or self.incident or self.railway
        return self.archived_at is not None or bool(owner and owner.archived)
