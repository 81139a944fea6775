"""Approval and publication, and the papers that come of it."""
