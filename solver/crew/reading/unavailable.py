"""The basic duties and depots that have no crew today."""

from dataclasses import dataclass, field

from solver.crew.cells import DEPOT
from solver.crew.dates import Date, dated
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.messages import msg
from solver.planner import UNAVAILABLE_NAMES
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import NAME
from solver.tables.reader import Layout, Names, Reader, Row

UNAVAILABLE = Layout(
    "unavailable",
    (),
    ("duty", "depot"),
    cells={"duty": NAME, "depot": DEPOT},
    about=msg("Basic duties and depots that have no crew"),
    dating=WHEN,
)
BARE_NAMES = Layout(UNAVAILABLE_NAMES, ("name",))


@dataclass
class Unavailable:
    """Each name on each of its dates, as a key, with the row that gave it."""

    duties: dict[str, Row] = field(default_factory=dict)
    depots: dict[str, Row] = field(default_factory=dict)


def read_unavailable(
    reader: Reader, duties: Names, depots: Names, calendar: Calendar = UNDATED
) -> Unavailable:
    found = Unavailable()
    for row in reader.rows(UNAVAILABLE) or ():
        if row.text("duty") and row.text("depot"):
            message = msg("is given beside a duty. Name a duty or a whole depot, not both")
            row.fault("depot", message)
        elif row.text("depot"):
            found.depots |= _keys(row.name("depot", depots), calendar.days_of(row), row)
        else:
            found.duties |= _keys(row.name("duty", duties), calendar.days_of(row), row)
    if duties.known is not None and depots.known is not None:
        either = Names(msg("is not a basic duty or a depot"), {*duties.known, *depots.known})
        for row in reader.rows(BARE_NAMES) or ():
            name = row.name("name", either)
            if name in duties.known and name in depots.known:
                message = msg("is both a duty and a depot. Say which in an unavailable table")
                row.fault("name", message)
            (found.depots if name in depots.known else found.duties).update(
                _keys(name, calendar.days, row)
            )
    return found


def _keys(name: str, days: tuple[Date, ...], row: Row) -> dict[str, Row]:
    return {dated(name, day): row for day in days}
