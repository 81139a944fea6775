from datetime import date, datetime, time
from enum import StrEnum

from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Entity, part_of
from app.models.accounts import Authored
from app.models.rosters import CrewMember


class Why(StrEnum):
    SICK = "sick"
    CUT_OFF = "cut_off"
    LEAVE = "leave"
    OTHER = "other"


class Absence(Authored, Entity):
    """It lies over the attendance table's cells, which hold again once it is ended or withdrawn.

    `from_time` is on the railway's own clock. With no `last_day`, it lasts until it is ended.
    """

    __tablename__ = "absences"

    member_id: Mapped[int] = mapped_column(part_of("crew_members.id"), index=True)
    kind: Mapped[str]
    first_day: Mapped[date]
    from_time: Mapped[time | None]
    last_day: Mapped[date | None]
    withdrawn_at: Mapped[datetime | None]

    member: Mapped[CrewMember] = relationship(lazy="joined", innerjoin=True)

    def leaves(self, day: date) -> int | None:
        """The seconds of that date before it begins, or None if it has no part of the date."""
        if day < self.first_day or (self.last_day and self.last_day < day):
            return None
        begins = self.from_time if day == self.first_day else None
        return 3600 * begins.hour + 60 * begins.minute if begins else 0
