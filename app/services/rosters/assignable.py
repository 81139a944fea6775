"""Which duties a crew member's cell may hold on a date."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Loan, Roster
from app.services.rosters.book import Post
from app.services.rosters.entries import Entry, Mark, read_entry
from app.services.rosters.lookup import posts_of
from app.services.rosters.reading import read_cell
from solver.tables.cells import CellError


@dataclass(frozen=True)
class Assignable:
    """`posts` are by roster's id, and `loans` by crew member's id."""

    posts: Mapping[int, Post]
    loans: Mapping[int, Sequence[Loan]]
    _names: dict[tuple[int, int], Mapping[str, Post]] = field(default_factory=dict)

    def host(self, member: int, day: date) -> Post | None:
        loans = self.loans.get(member, ())
        return next(
            (self.posts[n.roster_id] for n in loans if n.first_date <= day <= n.last_date), None
        )

    def duties(self, member: int, home: int, day: date) -> Mapping[str, Post]:
        """On loan, the other depot's. Else their own depot's, or another's of that basic plan."""
        host, own = self.host(member, day), self.posts[home]
        plan = own.calendar.plan_on(day).id
        key = (host.roster_id, 0) if host else (home, plan)
        if key not in self._names:
            sharing = [p for p in self.posts.values() if p.calendar.plan_on(day).id == plan]
            posts = [host] if host else [*sharing, own]
            self._names[key] = {name: post for post in posts for name in post.calendar.names}
        return self._names[key]

    def read(self, text: str, member: int, home: int, day: date) -> Entry:
        """Raise `CellError` unless it is a mark, or a duty that they can hold."""
        duties = self.duties(member, home, day)
        if entry := read_entry(text, duties):
            return entry
        owner = next((p for p in self.posts.values() if read_entry(text, p.calendar.names)), None)
        if owner and (host := self.host(member, day)):
            raise CellError(
                _(
                    "is a duty of depot %(depot)s, but on that date they are lent to %(host)s",
                    depot=owner.depot,
                    host=host.depot,
                )
            )
        if owner:
            raise CellError(
                _("is a duty of depot %(depot)s. Lend them to it first", depot=owner.depot)
            )
        return read_cell(text, (self.host(member, day) or self.posts[home]).calendar.names)

    def lent_by(self, entry: Entry | None, member: int, home: int, day: date) -> Post | None:
        """The depot to which this cell alone lends them, if it does."""
        if entry is None or self.host(member, day):
            return None
        post = self.duties(member, home, day).get(entry.duty)
        return post if post and post.roster_id != home else None

    def night_at(self, entry: Entry | None, member: int, home: int, day: date) -> Post | None:
        """Whose overnight duty it begins, if it begins one."""
        if entry is None or entry.mark is not Mark.DUTY:
            return None
        post = self.duties(member, home, day).get(entry.duty)
        basic = post.calendar.plan_on(day).duties.get(entry.duty) if post else None
        return post if basic and basic.kind == "overnight" else None


def assignable_in(session: Session, roster: Roster) -> Assignable:
    posts = posts_of(session, roster)
    loans: dict[int, list[Loan]] = {}
    for loan in session.scalars(select(Loan).where(Loan.roster_id.in_(posts))):
        loans.setdefault(loan.member_id, []).append(loan)
    return Assignable(posts, loans)
