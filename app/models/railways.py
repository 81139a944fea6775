from datetime import datetime
from enum import StrEnum

from sqlalchemy import ForeignKey
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, StoredTables


class Crew(StrEnum):
    DRIVERS = "drivers"
    CONDUCTORS = "conductors"


class Days(StrEnum):
    DAILY = "daily"
    WEEKDAY = "weekday"
    HOLIDAY = "holiday"


class Railway(Addressed):
    """`tables` are its stations, depots, zones, transfers, distances and knowledge."""

    __tablename__ = "railways"

    name: Mapped[str]
    synthetic: Mapped[bool] = mapped_column(default=False)
    # Blank for the server's.
    time_zone: Mapped[str] = mapped_column(default="", server_default="")
    tables: Mapped[StoredTables] = mapped_column(deferred=True, default=dict)
    archived_at: Mapped[datetime | None]
    # By a renamed depot's name, those that stored plans have for it, the oldest first.
    former_depots: Mapped[dict[str, list[str]]] = mapped_column(
        JSONB, default=dict, server_default="{}"
    )

    @property
    def renamed_depots(self) -> dict[str, str]:
        """Today's name for each former one."""
        former = self.former_depots.items()
        return {old: now for now, names in former for old in names if old != now}

    def depot_today(self, name: str) -> str:
        return self.renamed_depots.get(name, name)

    @property
    def archived(self) -> bool:
        return self.archived_at is not None


class BasicPlan(Addressed):
    """`tables` are its timetable, any standby turns and, once it has them, its duties and legs."""

    __tablename__ = "basic_plans"

    railway_id: Mapped[int] = mapped_column(ForeignKey("railways.id"), index=True)
    name: Mapped[str]
    crew: Mapped[str] = mapped_column(default=Crew.DRIVERS)
    days: Mapped[str] = mapped_column(default=Days.DAILY)
    tables: Mapped[StoredTables] = mapped_column(deferred=True, default=dict)
    counts: Mapped[dict[str, int]] = mapped_column(JSONB, default=dict)
    # Its duties as a stored plan. That takes legs, and legs that pass the check.
    plan_id: Mapped[int | None] = mapped_column(ForeignKey("plans.id", use_alter=True))
    archived_at: Mapped[datetime | None]

    railway: Mapped[Railway] = relationship(lazy="joined", innerjoin=True)

    @property
    def archived(self) -> bool:
        return self.archived_at is not None or self.railway.archived
