"""What each crew member may drive on a date: the railway's knowledge, and their own records."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Crew, CrewMember, MemberSkill, Railway, Roster
from app.services.railways.knowledge import NO_SKILL
from app.services.railways.lookup import knowledge_of
from app.services.rosters.dates import ONE_DAY
from solver.crew import BasicDuty, Duty, Knowledge

# The last date on which each skill holds, or None if it does not expire.
Records = Mapping[str, date | None]


@dataclass(frozen=True)
class Skills:
    """`own` is by crew member's id. `depots`, and the skills `recorded` there, are by roster's id.

    A person has the skills of everyone and of their own depot, wherever they work. A record of
    their own adds a skill, and once it has expired takes it away, whatever else gives it.
    """

    knowledge: Sequence[Knowledge]
    own: Mapping[int, Records]
    depots: Mapping[int, str]
    recorded: Mapping[int, frozenset[str]]

    @property
    def heeded(self) -> bool:
        """If not, anyone may drive anything."""
        return bool(self.knowledge or self.own)

    def expiry(self, member: CrewMember, skill: str) -> date | None:
        return self.own.get(member.id, {}).get(skill)

    def on(self, member: CrewMember, day: date) -> frozenset[str]:
        return self._with_own(member, self.given(self.depots[member.roster_id]), day)

    def for_duty(
        self, member: CrewMember, duty: BasicDuty | Duty, day: date | None = None
    ) -> frozenset[str]:
        """Those that last through a duty which begins on `day`, or else on its own date.

        A duty's row in the knowledge table stands in for records by person. So it vouches for
        the depot's own people, and only until their roster records that skill for anyone.
        """
        day, home = day or duty.date, self.depots[member.roster_id]
        assert day
        given = self.given(home)
        if home == duty.depot:
            given |= self.given(home, duty.name) - self.recorded.get(member.roster_id, frozenset())
        return self._with_own(member, given, day + ONE_DAY * (duty.kind == "overnight"))

    def lacking(
        self, member: CrewMember, duty: BasicDuty | Duty, needs: Iterable[str]
    ) -> frozenset[str]:
        return frozenset(needs) - self.for_duty(member, duty) if self.heeded else frozenset()

    def given(self, depot: str, duty: str = "") -> frozenset[str]:
        """By the knowledge table alone."""
        holders = ("", ""), (depot, ""), ("", duty), (depot, duty)
        return frozenset(skill for holder in holders for skill in self._rows.get(holder, ()))

    def _with_own(self, member: CrewMember, given: frozenset[str], day: date) -> frozenset[str]:
        own = self.own.get(member.id, {})
        return given.union(own) - {skill for skill, last in own.items() if last and last < day}

    @cached_property
    def _rows(self) -> dict[tuple[str, str], set[str]]:
        rows: dict[tuple[str, str], set[str]] = {}
        for row in self.knowledge:
            if row.skill != NO_SKILL:
                rows.setdefault((row.depot, row.duty), set()).add(row.skill)
        return rows


def skills_of(session: Session, railway: Railway, crew: str = Crew.DRIVERS) -> Skills:
    query = (
        select(Roster.id, Roster.depot, MemberSkill)
        .outerjoin(CrewMember, CrewMember.roster_id == Roster.id)
        .outerjoin(MemberSkill, MemberSkill.member_id == CrewMember.id)
        .where(Roster.railway_id == railway.id, Roster.crew == crew)
        .distinct()
    )
    own: dict[int, dict[str, date | None]] = {}
    depots: dict[int, str] = {}
    recorded: dict[int, frozenset[str]] = {}
    for roster, depot, record in session.execute(query):
        depots[roster] = depot
        if record:
            own.setdefault(record.member_id, {})[record.skill] = record.expires
            recorded[roster] = recorded.get(roster, frozenset()) | {record.skill}
    return Skills(knowledge_of(railway), own, depots, recorded)
