"""Lending crew members to another depot's roster. The caller holds the railway's lock."""

from collections.abc import Sequence
from datetime import date

from sqlalchemy import Select, or_, select
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import day as day_words
from app.models import CrewMember, Loan, Roster, User
from app.services.railways.naming import form_fault
from app.services.rosters.attendance import duties_within, write_cells
from app.services.rosters.changes import note
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR, ONE_DAY, dates_between
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.lookup import books_of
from solver.errors import BadInputError

LONGEST_LOAN = 366
_SPARE = Entry(Mark.SPARE)


class LoanError(BadInputError):
    """`field` is `to_roster_id`, `first` or `last`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__([form_fault(_("Loan"), message)])
        self.field, self.message = field, message


def loans_query(roster: Roster) -> Select[Loan]:
    """To it and from it, the latest first."""
    own = select(CrewMember.id).filter_by(roster_id=roster.id)
    query = select(Loan).where(or_(Loan.roster_id == roster.id, Loan.member_id.in_(own)))
    return query.order_by(Loan.first_date.desc(), Loan.id)


def loans_of(session: Session, roster: Roster) -> Sequence[Loan]:
    return session.scalars(loans_query(roster)).all()


def unheld_by(*loans: Loan) -> list[tuple[date, str]]:
    """The duties that they gave up, by date."""
    cells = (
        (loan, date.fromisoformat(d), duty)
        for loan in loans
        for d, (_mark, duty) in loan.displaced.items()
    )
    return sorted((day, duty) for loan, day, duty in cells if duty and day <= loan.last_date)


def lend(
    session: Session, user: User, member: CrewMember, host: Roster, first: date, last: date
) -> Loan:
    """Their duties elsewhere that begin on these dates become spare days, and days off stay.

    Raise `LoanError` if they cannot be lent.
    """
    home = session.get_one(Roster, member.roster_id)
    _refuse(session, member, home, host, first, last)
    (book,) = books_of(session, [home], first, last + ONE_DAY)
    entries = book.of(member)
    elsewhere = {d for d in dates_between(first, last) if book.post(member, d).roster_id != host.id}
    displaced = duties_within(entries, elsewhere)
    write_cells(session, {(member.id, day): _SPARE for day in displaced})
    loan = Loan(
        member=member,
        roster_id=host.id,
        first_date=first,
        last_date=last,
        displaced={day.isoformat(): list(entry) for day, entry in sorted(displaced.items())},
    )
    session.add(loan)
    session.flush()
    note(session, user, home, N_("Lent a crew member"), _detail(loan, host))
    return loan


def _refuse(
    session: Session, member: CrewMember, home: Roster, host: Roster, first: date, last: date
) -> None:
    clash = select(Loan).filter_by(member_id=member.id)
    clash = clash.where(Loan.first_date <= last, first <= Loan.last_date)
    if host.id == home.id or (host.railway_id, host.crew) != (home.railway_id, home.crew):
        message = _("Choose another depot of this railway that has a roster for the same crews.")
        raise LoanError("to_roster_id", message)
    if last < first:
        raise LoanError("last", _("The last date is before the first."))
    if first.year < FIRST_YEAR or last.year > LAST_YEAR:
        years = {"first": FIRST_YEAR, "last": LAST_YEAR}
        message = _("The dates must be in the years %(first)s to %(last)s.", **years)
        raise LoanError("last" if FIRST_YEAR <= first.year <= LAST_YEAR else "first", message)
    if (last - first).days >= LONGEST_LOAN:
        raise LoanError("last", _("A loan may last at most %(most)s days.", most=LONGEST_LOAN))
    if other := session.scalar(clash.limit(1)):
        message = _(
            "%(member)s is already lent from %(first)s to %(last)s.",
            member=member.title,
            first=day_words(other.first_date),
            last=day_words(other.last_date),
        )
        raise LoanError("first" if other.first_date <= first else "last", message)


def end_loan(session: Session, user: User, loan: Loan, last: date | None = None) -> None:
    """End it early, on `last`, or else take it back whole.

    The other depot's duties after that become spare days. The duties that the loan displaced
    come back, unless the cell has been changed or someone else has taken the duty.
    """
    member, host = loan.member, session.get_one(Roster, loan.roster_id)
    home = session.get_one(Roster, member.roster_id)
    first = loan.first_date if last is None else max(last + ONE_DAY, loan.first_date)
    if first > loan.last_date:
        return
    dates = set(dates_between(first, loan.last_date))
    (book,) = books_of(session, [home], first, loan.last_date + ONE_DAY)
    cells = dict.fromkeys(duties_within(book.of(member), dates), _SPARE)
    now = dict(book.of(member)) | cells
    was = {date.fromisoformat(d): Entry(Mark(m), duty) for d, (m, duty) in loan.displaced.items()}
    taken = {
        (day, entry)
        for other in book.people
        for day, entry in book.of(other).items()
        if other.id != member.id and book.is_here(other, day)
    }
    for day in dates:
        duty = duties_within(was, [day])
        if duty and (day, was[day]) not in taken and all(now.get(d) == _SPARE for d in duty):
            cells |= duty
    write_cells(session, {(member.id, day): entry for day, entry in cells.items()})
    if first == loan.first_date:
        note(session, user, home, N_("Took back a loan"), _detail(loan, host))
        session.delete(loan)
    else:
        loan.last_date = first - ONE_DAY
        note(session, user, home, N_("Ended a loan early"), _detail(loan, host))
    session.flush()


def _detail(loan: Loan, host: Roster) -> str:
    return f"{loan.member.number} → {host.depot}, {loan.first_date} – {loan.last_date}"
