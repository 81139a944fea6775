"""Writing cells of the attendance table."""

from collections.abc import Collection, Container, Mapping, Sequence
from datetime import date

from sqlalchemy import select, text
from sqlalchemy.orm import Session

from app.models import Attendance, Roster
from app.services.rosters import cycle
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.lookup import books_of

# By crew member's id and date. None empties the cell.
Cells = Mapping[tuple[int, date], Entry | None]

# A month of a large depot is thousands of cells, so they go as arrays in one statement.
_WRITE = text(
    """
    WITH given AS (
        SELECT * FROM unnest(
            CAST(:members AS integer[]), CAST(:days AS date[]),
            CAST(:marks AS text[]), CAST(:duties AS text[])
        ) AS cell (member_id, day, mark, duty)
    ), emptied AS (
        DELETE FROM attendance USING given
        WHERE given.mark = '' AND attendance.member_id = given.member_id
            AND attendance.day = given.day
    )
    INSERT INTO attendance (member_id, day, mark, duty) SELECT * FROM given WHERE mark <> ''
    ON CONFLICT (member_id, day) DO UPDATE SET mark = excluded.mark, duty = excluded.duty
    """
)


def write_cells(session: Session, cells: Cells) -> None:
    session.flush()
    arrays = {
        "members": [member for member, _ in cells],
        "days": [day for _, day in cells],
        "marks": [entry.mark.value if entry else "" for entry in cells.values()],
        "duties": [entry.duty if entry else "" for entry in cells.values()],
    }
    session.execute(_WRITE, arrays)


def stored_cells(
    session: Session, members: Collection[int], first: date, last: date
) -> dict[tuple[int, date], Entry]:
    query = select(Attendance.member_id, Attendance.day, Attendance.mark, Attendance.duty)
    query = query.where(Attendance.member_id.in_(members), Attendance.day.between(first, last))
    return {(m, day): Entry(Mark(mark), duty) for m, day, mark, duty in session.execute(query)}


def rolled_out(session: Session, roster: Roster, dates: Sequence[date], overwrite: bool) -> Cells:
    """The cells that the cycles would change. Without `overwrite`, only the empty ones.

    On the dates of a loan, only empty cells are filled, and a duty at home is spare instead.
    """
    (book,) = books_of(session, [roster], dates[0], dates[-1])
    cycles = cycle.from_json(roster.cycles)
    cells = {}
    for member in book.members:
        stored, lent = book.of(member), book.lent.get(member.id, {})
        usual = dict(cycle.roll_out(cycles, book.calendar, roster.starts_on, member, dates))
        given_up = duties_within(usual, lent)
        for day, entry in (usual | dict.fromkeys(given_up, Entry(Mark.SPARE))).items():
            now = stored.get(day)
            if day in lent and now is None and day in book.cells(member):
                continue  # The second day of the other depot's duty.
            if now is None or (overwrite and now != entry and day not in lent):
                cells[member.id, day] = entry
    return cells


def duties_within(entries: Mapping[date, Entry], dates: Container[date]) -> dict[date, Entry]:
    """The cells of the duties that begin on these dates, with their second days."""
    begun = {day: entry for day, entry in entries.items() if entry.duty and day in dates}
    mornings = (day + ONE_DAY for day, entry in begun.items() if entry.mark is Mark.DUTY)
    second = Entry(Mark.SECOND)
    return begun | {day: second for day in mornings if entries.get(day) == second}
