"""Rosters, crew members and attendance tables."""
