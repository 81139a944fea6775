"""Verdicts, comments and ratings."""
