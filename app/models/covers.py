from datetime import date

from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.database import Entity, part_of
from app.models.accounts import Authored
from app.models.rosters import CrewMember


class Cover(Authored, Entity):
    """What a change of the attendance table replaced, when it gave someone a duty that had nobody.

    `day` is the first date that they work of it, and `number` which of its days that is.
    """

    __tablename__ = "covers"

    member_id: Mapped[int] = mapped_column(part_of("crew_members.id"), index=True)
    day: Mapped[date]
    duty: Mapped[str]
    number: Mapped[int]
    # A `Source`, and the duty of their own that they gave up, if any.
    source: Mapped[str]
    own_duty: Mapped[str]
    price: Mapped[float]
    # By date: each cell's mark and duty, or nothing for an empty one.
    before: Mapped[dict[str, list[str]]] = mapped_column(JSONB)
    after: Mapped[dict[str, list[str]]] = mapped_column(JSONB)

    member: Mapped[CrewMember] = relationship(lazy="joined", innerjoin=True)
