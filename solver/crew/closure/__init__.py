"""A temporary timetable drafted from the basic one, for closed sections."""

from solver.crew.closure.draft import Draft, TrainEdit
from solver.crew.closure.track import closed_sections, isolated_sections, sections

__all__ = ["Draft", "TrainEdit", "closed_sections", "isolated_sections", "sections"]
