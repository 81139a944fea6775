"""Tables as people save them, to typed rows or a list of faults, and back."""

from solver.tables.table import Table, Tables

__all__ = ["Table", "Tables"]
