"""Rounding a lower bound up, where every cost is a multiple of one amount."""

import math


def round_up(bound: float, granularity: float) -> float:
    """Every solution costs a multiple of `granularity`, so none lies between the two."""
    if not granularity or not math.isfinite(bound):
        return bound
    return math.ceil(bound / granularity - 1e-6) * granularity
