"""Standby turns: telling them from trains, and offering them to a plan's suspended crews."""
