"""What the attendance table asks of a phase's plan, as tables of its case."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise

from app.services.rosters.book import Book, Part, Turn, people_of
from app.services.rosters.regimes import Regime, regime_of
from solver.crew.case import DAY
from solver.crew.reading.successions import DAYS_OFF, OPEN, SUCCESSIONS
from solver.tables import Tables, format_clock, make_table
from solver.tables.cells import LAST_HOUR

# No clock-out reaches a day that is further than this from the duty's last.
_REACH = LAST_HOUR // 24
_Row = tuple[str, ...]


def succession_tables(books: Iterable[Book], own: Regime, others: Sequence[Regime]) -> Tables:
    successions: set[_Row] = set()
    days_off: dict[str, int] = {}
    for book, member in people_of(books):
        turns, free = list(book.turns(member)), book.days_off(member)
        for before, after in pairwise(turns):
            if not after.relieves:
                successions.update(_successions(before, after, own, others))
        for name, days in _days_off(turns, free, own):
            days_off[name] = min(days, days_off.get(name, days))
    bodies = (
        (SUCCESSIONS, successions),
        (DAYS_OFF, {(name, str(days)) for name, days in days_off.items()}),
    )
    return {
        layout.name: make_table(
            f"{layout.name}.csv", layout.columns + layout.optional, sorted(rows)
        )
        for layout, rows in bodies
        if rows
    }


def _successions(
    before: Turn, after: Turn, own: Regime, others: Sequence[Regime]
) -> Iterator[_Row]:
    """A duty's clock-in is its first date's business, and its clock-out its last date's."""
    ends, starts = before.last, after.first
    names = ends.basic.name, starts.basic.name
    days = str((starts.day - ends.day).days)
    # A plan that holds only the first day can still end the duty on it, as a day duty.
    ending = next((part for part in reversed(before.parts) if own.holds(part)), None)
    if ending and own.holds(starts) and ending.basic.depot != starts.basic.depot:
        # Each depot keeps its side of a loan by its own rules.
        yield ending.basic.name, names[1], days, "", format_clock(starts.basic.clock_in), ""
        if own.holds(ends):
            yield *names, days, format_clock(ends.basic.clock_out), "", OPEN
    elif ending and own.holds(starts):
        yield ending.basic.name, names[1], days, "", "", ""
    elif ending:
        moved = _earlier_start(starts, regime_of(starts, others))
        yield ending.basic.name, names[1], days, "", format_clock(starts.basic.clock_in), moved
    if own.holds(starts) and not own.holds(ends):
        moved = _later_end(ends, regime_of(ends, others))
        yield *names, days, format_clock(ends.basic.clock_out), "", moved


# Minutes that the other plan leaves unused stay its own: its replacement may need them.
def _earlier_start(part: Part, regime: Regime) -> str:
    duty = regime.duty(part) if regime.temporary else None
    return format_clock(duty.clock_in) if duty and duty.clock_in < part.basic.clock_in else ""


def _later_end(part: Part, regime: Regime) -> str:
    if not regime.temporary:
        return ""
    if regime.duties is None:
        return OPEN
    if (duty := regime.whole(part)) is None:
        return ""
    # A day duty in place of an overnight one may work through the night, into this date.
    end = duty.clock_out - DAY * (part.number == 2 and duty.kind == "day")
    return format_clock(end) if end > part.basic.clock_out else ""


def _days_off(turns: list[Turn], free: set[date], own: Regime) -> Iterator[tuple[str, int]]:
    for turn in turns:
        if (days := days_to_day_off(turn, free)) is not None:
            yield from ((part.basic.name, days) for part in turn.parts if own.holds(part))


def days_to_day_off(turn: Turn, free: set[date]) -> int | None:
    """From its last date, if a clock-out could reach so far."""
    ahead = ((day - turn.last.day).days for day in free if day > turn.first.day)
    return days if (days := min(ahead, default=_REACH + 1)) <= _REACH else None
