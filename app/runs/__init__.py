"""Runs: the form that starts one, the queue, and solving."""
