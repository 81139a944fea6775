"""Who could take a duty that has nobody, at what price, and why each of the others cannot."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from app.core.i18n import _
from app.core.i18n.formats import listed, short_day
from app.models import CrewMember
from app.services.cover.obstacles import Bar, Obstacle, of_hours, of_rest, of_skills
from app.services.cover.vacancies import Desk, Vacancy
from app.services.rosters.book import Book, Turn
from app.services.rosters.covers import Source
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.rests import is_standby
from solver.crew.case import DAY

# In working days. Calling out a standby leaves its turn with nobody, so it comes after a spare.
PRICES = {Source.SUSPENDED: 0.0, Source.SPARE: 0.2, Source.STANDBY: 0.4}
DAY_OFF_PRICE, CHEAPEST_DAY_OFF, DEAREST_DAY_OFF = 3.0, 1.0, 1000.0
# For each hour outside someone's own duty, up to less than a step between two of `PRICES`.
_MOVED_HOUR, _MOST_FOR_MOVING = 0.02, 0.18


class Free(NamedTuple):
    """A date on which someone could be given work, and any turn of their own that has it."""

    source: Source
    turn: Turn | None = None


@dataclass(frozen=True)
class Candidate:
    """`cells` would give them the duty. It lies `moved` seconds outside their own duty's hours."""

    member: CrewMember
    obstacles: Sequence[Obstacle] = ()
    source: Source | None = None
    own_duty: str = ""
    price: float = 0.0
    moved: int = 0
    cells: Mapping[date, Entry] = field(default_factory=dict)
    # The rest at home that must follow it.
    rest: int = 0
    days_off: int = 0

    @property
    def rank(self) -> tuple[int, float]:
        return max((list(Bar).index(o.bar) + 1 for o in self.obstacles), default=0), self.price


def rank(desk: Desk, vacancy: Vacancy, day_off_price: float | None) -> list[Candidate]:
    """The depot's own people and those lent to it, best first. No price forbids days off."""
    book = desk.books[vacancy.gap.depot]
    lent_in = (member for member in book.borrowed if book.is_here(member, vacancy.gap.day))
    everyone = (judge(desk, vacancy, m, day_off_price) for m in (*book.members, *lent_in))
    return sorted(everyone, key=lambda candidate: candidate.rank)


def judge(
    desk: Desk, vacancy: Vacancy, member: CrewMember, day_off_price: float | None
) -> Candidate:
    book, days = desk.books[vacancy.gap.depot], list[Free]()
    for day in vacancy.dates:
        state = _state(desk, book, member, day, may_stand_by=not (days or vacancy.is_standby))
        if isinstance(state, Obstacle):
            if days:
                text = _("The second day is not free. %(reason)s", reason=state.text)
                state = Obstacle(Bar.SECOND_DAY, text)
            return Candidate(member, [state])
        days.append(state)
    cells = _cells(desk, vacancy, days)
    trial = book.with_cells(member, cells)
    if (taken := _taken(vacancy, trial.turns(member))) is None:
        return Candidate(member, [Obstacle(Bar.ABSENT, _("Is absent before it ends."))])
    early, late = _outside(vacancy, days)
    off = [
        day for day, one in zip(vacancy.dates, days, strict=True) if one.source is Source.DAY_OFF
    ]
    obstacles = [
        *of_hours(desk, vacancy, early, late),
        *of_rest(desk, vacancy, member, trial, taken),
        *of_skills(desk, vacancy, member),
    ]
    if off and day_off_price is None:
        text = _("Has a day off on %(dates)s.", dates=listed(map(short_day, off)))
        obstacles.insert(0, Obstacle(Bar.DAY_OFF, text))
    price = PRICES.get(days[0].source, 0) + len(off) * (day_off_price or 0)
    price += min(_MOVED_HOUR * (early + late) / 3600, _MOST_FOR_MOVING)
    own, source = days[0].turn, Source.DAY_OFF if off else days[0].source
    own_duty = own.first.basic.name if own else ""
    terms = round(price, 2), early + late, cells, desk.least(taken, taken), len(off)
    return Candidate(member, obstacles, source, own_duty, *terms)


def _state(
    desk: Desk, book: Book, member: CrewMember, day: date, may_stand_by: bool
) -> Free | Obstacle:
    entry, depot = book.of(member).get(day), book.post(member, day).depot
    if book.leaves(member, day) == 0 or (entry and entry.mark is Mark.LEAVE):
        return Obstacle(Bar.ABSENT, _("Absent or on leave."))
    if not book.is_here(member, day):
        if member.roster_id != book.roster_id:
            return Obstacle(Bar.LENT, _("Is at depot %(depot)s.", depot=depot))
        return Obstacle(Bar.LENT, _("Lent to depot %(depot)s.", depot=depot))
    free = None
    for turn in desk.turns_on(book, member, day):
        name, stint = turn.first.basic.name, desk.plans.stint(turn)
        duty = desk.plans.on(turn.first.day).get(name)
        if stint is None or (turn.first.day < day and duty and duty.kind == "day"):
            free = Free(Source.SUSPENDED, turn)
        elif may_stand_by and turn.first.day == day and duty and is_standby(duty):
            free = Free(Source.STANDBY, turn)
        else:
            return Obstacle(Bar.WORKING, _("Works duty %(duty)s.", duty=name))
    if free:
        return free
    if day in book.days_off(member):
        return Free(Source.DAY_OFF)
    if (entry := book.cells(member).get(day)) and entry.mark in (Mark.SPARE, Mark.SECOND):
        return Free(Source.SPARE)
    if book.leaves(member, day) is not None:
        return Obstacle(Bar.ABSENT, _("Absent or on leave."))
    return Obstacle(Bar.UNKNOWN, _("The attendance table does not say what they do."))


def _cells(desk: Desk, vacancy: Vacancy, days: Sequence[Free]) -> dict[date, Entry]:
    """What is left of a turn that they give up is spare. A first day with work is theirs still."""
    gap, cells = vacancy.gap, dict[date, Entry]()
    for source, turn in days:
        if turn and (source is Source.STANDBY or desk.plans.stint(turn) is None):
            cells |= {part.day: Entry(Mark.SPARE) for part in turn.parts}
    cells |= dict.fromkeys(vacancy.dates, Entry(Mark.SECOND))
    return cells | {gap.day: Entry(Mark.DUTY if gap.number == 1 else Mark.SECOND, gap.duty)}


def _outside(vacancy: Vacancy, days: Sequence[Free]) -> tuple[int, int]:
    """By how much it starts before their own duty, and ends after it. A spare has no hours."""

    def midnight(turn: Turn) -> int:
        return DAY * (turn.first.day - vacancy.gap.begins).days

    first, last = days[0].turn, days[-1].turn
    early = midnight(first) + first.first.basic.clock_in - vacancy.leaves_home if first else 0
    late = vacancy.end - midnight(last) - last.end if last else 0
    return max(early, 0), max(late, 0)


def _taken(vacancy: Vacancy, turns: Iterable[Turn]) -> Turn | None:
    """The turn that it is among theirs, if they are there to its end."""
    gap = vacancy.gap
    for turn in turns:
        part = turn.parts[0]
        if (part.day, part.number, turn.first.basic.name) == (gap.day, gap.number, gap.duty):
            # A day duty belongs to its date, however late it ends.
            whole = turn.until is None or (turn.until == DAY and vacancy.duty.kind == "day")
            return turn if whole or vacancy.end <= (turn.until or 0) else None
    return None
