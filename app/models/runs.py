from datetime import datetime
from enum import StrEnum
from typing import Any

from sqlalchemy import Double, ForeignKey
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Addressed, Base, CreatedAt, StoredTables, Worded
from app.models.accounts import MaybeAuthored
from app.models.cases import StoredCase

# `[seconds, cost, lower bound]`, whenever either changed.
History = list[list[float | None]]


class Status(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


class Run(MaybeAuthored, Addressed):
    """One search. This row, not the queue's job, says what state it is in."""

    __tablename__ = "runs"

    case_id: Mapped[int] = mapped_column(ForeignKey("cases.id"), index=True)
    title: Mapped[str]

    # The frozen input.
    tables: Mapped[StoredTables] = mapped_column(deferred=True)
    overrides: Mapped[dict[str, str]] = mapped_column(JSONB)
    seed: Mapped[int]
    time_limit: Mapped[float | None] = mapped_column(Double)
    # What was typed, to fill the form again. The search never reads it.
    form: Mapped[dict[str, Any]] = mapped_column(JSONB, deferred=True, default=dict)

    status: Mapped[str] = mapped_column(index=True, default=Status.QUEUED)
    stop_requested: Mapped[bool] = mapped_column(default=False)
    reason: Mapped[str] = mapped_column(Worded, default="")
    # Rises whenever a worker takes the run, so that a worker given up for dead cannot write.
    attempt: Mapped[int] = mapped_column(default=0)
    worker: Mapped[str] = mapped_column(server_default="", default="")
    crashes: Mapped[int] = mapped_column(default=0)
    progress: Mapped[dict[str, Any]] = mapped_column(Worded, default=dict)
    history: Mapped[History] = mapped_column(JSONB, deferred=True, default=list)

    started_at: Mapped[datetime | None]
    heartbeat_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    case: Mapped[StoredCase] = relationship(lazy="joined", innerjoin=True)

    @property
    def active(self) -> bool:
        return self.status in {Status.QUEUED, Status.RUNNING}

    @property
    def summaries_tell(self) -> bool:
        """Its plans' summaries say if they were cut short. Those of older runs may not."""
        return bool(self.progress.get("summaries_tell"))

    @property
    def cut_short(self) -> bool:
        """It gave a plan, but a stop or a time limit ended its search."""
        early = self.progress.get("cut_short") or (self.stop_requested and not self.summaries_tell)
        return self.status == Status.DONE and bool(early)


class Worker(Base):
    """A worker's process, for as long as it reports and a while after."""

    __tablename__ = "workers"

    name: Mapped[str] = mapped_column(primary_key=True)
    started_at: Mapped[CreatedAt]
    seen_at: Mapped[CreatedAt]
