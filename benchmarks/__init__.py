"""Measurements of the solver. Run one from the checkout, as `python -m benchmarks.crew --help`."""
