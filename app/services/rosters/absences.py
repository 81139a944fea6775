"""Recording absences, ending them and withdrawing them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.core.errors import ConflictError, Link
from app.core.i18n import N_, _, pgettext
from app.core.i18n.formats import day
from app.models import Absence, CrewMember, Railway, Roster, User, Why
from app.services.audit.log import record
from app.services.railways.locking import lock_to_change
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR
from solver.errors import KouroError

KINDS = {
    Why.SICK: N_("Sick"),
    Why.CUT_OFF: N_("Cannot get to work"),
    Why.LEAVE: N_("On leave"),
    Why.OTHER: N_("Absent"),
}


class DateError(KouroError):
    """`field` is `first_day` or `last_day`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@dataclass(frozen=True)
class Spell:
    """What is said of everyone who is reported at once. Raise `DateError`."""

    kind: Why
    first_day: date
    from_time: time | None = None
    last_day: date | None = None

    def __post_init__(self) -> None:
        for field, given in (("first_day", self.first_day), ("last_day", self.last_day)):
            if given and not FIRST_YEAR <= given.year <= LAST_YEAR:
                raise DateError(field, _("Give a date such as 2026-09-07."))
        if self.last_day and self.last_day < self.first_day:
            message = _("It is before the first day, %(date)s.", date=day(self.first_day))
            raise DateError("last_day", message)


def sign_of(absence: Absence) -> str:
    """Short enough for a cell of the month grid."""
    signs = {Why.SICK: pgettext("absence", "sick"), Why.LEAVE: pgettext("attendance", "leave")}
    return signs.get(Why(absence.kind)) or pgettext("absence", "away")


def path_of(railway: Railway) -> str:
    return f"{railway.path}/absences"


def absences_of(railway: Railway) -> Select[Absence]:
    """Newest first, withdrawn or not."""
    members = select(CrewMember.id).join(Roster).where(Roster.railway_id == railway.id)
    return select(Absence).where(Absence.member_id.in_(members)).order_by(Absence.id.desc())


def railway_of(session: Session, absence: Absence) -> Railway:
    return session.get_one(Roster, absence.member.roster_id).railway


def add_absences(
    session: Session, user: User, held: Railway, members: Sequence[CrewMember], spell: Spell
) -> list[Absence]:
    """One for each. A person who has just this absence already keeps it."""
    same = absences_of(held).filter_by(**vars(spell), withdrawn_at=None)
    known = {absence.member_id: absence for absence in session.scalars(same)}
    new = {
        member.id: Absence(member=member, author=user, **vars(spell))
        for member in members
        if member.id not in known
    }
    if new:
        session.add_all(new.values())
        session.flush()
        _record(session, user, held, N_("Recorded an absence"), list(new.values()))
    return [(known | new)[member.id] for member in dict.fromkeys(members)]


def end_absence(session: Session, user: User, absence: Absence, last_day: date | None) -> None:
    """None leaves it open again. Raise `DateError`."""
    railway = _hold(session, absence)
    if absence.withdrawn_at:
        link = Link(path_of(railway), _("Absences"))
        raise ConflictError(_("This absence has been withdrawn. Record a new one."), link)
    Spell(Why(absence.kind), absence.first_day, absence.from_time, last_day)
    if absence.last_day != last_day:
        absence.last_day = last_day
        _record(session, user, railway, N_("Changed the end of an absence"), [absence])


def withdraw_absence(session: Session, user: User, absence: Absence) -> None:
    railway = _hold(session, absence)
    if not absence.withdrawn_at:
        absence.withdrawn_at = datetime.now(UTC)
        _record(session, user, railway, N_("Withdrew an absence"), [absence])


def _hold(session: Session, absence: Absence) -> Railway:
    lock_to_change(session, railway := railway_of(session, absence))
    session.refresh(absence)
    return railway


def _record(
    session: Session, user: User, railway: Railway, action: str, alike: Sequence[Absence]
) -> None:
    numbers, one = ", ".join(absence.member.number for absence in alike), alike[0]
    what = f"{railway.name}: {one.first_day}–{one.last_day or ''}: {numbers}"
    record(session, user, action, what, path_of(railway))
