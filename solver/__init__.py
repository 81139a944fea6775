"""Kouro's planners, as a plain library with no web or database in it."""
