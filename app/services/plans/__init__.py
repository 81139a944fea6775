"""Stored plans: their versions, hand edits, and how far each has come."""
