from datetime import date, datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import DateTime, ForeignKey
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, Base, Entity, part_of
from app.models.accounts import Authored, User
from app.models.incidents import Incident, Phase
from app.models.publishing import Publication
from app.models.railways import Railway
from app.models.runs import Run
from solver.crew.dates import dated


class Replan(Authored, Addressed):
    """One planning from now: its board until it is issued, and its call list from then on.

    `moment` is on the railway's own clock. `version` rises with each change to the board.
    """

    __tablename__ = "replans"

    incident_id: Mapped[int] = mapped_column(part_of("incidents.id"), index=True)
    phase_id: Mapped[int] = mapped_column(part_of("phases.id"), index=True)
    moment: Mapped[datetime] = mapped_column(DateTime())
    version: Mapped[int] = mapped_column(default=1)
    publication_id: Mapped[int | None] = mapped_column(ForeignKey("publications.id"), unique=True)

    incident: Mapped[Incident] = relationship(lazy="joined", innerjoin=True)
    phase: Mapped[Phase] = relationship(lazy="joined", innerjoin=True)
    publication: Mapped[Publication | None] = relationship(lazy="joined")

    @property
    def railway(self) -> Railway:
        return self.incident.railway

    @property
    def crew(self) -> str:
        return self.phase.basic_plan.crew

    @property
    def archived(self) -> bool:
        return self.incident.archived or self.phase.archived


class ReplanRun(Base):
    """A run that was started from this `version` of a board."""

    __tablename__ = "replan_runs"

    run_id: Mapped[int] = mapped_column(part_of("runs.id"), primary_key=True)
    replan_id: Mapped[int] = mapped_column(part_of("replans.id"), index=True)
    version: Mapped[int]

    run: Mapped[Run] = relationship(lazy="joined", innerjoin=True)


class Said(StrEnum):
    ELSEWHERE = "elsewhere"
    LATE = "late"
    GONE = "gone"


class Correction(Authored, Entity):
    """What a dispatcher learnt of the crew of a duty that begins on `day`. See `Report`."""

    __tablename__ = "corrections"

    replan_id: Mapped[int] = mapped_column(part_of("replans.id"), index=True)
    duty: Mapped[str]
    day: Mapped[date]
    said: Mapped[str]
    station: Mapped[str] = mapped_column(default="")
    until: Mapped[datetime | None] = mapped_column(DateTime())
    missed: Mapped[int | None]
    undone_at: Mapped[datetime | None]
    undone_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    undone_by: Mapped[User | None] = relationship(foreign_keys=undone_by_id, lazy="joined")

    @property
    def key(self) -> str:
        return dated(self.duty, self.day)


class CrewCall(Base):
    """A line of an issued call list.

    `known` is the duty that the crew went by until then, if any. It is older than the plan that
    was in force if the call is `owed` from an earlier list.
    """

    __tablename__ = "crew_calls"

    replan_id: Mapped[int] = mapped_column(part_of("replans.id"), primary_key=True)
    duty: Mapped[str] = mapped_column(primary_key=True)
    day: Mapped[date] = mapped_column(primary_key=True)
    known: Mapped[dict[str, Any] | None] = mapped_column(JSONB(none_as_null=True))
    owed: Mapped[bool]
    told_at: Mapped[datetime | None]
    told_by_id: Mapped[int | None] = mapped_column(ForeignKey("users.id"))

    told_by: Mapped[User | None] = relationship(lazy="joined")

    @property
    def key(self) -> str:
        return dated(self.duty, self.day)
