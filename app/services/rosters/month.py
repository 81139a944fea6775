"""A month of the attendance table as depots show it: crew members down, dates across."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date

from app.core.i18n import _
from app.core.i18n.formats import duty_clock
from app.models import Absence, CrewMember
from app.services.rosters.absences import sign_of
from app.services.rosters.book import Book, Turn
from app.services.rosters.dates import ONE_DAY, dates_of
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.staffed import Staffing
from app.services.rosters.staffing import Gap, basic_gaps, blank_dates


@dataclass(frozen=True)
class Problem:
    """It marks the cells of `members` on that date. A duty that nobody holds has none."""

    day: date
    text: str
    members: tuple[CrewMember, ...] = ()


@dataclass(frozen=True)
class Cell:
    day: date
    entry: Entry | None
    problems: str
    # The depot at whose disposal they are, if it is not this one.
    elsewhere: str = ""
    absence: Absence | None = None

    @property
    def sign(self) -> str:
        """Of its absence. One that begins during the date shows its time."""
        assert self.absence
        time = self.absence.leaves(self.day)
        return f"{sign_of(self.absence)} {duty_clock(time)}" if time else sign_of(self.absence)


@dataclass(frozen=True)
class Month:
    """`unheld` counts the duties that nobody holds, by date. `borrowed` has home depots by id."""

    dates: list[date]
    rows: list[tuple[CrewMember, list[Cell]]]
    problems: list[Problem]
    unheld: dict[date, int]
    blank: list[date]
    borrowed: Mapping[int, str]

    @property
    def has_loans(self) -> bool:
        return any(cell.elsewhere for _member, cells in self.rows for cell in cells)

    @property
    def has_absences(self) -> bool:
        return any(cell.absence for _member, cells in self.rows for cell in cells)

    @property
    def fillable(self) -> bool:
        """Whether anyone with a position has an empty cell."""
        own = (cells for m, cells in self.rows if m.position and m.id not in self.borrowed)
        return any(cell.entry is None for cells in own for cell in cells)


def month_of(book: Book, month: date, staffing: Staffing) -> Month:
    """`book` should begin a little before the month, for the duties that run into it.

    `staffing` has the rests and skills that fall short under the plans in force.
    """
    dates = dates_of(month)
    gaps = list(basic_gaps(book, dates))
    found = [Problem(gap.day, gap.text, tuple(gap.members)) for gap in _felt(gaps, staffing)]
    found += (p for member in book.people for p in _problems(book, member))
    ids = {member.id for member in book.people}
    short = (*staffing.rests, *staffing.skills)
    found += (Problem(one.day, one.text, (one.member,)) for one in short if one.member.id in ids)
    found = [p for p in found if not p.members or _concerns(book, p.members[0], p.day)]
    problems = sorted((p for p in found if dates[0] <= p.day <= dates[-1]), key=lambda p: p.day)
    marked: dict[tuple[int, date], list[str]] = {}
    for problem in problems:
        for member in problem.members:
            marked.setdefault((member.id, problem.day), []).append(problem.text)
    unheld = dict.fromkeys(dates, 0)
    for gap in gaps:
        unheld[gap.day] += not gap.members
    people = [*book.members, *(m for m in book.borrowed if any(book.is_here(m, d) for d in dates))]
    rows = [(member, list(_cells(book, member, dates, marked))) for member in people]
    borrowed = {member.id: book.home(member).depot for member in book.borrowed}
    return Month(dates, rows, problems, unheld, blank_dates(book, dates), borrowed)


def _felt(gaps: list[Gap], staffing: Staffing) -> Iterator[Gap]:
    """A basic duty needs nobody where the plan in force gives it no work."""
    felt = {gap.key for gap in staffing.gaps}
    for gap in gaps:
        judged = staffing.checked and gap.day not in staffing.unknown.get(gap.depot, ())
        if gap.members or gap.key in felt or not judged:
            yield gap


def _cells(
    book: Book, member: CrewMember, dates: list[date], marked: dict[tuple[int, date], list[str]]
) -> Iterator[Cell]:
    entries = book.cells(member)
    for day in dates:
        elsewhere = "" if book.is_here(member, day) else book.post(member, day).depot
        entry, problems = entries.get(day), " ".join(marked.get((member.id, day), ()))
        # A day off stays one, as on the notices.
        free = entry and entry.mark in (Mark.OFF, Mark.LEAVE)
        yield Cell(day, entry, problems, elsewhere, None if free else book.absence_on(member, day))


def _concerns(book: Book, member: CrewMember, day: date) -> bool:
    """A borrowed person's dates here do, and the one after, for the rest before it."""
    own = book.home(member).roster_id == book.roster_id
    return own or book.is_here(member, day) or book.is_here(member, day - ONE_DAY)


def _problems(book: Book, member: CrewMember) -> Iterator[Problem]:
    for day, text in (
        *_unknown_duties(book, member),
        *(found for turn in book.turns(member) for found in _second_day(book, member, turn)),
    ):
        yield Problem(day, text, (member,))


def _unknown_duties(book: Book, member: CrewMember) -> Iterator[tuple[date, str]]:
    for day, entry in book.of(member).items():
        post = book.post(member, day)
        plan = post.calendar.plan_on(day)
        if entry.mark is not Mark.DUTY or entry.duty in plan.duties:
            continue
        names = {"member": member.title, "duty": entry.duty, "plan": plan.name, "depot": post.depot}
        text = _("%(member)s holds %(duty)s, which “%(plan)s” lacks at this depot.", **names)
        if post.roster_id != book.home(member).roster_id and entry.duty not in post.calendar.names:
            text = _("%(member)s has %(duty)s, but is lent to depot %(depot)s.", **names)
        yield day, text


def _second_day(book: Book, member: CrewMember, turn: Turn) -> Iterator[tuple[date, str]]:
    if turn.last.number == 1:
        return
    day = turn.last.day
    entry = book.of(member).get(day)
    plan = book.post(member, turn.first.day).calendar.plan_on(day)
    names = {"member": member.title, "duty": turn.first.basic.name}
    if entry and entry.mark is not Mark.SECOND and turn.until is None:
        text = _(
            "%(member)s has “%(entry)s” on the second day of overnight duty %(duty)s.",
            entry=entry.text,
            **names,
        )
        yield day, text
    if plan is not turn.last.plan:
        text = _(
            "%(member)s ends overnight duty %(duty)s under “%(plan)s”, which has none to match it.",
            plan=plan.name,
            **names,
        )
        yield day, text
