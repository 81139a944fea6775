from typing import Any

from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column

from app.core.database import Base, Entity, part_of


class StoredFeed(Entity):
    """An uploaded GTFS zip, kept while someone chooses what to take from it."""

    __tablename__ = "gtfs_feeds"

    name: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)

    @property
    def path(self) -> str:
        return f"/gtfs/{self.id}"


class StoredDraft(Base):
    """A dispatcher's decisions on a closure. The trains are drafted from them when needed."""

    __tablename__ = "closure_drafts"

    phase_id: Mapped[int] = mapped_column(part_of("phases.id"), primary_key=True)
    closed: Mapped[list[list[str]]] = mapped_column(JSONB)
    turning: Mapped[list[str]] = mapped_column(JSONB)
    # By train: its `source`, and the calls that it `was` drafted with and now has.
    edits: Mapped[dict[str, dict[str, Any]]] = mapped_column(JSONB, default=dict)
    # Those entered or confirmed, and the pairs of stations whose proposal was removed.
    transfers: Mapped[list[dict[str, Any]]] = mapped_column(JSONB, default=list)
    declined: Mapped[list[list[str]]] = mapped_column(JSONB, default=list)
    # The rows that the last adoption gave the phase, which the next one takes back.
    adopted_transfers: Mapped[list[dict[str, str]]] = mapped_column(JSONB, default=list)
    # The timetable version that it became, until it is changed again.
    adopted_as: Mapped[int | None]
