"""A temporary timetable drafted from the basic one, for closed sections."""

from solver.crew.closure.track import closed_sections, isolated_sections, sections

__all__ = ["closed_sections", "isolated_sections", "sections"]
