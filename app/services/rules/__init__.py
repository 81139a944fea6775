"""Versions of a railway’s labour rules."""
