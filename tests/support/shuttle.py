"""A synthetic shuttle line: big enough for the goals to differ, and solved in a second or two."""

from solver.tables import format_clock
from tests.support.cases import tables_of


def shuttle_tables(depots="A,A", importance=lambda vehicle: 1):
    """Three vehicles go back and forth between A and B all day. Train 203 is vehicle 2's fourth."""
    rows = ["train,station,arrival,departure,working,importance"]
    for vehicle in (1, 2, 3):
        for run in range(16):
            leaves = 6 * 3600 + vehicle * 1100 + run * 3300
            origin, destination = ("A", "B") if run % 2 == 0 else ("B", "A")
            train, rest = f"{vehicle}{run:02}", f"W{vehicle},{importance(vehicle)}"
            rows.append(f"{train},{origin},,{format_clock(leaves)},{rest}")
            rows.append(f"{train},{destination},{format_clock(leaves + 2400)},,{rest}")
    return tables_of(
        stations="station,relief,rest,sleep\nA,yes,yes,no\nB,yes,yes,no",
        depots=f"depot,station\n{depots}",
        timetable="\n".join(rows),
    )
