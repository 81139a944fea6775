"""A phase's plan beside today's attendance table: who works what, and what is amiss."""

from dataclasses import dataclass
from datetime import date

from sqlalchemy.orm import Session

from app.models import Phase, StoredPlan
from app.services.rosters.dates import ONE_DAY, dates_between
from app.services.rosters.lookup import surroundings
from app.services.rosters.schedules import Schedule, schedules
from app.services.rosters.staffing import blank_dates
from app.services.rosters.straddles import Straddle


@dataclass(frozen=True)
class Crews:
    """`blank` has each depot's dates with no attendance, from the day before the phase to the next.

    `unrostered` are the depots that have basic duties, and no crew members to work them.
    """

    schedules: list[Schedule]
    blank: dict[str, list[date]]
    unrostered: list[str]

    @property
    def straddles(self) -> list[tuple[Schedule, Straddle]]:
        """By night, and those to arrange first."""
        pairs = [(one, straddle) for one in self.schedules for straddle in one.straddles]
        return sorted(
            pairs, key=lambda p: (p[1].night, not p[1].needs_arranging, p[1].evening.duty)
        )


def crews_of(session: Session, phase: Phase, stored: StoredPlan) -> Crews:
    books, own, others = surroundings(session, phase, stored)
    books = [book for book in books if book.people]
    first, last = max(own.starts_on, date.min + ONE_DAY), min(own.ends_on, date.max - ONE_DAY)
    around = dates_between(first - ONE_DAY, last + ONE_DAY)
    depots = dict.fromkeys(basic.depot for basic in own.case.basic_duties.values())
    return Crews(
        schedules=schedules(books, own, others),
        blank={book.depot: blank for book in books if (blank := blank_dates(book, around))},
        unrostered=[depot for depot in depots if all(book.depot != depot for book in books)],
    )
