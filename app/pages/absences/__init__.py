"""Absences: recording them, and mending the duties that they leave with nobody."""
