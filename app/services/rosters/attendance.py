"""Writing cells of the attendance table."""

from collections.abc import Mapping, Sequence
from datetime import date

from sqlalchemy import text
from sqlalchemy.orm import Session

from app.models import Roster
from app.services.rosters import cycle
from app.services.rosters.entries import Entry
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


def rolled_out(session: Session, roster: Roster, dates: Sequence[date], overwrite: bool) -> Cells:
    """The cells that the cycles would change. Without `overwrite`, only the empty ones."""
    (book,) = books_of(session, [roster], dates[0], dates[-1])
    cycles = cycle.from_json(roster.cycles)
    return {
        (member.id, day): entry
        for member in book.members
        for day, entry in cycle.roll_out(cycles, book.calendar, roster.starts_on, member, dates)
        if (now := book.of(member).get(day)) is None or (overwrite and now != entry)
    }
