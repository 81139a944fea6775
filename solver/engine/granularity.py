"""Rounding a lower bound up, where every cost is a multiple of one amount."""

import math


def round_up(bound: float, grain: float) -> float:
    """Every solution costs a multiple of `grain`, so none lies between the two."""
    if not grain or not math.isfinite(bound):
        return bound
    return math.ceil(bound / grain - 1e-6) * grain
