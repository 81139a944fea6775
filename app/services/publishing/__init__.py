"""Approval and publication, and what is handed out."""
