"""A month of the attendance table as depots show it: crew members down, dates across."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.models import CrewMember
from app.services.rosters.book import Book, Turn
from app.services.rosters.dates import dates_of
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.staffing import basic_gaps, blank_dates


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


@dataclass(frozen=True)
class Month:
    """`unheld` counts the duties that nobody holds, by date."""

    dates: list[date]
    rows: list[tuple[CrewMember, list[Cell]]]
    problems: list[Problem]
    unheld: dict[date, int]
    blank: list[date]

    @property
    def fillable(self) -> bool:
        """Whether anyone with a position has an empty cell."""
        return any(m.position and cell.entry is None for m, cells in self.rows for cell in cells)


def month_of(book: Book, month: date, least_rest: int) -> Month:
    """`book` should begin a little before the month, for the duties that run into it."""
    dates = dates_of(month)
    gaps = list(basic_gaps(book, dates))
    found = [Problem(gap.day, gap.text, tuple(gap.members)) for gap in gaps]
    found += (p for member in book.members for p in _problems(book, member, least_rest))
    problems = sorted((p for p in found if dates[0] <= p.day <= dates[-1]), key=lambda p: p.day)
    marked: dict[tuple[int, date], list[str]] = {}
    for problem in problems:
        for member in problem.members:
            marked.setdefault((member.id, problem.day), []).append(problem.text)
    unheld = dict.fromkeys(dates, 0)
    for gap in gaps:
        unheld[gap.day] += not gap.members
    rows = [(member, list(_cells(book, member, dates, marked))) for member in book.members]
    return Month(dates, rows, problems, unheld, blank_dates(book, dates))


def _cells(
    book: Book, member: CrewMember, dates: list[date], marked: dict[tuple[int, date], list[str]]
) -> Iterator[Cell]:
    mornings = {t.last.day: Entry(Mark.SECOND) for t in book.turns(member) if t.last.number == 2}
    entries = mornings | dict(book.of(member))
    for day in dates:
        yield Cell(day, entries.get(day), " ".join(marked.get((member.id, day), ())))


def _problems(book: Book, member: CrewMember, least_rest: int) -> Iterator[Problem]:
    turns = list(book.turns(member))
    for day, text in (
        *_unknown_duties(book, member),
        *(found for turn in turns for found in _second_day(book, member, turn)),
        *_short_rests(member, turns, least_rest),
    ):
        yield Problem(day, text, (member,))


def _unknown_duties(book: Book, member: CrewMember) -> Iterator[tuple[date, str]]:
    for day, entry in book.of(member).items():
        plan = book.calendar.plan_on(day)
        if entry.mark is Mark.DUTY and entry.duty not in plan.duties:
            names = {"member": member.title, "duty": entry.duty, "plan": plan.name}
            yield (
                day,
                _("%(member)s holds %(duty)s, which “%(plan)s” lacks at this depot.", **names),
            )


def _second_day(book: Book, member: CrewMember, turn: Turn) -> Iterator[tuple[date, str]]:
    if turn.last.number == 1:
        return
    day = turn.last.day
    entry, plan = book.of(member).get(day), book.calendar.plan_on(day)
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


def _short_rests(member: CrewMember, turns: list[Turn], least: int) -> Iterator[tuple[date, str]]:
    for before, after in pairwise(turns):
        # Two duties on one date have been told of already.
        apart = after.first.day > before.last.day and not after.relieves
        if apart and (rest := before.rest_before(after)) < least:
            text = _(
                "%(member)s has %(rest)s at home before duty %(duty)s. The rule is %(least)s.",
                member=member.title,
                rest=clock(rest),
                duty=after.first.basic.name,
                least=clock(least),
            )
            yield after.first.day, text
