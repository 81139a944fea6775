"""Runs: from a form to frozen input, the queue, and each run’s status."""
