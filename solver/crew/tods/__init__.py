"""A plan in the Transit Operational Data Standard, version 2.1."""

from solver.crew.tods.export import FILES, imported_date, tods_files
from solver.crew.tods.roster import Assignment, read_roster

__all__ = ["FILES", "Assignment", "imported_date", "read_roster", "tods_files"]
