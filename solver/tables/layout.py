"""How a planner declares a table."""

from solver.tables.cleaning.layout import FreeForm, Layout, OtherColumns

__all__ = ["FreeForm", "Layout", "OtherColumns"]
