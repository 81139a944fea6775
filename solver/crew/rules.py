"""The crew rules. Durations and times of day are whole seconds here, minutes in the tables."""

from dataclasses import dataclass
from typing import Literal

MEALS = ("breakfast", "lunch", "dinner")
Goal = Literal["fewest_crews", "lighter_duties", "least_change", "trade_offs"]


@dataclass(frozen=True)
class DepotRules:
    """Labour rules, which each depot may set for itself."""

    sign_on: int
    sign_off: int
    min_break: int
    min_connection: int
    transfer_margin: int
    max_gap: int
    max_duty_day: int
    max_duty_overnight: int
    max_labour_day: int
    max_labour_overnight: int
    min_rest_over_6h: int
    min_rest_over_8h: int
    max_continuous: int
    min_sleep: int
    breakfast_from: int
    breakfast_until: int
    breakfast_minutes_day: int
    breakfast_minutes_overnight: int
    lunch_from: int
    lunch_until: int
    lunch_minutes_day: int
    lunch_minutes_overnight: int
    dinner_from: int
    dinner_until: int
    dinner_minutes_day: int
    dinner_minutes_overnight: int
    earliest_clock_in: int
    latest_clock_out: int
    max_early_clock_in: int
    max_late_clock_out: int
    overnight_may_become_day: bool
    max_working_days: int | None


@dataclass(frozen=True)
class CaseRules:
    """How trips are cut and what a plan costs, for the whole case."""

    min_relief_stop: int
    max_lookout: int
    pull_out: int
    pull_in: int
    cost_working_day: float
    cost_ride: float
    cost_transfer: float
    cost_early_hour: float
    early_before: int
    cost_uncovered: float
    goal: Goal
    spare_days_percent: float
