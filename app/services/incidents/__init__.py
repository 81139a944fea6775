"""Incidents, their phases and temporary timetables."""
