"""The basic duties and depots that have no crew today."""

from dataclasses import dataclass, field

from solver.crew.cells import DEPOT
from solver.planner import UNAVAILABLE_NAMES
from solver.tables.kinds import NAME
from solver.tables.reader import Layout, Names, Reader, Row

UNAVAILABLE = Layout(
    "unavailable",
    (),
    ("duty", "depot"),
    cells={"duty": NAME, "depot": DEPOT},
    about="Basic duties and depots that have no crew",
)
BARE_NAMES = Layout(UNAVAILABLE_NAMES, ("name",))


@dataclass
class Unavailable:
    """Each name, with the row that gave it."""

    duties: dict[str, Row] = field(default_factory=dict)
    depots: dict[str, Row] = field(default_factory=dict)


def read_unavailable(reader: Reader, duties: Names, depots: Names) -> Unavailable:
    found = Unavailable()
    for row in reader.rows(UNAVAILABLE) or ():
        if row.text("duty") and row.text("depot"):
            row.fault("depot", "is given beside a duty. Name a duty or a whole depot, not both")
        elif row.text("depot"):
            found.depots[row.name("depot", depots)] = row
        else:
            found.duties[row.name("duty", duties)] = row
    if duties.known is not None and depots.known is not None:
        either = Names("a basic duty or a depot", {*duties.known, *depots.known})
        for row in reader.rows(BARE_NAMES) or ():
            name = row.name("name", either)
            if name in duties.known and name in depots.known:
                row.fault("name", "is both a duty and a depot. Say which in an unavailable table")
            (found.depots if name in depots.known else found.duties)[name] = row
    return found
