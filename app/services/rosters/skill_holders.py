"""Who has each skill by a record of their own, and whose is about to expire."""

from dataclasses import dataclass
from datetime import date, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import CrewMember, MemberSkill, Railway, Roster
from app.services.rosters.dates import today

SOON = timedelta(60)


@dataclass(frozen=True)
class Held:
    member: CrewMember
    depot: str
    skill: str
    expires: date | None
    today: date

    @property
    def expired(self) -> bool:
        return self.expires is not None and self.expires < self.today

    @property
    def expires_soon(self) -> bool:
        return self.expires is not None and self.today <= self.expires <= self.today + SOON


def held_in(session: Session, railway: Railway, roster: Roster | None = None) -> list[Held]:
    """By skill, depot and number."""
    query = (
        select(CrewMember, Roster.depot, MemberSkill.skill, MemberSkill.expires)
        .join(Roster, Roster.id == CrewMember.roster_id)
        .join(MemberSkill, MemberSkill.member_id == CrewMember.id)
        .where(Roster.id == roster.id if roster else Roster.railway_id == railway.id)
        .order_by(MemberSkill.skill, Roster.depot, CrewMember.number)
    )
    now = today()
    return [Held(m, depot, skill, last, now) for m, depot, skill, last in session.execute(query)]
