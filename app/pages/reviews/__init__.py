"""Verdicts, comments, ratings, and planning again from them."""
