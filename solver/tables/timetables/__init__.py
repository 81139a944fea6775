"""The forms in which railways keep a timetable, each turned into a row per call."""

from solver.tables.timetables.calls import mend_calls
from solver.tables.timetables.ends import ENDS, ONE_TIME
from solver.tables.timetables.grid import GRID

FORMS = (ENDS, ONE_TIME, GRID)

__all__ = ["FORMS", "mend_calls"]
