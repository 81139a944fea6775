"""Stored cases: uploads, snapshots and their versions."""
