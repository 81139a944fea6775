"""A plan in the Transit Operational Data Standard, version 2.1."""

from solver.crew.tods.export import FILES, Assignment, imported_date, tods_files

__all__ = ["FILES", "Assignment", "imported_date", "tods_files"]
